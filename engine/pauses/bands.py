"""LULD price bands: set by the operator, or worked out from the venue's own trades."""

from typing import Final

from ..books.book import Book
from ..books.market import Market
from ..books.ranks import UNLIMITED, on_tick, price_of, rank_of
from ..books.status import Second
from ..events import BandsChanged
from ..terms import DOLLAR, MAX_PRICE, MINUTE_NS, NO_PRICE, SECOND_NS

WINDOW_NS: Final = 5 * MINUTE_NS
REFERENCE_LIFE_NS: Final = 30 * SECOND_NS  # at the least
DOUBLED_NS: Final = 25 * MINUTE_NS  # before the close
LOW_PRICE: Final = 3 * DOLLAR
PENNY_PRICE: Final = 7_500
PENNY_WIDTH: Final = 1_500


def put(book: Book, lower: int, upper: int) -> bool:
    """Each goes inward to the tick. True if that changed one, and so the book must settle."""
    changed = False
    for ladder, price in ((book.bids, upper), (book.asks, lower)):
        band = rank_of(price, ladder.buy, UNLIMITED)
        band = band if band == UNLIMITED else on_tick(band, book.listing.tick)
        changed = changed or band != ladder.band
        ladder.band = band
        if ladder.best() > band:  # else only the orders that follow prices can have to move
            book.upset = True
    book.moved = book.moved or changed
    return changed


def lower_of(book: Book) -> int:
    return price_of(book.asks.band)


def upper_of(book: Book) -> int:
    return price_of(book.bids.band)


def count(market: Market, book: Book, price: int) -> None:
    """A trade in Market Hours. With no reference price yet, it becomes that."""
    luld, now_ns = book.luld, int(market.now_ns)
    luld.last_price = price
    luld.add(Second(now_ns - now_ns % SECOND_NS, 1, price))
    if luld.reference == NO_PRICE:
        refer(market, book, price)


def refer(market: Market, book: Book, price: int) -> None:
    luld = book.luld
    luld.reference, luld.reference_ns = price, market.now_ns
    luld.prior_close = luld.prior_close or price


def open_at(market: Market, book: Book, crossed_at: int, otherwise: int) -> None:
    """Trading begins, after a cross at this price or none. The bands come before any order."""
    if book.listing.luld_tier != 0 and book.market_hours:
        if crossed_at != NO_PRICE:
            count(market, book, crossed_at)
        elif otherwise != NO_PRICE:
            refer(market, book, otherwise)
        publish(market, book)
        market.stirred.add(book.listing.symbol)


def lift(market: Market, book: Book) -> None:
    """Trading has stopped, and earlier trades will say nothing of where it starts again."""
    if book.listing.luld_tier != 0:
        luld = book.luld
        luld.reference = luld.limit_band = NO_PRICE
        luld.forget_until(market.now_ns)
        publish(market, book)


def next_reference(book: Book) -> int:
    """The mean price of the window, if that is 1% or more from the reference price."""
    luld = book.luld
    mean = luld.prices // luld.trades if luld.trades > 0 else luld.reference
    return mean if 100 * abs(mean - luld.reference) >= luld.reference else NO_PRICE


def publish(market: Market, book: Book) -> bool:
    """Put the bands around the reference price. True if they moved."""
    reference, lower, upper = book.luld.reference, NO_PRICE, NO_PRICE
    if reference != NO_PRICE:
        width = _width(book, market.closing.is_within(DOUBLED_NS, market.now_ns))
        lower, upper = max(reference - width, NO_PRICE), min(reference + width, MAX_PRICE)
    if not put(book, lower, upper):
        return False
    market.events.append(BandsChanged(book.listing.symbol, lower_of(book), upper_of(book)))
    return True


def _width(book: Book, near_the_close: bool) -> int:
    reference, prior_close = book.luld.reference, book.luld.prior_close
    times = 2 if near_the_close else 1
    if prior_close < PENNY_PRICE:
        return min(times * PENNY_WIDTH, reference * times * 75 // 100)
    if prior_close <= LOW_PRICE:
        return reference * times * 20 // 100
    return reference * (times * 5 if book.listing.luld_tier == 1 else 10) // 100
