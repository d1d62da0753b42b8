"""What a researcher's strategy hears, sees and may do."""

import datetime
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from heapq import merge
from itertools import count, groupby
from operator import itemgetter

from ..engine.books.ranks import price_of
from ..engine.commands import Amend, Cancel, Command, Enter, Quote, Replace
from ..engine.events import Cancelled, Event, Executed, Rejected, Routed
from ..engine.terms import CENT, DOLLAR, NO_PRICE, Side
from ..members.clients.orders import Kind, Order, Report
from .fills import Rested
from .flow import Flow, Marks
from .record import Print
from .scenes import FOREVER_NS
from .seat import OWNER, Seat

MAX_REPORTS = 100_000  # at one instant, beyond which a strategy is taken to be in a loop


class Strategy:
    """Override what you need. One instance runs every stock-day in turn."""

    def on_start(self, market: "Market") -> None:
        """A stock-day begins, with no open orders."""

    def on_quote(self, market: "Market") -> None:
        """The best bid or offer has a new price."""

    def on_trade(self, market: "Market", price: int, shares: int) -> None:
        """An exchange printed a trade in the recorded market."""

    def on_report(self, market: "Market", report: Report) -> None:
        """One of your orders was executed or cancelled."""


class Market:
    """One stock-day as it stands now. Prices are in 1/10,000 dollar, and orders act at once."""

    def __init__(self, symbol: str, date: datetime.date | None, rulebook: str) -> None:
        self.symbol = symbol
        self.date = date
        self._seat = Seat(rulebook)
        self._orders: dict[str, Order] = {}
        self._reports: deque[Report] = deque()
        self._tokens = count(1)
        self._quote = Quote(symbol, "", NO_PRICE, 0, NO_PRICE, 0)  # the latest that was recorded

    @property
    def time_ns(self) -> int:
        """After midnight, US Eastern."""
        return self._seat.now_ns

    @property
    def bid(self) -> int:
        """The national best, with your displayed round lots. 0 if there is none."""
        return price_of(self._seat.books[self.symbol].nbbo().bid)

    @property
    def ask(self) -> int:
        return price_of(self._seat.books[self.symbol].nbbo().ask)

    @property
    def open_orders(self) -> dict[str, int]:
        """The open shares of each of your orders, by its token."""
        return {token.decode(): order.leaves for token, order in self._seat.open.items()}

    def enter(self, order: Order) -> str:
        """Its token. An order that the venue rejects raises ValueError."""
        token = str(next(self._tokens))
        self._orders[token] = order
        self._seat.orders[token.encode()] = Rested(
            self.symbol, order.side is Side.BUY, self.time_ns, FOREVER_NS, order.shares
        )
        self._apply(self._entry(token, order))
        return token

    def change(self, token: str, *, shares: int | None = None, limit: int | None = None) -> None:
        """`shares` is the new open size. The order loses its place, unless it only shrinks."""
        if token not in self.open_orders:
            raise ValueError(f"there is no open order {token!r}")
        old = self._orders[token]
        shares = self.open_orders[token] if shares is None else shares
        new = replace(old, shares=shares, limit=old.limit if limit is None else limit)
        entry = self._entry(token, new)
        self._apply((Amend if new.limit == old.limit else Replace)(entry.token, entry))
        self._orders[token] = new

    def cancel(self, token: str) -> None:
        """It does nothing to an order that is no longer open."""
        self._apply(Cancel(OWNER, token.encode()))

    def _entry(self, token: str, order: Order) -> Enter:
        # The listing allows any price, for the prints' sake.
        if order.limit > DOLLAR and order.limit % CENT:
            raise ValueError(f"a limit of {order.limit} in 1/10,000 dollar is not in whole cents")
        name = (OWNER, token.encode(), OWNER)
        return Enter(*name, order.symbol, order.side, order.shares, order.limit, order.terms)

    def _apply(self, command: Command) -> None:
        events = self._seat.apply(command)
        if any(isinstance(event, Routed) for event in events):
            # Nothing that a strategy does moves the recorded market.
            events = [*events, *self._seat.apply(self._quote)]
        self._hear(events)

    def _hear(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, Rejected | Executed | Cancelled) and event.order.owner == OWNER:
                token = event.order.token.decode()
                if isinstance(event, Rejected):
                    raise ValueError(f"the venue rejects order {token}: {event.reason.value}")
                report = Report(Kind.CANCELLED, token, event.shares, leaves=event.leaves)
                report.order = self._orders[token]
                if isinstance(event, Executed):
                    report.kind, report.price = Kind.EXECUTED, event.price
                    report.liquidity = event.liquidity.value
                else:
                    report.words = event.reason.value
                self._reports.append(report)

    def _run(
        self, strategy: Strategy, flow: Flow, prints: Iterable[Print], marks: Marks
    ) -> list[Rested]:
        """The strategy hears of a timestamp only when all of it is over.

        The quote that a trade leaves has the trade's own time. To hear of the trade first would be
        to know that quote in advance.
        """
        seat, started = self._seat, False
        trades = ((each.time_ns, each) for each in prints)
        streams: list[Iterable[tuple[int, object]]] = [marks.along(flow), trades]
        for time_ns, group in groupby(merge(*streams, key=itemgetter(0)), itemgetter(0)):
            if not started and time_ns >= flow.start_ns:
                started = True
                seat.advance(flow.start_ns)
                strategy.on_start(self)
                self._tell(strategy)
            while 0 < (deadline_ns := seat.engine.next_deadline_ns()) < time_ns:
                self._hear(seat.advance(deadline_ns))
                self._tell(strategy)
            self._hear(seat.advance(time_ns))
            items, old = [item for _, item in group], self._quote
            for item in items:
                if isinstance(item, Quote):
                    self._quote = item
                if isinstance(item, Command):
                    self._apply(item)
            self._tell(strategy)
            for item in items:
                if isinstance(item, Print):
                    strategy.on_trade(self, item.price, item.shares)
                    self._tell(strategy)
            if started and (self._quote.bid, self._quote.ask) != (old.bid, old.ask):
                strategy.on_quote(self)
                self._tell(strategy)
        return list(seat.orders.values())

    def _tell(self, strategy: Strategy) -> None:
        for _ in range(MAX_REPORTS):
            if not self._reports:
                return
            strategy.on_report(self, self._reports.popleft())
        raise RuntimeError(f"the strategy caused {MAX_REPORTS:,} reports at one instant")
