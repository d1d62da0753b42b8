"""The runbook's way back from a day that a wrong clock began, with the journal in JetStream."""

import subprocess
from secrets import token_hex

from structlog.testing import capture_logs

from contramid.gateway.config.load import parse_config
from contramid.gateway.replication.transfer import import_folder
from tests.support.nats_scene import DAY_S, leads, next_day
from tests.support.orders import ask, enter
from tests.support.venue import document


async def test_the_way_back_leads_to_a_new_stream(node, tables):
    venue = await node()
    await venue.post("/api/logins/OUCHB/kill")
    venue.clock.advance(364 * DAY_S)
    await next_day(venue)
    with capture_logs() as logs:
        await venue.advance(-365 * DAY_S)
    await venue.stop()

    [command] = [line["command"] for line in logs if "command" in line]
    subprocess.run(["sh", "-c", command], check=True)
    await venue.start(journal={})
    await venue.stop()
    anew = tables(nats={"stream": f"test-{token_hex(4)}"})
    await import_folder(parse_config(document(**anew), venue.folder), venue.folder / "data")
    await venue.start(**anew)
    await leads(venue)
    assert venue.venue.date == "2026-03-03"
    assert await ask(await venue.soup("OUCHB", "ouch"), enter(1)) == ["J 1 a"]
