"""One symbol's displayed book as order-level events describe it. It matches nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from heapq import heapify, heappop, heappush

from ..engine.terms import NO_PRICE
from .events import Add, Cancel, Clear, Event, Execute, Level, Quote, Replace

UNKNOWN_ORDER = "of orders never added"


@dataclass(slots=True)
class RecordedOrder:
    buy: bool
    price: int
    shares: int


class _Side:
    def __init__(self, sign: int) -> None:
        self._sign = sign
        self._shares: dict[int, int] = {}
        self._heap: list[int] = []  # which keeps an emptied level until it is in the way

    def change(self, price: int, shares: int) -> None:
        if price not in self._shares:
            if len(self._heap) > 2 * len(self._shares) + 16:
                self._heap = [self._sign * each for each in self._shares]
                heapify(self._heap)
            heappush(self._heap, self._sign * price)
        self._shares[price] = self._shares.get(price, 0) + shares
        if self._shares[price] <= 0:
            del self._shares[price]

    def best(self) -> Level:
        while self._heap and self._sign * self._heap[0] not in self._shares:
            heappop(self._heap)
        price = self._sign * self._heap[0] if self._heap else NO_PRICE
        return Level(price, self._shares.get(price, 0))

    def levels(self) -> list[Level]:
        return [Level(*each) for each in sorted(self._shares.items(), reverse=self._sign < 0)]


class RecordedBook:
    def __init__(self) -> None:
        self.orders: dict[int, RecordedOrder] = {}  # by ID, in time priority
        self.bids, self.asks = _Side(-1), _Side(1)

    def apply(self, event: Event) -> RecordedOrder | None:
        """The order that it added or changed, as it now is. None if there is no such order."""
        if isinstance(event, Add):
            return self._add(event.order_id, event.buy, event.price, event.shares)
        if isinstance(event, Cancel):
            return self._reduce(event.order_id, event.shares or None)
        if isinstance(event, Execute):
            return self._reduce(event.order_id, event.shares)
        if isinstance(event, Replace):
            return self._replace(event)
        if isinstance(event, Clear):
            self.orders, self.bids, self.asks = {}, _Side(-1), _Side(1)
        return None

    def _add(self, order_id: int, buy: bool, price: int, shares: int) -> RecordedOrder:
        self._reduce(order_id, None)
        order = RecordedOrder(buy, price, shares)
        if shares:
            self.orders[order_id] = order
            (self.bids if buy else self.asks).change(price, shares)
        return order

    def _reduce(self, order_id: int, shares: int | None) -> RecordedOrder | None:
        if order := self.orders.get(order_id):
            taken = order.shares if shares is None else min(shares, order.shares)
            order.shares -= taken
            (self.bids if order.buy else self.asks).change(order.price, -taken)
            if order.shares == 0:
                del self.orders[order_id]
        return order

    def _replace(self, event: Replace) -> RecordedOrder | None:
        old = self.orders.get(event.order_id)
        if old and event.keeps_place(old.price, old.shares):
            return self._reduce(event.order_id, old.shares - event.shares)
        self._reduce(event.order_id, None)
        buy = old.buy if old else event.buy
        return None if buy is None else self._add(event.new_id, buy, event.price, event.shares)


def best_quotes(events: Iterable[Event], venue: str) -> Iterator[Quote | None]:
    """For each event, its symbol's best bid and offer, or None if they are as they were."""
    books: dict[str, RecordedBook] = {}
    latest: dict[str, tuple[int, int, int, int]] = {}
    for event in events:
        book = books.get(event.symbol) or books.setdefault(event.symbol, RecordedBook())
        book.apply(event)
        best = (*book.bids.best(), *book.asks.best())
        is_new = best != latest.get(event.symbol, (NO_PRICE, 0, NO_PRICE, 0))
        latest[event.symbol] = best
        where = event.line, event.symbol, event.date, event.time_ns
        yield Quote(*where, venue, *best) if is_new else None
