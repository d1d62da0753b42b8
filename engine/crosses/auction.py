"""The price of a cross, and who trades at it: Nasdaq Rule 4754(b). Nothing changes here."""

from bisect import bisect_left
from enum import Enum, auto
from itertools import accumulate

from ..books.order import Order, Slot
from ..books.ranks import UNLIMITED
from ..terms import NO_PRICE


class Part(Enum):
    """The part that an order plays in a cross."""

    COUNTS = auto()  # what is left of it is the imbalance
    OFFSETS = auto()  # it trades only as far as there is an imbalance
    JOINS = auto()  # from the continuous book


class Interest:
    """Shares that would trade at `rank` or better: an order off the book, or a slot on it."""

    def __init__(self, order: Order, rank: int, slot: Slot | None, part: Part) -> None:
        self.order = order
        self.rank = rank
        self.slot = slot
        self.part = part
        self.shares: int = order.leaves if slot is None else slot.shares

    def priority(self, rank: int) -> tuple[int, bool, tuple[int, int]]:
        """Price, then time. Only at the cross's own `rank` do non-displayed shares go last."""
        if self.slot is None:
            hidden = not (self.order.displayed or self.order.is_for_cross())
        else:
            hidden = not self.slot.queue.is_displayed()
        return -self.rank, hidden and self.rank == rank, self.order.timestamp()


class Depth:
    """How many shares of one side and one part would trade at any price."""

    def __init__(self, side: list[Interest], part: Part) -> None:
        rows = sorted([(each.rank, each.shares) for each in side if each.part is part])
        self._ranks = [rank for rank, _ in rows]
        self._below = [0, *accumulate([shares for _, shares in rows])]

    def at(self, rank: int) -> int:
        return self._below[-1] - self._below[bisect_left(self._ranks, rank)]


class Crowd:
    """One side of an auction."""

    def __init__(self, interests: list[Interest], buy: bool) -> None:
        self.interests = [each for each in interests if each.order.buy == buy]
        self.ranks = {each.rank for each in self.interests}
        self.counted = Depth(self.interests, Part.COUNTS)
        self._imbalance_only = Depth(self.interests, Part.OFFSETS)
        self._book = Depth(self.interests, Part.JOINS)

    def shares(self, rank: int, shortfall: int) -> int:
        """Imbalance-only orders count up to this side's `shortfall` of counted shares."""
        offsetting = min(self._imbalance_only.at(rank), max(shortfall, 0))
        return self.counted.at(rank) + self._book.at(rank) + offsetting

    def allot(self, rank: int, shortfall: int, shares: int) -> list[tuple[Interest, int]]:
        allotted: list[tuple[Interest, int]] = []
        for each in sorted(self.interests, key=lambda each: each.priority(rank)):
            taken = min(each.shares, shares)
            if each.part is Part.OFFSETS:
                taken = min(taken, shortfall)
                shortfall -= max(taken, 0)
            if taken > 0:
                allotted.append((each, taken))
                shares -= taken
        return allotted


class Clearing:
    """What would happen at `price`. `imbalance` is the counted shares left, negative for sells."""

    def __init__(self, buys: Crowd, sells: Crowd, price: int) -> None:
        self._buys = buys
        self._sells = sells
        self.price = price
        bought, sold = buys.counted.at(price), sells.counted.at(-price)
        self._excess = bought - sold
        demand, supply = buys.shares(price, -self._excess), sells.shares(-price, self._excess)
        self.shares = min(demand, supply)
        self.imbalance = max(bought - self.shares, 0) - max(sold - self.shares, 0)
        self.leaves_shares = (demand > supply and price in buys.ranks) or (
            supply > demand and -price in sells.ranks
        )

    def pairs(self) -> list[tuple[Interest, Interest, int]]:
        """Buyer, seller and shares, with both sides in priority."""
        sells = self._sells.allot(-self.price, self._excess, self.shares)[::-1]
        pairs: list[tuple[Interest, Interest, int]] = []
        for buyer, wanted in self._buys.allot(self.price, -self._excess, self.shares):
            while wanted > 0:
                seller, offered = sells.pop()
                shares = min(wanted, offered)
                pairs.append((buyer, seller, shares))
                wanted -= shares
                if offered > shares:
                    sells.append((seller, offered - shares))
        return pairs


def clear(interests: list[Interest], low: int, high: int, midpoint: int) -> Clearing | None:
    """The best price from `low` to `high`, of those entered and the midpoint, if there is one."""
    buys, sells = Crowd(interests, True), Crowd(interests, False)
    prices = {abs(each.rank) for each in interests if each.rank != UNLIMITED}
    if midpoint != NO_PRICE:
        prices.add(min(max(midpoint, low), high))
    clearings = [Clearing(buys, sells, price) for price in prices if low <= price <= high]
    if not clearings:
        return None
    return min(clearings, key=lambda each: _demerits(each, midpoint))


def _demerits(clearing: Clearing, midpoint: int) -> tuple[int, int, bool, int, int]:
    return (
        -clearing.shares,
        abs(clearing.imbalance),
        not clearing.leaves_shares,
        abs(clearing.price - midpoint),
        clearing.price,
    )
