"""One OUCH order at a time, beside an echo, with the client on the server's core and off it."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, nullcontext
from functools import partial
from statistics import median

from contramid.gateway.config.addresses import Endpoint
from contramid.members.load.drivers import Result, one_at_a_time

from cores import PLACINGS, SERVER, pinned
from echoes import echo, echo_line
from processes import Venue, checked, following, warmed
from table import Effort, Row, micros

SPIN = "[tuning]\nspin_s = 0.001"
SPELLS = 3  # in a round. They are short, since the machine's speed changes within a second
TARGETS = {"one core": 1.25, "two cores, spin_s = 0.001": 0.8}
FSYNC_TARGET = 1.2


def rows(effort: Effort) -> Iterator[Row]:
    for durability, count in (("os", effort.of(3_000)), ("fsync", effort.of(400))):
        with ExitStack() as stack:
            address = stack.enter_context(echo(durability))
            appending = stack.enter_context(echo(appends=True))  # the least for any journal
            venues = {each: warmed(stack, Venue(durability, build=each)) for each in effort.builds}
            for placing, core in PLACINGS.items():
                title = placing if durability == "os" else f"{placing}, fsync"
                runs = {"echo": partial(_echoed, address, count)}
                if durability == "os":
                    runs[f"{title}, an echo that appends"] = partial(_echoed, appending, count)
                for build, venue in venues.items():
                    runs[title + build.label] = partial(_trips, venue, count, False)
                    if durability == "os":
                        with_reader = f"{title}, with a feed reader{build.label}"
                        runs[with_reader] = partial(_trips, venue, count, True)
                if durability == "os" and core != SERVER:
                    spinning = warmed(stack, Venue(extra=SPIN))
                    runs[f"{title}, spin_s = 0.001"] = partial(_trips, spinning, count, False)
                with pinned(core):
                    yield from _compare(effort, runs, durability)


def _echoed(address: Endpoint, count: int) -> Result:
    return one_at_a_time(echo_line(address, count))


def _trips(venue: Venue, count: int, has_reader: bool) -> Result:
    with following(venue) if has_reader else nullcontext():
        return checked(one_at_a_time(venue.line("OUCH", count)))


def _compare(effort: Effort, runs: dict[str, Callable[[], Result]], mode: str) -> Iterator[Row]:
    results = effort.interleave(runs, SPELLS)
    p50_s, p99_s = (
        {name: median(run.percentile_s(percent) for run in results[name]) for name in results}
        for percent in (50, 99)
    )
    shown = {name: f"{micros(p50_s[name])} (p99 {micros(p99_s[name])})" for name in results}
    against = f"{'echo' if mode == 'os' else 'echo and sync'} {shown.pop('echo')}"
    for name, figures in shown.items():
        target = FSYNC_TARGET if name.endswith("fsync") else TARGETS.get(name)
        ratio = p50_s[name] / p50_s["echo"]
        yield Row(f"Round trip, {name}", figures, against, ratio, at_most=target)
