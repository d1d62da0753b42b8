"""Latency under a steady load, beside an echo's under the same, whose tail is the host's."""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from statistics import median

from contramid.gateway.config.addresses import Endpoint
from contramid.members.load.drivers import Result, paced

from cores import CLIENT, pinned
from echoes import echo, echo_line
from processes import Venue, checked, followed
from table import Effort, Row, micros

SECONDS = 2
MAX_ROUNDS = 3
LOADS = (("os", 20_000), ("os", 100_000), ("fsync", 20_000))
PERCENTS = (50, 90, 99, 99.9)


def rows(effort: Effort) -> Iterator[Row]:
    for durability, rate in LOADS:
        count = effort.of(rate * SECONDS)
        with ExitStack() as stack, pinned(CLIENT):
            runs = {"echo": partial(_echoed, stack.enter_context(echo(durability)), count, rate)}
            for build in effort.builds:
                venue = followed(stack, Venue(durability, build=build))
                runs[build.label] = partial(_served, venue, count, rate)
            results = effort.at_most(MAX_ROUNDS).interleave(runs)
        echoed = results.pop("echo")
        against = f"{'echo' if durability == 'os' else 'echo and sync'} {_points(echoed)}"
        for label, each in results.items():
            title = f"Paced at {rate:,}/s, {durability}{label}"
            yield Row(title, _points(each), against, _at(each, 99) / _at(echoed, 99))


def _echoed(address: Endpoint, count: int, rate: int) -> Result:
    return paced(echo_line(address, count), rate)


def _served(venue: Venue, count: int, rate: int) -> Result:
    return checked(paced(venue.line("OUCH", count), rate))


def _at(results: list[Result], percent: float) -> float:
    return median(result.percentile_s(percent) for result in results)


def _points(results: list[Result]) -> str:
    return ", ".join(f"p{percent:g} {micros(_at(results, percent))}" for percent in PERCENTS)
