"""An order arrives at the book, new or repriced: it is priced, it takes, and the rest posts."""

from mypy_extensions import i64

from ..books.book import Book
from ..books.market import Market
from ..books.nbbo import Nbbo
from ..books.order import Order
from ..books.ranks import ABSENT, UNLIMITED
from ..reasons import CancelReason
from ..terms import Peg
from . import fixed_pegs, pricing, superseded
from .allocation import plan
from .cmo import counts_as_displayed
from .routing import route
from .sweep import Role
from .trading import execute


def arrive(market: Market, book: Book, order: Order, iso: bool, nbbo: Nbbo | None = None) -> None:
    """`nbbo` is the quote that the order arrived to, if the command has changed it since."""
    if order.is_market():
        far = book.nbbo().far(order.buy)
        order.limit = ABSENT if far == UNLIMITED else pricing.collar(far)
    away = UNLIMITED if iso else book.away_limit(order.buy)
    wanted = pricing.wanted(book, order)
    working = min(wanted, away)
    routable = order.entry.terms.routable
    if order.pegged and pricing.is_beyond_collar(book, order, ABSENT if routable else working):
        market.cancel(book, order, order.leaves, CancelReason.COLLAR)
    elif wanted == ABSENT:
        _do_without_price(market, book, order)
    else:
        order.stamp = book.next_stamp()
        if book.rulebook.fixed_pegs and book.pegs:
            fixed_pegs.cancel_locked(market, book, order, wanted, nbbo or book.nbbo())
        if routable:
            _take_and_route(market, book, order, wanted, nbbo or book.nbbo())
        else:
            _take(market, book, order, wanted, working, iso, nbbo)
        if order.leaves > 0 and order.is_immediate():
            _finish(market, book, order)
        elif order.leaves > 0:
            _rest(market, book, order, wanted, iso)


def _do_without_price(market: Market, book: Book, order: Order) -> None:
    if order.is_market():
        market.cancel(book, order, order.leaves, superseded.no_quote_reason(book))
    elif order.is_immediate():
        market.cancel(book, order, order.leaves, CancelReason.IOC)
    elif order.fixed or order.entry.terms.routable:
        market.cancel(book, order, order.leaves, CancelReason.NO_PEG_PRICE)
    else:
        market.wait(book, order)


def _take(
    market: Market,
    book: Book,
    order: Order,
    wanted: i64,
    working: i64,
    iso: bool,
    nbbo: Nbbo | None,
) -> None:
    reach = _reach(market, book, order, wanted, working)
    if book.side(not order.buy).best() + reach >= 0:
        role = Role.INCOMING_ISO if iso else Role.INCOMING
        displayed = counts_as_displayed(market.choices, order)
        execute(market, plan(book, order, role, working, reach, nbbo or book.nbbo(), displayed))


def _take_and_route(market: Market, book: Book, order: Order, wanted: i64, nbbo: Nbbo) -> None:
    """Price by price, our own book first. A peg gets what lies within its collar."""
    limit = wanted if order.entry.terms.peg is Peg.NONE else min(wanted, order.collar)
    while True:
        _take(market, book, order, wanted, min(limit, book.away_limit(order.buy)), False, nbbo)
        if not route(market, book, order, limit):
            break
    if order.leaves > 0 and limit < wanted:
        market.cancel(book, order, order.leaves, CancelReason.COLLAR)


def _reach(market: Market, book: Book, order: Order, wanted: i64, working: i64) -> i64:
    """How far the order takes. A post-only order takes only for a better price."""
    terms = order.entry.terms
    if order.has_discretion() and order.is_immediate():  # it will never rest, so it is now or never
        return max(working, pricing.discretion(book, order))
    if not terms.post_only:
        return working
    if terms.peg is Peg.MIDPOINT:
        return working - 1
    limit = order.limit if terms.peg is Peg.NONE else wanted
    return min(working, limit - pricing.gain_to_take(book, market.choices, limit))


def _finish(market: Market, book: Book, order: Order) -> None:
    """Cancel the rest of an immediate order."""
    next_price = -book.side(not order.buy).best()
    collared = (
        order.is_market()
        and next_price != UNLIMITED
        and order.limit < next_price <= pricing.taking_limit(book, order, UNLIMITED)
    )
    market.cancel(book, order, order.leaves, CancelReason.COLLAR if collared else CancelReason.IOC)


def _rest(market: Market, book: Book, order: Order, wanted: i64, iso: bool) -> None:
    away = book.away_limit(order.buy)
    if iso and order.displayed:
        away = UNLIMITED
        book.moved = True  # it may be an odd lot that has to slide
    rank = pricing.ranked(book, order, wanted, away)
    shown_rank = pricing.shown(book, order, rank, away)
    if pricing.can_rest(order, rank, shown_rank):
        market.post(book, order, rank, shown_rank)
    elif order.entry.terms.peg is not Peg.NONE:
        _do_without_price(market, book, order)
    else:
        market.cancel(book, order, order.leaves, CancelReason.REGULATORY)
