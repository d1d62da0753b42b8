"""Midpoint pegs that are priced once, and the five conditions of Nasdaq Rule 4703(d) that cancel
them, numbered as in SR-NASDAQ-2022-077."""

from mypy_extensions import i64

from ..books.book import Book
from ..books.market import Market
from ..books.nbbo import Nbbo
from ..books.order import Order
from ..books.ranks import ABSENT
from ..reasons import CancelReason
from . import pricing


def has_lapsed(book: Book, order: Order) -> bool:
    nbbo, rank = book.nbbo(), order.rank()
    if nbbo.bid == ABSENT or nbbo.ask == ABSENT:
        return True  # (i)
    midpoint = (nbbo.near(order.buy) + nbbo.far(order.buy)) // 2  # of a crossed quote too
    if rank != min(midpoint, min(order.limit, book.band(order.buy))):
        return True  # (ii) it was at the midpoint, which moved; (iii) that fell below its limit
    return rank > pricing.price_test_limit(book, order)


def cancel_locked(market: Market, book: Book, incoming: Order, rank: i64, nbbo: Nbbo) -> None:
    """(iv) and (v): in a crossed market, an order arrives at a price that locks or crosses them."""
    if nbbo.is_crossed():
        pegs = book.side(not incoming.buy).fixed_pegs
        while (place := pegs.first(-rank)) is not None:
            market.cancel(book, place.order, place.order.leaves, CancelReason.FIXED_PEG)


def may_trade(book: Book, order: Order, nbbo: Nbbo) -> bool:
    """A crossed market leaves a fixed peg on the book, and maybe through the away quote."""
    return nbbo.valid and order.rank() <= book.away_limit(order.buy)
