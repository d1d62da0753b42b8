"""What a researcher's strategy hears, sees and may do."""

import datetime
from collections import deque
from dataclasses import replace
from itertools import count

from ..engine.books.ranks import price_of
from ..engine.commands import Amend, Cancel, Command, Enter, Quote, Replace
from ..engine.events import Cancelled, Event, Executed, Rejected
from ..engine.terms import CENT, DOLLAR, Side
from ..members.clients.orders import Kind, Order, Report
from .fills import Rested
from .flow import Flow, Marks
from .scenes import FOREVER_NS
from .seat import OWNER, Seat

MAX_REPORTS = 100_000  # at one instant, beyond which a strategy is taken to be in a loop


class Strategy:
    """Override what you need. One instance runs every stock-day in turn."""

    def on_start(self, market: "Market") -> None:
        """A stock-day begins, with no open orders."""

    def on_quote(self, market: "Market") -> None:
        """The best bid or offer has a new price."""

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
        if (
            order.limit > DOLLAR and order.limit % CENT
        ):  # the listing allows it, for the prints' sake
            raise ValueError(f"a limit of {order.limit} in 1/10,000 dollar is not in whole cents")
        name = (OWNER, token.encode(), OWNER)
        return Enter(*name, order.symbol, order.side, order.shares, order.limit, order.terms)

    def _apply(self, command: Command) -> None:
        self._hear(self._seat.apply(command))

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

    def _run(self, strategy: Strategy, flow: Flow, marks: Marks) -> list[Rested]:
        seat, started = self._seat, False
        for steps in flow.batches():
            marks.read(steps)
            for time_ns, command in steps:
                if not started and time_ns >= flow.start_ns:
                    started = True
                    seat.advance(flow.start_ns)
                    strategy.on_start(self)
                    self._tell(strategy)
                while 0 < (deadline_ns := seat.engine.next_deadline_ns()) <= time_ns:
                    self._hear(seat.advance(deadline_ns))
                    self._tell(strategy)
                seat.advance(time_ns)
                if isinstance(command, Command):
                    self._apply(command)
                    self._tell(strategy)
                if started and isinstance(command, Quote):
                    strategy.on_quote(self)
                    self._tell(strategy)
        return list(seat.orders.values())

    def _tell(self, strategy: Strategy) -> None:
        for _ in range(MAX_REPORTS):
            if not self._reports:
                return
            strategy.on_report(self, self._reports.popleft())
        raise RuntimeError(f"the strategy caused {MAX_REPORTS:,} reports at one instant")
