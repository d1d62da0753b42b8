"""Latency under a steady load, long enough for snapshots and garbage collection to show."""

from collections.abc import Iterator
from contextlib import ExitStack
from statistics import median

from contramid.members.load.drivers import paced

from processes import Venue, checked
from rows.wire import rate_of, warmed
from table import Effort, Row, micros, per_second

SECONDS = 10
PERCENTS = (50, 90, 99, 99.9)


def rows(effort: Effort) -> Iterator[Row]:
    for durability in ("os", "fsync"):
        with ExitStack() as stack:
            venue = warmed(stack, Venue(durability))
            top = median(rate_of(venue, "OUCH", effort.of(200_000)) for _ in range(3))
            for share in (0.25, 0.5, 0.75):
                rate = top * share
                result = checked(paced(venue.line("OUCH", effort.of(int(rate * SECONDS))), rate))
                points = ", ".join(f"p{p:g} {micros(result.percentile_s(p))}" for p in PERCENTS)
                title = f"Paced at {share:.0%} of the top rate ({per_second(rate)}), {durability}"
                yield Row(title, points, f"generator p99 {micros(result.late_s)} late")
