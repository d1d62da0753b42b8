"""Who a taker would meet on the other side of the book, worked out before anything trades.

Planning first lets a minimum quantity be tested against exactly what would then happen.
"""

from enum import Enum

from mypy_extensions import i64

from ..books.book import Book
from ..books.nbbo import Nbbo
from ..books.order import Order, Slot
from ..terms import SelfMatch
from . import fixed_pegs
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
    """`taker`, priced at `working`, taking up to `reach`. It found the market at `nbbo`."""

    def __init__(
        self, book: Book, taker: Order, role: Role, working: i64, reach: i64, nbbo: Nbbo
    ) -> None:
        self.book = book
        self.taker = taker
        self.role = role
        self.working = working
        self.reach = reach
        self.nbbo = nbbo
        self.meetings: list[Meeting] = []
        self._left = taker.leaves
        self._traded = 0
        self._plan()
        if self._traded < taker.minimum():
            self.meetings.clear()

    def _plan(self) -> None:
        queues = self.book.side(not self.taker.buy).queues
        index: i64 = len(queues) - 1
        while index >= 0 and queues[index].rank + self.reach >= 0:
            slot = queues[index].first
            while slot is not None:
                self._meet(slot)
                if self._left == 0:
                    return
                slot = slot.behind
            index -= 1

    def _meet(self, slot: Slot) -> None:
        taker, resting = self.taker, slot.order
        if self._passes_over(resting):
            if taker.minimum() > 0 and taker.rests():
                self.reach = -slot.queue.rank  # no trade at a worse price than this one
        elif is_self_match(taker, resting):
            self._meet_own(slot)
        elif (
            resting.entry.terms.cmo and not taker.rests() and self._triggers(resting, self.working)
        ):
            self.meetings.append(Meeting(slot, Outcome.STEP_ASIDE, 0))
        else:
            shares = min(self._left, slot.shares)
            self.meetings.append(Meeting(slot, Outcome.TRADE, shares))
            self._left -= shares
            self._traded += shares

    def _passes_over(self, resting: Order) -> bool:
        terms, taker = resting.entry.terms, self.taker
        own_side = self.book.side(taker.buy)
        if terms.min_shares > 0 and (
            self._left < resting.minimum() or own_side.best() > -resting.rank()
        ):
            return True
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
        if self.role is Role.TRADE_NOW:
            # A post-only order chose not to take what was there before it.
            return taker.entry.terms.post_only and resting.timestamp() < taker.timestamp()
        return (
            terms.post_only
            and not resting.displayed
            and max(self.working, self.reach) == -resting.rank()
            and own_side.has_rank(-resting.rank())
        )

    def _triggers(self, cmo: Order, rank: i64) -> bool:
        iso = self.role is Role.INCOMING_ISO
        return steps_aside(self.book.rulebook, cmo, self.taker, rank, iso, self.nbbo)

    def _meet_own(self, slot: Slot) -> None:
        resting = slot.order
        if resting.entry.terms.max_floor and any(m.slot.order is resting for m in self.meetings):
            return  # a reserve order is dealt with whole, at its first slot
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
