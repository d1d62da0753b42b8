"""What all books share, and the steps of an order's life: open, post, lift, cut, close."""

from typing import Final

from mypy_extensions import i64

from ..commands import Standing
from ..editions import Edition
from ..events import Cancelled, Event, OpenOrders, Replenished, Repriced, Shown, Withdrawn
from ..reasons import CancelReason
from ..rulebook import PSX, Choices
from ..terms import SECOND_NS, Allocation, Cross, Display, Peg, Phase, Pool, cross_of
from . import setters
from .book import Book
from .order import UNTIMED, Order, Queue, Slot
from .ranks import behind, price_of
from .timers import Timers
from .timetable import Timetable, closing, opening
from .watching import unwatch, watch


class Account(OpenOrders):
    def __init__(self, owner: str = "") -> None:
        self.owner: Final = owner
        self.orders: Final[dict[bytes, Order]] = {}
        self.renamed: dict[int, Order] = {}  # by chain: all that may have had another token

    def find(self, token: bytes) -> Standing | None:
        return self.orders.get(token)

    def successor(self, then: Standing) -> Order | None:
        """The open order of the same chain of replacements, if there is one."""
        order = self.renamed.get(then.chain) or self.orders.get(then.entry.token)
        return order if order is not None and order.chain == then.chain else None


class Market:
    def __init__(self) -> None:
        self.books: Final[dict[str, Book]] = {}
        self.accounts: dict[str, Account] = {}
        self.timers = Timers()
        self.rulebook = PSX
        self.choices = Choices()
        self.edition = Edition()
        self.phase = Phase.CLOSED
        self.now_ns: i64 = 0
        self.peg_wait_ns: i64 = SECOND_NS
        self.melo_holding_ns: i64 = SECOND_NS // 100
        self.opening = opening()
        self.closing = closing()
        self.breaker_level = 0  # the highest that has tripped today
        self.breaker_ends_ns = 0
        self.last_ref: i64 = 0
        self.last_match: i64 = 0
        self.broken: set[int] = set()
        self.events: list[Event] = []  # of the command in hand
        self.has_luld = False  # the bands of some symbol follow its trades
        self.events_read: i64 = 0  # by LULD
        self.stirred: set[str] = set()  # the symbols that LULD has yet to review
        # Those last asked for, which are mostly the next wanted. Neither is ever dropped.
        self._last_account: Account | None = None
        self._last_book: Book | None = None

    def account(self, owner: str) -> Account:
        account = self._last_account
        if account is None or account.owner != owner:
            account = self.accounts.get(owner)
            if account is None:
                account = self.accounts[owner] = Account(owner)
            self._last_account = account
        return account

    def book(self, symbol: str) -> Book | None:
        book = self._last_book
        if book is None or book.listing.symbol != symbol:
            book = self._last_book = self.books.get(symbol)
        return book

    def next_ref(self) -> i64:
        self.last_ref += 1
        return self.last_ref

    def next_match(self) -> int:
        self.last_match += 1
        return self.last_match

    def timetable(self, cross: Cross) -> Timetable:
        return self.opening if cross is Cross.OPENING else self.closing

    def has_locked_in(self, order: Order) -> bool:
        """Whether the cross is so near that the order's owner can no longer cancel or change it."""
        cross = cross_of(order.entry.terms.pool)
        if cross is None or cross is Cross.HALT:
            return False
        timetable = self.timetable(cross)
        return timetable.is_within(timetable.early_ns, self.now_ns)

    def open(self, book: Book, order: Order) -> None:
        self.account(order.entry.owner).orders[order.entry.token] = order
        if order.pegged:
            book.pegs.add(order)
            order.fixed = order.entry.terms.fixed and book.rulebook.fixed_pegs
        if order.expires_ns != 0:
            self.timers.add(order, order.expires_ns)

    def close(self, book: Book, order: Order) -> None:
        """Forget an order that holds no slot."""
        account = self.account(order.entry.owner)
        del account.orders[order.entry.token]
        if account.renamed:
            account.renamed.pop(order.chain, None)
        unwatch(book, order)
        if order.pegged:
            book.pegs.remove(order)
            book.waiting.discard(order)
        if order.pegged or order.expires_ns != 0:
            self.timers.forget(order)
        if order.entry.terms.pool is not Pool.CONTINUOUS:
            book.side(order.buy).melos.discard(order)
            book.on_close.discard(order)
            book.on_open.discard(order)
        if book.halted:
            book.held.discard(order)

    def renumber(self, order: Order, ref: int) -> None:
        """Give a CMO that has stepped aside a new reference."""
        self.timers.forget(order)
        order.ref = ref
        if order.expires_ns != 0:
            self.timers.add(order, order.expires_ns)

    def set_timers(self, order: Order) -> None:
        for deadline_ns in (order.expires_ns, order.waits_until_ns, order.held_until_ns):
            if deadline_ns > 0:
                self.timers.add(order, deadline_ns)

    def wait(self, book: Book, order: Order) -> None:
        """Hold a peg off the book until it has a price. A wait already begun runs on."""
        book.waiting.add(order)
        if order.waits_until_ns <= 0:
            order.waits_until_ns = self.now_ns + self.peg_wait_ns
            self.timers.add(order, order.waits_until_ns)

    def wait_untimed(self, book: Book, order: Order) -> None:
        book.waiting.add(order)
        order.waits_until_ns = UNTIMED

    def post(self, book: Book, order: Order, rank: i64, shown_rank: i64) -> None:
        """Rest the order's open shares behind all others of their priority."""
        ladder, terms = book.side(order.buy), order.entry.terms
        floating = (
            terms.peg is Peg.MIDPOINT
            and rank < min(order.limit, book.band(order.buy))
            and not (order.fixed or terms.routable)  # a new midpoint may cancel or route these
        )
        order.waits_until_ns = 0
        if order.displayed:
            self._post_displayed(book, order, rank, shown_rank)
        else:
            queue = ladder.queue_for(rank, False, floating)
            order.slot = ladder.add(order, queue, order.leaves, 0)
            if floating:
                queue.ceiling = min(queue.ceiling, min(order.limit, order.collar + 1))
        watch(book, order)

    def lift(self, book: Book, order: Order) -> None:
        """Take the order off the book, or out of waiting. It stays open."""
        self._vacate(book, order, order.leaves)
        unwatch(book, order)
        if order.waits_until_ns != 0:
            book.waiting.discard(order)

    def cancel(self, book: Book, order: Order, shares: int, reason: CancelReason) -> None:
        order.leaves -= shares
        self.events.append(Cancelled(order, shares, reason))
        self.release(book, order, shares)

    def cancel_each(self, orders: list[Order], reason: CancelReason) -> list[Book]:
        """Cancel them whole, by reference. The result is the books that must then settle."""
        books: dict[str, Book] = {}
        for order in sorted(orders, key=lambda order: order.ref):
            book = books[order.entry.symbol] = self.books[order.entry.symbol]
            self.cancel(book, order, order.leaves, reason)
        return list(books.values())

    def release(self, book: Book, order: Order, shares: int) -> None:
        """Give up the place of `shares` that have just left `order.leaves`."""
        self._vacate(book, order, shares)
        if order.leaves == 0:
            self.close(book, order)
        else:
            book.note_cut(order)

    def replenish(self, book: Book, order: Order) -> None:
        """Show more of a reserve order once less than a round lot of it is shown."""
        reserve = order.reserve
        if reserve is None or order.leaves - reserve.shares >= book.listing.round_lot:
            return
        ladder, hidden = book.side(order.buy), reserve.queue
        shown_ref = self.next_ref()
        shares = min(reserve.shares, _floor(book, order, shown_ref))
        queue = ladder.queue_for(hidden.rank, not order.complying, False)
        self.events.append(Replenished(order, shares, shown_ref))
        self._show(book, order, queue, shares, shown_ref, 0)
        ladder.take(reserve, shares)

    def _post_displayed(self, book: Book, order: Order, rank: i64, shown_rank: i64) -> None:
        ladder = book.side(order.buy)
        shown_ref: i64 = order.ref
        if order.last_shown >= shown_ref:  # the feed never uses a reference twice
            shown_ref = self.next_ref()
            self.events.append(Repriced(order, price_of(rank), price_of(shown_rank), shown_ref))
        order.complying = shown_rank != rank
        queue = ladder.queue_for(rank, not order.complying, False)
        shares = min(order.leaves, _floor(book, order, shown_ref))
        if book.listing.allocation is Allocation.PRICE_SETTER and not order.complying:
            setters.consider(book, order, rank, shares)
        self._show(book, order, queue, shares, shown_ref, order.last_shown)
        if shares < order.leaves:
            hidden = ladder.queue_for(rank, False, False)
            order.reserve = ladder.add(order, hidden, order.leaves - shares, 0)

    def _show(
        self, book: Book, order: Order, queue: Queue, shares: i64, shown_ref: i64, replaces: i64
    ) -> None:
        if order.complying:
            queue.shown_rank = behind(queue.rank, book.listing.tick)
        slot = book.side(order.buy).add(order, queue, shares, shown_ref)
        slot.older, order.slot = order.slot, slot
        order.last_shown = shown_ref
        entry = order.entry
        firm = entry.firm if entry.terms.display is Display.ATTRIBUTED else ""
        price = price_of(queue.shown_rank)
        self.events.append(Shown(entry.symbol, shown_ref, order.buy, shares, price, firm, replaces))

    def _vacate(self, book: Book, order: Order, shares: i64) -> None:
        """Free up to `shares` from the order's slots, the one with the least priority first."""
        while shares > 0:
            slot: Slot | None = order.slot if order.reserve is None else order.reserve
            if slot is None:
                return
            taken = min(shares, slot.shares)
            shares -= taken
            book.side(order.buy).take(slot, taken)
            if slot.shown_ref != 0:
                symbol = order.entry.symbol
                self.events.append(Withdrawn(symbol, slot.shown_ref, taken, slot.shares))


def _floor(book: Book, order: Order, shown_ref: i64) -> i64:
    """How many shares to show. A random floor is drawn from the reference, so that it replays."""
    terms, lot = order.entry.terms, book.listing.round_lot
    if terms.max_floor == 0:
        return order.leaves
    lots = terms.floor_range // lot
    draw = (int(shown_ref) * 2_654_435_761 >> 16) % (2 * lots + 1)
    return max(terms.max_floor + (draw - lots) * lot, lot)
