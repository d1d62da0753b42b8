"""Whether the core's cost depends on the pegs that a command does not touch."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from time import perf_counter

from contramid.engine.commands import Command, Enter, ListSymbol, Quote, SetPhase
from contramid.engine.engine import Engine
from contramid.engine.events import SteppedAside
from contramid.engine.terms import (
    CENT,
    DOLLAR,
    Display,
    Listing,
    Peg,
    Phase,
    Side,
    Terms,
    TimeInForce,
)

from table import Effort, Row, micros

MIDPOINT = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT)
CMO = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, cmo=True)
BID, ASK = 100 * DOLLAR, 101 * DOLLAR


def rows(effort: Effort) -> Iterator[Row]:
    count = effort.of(50_000)
    yield _compare(effort, "A quote move with 10,000 midpoint pegs", partial(_moves, count), 100, 3)
    yield _compare(effort, "Meeting a CMO with 10,000 others away", partial(_meetings, count), 0, 2)


def _compare(effort: Effort, title: str, run: Callable[[int], float], few: int, limit: int) -> Row:
    results = effort.interleave({"few": partial(run, few), "many": partial(run, 10_000)})
    few_s, many_s = median(results["few"]), median(results["many"])
    return Row(title, micros(many_s), f"with {few}: {micros(few_s)}", many_s / few_s, at_most=limit)


def _engine(bids: list[tuple[int, Terms]]) -> Engine:
    engine = Engine()
    for command in (ListSymbol(Listing("XYZ")), SetPhase(Phase.MARKET), _quote(0)):
        engine.apply(command)
    for number, (limit, terms) in enumerate(bids):
        engine.apply(Enter("A", b"%d" % number, "A", "XYZ", Side.BUY, 100, limit, terms))
    return engine


def _quote(ticks: int) -> Quote:
    return Quote("XYZ", "N", BID + ticks * CENT, 100, ASK + ticks * CENT, 100)


def _each_s(engine: Engine, commands: list[Command]) -> float:
    start_s = perf_counter()
    for command in commands:
        engine.apply(command)
    return (perf_counter() - start_s) / len(commands)


def _moves(count: int, pegs: int) -> float:
    engine = _engine([(2 * ASK + number % 50 * CENT, MIDPOINT) for number in range(pegs)])
    seconds = _each_s(engine, [_quote(1 + number % 2) for number in range(count)])
    ranks = [order.rank() for order in engine.account("A").orders.values()]
    assert ranks == [(BID + ASK) // 2 + 2 * CENT] * pegs
    return seconds


def _meetings(count: int, others: int) -> float:
    """Each order is a large displayed IOC, for which the one CMO at the midpoint steps aside."""
    engine = _engine([(ASK, CMO), *((BID - number % 500 * CENT, CMO) for number in range(others))])
    terms = Terms(time_in_force=TimeInForce.IOC)
    sell = Enter("B", b"1", "B", "XYZ", Side.SELL, 200, BID + 40 * CENT, terms)
    seconds = _each_s(engine, [sell] * count)
    assert sum(isinstance(event, SteppedAside) for event in engine.apply(sell)) == 1
    assert (engine.market.last_match, len(engine.account("A").orders)) == (0, others + 1)
    return seconds
