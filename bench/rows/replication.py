"""The journal on three NATS servers beside the file journal, and how long a takeover lasts."""

import asyncio
import json
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from statistics import median

from contramid.gateway.logs import configure_logs
from contramid.members.load.drivers import one_at_a_time

from processes import START_PATIENCE_S, Venue, checked, followed, rate_of
from table import Effort, Row, micros, per_second

sys.path.append(str(Path(__file__).parents[2]))  # last, so the installed venue is still measured

from tests.support.nats import IS_INSTALLED, NOT_INSTALLED, NatsCluster, http_get
from tests.support.nats_drill import drill

TAKEOVERS = 20
TAKEOVER_LIMIT_S = 5.0
# Each JetStream setting, beside the file journal that syncs as often.
PAIRS = {"os": "", "fsync": "sync_interval: always"}


def rows(effort: Effort) -> Iterator[Row]:
    if not IS_INSTALLED:
        yield Row("Replication", NOT_INSTALLED)
        return
    configure_logs()  # to standard error, and so out of the table
    for durability, setting in PAIRS.items():
        with ExitStack() as stack:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="contramid-bench-"))
            cluster = stack.enter_context(NatsCluster(folder, jetstream=setting))
            venues = {"file": followed(stack, Venue(durability)), "nats": _leader(stack, cluster)}
            yield from _beside(
                effort, venues, f"JetStream, {setting or 'default sync'}", durability
            )
    yield from asyncio.run(_takeovers(effort.of(TAKEOVERS)))


class _Replicated(Venue):
    def __init__(self, urls: list[str]) -> None:
        super().__init__()
        path = self.folder / "venue.toml"
        path.write_text(path.read_text().replace('durability = "os"', f"nats = {json.dumps(urls)}"))

    def start(self) -> None:
        super().start()
        deadline_s = time.monotonic() + START_PATIENCE_S
        while http_get(self.addresses["admin"].port, "/readyz")[0] != 200:
            assert time.monotonic() < deadline_s, "the venue did not take the lead"
            time.sleep(0.05)


def _leader(stack: ExitStack, cluster: NatsCluster) -> Venue:
    """With no standby, which would have a machine of its own."""
    return followed(stack, _Replicated(cluster.urls))


def _beside(effort: Effort, venues: dict[str, Venue], title: str, durability: str) -> Iterator[Row]:
    def round_trips(venue: Venue) -> list[float]:
        result = checked(one_at_a_time(venue.line("OUCH", effort.of(1_000))))
        return [result.percentile_s(50), result.percentile_s(99)]

    trips = effort.interleave({name: partial(round_trips, each) for name, each in venues.items()})
    for index, percent in enumerate((50, 99)):
        file, nats = (median(run[index] for run in trips[name]) for name in venues)
        against = f"file, {durability}: {micros(file)}"
        yield Row(f"OUCH round trip, p{percent}, {title}", micros(nats), against, nats / file)
    count = effort.of(200_000)
    rates = effort.interleave(
        {name: partial(rate_of, each, "OUCH", count) for name, each in venues.items()}
    )
    file, nats = (median(rates[name]) for name in venues)
    against = f"file, {durability}: {per_second(file)}"
    yield Row(f"Pipelined OUCH, {title}", per_second(nats), against, nats / file)


async def _takeovers(rounds: int) -> list[Row]:
    with tempfile.TemporaryDirectory(prefix="contramid-bench-") as folder:
        async with drill(Path(folder), venues=2, orders_per_s=100) as running:
            for _ in range(rounds):
                await running.kill_leader()
            await running.check()
    found = []
    for name, times_s in running.times_s.items():
        spread = f"median {median(times_s):.2f} s, most {max(times_s):.2f} s"
        title, limit = f"Takeover, {rounds} rounds: {name}", f"{TAKEOVER_LIMIT_S:g} s"
        found.append(Row(title, spread, limit, max(times_s) / TAKEOVER_LIMIT_S, at_most=1))
    return found
