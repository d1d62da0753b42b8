"""An open order, the slots that it holds on the book, and the queues that those stand in."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from ..commands import Enter, Standing
from ..recorded.commands import RECORD
from ..terms import Display, Peg, Pool, Side, TimeInForce, cross_of
from .ranks import ABSENT, UNLIMITED, rank_of

UNTIMED: Final[i64] = -1  # in place of the end of a wait


class Order(Standing):
    """It rests if it holds a slot. Otherwise it is arriving, waiting, has stepped aside, or is in
    another pool than the continuous book."""

    def __init__(self, entry: Enter, ref: int) -> None:
        super().__init__(entry, ref, ref, entry.shares, 0, 0)
        terms = entry.terms
        self.buy = entry.side is Side.BUY
        self.displayed = terms.display is not Display.HIDDEN
        self.pegged = terms.peg is not Peg.NONE or terms.discretion_peg is not Peg.NONE
        self.recorded = entry.owner == RECORD
        self.fixed = False
        self.takes = False  # it rests, and is among its side's takers
        self.complying = False  # ranked at the away quote, unseen, and shown a tick behind
        self.set_rank: i64 = ABSENT  # the price that it set, while it is the price setter there
        self.limit: i64 = rank_of(entry.limit, self.buy, UNLIMITED)
        self.collar: i64 = UNLIMITED
        self.stamp: i64 = 0  # when it last entered the book, by the book's own count
        self.carried: i64 = 0  # when its queue last moved, as of the time it was lifted
        self.expires_ns: i64 = 0
        self.waits_until_ns: i64 = 0
        self.held_until_ns: i64 = 0  # the end of an M-ELO holding period
        self.last_shown: i64 = 0
        self.slot: Slot | None = None  # a reserve order's newest shown part
        self.reserve: Slot | None = None

    def is_market(self) -> bool:
        return self.entry.limit == 0 and self.entry.terms.peg is Peg.NONE

    def is_immediate(self) -> bool:
        terms = self.entry.terms
        return (
            terms.time_in_force is TimeInForce.IOC
            or terms.time_in_force is TimeInForce.FILL_OR_KILL
            or (self.displayed and terms.min_shares > 0)
            or self.is_market()
        )

    def is_melo(self) -> bool:
        pool = self.entry.terms.pool
        return pool is Pool.MELO or pool is Pool.MELO_CB

    def opts_in(self) -> bool:
        """Whether an order on the book will meet M-ELO+CBs once it too has been held."""
        terms = self.entry.terms
        return terms.peg is Peg.MIDPOINT and terms.trade_now and not terms.cmo

    def is_for_cross(self) -> bool:
        return cross_of(self.entry.terms.pool) is not None

    def has_discretion(self) -> bool:
        terms = self.entry.terms
        return terms.discretion != 0 or terms.discretion_peg is not Peg.NONE

    def minimum(self) -> int:
        terms = self.entry.terms
        if terms.time_in_force is TimeInForce.FILL_OR_KILL:
            return self.leaves
        return min(terms.min_shares, self.leaves)

    def rests(self) -> bool:
        return self.slot is not None or self.reserve is not None

    def rank(self) -> i64:
        slot = self.slot if self.reserve is None else self.reserve
        return ABSENT if slot is None else slot.queue.rank

    def shown_rank(self) -> i64:
        slot = self.slot
        return ABSENT if slot is None or slot.shown_ref == 0 else slot.queue.shown_rank

    def timestamp(self) -> tuple[int, int]:
        """Sorts the older order first. Orders carried in one move keep their order within it."""
        return self._moved(), self.stamp

    def is_older_than(self, other: Order) -> bool:
        moved, other_moved = self._moved(), other._moved()
        return moved < other_moved or (moved == other_moved and self.stamp < other.stamp)

    def _moved(self) -> i64:
        slot = self.slot
        return max(self.carried if slot is None else slot.queue.carried, self.stamp)


class Slot:
    """A place in a queue. Only a reserve order has more than one."""

    def __init__(self, order: Order, queue: Queue, shares: i64, shown_ref: i64) -> None:
        self.order: Final = order
        self.queue = queue
        self.shares = shares
        self.shown_ref = shown_ref  # its name on the feed; 0 if it is not shown
        self.ahead: Slot | None = None
        self.behind: Slot | None = None
        self.older: Slot | None = None  # the same order's previous shown part


class Queue:
    """A run of slots of one priority, oldest first.

    A floating queue holds only midpoint pegs that follow the midpoint, so the ladder can carry
    it to a new price whole, for as long as that price is short of `ceiling`.

    The slots up to `passed` are those that the last sweep passed over. Each has a minimum of
    `passed_minimum` or more, or is a midpoint post-only order. The next sweep can skip them whole.
    """

    def __init__(self, rank: i64, displayed: bool, floating: bool) -> None:
        self.rank = rank
        self.priority: i64 = priority_of(rank, displayed)
        self.serial: i64 = 0  # of queues of one priority, the lowest is in front
        self.floating = floating
        self.ceiling: i64 = UNLIMITED
        self.carried: i64 = 0
        self.shown_rank = rank  # a tick behind, for the Price to Comply orders of a hidden queue
        self.shares: i64 = 0
        self.newest: i64 = 0  # no order in it has a later stamp
        self.members: i64 = 0  # how many slots are not a recorded market's
        self.shown: i64 = 0
        self.shown_by_pegs: i64 = 0
        self.first: Slot | None = None
        self.last: Slot | None = None
        self.passed: Slot | None = None
        self.passed_minimum: i64 = UNLIMITED
        self.passed_post_only = False

    def is_displayed(self) -> bool:
        return self.priority % 2 == 1

    def append(self, slot: Slot) -> None:
        last = self.last
        self.shares += slot.shares
        if not slot.order.recorded:
            self.members += 1
        self.newest = max(self.newest, slot.order.stamp)
        slot.queue = self
        slot.ahead = last
        slot.behind = None
        if last is None:
            self.first = slot
        else:
            last.behind = slot
        self.last = slot

    def unlink(self, slot: Slot) -> None:
        ahead, behind = slot.ahead, slot.behind
        if not slot.order.recorded:
            self.members -= 1
        if self.passed is slot:
            self.passed = ahead
        if ahead is None:
            self.first = behind
        else:
            ahead.behind = behind
        if behind is None:
            self.last = ahead
        else:
            behind.ahead = ahead
        slot.ahead = slot.behind = None  # or one slot still held would keep all that followed it

    def forget_passed(self) -> None:
        self.passed = None
        self.passed_minimum = UNLIMITED
        self.passed_post_only = False

    def slots(self) -> list[Slot]:
        slots = []
        slot = self.first
        while slot is not None:
            slots.append(slot)
            slot = slot.behind
        return slots


def priority_of(rank: i64, displayed: bool) -> i64:
    """Price first, then displayed before non-displayed."""
    return 2 * rank + 1 if displayed else 2 * rank
