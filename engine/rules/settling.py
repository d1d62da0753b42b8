"""What follows every command, until nothing changes. No other command sees the middle of it."""

from typing import Final

from mypy_extensions import i64

from ..books.book import Book
from ..books.ladder import Ladder
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import ABSENT, price_of
from ..events import Resubmitted
from ..reasons import CancelReason
from ..terms import Peg
from . import melo, pricing, superseded
from .arrival import arrive
from .movers import clear_midpoint, find_movers, find_stranded, oldest_first
from .takers import next_sweep
from .trading import execute

# A resubmitted CMO's reference is its last one plus this, which no day's references reach. So it
# is unique, yet depends on no other order, and its last nine digits, all that RASH has, stay put.
RESUBMISSION_STEP: Final = 10**11
REFERENCES: Final = 40_000_000 * RESUBMISSION_STEP  # then they begin again, to fit 63 bits


def settle(market: Market, book: Book) -> None:
    while not book.halted and not _is_plain(book):
        movers = find_movers(book)
        if movers or book.aside:
            _reenter(market, book, movers)
            continue
        sweep = next_sweep(book)
        if sweep is not None:
            execute(market, sweep)
        elif not (book.rulebook.melo and melo.settle(market, book)):
            return


def _reenter(market: Market, book: Book, movers: list[Order]) -> None:
    # Lifting such an order could bring its range back within the collar, and posting it could
    # send the range out again, for ever.
    if movers:
        for order in [each for each in movers if pricing.is_range_beyond_collar(book, each)]:
            market.cancel(book, order, order.leaves, CancelReason.COLLAR)
    for order in movers:  # all of them first, so that none trades at a stale price
        if order.fixed and order.leaves > 0:
            market.cancel(book, order, order.leaves, CancelReason.FIXED_PEG)
        else:
            market.lift(book, order)
    stranded = find_stranded(book)
    for order in stranded:
        market.lift(book, order)
    for order in oldest_first(movers + stranded) if stranded else movers:
        if order.leaves > 0:
            _come_back(market, book, order)
    aside, book.aside = book.aside, []
    _bring_back(market, book, oldest_first(aside))


def _bring_back(market: Market, book: Book, cmos: list[Order]) -> None:
    """Most would only post at the midpoint, and they go straight there, because the time that
    this takes tells the incoming order's owner of them."""
    ladder: Ladder | None = None
    midpoint = ABSENT
    for cmo in cmos:
        if book.side(cmo.buy) is not ladder:
            ladder = book.side(cmo.buy)
            midpoint = clear_midpoint(book, ladder)
        posts = midpoint != ABSENT and _only_follows(cmo, midpoint)
        if book.rulebook.resubmits_cmo:
            market.renumber(cmo, _next_ref(market, book, cmo))
            rank = midpoint if posts else pricing.wanted(book, cmo)
            market.events.append(Resubmitted(cmo, price_of(rank)))
        if posts:
            cmo.stamp = book.next_stamp()
            market.post(book, cmo, midpoint, ABSENT)
        else:
            _come_back(market, book, cmo)
            ladder = None  # it may have changed the quote


def _only_follows(cmo: Order, midpoint: i64) -> bool:
    terms = cmo.entry.terms
    is_simple = not terms.routable and terms.discretion_peg is Peg.NONE
    return is_simple and midpoint <= min(cmo.limit, cmo.collar)


def _come_back(market: Market, book: Book, order: Order) -> None:
    """A midpoint post-only order that was on the book outlasts a crossed or missing NBBO."""
    terms = order.entry.terms
    if (
        terms.post_only
        and terms.peg is Peg.MIDPOINT
        and order.waits_until_ns <= 0
        and not (book.nbbo().valid or superseded.times_every_wait(book))
    ):
        market.wait_untimed(book, order)
    else:
        arrive(market, book, order, iso=False)


def _next_ref(market: Market, book: Book, cmo: Order) -> int:
    if superseded.resubmits_in_public(book):
        return market.next_ref()
    return (cmo.ref + RESUBMISSION_STEP) % REFERENCES


def _is_plain(book: Book) -> bool:
    """Whether the book holds only orders at their limits, with nothing in their way."""
    return (
        len(book.pegs) + len(book.followers) == 0
        and book.takers == 0
        and not (book.price_test or book.upset)
        and book.bids.best() <= book.away_limit(True)
        and book.asks.best() <= book.away_limit(False)
    )
