"""A symbol's displayed shares by price. It follows public events, and so knows what ITCH says."""

from bisect import bisect_left, insort

from ....engine.events import Shown


class Levels:
    """One side of the book."""

    def __init__(self, buy: bool) -> None:
        self.buy = buy
        self.shares: dict[int, int] = {}  # by price
        self.before: dict[int, int] = {}  # the shares that each touched price had at `settle`
        self._ranks: list[int] = []  # best last, where a list is cheap to change

    def add(self, price: int, shares: int) -> None:
        had = self.shares.get(price, 0)
        self.before.setdefault(price, had)
        rank = price if self.buy else -price
        if had == 0:
            insort(self._ranks, rank)
        if had + shares > 0:
            self.shares[price] = had + shares
        else:
            del self.shares[price]
            del self._ranks[bisect_left(self._ranks, rank)]

    def best(self, count: int) -> dict[int, int]:
        """The shares at so many prices, or with 0 at all of them, from the best."""
        ranks = self._ranks[-count:] if count else self._ranks
        return {abs(rank): self.shares[abs(rank)] for rank in reversed(ranks)}


class _ShownOrder:
    def __init__(self, levels: Levels, price: int, shares: int) -> None:
        self.levels = levels
        self.price = price
        self.shares = shares


class Depth:
    def __init__(self, shown: list[Shown]) -> None:
        self.bids = Levels(True)
        self.asks = Levels(False)
        self._orders: dict[int, _ShownOrder] = {}  # by their reference on the feed
        for each in shown:
            self.show(each)
        self.settle()

    def order_count(self) -> int:
        return len(self._orders)

    def show(self, event: Shown) -> None:
        levels = self.bids if event.buy else self.asks
        self._orders[event.shown_ref] = _ShownOrder(levels, event.price, event.shares)
        levels.add(event.price, event.shares)

    def reduce(self, shown_ref: int, shares: int) -> None:
        order = self._orders[shown_ref]
        order.levels.add(order.price, -shares)
        order.shares -= shares
        if order.shares == 0:
            del self._orders[shown_ref]

    def settle(self) -> None:
        """The changes so far have been told."""
        self.bids.before.clear()
        self.asks.before.clear()
