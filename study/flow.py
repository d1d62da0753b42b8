"""What goes on around the resting order: the same commands in every run, and their NBBO."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from ..engine.books.ranks import price_of
from ..engine.commands import Command, SetRulebook, Tick
from ..engine.engine import Engine
from ..engine.events import Event
from ..engine.rulebook import RULEBOOKS


@dataclass(frozen=True)
class Flow:
    """Resting orders are entered from `start_ns` to `last_entry_ns`. Prices end at `end_ns`."""

    symbols: list[str]
    commands: list[tuple[int, Command]]
    start_ns: int
    last_entry_ns: int
    end_ns: int


class Quotes:
    """One symbol's NBBO over time. While it is crossed or one-sided, the last good one stands."""

    def __init__(self) -> None:
        self._times_ns: list[int] = []
        self._prices: list[tuple[int, int]] = []

    def add(self, time_ns: int, bid: int, ask: int) -> None:
        if not self._prices or self._prices[-1] != (bid, ask):
            self._times_ns.append(time_ns)
            self._prices.append((bid, ask))

    def exists_at(self, time_ns: int) -> bool:
        return bool(self._times_ns) and self._times_ns[0] <= time_ns

    def at(self, time_ns: int) -> tuple[int, int]:
        """After everything up to and including that time."""
        return self._prices[bisect_right(self._times_ns, time_ns) - 1]

    def midpoint(self, time_ns: int) -> float:
        bid, ask = self.at(time_ns)
        return (bid + ask) / 2


def new_engine(rulebook: str) -> Engine:
    engine = Engine()
    engine.apply(SetRulebook(RULEBOOKS[rulebook]))
    return engine


def advance(engine: Engine, time_ns: int) -> Iterator[tuple[int, list[Event]]]:
    """Move the clock, stopping at each timer, so that what a timer does has its own time."""
    while 0 < (deadline_ns := engine.next_deadline_ns()) <= time_ns:
        yield deadline_ns, engine.apply(Tick(deadline_ns))
    engine.apply(Tick(time_ns))


def quotes_of(flow: Flow, rulebook: str) -> dict[str, Quotes]:
    """From a run with no resting order, so that every kind is marked against the same prices."""
    engine, quotes = new_engine(rulebook), {symbol: Quotes() for symbol in flow.symbols}

    def note(time_ns: int) -> None:
        for symbol, series in quotes.items():
            book = engine.market.books.get(symbol)
            if book is not None and (nbbo := book.nbbo()).valid:
                series.add(time_ns, price_of(nbbo.bid), price_of(nbbo.ask))

    for time_ns, command in flow.commands:
        for deadline_ns, _ in advance(engine, time_ns):
            note(deadline_ns)
        engine.apply(command)
        note(time_ns)
    return quotes
