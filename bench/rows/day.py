"""A long day: memory as it grows, and the restart after kill -9."""

from collections.abc import Iterator
from time import perf_counter

from contramid.members.load.drivers import pipelined

from processes import DEPTH, Venue, checked, rate_of, stop
from table import Effort, Row

ROUND = 100_000
MEGABYTE = 1e6


def rows(effort: Effort) -> Iterator[Row]:
    """Each order is one command and one token, and makes two messages on its login's stream."""
    count = effort.of(ROUND)
    with Venue() as venue:
        checked(pipelined([venue.line("OUCH", DEPTH, DEPTH)]), DEPTH)
        sizes = {0: venue.resident_bytes()}
        for rounds in range(1, 51):
            rate_of(venue, "OUCH", count)
            sizes[rounds * count] = venue.resident_bytes()
        for orders in (0, 5 * count, 50 * count):
            yield Row(
                f"Memory after {2 * orders:,} messages", f"{sizes[orders] / MEGABYTE:,.0f} MB"
            )
        growth = (sizes[50 * count] - sizes[5 * count]) / (45 * count)
        yield Row("Memory for each used token", f"{growth:.0f} bytes")

        # Nearly a whole snapshot interval more, so that the restart has the most to replay.
        for extra in (0, effort.of(venue.config.journal.snapshot_commands * 9 // 10)):
            if extra:
                rate_of(venue, "OUCH", extra)
            stop(venue.process)
            start_s = perf_counter()
            venue.start()
            seconds = perf_counter() - start_s
            title = f"Restart after kill -9 and {50 * count + extra:,} commands"
            yield Row(title, f"{seconds:.1f} s", "5 s", seconds / 5, at_most=1)

    with Venue() as venue:
        before = venue.resident_bytes()
        resting = effort.of(500_000)
        checked(pipelined([venue.line("OUCH", resting, resting)]), resting)
        size = (venue.resident_bytes() - before) / resting
        yield Row("Memory for a resting order", f"{size:.0f} bytes", "500", size / 500, at_most=1)
