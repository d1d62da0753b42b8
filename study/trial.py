"""One run of the core: a kind of order rests, again and again, in the way of a flow."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from ..engine.books.order import Order
from ..engine.commands import Cancel, Command, Enter, Quote
from ..engine.events import Accepted
from ..engine.terms import NO_PRICE, Side, Terms
from .fills import Rested
from .flow import Flow, Quotes
from .record import Crumbling
from .scenes import BUYS, FOREVER_NS, NEITHER, SELLS, Scene
from .seat import OWNER, Seat


class Schedule(NamedTuple):
    """Each `patience_ns`, what is left of one order is cancelled and the next is entered."""

    shares: int
    patience_ns: int


class Trial:
    """Buys and sells need a trial each, or they would trade with each other.

    An order type that the core lacks is a subclass, which overrides the last three methods.
    """

    def __init__(
        self,
        flow: Flow,
        quotes: dict[str, Quotes],
        terms: Terms,
        schedule: Schedule,
        buy: bool,
        rulebook: str,
    ) -> None:
        self.seat = Seat(rulebook)
        self.terms = terms
        self.buy = buy
        self.quotes = quotes
        self._schedule = schedule
        self._next_ns = flow.start_ns
        self._last_entry_ns = min(flow.last_entry_ns, flow.end_ns - schedule.patience_ns)
        if self._next_ns + schedule.patience_ns > self._last_entry_ns:
            # There is time for one order alone, so it must not be lost for want of a quote.
            self._next_ns = max(self._next_ns, flow.first_quote_ns + 1)
        self._rested: deque[Rested] = deque()
        self._quote: Quote | None = None

    @property
    def oldest_ns(self) -> int:
        """When the first order that `ended_before` has yet to give was entered, or will be."""
        return self._rested[0].start_ns if self._rested else self._next_ns

    def play(self, scenes: list[Scene]) -> None:
        own_side, open_orders = BUYS if self.buy else SELLS, self.seat.open
        side = own_side if open_orders else NEITHER
        for scene in scenes:
            if scene.touches & side or scene.end_ns >= self._next_ns:
                self._play(scene)
                side = own_side if open_orders else NEITHER

    def finish(self) -> None:
        self._reach(FOREVER_NS - 1)

    def ended_before(self, time_ns: int) -> Iterator[Rested]:
        while self._rested and self._rested[0].end_ns < min(time_ns, self._next_ns):
            yield self._rested.popleft()

    def _play(self, scene: Scene) -> None:
        seat = self.seat
        if scene.quote is not None and scene.quote is not self._quote:
            self._quote = scene.quote
            seat.apply(scene.quote)
        for time_ns, command in scene.steps:
            self._reach(time_ns)
            seat.advance(time_ns)
            if isinstance(command, Crumbling):
                self.warn(command)
            elif isinstance(command, Quote):
                self._quote = command
                seat.apply(command)
            else:
                self.meet(command)
        if scene.end_ns < FOREVER_NS:
            self._reach(scene.end_ns)
            seat.advance(scene.end_ns)

    def _reach(self, time_ns: int) -> None:
        """Cancel and enter on schedule, ahead of the flow's commands of the same time."""
        seat, (shares, patience_ns) = self.seat, self._schedule
        while (now_ns := self._next_ns) <= time_ns:
            seat.advance(now_ns)
            for token in list(seat.open):
                seat.apply(Cancel(OWNER, token))
            if now_ns > self._last_entry_ns:
                self._next_ns = FOREVER_NS
                return
            self._next_ns += patience_ns
            for symbol, quotes in self.quotes.items():
                if quotes.exists_at(now_ns - 1):
                    rested = Rested(symbol, self.buy, now_ns, self._next_ns, shares)
                    seat.orders[symbol.encode()] = rested
                    if self.enter(rested):
                        self._rested.append(rested)

    def entry(self, symbol: str, shares: int, limit: int, terms: Terms) -> Enter:
        side = Side.BUY if self.buy else Side.SELL
        return Enter(OWNER, symbol.encode(), OWNER, symbol, side, shares, limit, terms)

    def own(self, symbol: str) -> Order | None:
        return self.seat.open.get(symbol.encode())

    def enter(self, rested: Rested, limit: int = NO_PRICE) -> bool:
        """Whether the core took the order."""
        events = self.seat.apply(self.entry(rested.symbol, rested.shares, limit, self.terms))
        return isinstance(events[0], Accepted)

    def meet(self, command: Command) -> None:
        self.seat.apply(command)

    def warn(self, signal: Crumbling) -> None:
        """The core's own order types pay the signal no heed."""
