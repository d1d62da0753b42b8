"""Pipelined orders on a book that stays small: each protocol, and then many symbols and logins."""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from statistics import median

from contramid.members.load.drivers import pipelined

from acknowledged import QUICKFIX, beside_quickfix, quickfix_run
from cores import CLIENT, pinned
from processes import Venue, checked, followed, rate_of
from table import Effort, Row, per_second

ORDERS = {"OUCH": 100_000, "RASH": 100_000, "FIX": 50_000}


def rows(effort: Effort) -> Iterator[Row]:
    with pinned(CLIENT):
        yield from _rates(effort)
        yield from _breadth(effort)


def _rates(effort: Effort) -> Iterator[Row]:
    with ExitStack() as stack:
        runs = quickfix_run(stack, effort)
        for durability, words in (("os", ""), ("fsync", ", fsync")):
            for build in effort.builds:
                venue = followed(stack, Venue(durability, build=build))
                for name, count in ORDERS.items():
                    runs[name + words + build.label] = partial(
                        rate_of, venue, name, effort.of(count)
                    )
        rates = {name: median(each) for name, each in effort.interleave(runs).items()}
    base = rates.pop(QUICKFIX, None)
    for name, rate in rates.items():
        yield beside_quickfix(f"Pipelined {name}", rate, base, None)


def _breadth(effort: Effort) -> Iterator[Row]:
    def spread(wide: Venue) -> float:
        lines = [wide.prepare(f"L{number}", effort.of(400)) for number in range(500)]
        for line in lines:
            line.connect(wide.addresses["ouch"])
        return checked(pipelined(lines)).rate

    with ExitStack() as stack:
        runs = {}
        for build in effort.builds:
            narrow = followed(stack, Venue(build=build))
            wide = followed(stack, Venue(symbols=8_000, logins=500, build=build))
            runs["one" + build.label] = partial(rate_of, narrow, "OUCH", effort.of(ORDERS["OUCH"]))
            runs["many" + build.label] = partial(spread, wide)
        rates = {name: median(each) for name, each in effort.interleave(runs).items()}
    for build in effort.builds:
        one, many = rates["one" + build.label], rates["many" + build.label]
        title, against = f"8,000 symbols and 500 logins{build.label}", f"1 and 1: {per_second(one)}"
        yield Row(title, per_second(many), against, many / one, at_least=0.5)
