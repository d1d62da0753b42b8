"""The core and two other order books, behind one shape.

`prepare` builds whatever objects a book wants and returns the call, so that only calls are timed.
"""

from collections.abc import Callable
from typing import Any

import liquibook
from limit_order_book import LimitOrderBook

from contramid.engine.commands import Cancel, Enter, ListSymbol, SetPhase
from contramid.engine.engine import Engine
from contramid.engine.events import Printed
from contramid.engine.terms import Listing, Phase, Side, Terms, TimeInForce

from flows import Step

Call = tuple[Callable[..., Any], tuple[Any, ...]]
Fill = tuple[int, int]  # shares and price


class Book:
    def prepare(self, step: Step) -> Call:
        raise NotImplementedError

    def fills(self, result: Any) -> list[Fill]:
        """What the call that returned `result` traded."""
        return []

    def agrees(self, fills: list[Fill], core: "Contramid", core_fills: list[Fill]) -> bool:
        return fills == core_fills


class Contramid(Book):
    def __init__(self) -> None:
        self._engine = Engine()
        self._engine.apply(ListSymbol(Listing("XYZ")))
        self._engine.apply(SetPhase(Phase.MARKET))
        self._apply = self._engine.apply
        self._terms = {False: Terms(), True: Terms(time_in_force=TimeInForce.IOC)}

    def prepare(self, step: Step) -> Call:
        token = b"%d" % step.number
        if step.shares == 0:
            return self._apply, (Cancel("A", token),)
        side, terms = Side.BUY if step.buy else Side.SELL, self._terms[step.immediate]
        return self._apply, (Enter("A", token, "A", "XYZ", side, step.shares, step.price, terms),)

    def fills(self, result: Any) -> list[Fill]:
        return [(event.shares, event.price) for event in result if isinstance(event, Printed)]

    def resting_shares(self) -> int:
        return sum(order.leaves for order in self._engine.account("A").orders.values())


class _Listener(liquibook.OrderListener):
    def __init__(self) -> None:
        super().__init__()
        self.fills: list[Fill] = []

    def ignore(self, *_: object) -> None:
        pass

    on_accept = on_cancel = on_cancel_reject = on_reject = ignore

    def on_fill(self, incoming: object, resting: object, shares: int, price: int) -> None:
        self.fills.append((shares, price))


class Liquibook(Book):
    """C++. A listener is the only way to hear of its trades."""

    IOC = 2

    def __init__(self) -> None:
        self._book, self._listener = liquibook.DepthOrderBook(), _Listener()
        self._book.set_order_listener(self._listener)
        self._add, self._cancel = self._book.add, self._book.cancel
        self._orders: dict[int, Any] = {}

    def prepare(self, step: Step) -> Call:
        if step.shares == 0:
            return self._cancel, (self._orders[step.number],)
        order = self._orders[step.number] = liquibook.SimpleOrder(step.buy, step.price, step.shares)
        return self._add, (order, self.IOC if step.immediate else 0)

    def fills(self, result: Any) -> list[Fill]:
        fills, self._listener.fills = self._listener.fills, []
        return fills


class LimitOrderBookPackage(Book):
    """C++. It has no IOC and reports no trades, so what is left resting is checked instead."""

    def __init__(self) -> None:
        self._book = LimitOrderBook()

    def prepare(self, step: Step) -> Call:
        if step.shares == 0:
            return self._cancel, (step.number,)
        enter = self._take if step.immediate else self._book.limit
        return enter, (step.buy, step.number, step.shares, step.price)

    def agrees(self, fills: list[Fill], core: Contramid, core_fills: list[Fill]) -> bool:
        return bool(self._book.volume() == core.resting_shares())

    def _cancel(self, number: int) -> None:
        if self._book.has(number):
            self._book.cancel(number)

    def _take(self, buy: bool, number: int, shares: int, price: int) -> None:
        self._book.limit(buy, number, shares, price)
        self._cancel(number)
