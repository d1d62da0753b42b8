"""The slots of one priority in the order that pro rata serves them, kept sorted as they change,
so that a small order finds the largest of many without looking at the rest."""

from bisect import bisect_left, insort
from operator import attrgetter
from typing import Final

from mypy_extensions import i64

from ..terms import Peg
from .order import Slot

_TURN: Final = attrgetter("turn")


class Seat:
    """A slot in its tier. A higher `turn` goes first."""

    def __init__(self, slot: Slot, tier: list["Seat"], turn: tuple[int, int]) -> None:
        self.slot = slot
        self.tier = tier
        self.turn = turn


class Tiers:
    """Each list has the slot to serve first at its end, where a list is cheap to change.

    `at_midpoint` is whether their price is the midpoint, which decides who `keeps_time`.
    """

    def __init__(self, round_lot: i64, at_midpoint: bool) -> None:
        self.round_lot = round_lot
        self.at_midpoint = at_midpoint
        self.round_lots: list[Seat] = []  # by size
        self.minimums: list[Seat] = []  # by minimum, the smallest first
        self.odd_lots: list[Seat] = []  # by size
        self.in_time = 0  # how many keep time, leaving out those of floating queues
        self.round_shares = 0  # this and the next two are of `round_lots`
        self.firms: dict[str, int] = {}  # how many slots each has
        self.choosy = 0  # how many a taker may have to pass over
        self._seats: dict[Slot, Seat] = {}
        self._arrivals = 0

    def keeps_time(self, slot: Slot) -> bool:
        """Whether it is a midpoint peg that its limit does not hold back from the midpoint."""
        order = slot.order
        is_peg = order.entry.terms.peg is Peg.MIDPOINT
        return is_peg and (self.at_midpoint or slot.queue.rank != order.limit)

    def is_empty(self) -> bool:
        return self.in_time == 0 and not self._seats

    def add(self, slot: Slot) -> None:
        """Take in a slot that is newer than all the others."""
        if self.keeps_time(slot):
            self.in_time += 1
        else:
            self._arrivals += 1
            self._seat(slot, self._arrivals)

    def resize(self, slot: Slot) -> None:
        """The slot has fewer shares than it had, or none."""
        seat = self._seats.pop(slot, None)
        if seat is None:
            self.in_time -= int(slot.shares == 0)
            return
        seat.tier.pop(bisect_left(seat.tier, seat.turn, key=_TURN))
        self._count(seat, -1)
        if slot.shares > 0:
            self._seat(slot, -seat.turn[1])

    def _seat(self, slot: Slot, arrival: int) -> None:
        shares: int = slot.shares
        minimum = min(slot.order.entry.terms.min_shares, shares)
        if minimum > 0:
            seat = Seat(slot, self.minimums, (-minimum, -arrival))
        else:
            tier = self.odd_lots if shares < self.round_lot else self.round_lots
            seat = Seat(slot, tier, (shares, -arrival))
        self._seats[slot] = seat
        insort(seat.tier, seat, key=_TURN)
        self._count(seat, 1)

    def _count(self, seat: Seat, step: int) -> None:
        if seat.tier is self.round_lots:
            order = seat.slot.order
            entry = order.entry
            self.round_shares += step * seat.turn[0]
            self.firms[entry.firm] = self.firms.get(entry.firm, 0) + step
            if order.fixed or (entry.terms.post_only and not order.displayed):
                self.choosy += step
