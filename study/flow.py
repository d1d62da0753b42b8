"""What goes on around the resting order: the same commands in every run, and their NBBO."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from ..engine.books.ranks import price_of
from ..engine.commands import Command, Quote, SetRulebook, Tick
from ..engine.engine import Engine
from ..engine.events import Event
from ..engine.rulebook import RULEBOOKS
from ..engine.terms import NO_PRICE
from .record import Crumbling

BATCH = 4_096  # steps of a flow that are in memory at once

Step = tuple[int, Command | Crumbling]


@dataclass(frozen=True)
class Flow:
    """Resting orders are entered from `start_ns` to `last_entry_ns`. Prices end at `end_ns`.

    An inferred flow has one symbol, whose quotes are the whole NBBO, and can be read only once.
    """

    symbols: list[str]
    commands: Iterable[Step]
    start_ns: int
    last_entry_ns: int
    end_ns: int
    inferred: bool = False
    first_quote_ns: int = 0

    def batches(self) -> Iterator[list[Step]]:
        steps = iter(self.commands)
        while batch := list(islice(steps, BATCH)):
            yield batch


class Quotes:
    """One symbol's NBBO over time. While it is crossed or one-sided, the last good one stands."""

    def __init__(self) -> None:
        self._times_ns: list[int] = []
        self._prices: list[tuple[int, int]] = []

    def add(self, time_ns: int, bid: int, ask: int) -> None:
        if not self._prices or self._prices[-1] != (bid, ask):
            self._times_ns.append(time_ns)
            self._prices.append((bid, ask))

    def forget_before(self, time_ns: int) -> None:
        stale = max(bisect_right(self._times_ns, time_ns) - 1, 0)
        del self._times_ns[:stale], self._prices[:stale]

    def exists_at(self, time_ns: int) -> bool:
        return bool(self._times_ns) and self._times_ns[0] <= time_ns

    def at(self, time_ns: int) -> tuple[int, int]:
        """After everything up to and including that time."""
        return self._prices[bisect_right(self._times_ns, time_ns) - 1]

    def midpoint(self, time_ns: int) -> float:
        bid, ask = self.at(time_ns)
        return (bid + ask) / 2


class Marks:
    """The NBBO with no resting order there, so that every kind is marked against the same one."""

    def __init__(self, flow: Flow, rulebook: str) -> None:
        self.quotes = {symbol: Quotes() for symbol in flow.symbols}
        self._engine = None if flow.inferred else new_engine(rulebook)

    def read(self, steps: list[Step]) -> None:
        engine = self._engine
        for time_ns, command in steps:
            if engine is None:
                if isinstance(command, Quote) and is_valid(command):
                    self.quotes[command.symbol].add(time_ns, command.bid, command.ask)
            elif isinstance(command, Command):
                for deadline_ns, _ in advance(engine, time_ns):
                    self._note(engine, deadline_ns)
                engine.apply(command)
                self._note(engine, time_ns)

    def along(self, flow: Flow) -> Iterator[Step]:
        """The flow's steps, which are read on the way."""
        for steps in flow.batches():
            self.read(steps)
            yield from steps

    def forget_before(self, time_ns: int) -> None:
        for series in self.quotes.values():
            series.forget_before(time_ns)

    def _note(self, engine: Engine, time_ns: int) -> None:
        for symbol, series in self.quotes.items():
            book = engine.market.books.get(symbol)
            if book is not None and (nbbo := book.nbbo()).valid:
                series.add(time_ns, price_of(nbbo.bid), price_of(nbbo.ask))


def is_valid(quote: Quote) -> bool:
    return NO_PRICE < quote.bid <= quote.ask


def new_engine(rulebook: str) -> Engine:
    engine = Engine()
    engine.apply(SetRulebook(RULEBOOKS[rulebook]))
    return engine


def advance(engine: Engine, time_ns: int) -> Iterator[tuple[int, list[Event]]]:
    """Move the clock, stopping at each timer, so that what a timer does has its own time."""
    while 0 < (deadline_ns := engine.next_deadline_ns()) <= time_ns:
        yield deadline_ns, engine.apply(Tick(deadline_ns))
    engine.apply(Tick(time_ns))
