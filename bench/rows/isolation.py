"""What one member's worst behaviour costs another, who sends 1,000 orders a second."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from statistics import median

from contramid.members.load.drivers import paced

from processes import Venue, checked, running
from rows.wire import rate_of
from table import Effort, Row, micros

RATE = 1_000


def rows(effort: Effort) -> Iterator[Row]:
    with Venue() as venue:
        for _ in range(5):
            rate_of(venue, "OUCH", effort.of(100_000))  # a day of a million messages to replay
        ouch = venue.addresses["ouch"]

        def p99_s(*neighbour: str) -> float:
            line = venue.line("OTHER", effort.of(4 * RATE))
            other: AbstractContextManager[None] = nullcontext()
            with running(ouch, *neighbour) if neighbour else other:
                return checked(paced(line, RATE)).percentile_s(99)

        results = effort.interleave(
            {
                "alone": p99_s,
                "stops reading": partial(p99_s, "reader.py", "OUCH", "stall"),
                "replays the day": partial(p99_s, "reader.py", "OUCH", "replay"),
                "floods": partial(p99_s, "flooder.py", "OUCH", "OUCH"),
            }
        )
    alone_s = median(results.pop("alone"))
    for behaviour, each in results.items():
        beside_s, against = median(each), f"alone {micros(alone_s)}"
        title = f"p99 beside a member that {behaviour}"
        yield Row(title, micros(beside_s), against, beside_s / alone_s, at_most=10)
