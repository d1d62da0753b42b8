"""Pipelined orders that all rest, into a new venue, until its book is past half a million."""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from itertools import pairwise
from statistics import median

from contramid.members.load.drivers import pipelined

from acknowledged import QUICKFIX, beside_quickfix, quickfix_run
from cores import CLIENT, pinned
from processes import Venue, checked, following
from table import Build, Effort, Row, micros

ORDERS = 550_000
MAX_ROUNDS = 3
TARGETS = {"OUCH": 20, "FIX": 10}


def rows(effort: Effort) -> Iterator[Row]:
    count, pauses_s = effort.of(ORDERS), dict[str, list[float]]()

    def rate(name: str, build: Build) -> float:
        with Venue(build=build) as venue, following(venue):
            line = venue.line(name, count, count)
            result = checked(pipelined([line]), count)
        pause_s = max(later - earlier for earlier, later in pairwise(line.times_s[1:]))
        pauses_s.setdefault(name + build.label, []).append(pause_s)
        return result.rate

    with ExitStack() as stack, pinned(CLIENT):
        runs = quickfix_run(stack, effort)
        for name in TARGETS:
            runs |= {name + build.label: partial(rate, name, build) for build in effort.builds}
        results = effort.at_most(MAX_ROUNDS).interleave(runs)
    rates = {name: median(each) for name, each in results.items()}
    base = rates.pop(QUICKFIX, None)
    for name, each in rates.items():
        yield beside_quickfix(f"Growing to {count:,} orders, {name}", each, base, TARGETS.get(name))
    for name, each in pauses_s.items():
        yield Row(f"Longest wait between two answers meanwhile, {name}", micros(median(each)))
