"""The lives of the recorded orders that a midpoint order would have met as they came."""

from ..engine.terms import NO_PRICE
from ..markets.events import Add, Cancel, Event, Execute, Replace
from .record import CLOSE_NS, OPEN_NS, Posting, Top
from .spool import Spool


class Postings:
    def __init__(self) -> None:
        self.spool = Spool(Posting)
        self._open: dict[int, Posting] = {}
        self._top = self._before = Top(0, NO_PRICE, 0, NO_PRICE, 0)

    def note(self, event: Event, buy: bool | None, top: Top) -> None:
        """`buy` is the side of the event's order, if known, and `top` the quote after it."""
        if not OPEN_NS <= event.time_ns < CLOSE_NS:
            self._top = top
            return
        if event.time_ns > self._top.time_ns:
            self._before = self._top
        if isinstance(event, Add):
            self._add(
                Posting(event.time_ns, event.order_id, event.buy, event.price, event.shares, True)
            )
        elif isinstance(event, Cancel | Execute):
            self._cut(event.time_ns, event.order_id, event.shares or None)
        elif isinstance(event, Replace):
            self._replace(event, buy)
        if (top.bid, top.ask) != (self._top.bid, self._top.ask):
            # A file of few levels does not show an order leave while it is outside them.
            for each in [each for each in self._open.values() if _betters(each, top)]:
                self._cut(event.time_ns, each.order_id, None)
        self._top = top

    def _add(self, order: Posting) -> None:
        self._cut(order.time_ns, order.order_id, None)
        bid, ask = self._before.bid, self._before.ask
        reaches = 2 * order.price >= bid + ask if order.buy else 2 * order.price <= bid + ask
        if order.shares and reaches and NO_PRICE < bid < ask:
            self._open[order.order_id] = order
            self.spool.append(order)

    def _cut(self, time_ns: int, order_id: int, shares: int | None) -> None:
        if order := self._open.pop(order_id, None):
            left = 0 if shares is None else max(order.shares - shares, 0)
            order = order._replace(time_ns=time_ns, shares=left, is_new=False)
            self.spool.append(order)
            if left:
                self._open[order_id] = order

    def _replace(self, event: Replace, buy: bool | None) -> None:
        old = self._open.get(event.order_id)
        if old and event.keeps_place(old.price, old.shares):
            self._cut(event.time_ns, event.order_id, old.shares - event.shares)
            return
        self._cut(event.time_ns, event.order_id, None)
        if buy is not None:
            self._add(Posting(event.time_ns, event.new_id, buy, event.price, event.shares, True))


def _betters(order: Posting, top: Top) -> bool:
    return order.price > top.bid if order.buy else not NO_PRICE < top.ask <= order.price
