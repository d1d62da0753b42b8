"""Who a taker would meet on the other side of the book, worked out before anything trades.

Planning first lets a minimum quantity be tested against exactly what would then happen.
"""

from enum import Enum

from mypy_extensions import i64

from ..books.book import Book
from ..books.nbbo import Nbbo
from ..books.order import Order, Queue, Slot
from ..books.ranks import UNLIMITED
from ..terms import SelfMatch
from . import fixed_pegs, superseded
from .cmo import steps_aside


class Role(Enum):
    INCOMING = 1
    INCOMING_ISO = 2
    DISCRETION = 3
    TRADE_NOW = 4


class Outcome(Enum):
    TRADE = 1
    STEP_ASIDE = 2
    SELF_MATCH = 3


class Meeting:
    def __init__(self, slot: Slot, outcome: Outcome, shares: int) -> None:
        self.slot = slot
        self.outcome = outcome
        self.shares = shares


class Sweep:
    """`taker`, priced at `working`, taking up to `reach`. It found the market at `nbbo`.

    `displayed` is whether a CMO counts it as a displayed order.
    """

    def __init__(
        self,
        book: Book,
        taker: Order,
        role: Role,
        working: i64,
        reach: i64,
        nbbo: Nbbo,
        displayed: bool,
    ) -> None:
        self.book = book
        self.taker = taker
        self.role = role
        self.working = working
        self.reach = reach
        self.nbbo = nbbo
        self.displayed = displayed
        self.meetings: list[Meeting] = []
        self._left = taker.leaves
        self._traded = 0
        self._own_reserves: set[Order] | None = None  # that self-match prevention has dealt with
        minimum = taker.minimum()
        if book.side(not taker.buy).holds(minimum, -reach):
            self._plan()
        if self._traded < minimum:
            self._fall_short(minimum - self._traded)

    def _fall_short(self, missing: int) -> None:
        """Nothing trades. CMOs that would have made up the minimum step aside all the same."""
        aside = [each for each in self.meetings if each.outcome is Outcome.STEP_ASIDE]
        for meeting in aside:
            missing -= meeting.slot.shares
        is_met = missing <= 0 and not superseded.leaves_cmos_in_place(self.book)
        self.meetings = aside if is_met else []

    def _plan(self) -> None:
        queues = self.book.side(not self.taker.buy).queues
        index: i64 = len(queues) - 1
        while index >= 0 and queues[index].rank + self.reach >= 0:
            slot = self._start(queues[index])
            while slot is not None:
                self._meet(slot)
                if self._left == 0:
                    return
                slot = slot.behind
            index -= 1

    def _start(self, queue: Queue) -> Slot | None:
        """The front of the queue, or the slot behind a run that is sure to be passed over again."""
        if self._spares_older() and max(queue.newest, queue.carried) < self.taker.timestamp()[0]:
            self._pass(queue)
            return None
        passed, minimum = queue.passed, queue.passed_minimum
        if passed is None:
            return queue.first
        if (minimum != UNLIMITED and not self._misses(minimum, queue)) or (
            queue.passed_post_only and not self._only_locks(queue)
        ):
            queue.forget_passed()
            return queue.first
        self._pass(queue)
        return passed.behind

    def _meet(self, slot: Slot) -> None:
        taker, resting = self.taker, slot.order
        if self._joins_run(slot) or self._passes_over(resting):
            self._pass(slot.queue)
        elif is_self_match(taker, resting):
            self._meet_own(slot)
        elif (
            resting.entry.terms.cmo and not taker.rests() and self._triggers(resting, self.working)
        ):
            self.meetings.append(Meeting(slot, Outcome.STEP_ASIDE, 0))
        else:
            self._trade(slot, min(self._left, slot.shares))

    def _trade(self, slot: Slot, shares: int) -> None:
        self.meetings.append(Meeting(slot, Outcome.TRADE, shares))
        self._left -= shares
        self._traded += shares

    def _pass(self, queue: Queue) -> None:
        if self.taker.minimum() > 0 and self.taker.rests():
            self.reach = -queue.rank  # no trade at a worse price than this one

    def _joins_run(self, slot: Slot) -> bool:
        """Whether it is passed over for its minimum, or as a midpoint post-only order.

        Many takers in a row would pass it for the same reason, so its queue keeps note.
        """
        resting, queue = slot.order, slot.queue
        terms = resting.entry.terms
        for_minimum = terms.min_shares > 0 and self._misses(resting.minimum(), queue)
        if not (
            for_minimum or (terms.post_only and not resting.displayed and self._only_locks(queue))
        ):
            return False
        if slot.ahead is queue.passed:
            if queue.passed is None:
                queue.forget_passed()
            queue.passed = slot
            if for_minimum:
                queue.passed_minimum = min(queue.passed_minimum, i64(resting.minimum()))
            else:
                queue.passed_post_only = True
        return True

    def _misses(self, minimum: i64, queue: Queue) -> bool:
        """A minimum quantity order also may not trade through a better order on our side."""
        return self._left < minimum or self.book.side(self.taker.buy).best() > -queue.rank

    def _only_locks(self, queue: Queue) -> bool:
        """Whether the taker is priced no better than orders that already lock the queue."""
        return (
            self.role is not Role.TRADE_NOW
            and max(self.working, self.reach) == -queue.rank
            and self.book.side(self.taker.buy).has_rank(-queue.rank)
        )

    def _passes_over(self, resting: Order) -> bool:
        terms, taker = resting.entry.terms, self.taker
        if resting.fixed and not fixed_pegs.may_trade(self.book, resting, self.nbbo):
            return True
        # The CMOs that could not meet an order's minimum on entry cannot once it rests either.
        if (
            terms.cmo
            and taker.rests()
            and taker.minimum()
            and self._triggers(resting, taker.rank())
        ):
            return True
        return self._spares_older() and resting.is_older_than(taker)

    def _spares_older(self) -> bool:
        """A post-only order chose not to take what was there before it."""
        return self.role is Role.TRADE_NOW and self.taker.entry.terms.post_only

    def _triggers(self, cmo: Order, rank: i64) -> bool:
        iso = self.role is Role.INCOMING_ISO
        return steps_aside(
            self.book.rulebook, cmo, self.taker, rank, self.displayed, iso, self.nbbo
        )

    def _meet_own(self, slot: Slot) -> None:
        resting = slot.order
        if resting.entry.terms.max_floor:  # a reserve order is dealt with whole, at its first slot
            if self._own_reserves is None:
                self._own_reserves = set()
            if resting in self._own_reserves:
                return
            self._own_reserves.add(resting)
        shares = min(self._left, resting.leaves)
        self.meetings.append(Meeting(slot, Outcome.SELF_MATCH, shares))
        strategy = self.taker.entry.terms.self_match
        if strategy is SelfMatch.DECREMENT:
            self._left -= shares
        elif strategy is SelfMatch.CANCEL_NEWEST:
            self._left = 0


def is_self_match(taker: Order, resting: Order) -> bool:
    terms = taker.entry.terms
    return (
        terms.self_match is not SelfMatch.ALLOW
        and taker.entry.firm == resting.entry.firm
        and terms.self_match_group == resting.entry.terms.self_match_group
    )
