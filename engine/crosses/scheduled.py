"""The Opening and the Closing Cross: their orders wait off the book while imbalances go out."""

from typing import Final

from mypy_extensions import i64

from .. import causes
from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import ABSENT, on_tick, rank_of
from ..causes import Cause
from ..commands import Enter
from ..editions import Correction
from ..events import Imbalance
from ..terms import MAX_PRICE, NO_PRICE, Cross, Peg, Phase, Side, cross_of, only_offsets
from .auction import Clearing, Interest, Part, clear
from .cross import execute, inside, spread, tested_limit, within_bands

THRESHOLD_FLOOR: Final = 5_000
THRESHOLD_PERCENT: Final = 10
_BOTH: Final = (Cross.OPENING, Cross.CLOSING)


def timing_refusal(market: Market, book: Book, entry: Enter, cross: Cross) -> Cause | None:
    if market.phase is Phase.POST:
        return causes.CROSSES_OVER
    if cross is Cross.OPENING and market.phase is Phase.MARKET:
        return causes.OPENED
    if not _is_late(market, entry, cross):
        return None
    timetable = market.timetable(cross)
    if entry.limit == NO_PRICE or timetable.is_within(timetable.last_limit_ns, market.now_ns):
        return causes.CUT_OFF
    if _late_limit(book, cross, entry.side is Side.BUY) == ABSENT:
        return causes.NO_REFERENCE_PRICE
    return None


def enter(market: Market, book: Book, order: Order) -> None:
    cross = cross_of(order.entry.terms.pool)
    assert cross is not None
    if _is_late(market, order.entry, cross):
        order.limit = min(order.limit, _late_limit(book, cross, order.buy))
    book.orders_for(cross).add(order)


def schedule(market: Market) -> None:
    times_ns = [market.timetable(cross).next_imbalance_ns(market.now_ns) for cross in _BOTH]
    next_ns = min(filter(None, times_ns), default=0)
    market.timers.ring_at(next_ns if market.rulebook.closing_cross else 0)


def publish_imbalances(market: Market) -> None:
    for cross in _BOTH:
        timetable = market.timetable(cross)
        if timetable.next_imbalance_ns(market.now_ns - 1) != market.now_ns:
            continue
        left_ns = timetable.cross_ns - market.now_ns
        for book in market.books.values():
            is_due = cross is Cross.OPENING or book.market_hours
            if is_due and book.orders_for(cross) and not book.halted:
                imbalance = imbalance_of(book, cross, full=left_ns <= timetable.full_ns)
                market.events.append(imbalance)
                is_first = left_ns in (timetable.early_ns, timetable.full_ns)
                if is_first and imbalance.reference != NO_PRICE:
                    book.references_for(cross).append(imbalance.reference)
    schedule(market)


def run(market: Market, book: Book, cross: Cross) -> int:
    """The price, if anything traded. The caller cancels what is left of the cross's orders."""
    if book.halted or not (
        book.orders_for(cross) or (cross is Cross.OPENING and _is_crossed(book))
    ):
        return NO_PRICE
    market.events.append(imbalance_of(book, cross, full=True))
    clearing = _clear(book, _waiting(book, cross) + _on_the_book(book, cross))
    return execute(market, book, cross, clearing)


def _is_crossed(book: Book) -> bool:
    """By orders that would join the Opening Cross."""
    if not book.rulebook.closing_cross or book.edition.lacks(Correction.MORE_CROSSES):
        return False
    best = 0
    for ladder, contra in ((book.bids, book.asks), (book.asks, book.bids)):
        slots = ladder.slots_from(1 - contra.best())
        best += next((s.queue.rank for s in slots if _joins(s.order, Cross.OPENING)), ABSENT)
    return best > 0


def _is_late(market: Market, entry: Enter, cross: Cross) -> bool:
    timetable = market.timetable(cross)
    is_near = timetable.is_within(timetable.full_ns, market.now_ns)
    return is_near and not only_offsets(entry.terms.pool)


def _late_limit(book: Book, cross: Cross, buy: bool) -> i64:
    limit = ABSENT
    for price in book.references_for(cross):
        limit = max(limit, on_tick(rank_of(price, buy, ABSENT), book.listing.tick))
    return limit


def _waiting(book: Book, cross: Cross) -> list[Interest]:
    interests: list[Interest] = []
    for order in book.orders_for(cross):
        rank, offsets = tested_limit(book, order), only_offsets(order.entry.terms.pool)
        if offsets and inside(book, order.buy) != ABSENT:
            rank = min(rank, inside(book, order.buy))
        interests.append(Interest(order, rank, None, Part.OFFSETS if offsets else Part.COUNTS))
    return interests


def _on_the_book(book: Book, cross: Cross) -> list[Interest]:
    low, high = _bounds(book)
    return [
        Interest(slot.order, slot.queue.rank, slot, Part.JOINS)
        for slot in book.bids.slots_from(low) + book.asks.slots_from(-high)
        if _joins(slot.order, cross)
    ]


def _joins(order: Order, cross: Cross) -> bool:
    terms = order.entry.terms
    stays_out = terms.peg is Peg.MIDPOINT and (terms.post_only or cross is Cross.OPENING)
    return terms.min_shares == 0 and not stays_out


def _bounds(book: Book) -> tuple[int, int]:
    """A cross stays within the threshold around the inside, and within the LULD bands."""
    bid, ask = spread(book)
    midpoint = (bid + ask) // 2
    width = max(THRESHOLD_FLOOR, midpoint * THRESHOLD_PERCENT // 100) if midpoint else MAX_PRICE
    return within_bands(book, bid - width, ask + width)


def _clear(book: Book, interests: list[Interest]) -> Clearing | None:
    """None if nothing would trade."""
    low, high = _bounds(book)
    clearing = clear(interests, low, high, sum(spread(book)) // 2)
    return clearing if clearing is not None and clearing.shares > 0 else None


def imbalance_of(book: Book, cross: Cross, full: bool) -> Imbalance:
    imbalance, waiting = Imbalance(book.listing.symbol, cross), _waiting(book, cross)
    bid, ask = spread(book)
    reference = clear(waiting, bid, ask or MAX_PRICE, (bid + ask) // 2)
    if reference is not None:
        imbalance.reference = reference.price
        imbalance.paired = reference.shares
        imbalance.imbalance = reference.imbalance
    if full:
        far, near = _clear(book, waiting), _clear(book, waiting + _on_the_book(book, cross))
        imbalance.far = NO_PRICE if far is None else far.price
        imbalance.near = NO_PRICE if near is None else near.price
    return imbalance
