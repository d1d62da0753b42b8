"""Pro rata and price-setter allocation: PSX Rule 3307(b), as recalled.

At each price the displayed orders come first and then the others, as under price/time. Within
each, midpoint pegs get what time order gives them. Round lots then share the taker by size, and
what is left goes to the minimum quantity orders and then to the odd lots.
"""

from typing import Final

from mypy_extensions import i64

from ..books.book import Book
from ..books.ladder import Ladder
from ..books.nbbo import Nbbo
from ..books.order import Order, Queue, Slot
from ..books.ranks import ABSENT
from ..books.tiers import Seat, Tiers
from ..terms import Allocation, SelfMatch
from .sweep import Outcome, Role, Sweep, is_self_match

SETTER_PERCENT: Final = 40


def plan(
    book: Book, taker: Order, role: Role, working: i64, reach: i64, nbbo: Nbbo, displayed: bool
) -> Sweep:
    if book.listing.allocation is Allocation.PRICE_TIME:
        return Sweep(book, taker, role, working, reach, nbbo, displayed)
    return ProRataSweep(book, taker, role, working, reach, nbbo, displayed)


def pro_rata(
    seats: list[Seat], total: int, shares: int, lot: int, but: Slot | None
) -> dict[Slot, int]:
    """Divide `shares` among the seats, which hold `total` without `but`, the largest first.

    Each gets its part in whole lots. What that leaves goes out a lot at a time, from the largest
    down. Once round is enough, since rounding cost each of them less than a lot.
    """
    parts: dict[Slot, int] = {}
    left = shares
    for seat in reversed(seats):
        if seat.slot is not but:
            part = shares * int(seat.slot.shares) // total // lot * lot
            if part == 0:
                break
            parts[seat.slot] = part
            left -= part
    for seat in reversed(seats):
        if left == 0:
            break
        if seat.slot is not but:
            part = parts.get(seat.slot, 0)
            more = min(min(lot, left), int(seat.slot.shares) - part)
            parts[seat.slot] = part + more
            left -= more
    return parts


class ProRataSweep(Sweep):
    def _plan(self) -> None:
        ladder = self.book.side(not self.taker.buy)
        midpoint = self.nbbo.midpoint(ladder.buy)
        outdone = False  # a price setter has traded, so those at worse prices are setters no more
        index: i64 = len(ladder.queues) - 1
        while index >= 0 and self._left > 0 and ladder.queues[index].rank + self.reach >= 0:
            queue, met = ladder.queues[index], len(self.meetings)
            at_midpoint = queue.rank == midpoint and not queue.is_displayed()
            tiers = ladder.tiers_at(index, self.book.listing.round_lot, at_midpoint)
            if tiers.in_time > 0 or any(
                each.priority == queue.priority for each in ladder.floating
            ):
                self._serve_pegs(ladder, index, tiers)
            setter = None if outdone or not queue.is_displayed() else ladder.setters.get(queue.rank)
            self._serve_round_lots(tiers, None if setter is None else setter.slot)
            self._serve_minimums(tiers)
            self._serve_in_turn(tiers.odd_lots)
            for meeting in self.meetings[met:]:
                if meeting.outcome is Outcome.TRADE and meeting.slot.order.set_rank != ABSENT:
                    outdone = True
            index = ladder.behind(queue.priority)

    def _serve_pegs(self, ladder: Ladder, index: i64, tiers: Tiers) -> None:
        """In time order. What the other orders ahead of a peg would take is held for the tiers."""
        held, last = 0, ladder.behind(ladder.queues[index].priority)
        while index > last and self._left > 0:
            held += self._walk(ladder.queues[index], tiers)
            index -= 1
        if not self._is_cancelled():
            self._left += held

    def _walk(self, queue: Queue, tiers: Tiers) -> int:
        held = 0
        slot = self._start(queue) if queue.floating else queue.first
        while slot is not None and self._left > 0:
            if tiers.keeps_time(slot):
                self._meet(slot)
            elif slot.order.minimum() == 0 and self._may_trade(slot):
                shares = min(self._left, slot.shares)
                self._left -= shares
                held += shares
            slot = slot.behind
        return held

    def _is_cancelled(self) -> bool:
        return (
            self.taker.entry.terms.self_match is SelfMatch.CANCEL_NEWEST
            and len(self.meetings) > 0
            and self.meetings[-1].outcome is Outcome.SELF_MATCH
        )

    def _serve_round_lots(self, tiers: Tiers, setter: Slot | None) -> None:
        if self._left == 0:
            return
        seats, total, lot = tiers.round_lots, tiers.round_shares, self.book.listing.round_lot
        if tiers.choosy > 0 or self._spares_older() or self._may_meet_own(tiers):
            seats = self._sift(seats)
            total = sum(seat.slot.shares for seat in seats)
        shares = min(self._left, total)
        parts = pro_rata(seats, total, shares, lot, None)
        if setter is not None and setter.shares >= lot and self._may_trade(setter):
            due = min(min(-(-self._left * SETTER_PERCENT // 100), shares), int(setter.shares))
            if parts.get(setter, 0) < due:
                self._trade(setter, due)
                parts = pro_rata(seats, total - setter.shares, shares - due, lot, setter)
        for slot, part in parts.items():
            self._trade(slot, part)

    def _may_meet_own(self, tiers: Tiers) -> bool:
        entry = self.taker.entry
        return entry.terms.self_match is not SelfMatch.ALLOW and tiers.firms.get(entry.firm, 0) > 0

    def _sift(self, seats: list[Seat]) -> list[Seat]:
        """Those that may trade. The others are dealt with first, so that they hold no part."""
        kept: list[Seat] = []
        for seat in reversed(seats):
            if self._left == 0:
                break
            if self._may_trade(seat.slot):
                kept.append(seat)
            else:
                self._meet(seat.slot)
        kept.reverse()
        return kept

    def _may_trade(self, slot: Slot) -> bool:
        resting = slot.order
        is_passed = self._joins_run(slot) or self._passes_over(resting)
        return not (is_passed or is_self_match(self.taker, resting))

    def _serve_minimums(self, tiers: Tiers) -> None:
        for seat in reversed(tiers.minimums):
            if self._left == 0:
                return
            if self._misses(seat.slot.order.minimum(), seat.slot.queue):
                self._pass(seat.slot.queue)
                return  # the other minimums are no smaller
            self._meet(seat.slot)

    def _serve_in_turn(self, seats: list[Seat]) -> None:
        for seat in reversed(seats):
            if self._left == 0:
                return
            self._meet(seat.slot)
