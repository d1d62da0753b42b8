"""What one member's worst behaviour costs another, who sends 1,000 orders a second."""

from collections.abc import Iterator
from contextlib import ExitStack, nullcontext
from functools import partial
from statistics import median

from contramid.members.load.drivers import paced

from cores import CLIENT, pinned
from processes import Venue, checked, rate_of, running
from table import Effort, Row, micros, per_second

RATE = 1_000
SECONDS = 2
# Each one's script, and the most that it may multiply the p99 by.
NEIGHBOURS = {
    "stops reading": (("reader.py", "OUCH", "stall"), 10),
    "replays the day": (("reader.py", "OUCH", "replay"), 10),
    "floods": (("flooder.py", "OUCH", "OUCH"), 3),
}


def rows(effort: Effort) -> Iterator[Row]:
    with ExitStack() as stack, pinned(CLIENT):
        runs = {}
        for build in effort.builds:
            venue = stack.enter_context(Venue(build=build))
            for _ in range(5):
                rate_of(venue, "OUCH", effort.of(100_000))  # a day of a million messages to replay
            runs["alone" + build.label] = partial(_run, effort, venue, ())
            for behaviour, (script, _) in NEIGHBOURS.items():
                runs[behaviour + build.label] = partial(_run, effort, venue, script)
        results = effort.interleave(runs)
    p99_s = {name: median(seconds for seconds, _ in each) for name, each in results.items()}
    for label in (build.label for build in effort.builds):
        alone_s = p99_s["alone" + label]
        for behaviour, (_, target) in NEIGHBOURS.items():
            title, beside_s = (
                f"p99 beside a member that {behaviour}{label}",
                p99_s[behaviour + label],
            )
            against = f"alone {micros(alone_s)}"
            yield Row(title, micros(beside_s), against, beside_s / alone_s, at_most=target)
        flood = median(rate for _, rate in results["floods" + label])
        yield Row(f"Orders taken during the flood{label}", per_second(flood))


def _run(effort: Effort, venue: Venue, neighbour: tuple[str, ...]) -> tuple[float, float]:
    """The member's p99, and the orders a second that the venue took from both."""
    line = venue.line("OTHER", effort.of(SECONDS * RATE))
    address = venue.addresses["ouch"]
    with running(address, *neighbour, gives_way=True) if neighbour else nullcontext():
        before = venue.orders_taken()
        result = checked(paced(line, RATE))
        return result.percentile_s(99), (venue.orders_taken() - before) / result.seconds
