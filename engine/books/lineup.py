"""Orders that act only when a price comes within their reach, and cost nothing until it does."""

from bisect import bisect_left, insort
from collections.abc import Callable
from operator import attrgetter
from typing import Final

from mypy_extensions import i64

from ..terms import MAX_SHARES
from .nbbo import Nbbo
from .order import Order

_REACH: Final = attrgetter("by_reach")
_TURN: Final = attrgetter("turn")


class Place:
    """An order in a lineup, as it stood when it joined. A higher `turn` goes first."""

    def __init__(self, order: Order, reach: i64) -> None:
        moved, entered = order.timestamp()
        self.order = order
        self.reach = reach
        self.by_reach: tuple[int, ...] = (reach, -entered)
        self.turn: tuple[int, ...] = (order.rank(), -moved, -entered)
        self.near = False


class Lineup:
    """Some orders of one side, served by rank and then by age among those that reach a price.

    Those last found out of reach are sorted by reach, and the others by turn. Both lists have
    their best last, where a list is cheap to change.
    """

    def __init__(self) -> None:
        self.places: dict[Order, Place] = {}
        self._far: list[Place] = []
        self._near: list[Place] = []

    def add(self, order: Order, reach: i64) -> None:
        self.discard(order)
        place = self.places[order] = Place(order, reach)
        insort(self._far, place, key=_REACH)

    def discard(self, order: Order) -> None:
        place = self.places.pop(order, None)
        if place is None:
            return
        if place.near:
            self._near.pop(bisect_left(self._near, place.turn, key=_TURN))
        else:
            self._far.pop(bisect_left(self._far, place.by_reach, key=_REACH))

    def first(self, rank: i64, after: Place | None = None) -> Place | None:
        """The first in turn that reaches `rank`, or the first behind `after`.

        `after` may have left since, or belong to another lineup.
        """
        far, near = self._far, self._near
        while far and far[-1].reach >= rank:
            place = far.pop()
            place.near = True
            insort(near, place, key=_TURN)
        index: i64 = len(near) if after is None else bisect_left(near, after.turn, key=_TURN)
        while index > 0:
            index -= 1
            place = near[index]
            if place.reach >= rank:
                return place
            near.pop(index)
            place.near = False
            insort(far, place, key=_REACH)
        return None


class Resting:
    """A lineup of orders on the book. Each is placed only once it is asked for, which most never
    are, and again after each move of the NBBO if it drifts with that."""

    def __init__(self) -> None:
        self._lineup = Lineup()
        self._unplaced: set[Order] = set()
        self._drifting: set[Order] = set()
        self._nbbo: Nbbo | None = None

    def add(self, order: Order, drifts: bool) -> None:
        self._unplaced.add(order)
        if drifts:
            self._drifting.add(order)

    def discard(self, order: Order) -> None:
        self._unplaced.discard(order)
        self._drifting.discard(order)
        self._lineup.discard(order)

    def lined_up(self, nbbo: Nbbo, reach: Callable[[Order], int]) -> Lineup:
        if nbbo is not self._nbbo:
            self._nbbo = nbbo
            self._unplaced.update(self._drifting)
        if self._unplaced:
            for order in self._unplaced:
                self._lineup.add(order, reach(order))
            self._unplaced.clear()
        return self._lineup


class Melos:
    """One side's M-ELOs, apart from those in their holding period. Each reaches to its limit.

    No ripe one that reaches `midpoint` has a minimum below `least`, or more shares than `most`.
    """

    def __init__(self) -> None:
        self.dormant = Lineup()
        self.ripe = Lineup()
        self.ripe_for_book = Lineup()  # the M-ELO+CBs among the ripe
        self.on_the_book = Resting()  # the midpoint pegs that those may meet
        self.midpoint: i64 = 0
        self.least = 0
        self.most = MAX_SHARES

    def discard(self, order: Order) -> None:
        self.dormant.discard(order)
        self.ripe.discard(order)
        self.ripe_for_book.discard(order)

    def look_at(self, midpoint: i64) -> None:
        if midpoint != self.midpoint:
            self.midpoint, self.least, self.most = midpoint, 0, MAX_SHARES

    def note_size(self, order: Order) -> None:
        self.least = min(self.least, order.minimum())
        self.most = max(self.most, order.leaves)
