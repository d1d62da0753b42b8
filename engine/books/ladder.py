"""One side of a book: its queues in priority order, and the quote that they show."""

from typing import Final

from mypy_extensions import i64

from ..terms import Peg
from .lineup import Lineup, Melos, Resting
from .order import Order, Queue, Slot, priority_of
from .ranks import ABSENT, UNLIMITED
from .tiers import Tiers

_HINDMOST: Final[i64] = 1 << 62  # above every serial


class Ladder:
    def __init__(self, buy: bool) -> None:
        self.buy = buy
        self.queues: Final[list[Queue]] = []  # best last, where a list is cheap to change
        self.showing: Final[list[Queue]] = []  # those with shown shares, in the same order
        self.floating: dict[Queue, None] = {}  # oldest first
        self.last_serial: i64 = 0
        self.trade_now = Resting()
        self.discretion = Resting()
        self.fixed_pegs = Lineup()  # each reaches to its rank
        self.melos = Melos()
        self.tiers: dict[int, Tiers] = {}  # by priority, made when pro rata first asks
        self.is_tiered = False  # it has asked
        self.setters: dict[int, Order] = {}  # by the rank that each set
        self.band: i64 = UNLIMITED
        self.stale = False  # shown shares changed since `measure` set the four fields below
        self.top: i64 = ABSENT  # the best shown price, odd lots included
        self.quote: i64 = ABSENT
        self.quote_shares: i64 = 0
        self.unpegged_quote: i64 = ABSENT

    def best(self) -> i64:
        return self.queues[-1].rank if self.queues else ABSENT

    def has_rank(self, rank: i64) -> bool:
        index = _index(self.queues, priority_of(rank, False), _HINDMOST)
        return index < len(self.queues) and self.queues[index].rank == rank

    def holds(self, shares: i64, rank: i64) -> bool:
        """Whether this many shares are ranked at `rank` or better."""
        index: i64 = len(self.queues) - 1
        while shares > 0 and index >= 0 and self.queues[index].rank >= rank:
            shares -= self.queues[index].shares
            index -= 1
        return shares <= 0

    def has_member(self, rank: i64) -> bool:
        """Whether an order that is not a recorded market's is ranked at `rank` or better."""
        index: i64 = len(self.queues) - 1
        while index >= 0 and self.queues[index].rank >= rank:
            if self.queues[index].members > 0:
                return True
            index -= 1
        return False

    def slots_from(self, rank: i64) -> list[Slot]:
        """The slots ranked at `rank` or better, in priority."""
        queues = self.queues[_index(self.queues, priority_of(rank, False), _HINDMOST) :]
        return [slot for queue in reversed(queues) for slot in queue.slots()]

    def behind(self, priority: i64) -> i64:
        """The index of the first queue, in priority, that is behind all those of `priority`."""
        return _index(self.queues, priority, _HINDMOST) - 1

    def tiers_at(self, index: i64, round_lot: i64, at_midpoint: bool) -> Tiers:
        """Of the queue at `index`, which is the foremost of its priority, and those behind it."""
        priority = self.queues[index].priority
        tiers = self.tiers.get(priority)
        if tiers is None or tiers.at_midpoint != at_midpoint:
            tiers = Tiers(round_lot, at_midpoint)
            for queue in reversed(self.queues[self.behind(priority) + 1 : index + 1]):
                if not queue.floating:
                    for slot in queue.slots():
                        tiers.add(slot)
            if not tiers.is_empty():
                self.tiers[priority] = tiers
                self.is_tiered = True
        return tiers

    def queue_for(self, rank: i64, displayed: bool, floating: bool) -> Queue:
        """The queue that a newcomer of this kind joins: behind everything of its priority."""
        priority = priority_of(rank, displayed)
        index = _index(self.queues, priority, _HINDMOST)
        if index < len(self.queues):
            queue = self.queues[index]
            if queue.priority == priority and queue.floating == floating:
                return queue
        queue = Queue(rank, displayed, floating)
        self._insert(index, queue)
        return queue

    def join(self, queue: Queue) -> None:
        """Put a queue that shows nothing behind all others of its priority."""
        self._insert(_index(self.queues, queue.priority, _HINDMOST), queue)

    def add(self, order: Order, queue: Queue, shares: i64, shown_ref: i64) -> Slot:
        slot = Slot(order, queue, shares, shown_ref)
        queue.append(slot)
        if shown_ref != 0:
            self._show(slot, shares)
        if self.is_tiered and not queue.floating and queue.priority in self.tiers:
            self.tiers[queue.priority].add(slot)
        return slot

    def take(self, slot: Slot, shares: i64) -> None:
        """Take shares from a slot, and an empty slot from its queue and its order."""
        slot.shares -= shares
        slot.queue.shares -= shares
        if slot.shown_ref != 0:
            self._show(slot, -shares)
        queue, order = slot.queue, slot.order
        if self.is_tiered and not queue.floating and queue.priority in self.tiers:
            self._resize(slot)
        if slot.shares > 0:
            if queue.passed is not None and order.leaves < order.entry.terms.min_shares:
                queue.passed_minimum = min(queue.passed_minimum, slot.shares)
            return
        queue.unlink(slot)
        if queue.first is None:
            self._drop(queue)
        order.carried = queue.carried
        if order.slot is slot:
            order.slot = slot.older
        elif order.reserve is slot:
            order.reserve = None
        else:
            newer = order.slot
            while newer is not None:
                if newer.older is slot:
                    newer.older = slot.older
                newer = newer.older

    def carry(self, rank: i64, stamp: i64) -> None:
        """Move every floating order to the back of `rank`, as if each had just re-entered."""
        floating = list(self.floating)
        block = floating[0]
        for queue in floating[1:]:
            for slot in queue.slots():
                block.append(slot)
            block.ceiling = min(block.ceiling, queue.ceiling)
            self._drop(queue)
        self._drop(block)
        block.rank = rank
        block.priority = priority_of(rank, False)
        block.carried = stamp
        self.join(block)

    def measure(self, round_lot: i64) -> bool:
        """Find the quote: the best price at which the shares shown there or better make a round
        lot. True if a price changed."""
        top = quote = unpegged_quote = ABSENT
        shares: i64 = 0
        unpegged: i64 = 0
        self.quote_shares = 0
        index: i64 = len(self.showing)
        while index > 0:
            index -= 1
            queue = self.showing[index]
            if unpegged_quote != ABSENT and queue.shown_rank != quote:
                break
            shares += queue.shown
            unpegged += queue.shown - queue.shown_by_pegs
            top = max(top, queue.shown_rank)
            if shares >= round_lot and queue.shown_rank >= quote:
                quote = queue.shown_rank
                self.quote_shares = shares
            if unpegged >= round_lot:
                unpegged_quote = max(unpegged_quote, queue.shown_rank)
        changed = top != self.top or quote != self.quote or unpegged_quote != self.unpegged_quote
        self.top, self.quote, self.unpegged_quote = top, quote, unpegged_quote
        self.stale = False
        return changed

    def _resize(self, slot: Slot) -> None:
        tiers = self.tiers[slot.queue.priority]
        tiers.resize(slot)
        if tiers.is_empty():
            del self.tiers[slot.queue.priority]

    def _show(self, slot: Slot, shares: i64) -> None:
        queue, showing = slot.queue, self.showing
        if queue.shown == 0:
            showing.insert(_index(showing, queue.priority, queue.serial), queue)
        queue.shown += shares
        if queue.shown == 0:
            showing.pop(_index(showing, queue.priority, queue.serial))
        if slot.order.entry.terms.peg is not Peg.NONE:
            queue.shown_by_pegs += shares
        self.stale = True

    def _insert(self, index: i64, queue: Queue) -> None:
        self.last_serial += 1
        queue.serial = self.last_serial
        self.queues.insert(index, queue)
        if queue.floating:
            self.floating[queue] = None

    def _drop(self, queue: Queue) -> None:
        self.queues.pop(_index(self.queues, queue.priority, queue.serial))
        if queue.floating:
            del self.floating[queue]


def _index(queues: list[Queue], priority: i64, serial: i64) -> i64:
    """Where the queue of this priority and serial is, or would go."""
    low: i64 = 0
    high: i64 = len(queues)
    while low < high:
        middle = (low + high) >> 1
        queue = queues[middle]
        if queue.priority < priority or (queue.priority == priority and queue.serial > serial):
            low = middle + 1
        else:
            high = middle
    return low
