"""Midpoint Extended Life Orders: Nasdaq Rules 4702(b)(14) and (15).

An M-ELO is never on the ladder. It is dormant until the midpoint is within its limit, then held
for the holding period, and then ripe: free to trade at the midpoint of any later moment.
"""

from typing import Final

from mypy_extensions import i64

from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import price_of
from ..events import Liquidity, Printed
from ..terms import Peg, Pool
from . import pricing
from .movers import oldest_first
from .sweep import is_self_match
from .trading import fill, prevent

DORMANT: Final[i64] = -1  # in place of the end of a holding period


def enter(book: Book, order: Order) -> None:
    book.ripe.discard(order)
    order.held_until_ns = DORMANT
    book.dormant.add(order)


def opts_in(order: Order) -> bool:
    """Whether an order on the continuous book will meet M-ELO+CBs once it too has been held."""
    terms = order.entry.terms
    return terms.peg is Peg.MIDPOINT and terms.trade_now and not terms.cmo


def hold(market: Market, order: Order) -> None:
    order.held_until_ns = market.now_ns + market.melo_holding_ns
    market.timers.add(order, order.held_until_ns)


def ripen(book: Book, order: Order) -> None:
    order.held_until_ns = 0
    if order.is_melo():
        order.stamp = book.next_stamp()
        book.ripe.add(order)


def wake(market: Market, book: Book) -> None:
    nbbo = book.nbbo()
    if nbbo.valid:
        for order in [each for each in book.dormant if each.limit >= nbbo.midpoint(each.buy)]:
            book.dormant.remove(order)
            hold(market, order)


def match(market: Market, book: Book) -> bool:
    """Let each ripe M-ELO, oldest first, meet all that it may. True if any did."""
    nbbo = book.nbbo()
    midpoint = nbbo.midpoint(True)
    if not nbbo.valid or midpoint != -nbbo.midpoint(False):
        return False
    if book.bids.best() > midpoint or book.asks.best() > -midpoint:
        return False  # a better-priced order rests on the book
    ready = oldest_first(
        [each for each in book.ripe if pricing.wanted(book, each) == nbbo.midpoint(each.buy)]
    )
    buys, sells = [each for each in ready if each.buy], [each for each in ready if not each.buy]
    if any(each.entry.terms.pool is Pool.MELO_CB for each in ready):
        buys += _on_the_book(book, True, midpoint)
        sells += _on_the_book(book, False, -midpoint)
    met = False
    for melo in ready:
        for contra in sells if melo.buy else buys:
            if melo.leaves == 0 or not (contra.is_melo() or melo.entry.terms.pool is Pool.MELO_CB):
                break
            met = _meet(market, book, melo, contra, price_of(midpoint)) or met
    return met


def _on_the_book(book: Book, buy: bool, midpoint: i64) -> list[Order]:
    return [
        slot.order
        for slot in book.side(buy).slots_from(midpoint)
        if slot.order.entry.terms.cmo or (opts_in(slot.order) and slot.order.held_until_ns == 0)
    ]


def _meet(market: Market, book: Book, melo: Order, contra: Order, price: int) -> bool:
    shares = min(melo.leaves, contra.leaves)
    if shares == 0 or shares < melo.minimum() or shares < contra.minimum():
        return False
    resting, taker = contra, melo
    if contra.is_melo() and contra.stamp > melo.stamp:
        resting, taker = melo, contra
    added = Liquidity.MELO if resting.is_melo() else Liquidity.ADDED_MIDPOINT
    if is_self_match(taker, resting):
        prevent(market, book, resting, taker, shares, price, added, Liquidity.MELO)
        return True
    number = market.next_match()
    market.events.append(fill(resting, shares, price, added, number))
    market.events.append(fill(taker, shares, price, Liquidity.MELO, number))
    market.events.append(Printed(book.listing.symbol, number, shares, price, 0, 0))
    market.release(book, resting, shares)
    market.release(book, taker, shares)
    return True
