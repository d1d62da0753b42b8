"""The end of a day with deep books and four drop copies, under the shortest lease.

`python -m tests.support.nats_midnight [ORDERS]` fails unless the leader rolls the day in one term.
"""

import asyncio
import sys
import tempfile
import time
from pathlib import Path

from tests.support import nats_venues, soup
from tests.support.nats import NatsCluster
from tests.support.nats_scene import DAY_S
from tests.support.nats_venues import VenueProcess, until
from tests.support.orders import ask, enter
from tests.support.venue import RunningVenue, document, login

ORDERS_AT_ONCE = 1_000
COPIES = [login(f"COPY{n}", "fix42", firm="OAXX", drop_copy=True) for n in range(4)]


async def midnight(folder, orders):
    with NatsCluster(folder / "nats", 1) as server:
        tables = {"journal": {"nats": server.urls}, "nats": {"lease_s": 0.5}, "logins": COPIES}
        leader = await RunningVenue(folder).start(**tables)
        try:
            with VenueProcess(folder / "standby", document(**tables)) as standby:
                await until(standby.is_standby, "a standby")
                await _roll(leader, standby, orders)
        finally:
            await leader.stop()


async def _roll(leader, standby, orders):
    client, sequencer = await leader.soup("OUCHA", "ouch"), leader.server.hub.sequencer
    for first in range(0, orders, ORDERS_AT_ONCE):
        await ask(client, *map(enter, range(first, first + ORDERS_AT_ONCE)))
    held, today = len(leader.venue.members["OUCHA"].account.orders), leader.venue.date
    began_s = time.monotonic()
    leader.clock.advance(DAY_S)
    await until(lambda: leader.venue.date != today and sequencer.failure is None, "the next day")
    print(f"The day rolled in {time.monotonic() - began_s:.1f} s, with {held:,} orders open.")
    assert await ask(await leader.soup("OUCHA", "ouch"), enter(1)) == ["A 1"]
    await until((standby.folder / "data" / leader.venue.date).exists, "the standby's next day")
    await until(standby.is_standby, "a standby")
    assert await leader.metric("contramid_takeovers_total") == 1
    assert standby.metric("takeovers_total") == 0
    print("The leader kept the lead throughout.")


if __name__ == "__main__":
    nats_venues.PATIENCE_S = soup.PATIENCE_S = 600
    with tempfile.TemporaryDirectory(prefix="contramid-midnight-") as scratch:
        asyncio.run(midnight(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 300_000))
