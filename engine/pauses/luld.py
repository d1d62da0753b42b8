"""LULD: after each command and timer, the bands follow the trades and a limit state is timed."""

from typing import Final

from ..books.book import Book
from ..books.market import Market
from ..books.ranks import ABSENT
from ..events import Crossed, Paired, Printed, Routed, Shown, Withdrawn
from ..rules.settling import settle
from ..terms import NO_PRICE, SECOND_NS, Cross
from . import bands, halts

LIMIT_STATE_NS: Final = 15 * SECOND_NS


def follow(market: Market) -> None:
    """Review each symbol whose trades or NBBO the events so far may have changed."""
    _read_events(market)
    for symbol in sorted(market.stirred):
        book = market.books[symbol]
        if book.listing.luld_tier != 0:
            while _review(market, book):
                _read_events(market)
            market.timers.wake_at(symbol, next_review_ns(market, book))
    market.stirred.clear()


def next_review_ns(market: Market, book: Book) -> int:
    """When time alone may next change the bands or end a limit state. 0 if it cannot."""
    luld = book.luld
    if luld.reference == NO_PRICE:
        return 0
    times_ns = [market.closing.cross_ns - bands.DOUBLED_NS]
    if luld.limit_band != NO_PRICE:
        times_ns.append(luld.limit_ns + LIMIT_STATE_NS)
    if luld.window:
        times_ns.append(luld.window[0].start_ns + bands.WINDOW_NS)
        times_ns.append(luld.reference_ns + bands.REFERENCE_LIFE_NS)
    next_ns = 0
    for time_ns in times_ns:
        if time_ns > market.now_ns and (next_ns == 0 or time_ns < next_ns):
            next_ns = time_ns
    return next_ns


def _read_events(market: Market) -> None:
    while market.events_read < len(market.events):
        event = market.events[market.events_read]
        market.events_read += 1
        if isinstance(event, (Shown, Withdrawn, Routed)):
            market.stirred.add(event.symbol)
        elif isinstance(event, Printed) and not isinstance(event, Paired):
            book = market.books[event.symbol]
            market.stirred.add(event.symbol)
            if book.listing.luld_tier != 0 and book.market_hours and not book.halted:
                bands.count(market, book, event.price)
        elif isinstance(event, Crossed) and event.cross is Cross.CLOSING and event.shares > 0:
            market.books[event.symbol].luld.last_price = event.price


def _review(market: Market, book: Book) -> bool:
    """Take the next step that is due. False if there is none."""
    luld, now_ns = book.luld, int(market.now_ns)
    if luld.reference == NO_PRICE:
        return False
    luld.forget_until(now_ns - bands.WINDOW_NS)
    if bands.publish(market, book):
        settle(market, book)
        return True
    band = _limit_band(book)
    if band != luld.limit_band:
        luld.limit_band, luld.limit_ns = band, now_ns
    if band != NO_PRICE:
        if now_ns >= luld.limit_ns + LIMIT_STATE_NS:
            halts.pause(market, book, band)
        return False
    mean = bands.next_reference(book)
    if mean == NO_PRICE or now_ns < luld.reference_ns + bands.REFERENCE_LIFE_NS:
        return False
    bands.refer(market, book, mean)
    return True


def _limit_band(book: Book) -> int:
    """The lower band if the NBO has come down to it, or the upper if the NBB has come up."""
    nbbo = book.nbbo()
    if nbbo.ask != ABSENT and nbbo.ask >= book.asks.band:
        return bands.lower_of(book)
    if nbbo.bid != ABSENT and nbbo.bid >= book.bids.band:
        return bands.upper_of(book)
    return NO_PRICE
