"""Takes each event to the checks that it concerns. Every event of the day passes by here."""

from typing import Final

from ...engine.commands import Enter
from ...engine.events import (
    Accepted,
    Amended,
    Cancelled,
    Event,
    Executed,
    Printed,
    Rejected,
    Replaced,
    Report,
    SteppedAside,
)
from ...engine.recorded.commands import RECORD
from ...engine.terms import Side
from ..config.thresholds import Thresholds
from ..venue.trail import BettersQuote
from .alerts import Alerts
from .counting import Counting, Counts
from .manipulation import MEMBERS_DOING, Manipulation, Push
from .pinging import Pinging, Pings
from .probing import Probe, Probing
from .recent import Recent, Reject, Trade

MAX_FILES: Final = 250_000  # at which all are forgotten, as they are when a day begins


class _File:
    """What is remembered of one firm in one symbol."""

    def __init__(self, firm: str, symbol: str) -> None:
        self.firm = firm
        self.symbol = symbol
        self.counts = Counts()
        self.pushes: list[Push] = []
        self.probes: list[Probe] = []
        self.pings: Pings | None = None


class Scanner:
    def __init__(self, thresholds: Thresholds, alerts: Alerts) -> None:
        self.recent = Recent()
        self._counting = Counting(thresholds, alerts)
        self._manipulation = Manipulation(thresholds, alerts)
        self._probing = Probing(thresholds, alerts)
        self._pinging = Pinging(thresholds, alerts)
        self._files: dict[str, dict[str, _File]] = {}  # by firm, then symbol
        self._file_count = 0
        self._last_file: _File | None = None
        self._bettering: BettersQuote | None = None
        self._first: Executed | None = None  # the sides of the latest match
        self._second: Executed | None = None

    def begin_day(self) -> None:
        """References and match numbers start again."""
        self._forget()
        self._first = self._second = None
        self.recent.trades.clear()

    def scan(self, events: list[Event], now_ns: int) -> None:
        for event in events:
            if isinstance(event, Report) and event.order.owner == RECORD:
                if isinstance(event, Executed):
                    self._pair(event)  # a recorded market is not watched, but its trades are shown
            elif isinstance(event, Accepted):
                self._accepted(event, now_ns)
            elif isinstance(event, Executed):
                self._executed(event, now_ns)
            elif isinstance(event, Printed):
                self._printed(event, now_ns)
            elif isinstance(event, Cancelled):
                self._cancelled(event, now_ns)
            elif isinstance(event, BettersQuote):
                self._bettering = event
            elif isinstance(event, SteppedAside):
                self._stepped_aside(event, now_ns)
            elif isinstance(event, Amended):
                self._manipulation.amended(self._file(event.order).pushes, event, now_ns)
            elif isinstance(event, Rejected):
                self.recent.add_reject(Reject(now_ns, event))
        self._counting.report_repeats(now_ns)

    def _accepted(self, event: Accepted, now_ns: int) -> None:
        order, bettering = event.order, self._bettering
        file = self._file(order)
        self._counting.entered(file.counts, order, now_ns)
        if file.pushes and isinstance(event, Replaced):
            self._manipulation.replaced(file.pushes, event, now_ns)
        if file.pings is not None and isinstance(event, Replaced):
            self._pinging.replaced(file.pings, event, now_ns)
        if bettering is not None and bettering.order is order:
            self._manipulation.begin(file.pushes, order, event.ref, bettering.midpoint, now_ns)

    def _executed(self, fill: Executed, now_ns: int) -> None:
        order = fill.order
        file = self._file(order)
        self._counting.filled(file.counts, now_ns)
        if file.pushes:
            self._manipulation.executed(file.pushes, fill, now_ns)
        if file.probes and order.terms.cmo:
            self._probing.filled(file.probes)
        if file.pings is not None:
            self._pinging.filled(file.pings, fill)
        first = self._pair(fill)
        if first is not None and first.order.firm == order.firm:
            self._counting.washed(file.counts, first, fill, now_ns)

    def _pair(self, fill: Executed) -> Executed | None:
        """The other side, if this is a match's second. A fill at another venue has none here."""
        first = self._first
        if first is not None and self._second is None and _are_two_sides(first, fill):
            self._second = fill
            return first
        self._first, self._second = fill, None
        return None

    def _printed(self, event: Printed, now_ns: int) -> None:
        first, second = _order_in(event, self._first), _order_in(event, self._second)
        self.recent.add_trade(event.symbol, Trade(now_ns, event, first, second))

    def _cancelled(self, event: Cancelled, now_ns: int) -> None:
        order = event.order
        file = self._file(order)
        if file.pushes:
            self._manipulation.cancelled(file.pushes, event, now_ns)
        if file.pings is not None:
            self._pinging.cancelled(file.pings, event, now_ns)
        is_unfilled = event.leaves == 0 and event.filled == 0
        if order.terms.cmo and is_unfilled and event.reason in MEMBERS_DOING:
            self._probing.missed(file.probes, order, Probe(now_ns, event.ref, False))

    def _stepped_aside(self, event: SteppedAside, now_ns: int) -> None:
        file, incoming = self._file(event.order), event.incoming
        self._probing.missed(file.probes, event.order, Probe(now_ns, event.ref, True))
        if incoming.firm == event.order.firm:
            ref, midpoint = event.incoming_ref, event.price
            push = self._manipulation.begin(file.pushes, incoming, ref, midpoint, now_ns)
            push.stepped_aside = True
        elif incoming.owner != RECORD:
            sender = self._file(incoming)
            pings = sender.pings = sender.pings or Pings()
            self._pinging.stepped_aside(pings, event, now_ns)

    def _file(self, order: Enter) -> _File:
        """Most events are of the firm and symbol of the last."""
        last = self._last_file
        if last is not None and last.symbol == order.symbol and last.firm == order.firm:
            return last
        files = self._files.get(order.firm)
        file = None if files is None else files.get(order.symbol)
        if file is None:
            if self._file_count >= MAX_FILES:
                self._forget()
            self._file_count += 1
            file = _File(order.firm, order.symbol)
            self._files.setdefault(order.firm, {})[order.symbol] = file
        self._last_file = file
        return file

    def _forget(self) -> None:
        self._files.clear()
        self._last_file = None
        self._file_count = 0


def _order_in(printed: Printed, fill: Executed | None) -> Enter | None:
    return fill.order if fill is not None and fill.match == printed.match else None


def _are_two_sides(first: Executed, second: Executed) -> bool:
    return (
        first.match == second.match
        and first.match != 0
        and (first.order.side is Side.BUY) != (second.order.side is Side.BUY)
    )
