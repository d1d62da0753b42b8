"""Midpoint Extended Life Orders: Nasdaq Rules 4702(b)(14) and (15).

An M-ELO is never on the ladder. It is dormant until the midpoint is within its limit, then held
for the holding period, and then ripe: free to trade at the midpoint of any later moment.
"""

from typing import Final

from mypy_extensions import i64

from ..books.book import Book
from ..books.lineup import Lineup, Place
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import price_of
from ..events import Liquidity, Printed
from ..terms import MAX_SHARES, Pool
from . import pricing
from .sweep import is_self_match
from .trading import fill, prevent

DORMANT: Final[i64] = -1  # in place of the end of a holding period


def enter(book: Book, order: Order) -> None:
    book.side(order.buy).melos.discard(order)
    order.held_until_ns = DORMANT
    line_up(book, order)


def line_up(book: Book, order: Order) -> None:
    melos = book.side(order.buy).melos
    if order.held_until_ns == DORMANT:
        melos.dormant.add(order, order.limit)
    elif order.held_until_ns == 0:
        melos.ripe.add(order, order.limit)
        melos.note_size(order)
        if order.entry.terms.pool is Pool.MELO_CB:
            melos.ripe_for_book.add(order, order.limit)


def hold(market: Market, order: Order) -> None:
    order.held_until_ns = market.now_ns + market.melo_holding_ns
    market.timers.add(order, order.held_until_ns)


def ripen(book: Book, order: Order) -> None:
    order.held_until_ns = 0
    if order.is_melo():
        order.stamp = book.next_stamp()
        line_up(book, order)
    elif order.slot is not None:
        book.side(order.buy).melos.on_the_book.add(order, order.slot.queue.floating)


def settle(market: Market, book: Book) -> bool:
    """Begin the holding periods that the midpoint allows, and match. True if any orders met."""
    nbbo = book.nbbo()
    if not nbbo.valid:
        return False
    for ladder in (book.bids, book.asks):
        dormant = ladder.melos.dormant
        while (place := dormant.first(nbbo.midpoint(ladder.buy))) is not None:
            dormant.discard(place.order)
            hold(market, place.order)
    midpoint = nbbo.midpoint(True)
    if midpoint != -nbbo.midpoint(False):
        return False
    if book.bids.best() > midpoint or book.asks.best() > -midpoint:
        return False  # a better-priced order rests on the book
    if not (book.bids.melos.ripe.places or book.asks.melos.ripe.places):
        return False
    return _match(market, _Side(book, True, midpoint), _Side(book, False, -midpoint))


class _Side:
    """One side's orders that would trade at `midpoint`. While a match runs they only leave."""

    def __init__(self, book: Book, buy: bool, midpoint: i64) -> None:
        self.book = book
        self.midpoint = midpoint
        self.melos = book.side(buy).melos
        self.melos.look_at(midpoint)
        self._within_band = midpoint <= book.band(buy)

    def may_trade(self, melo: Order) -> bool:
        return pricing.wanted(self.book, melo) == self.midpoint

    def on_the_book(self, after: Place | None) -> Place | None:
        lineup = self.melos.on_the_book.lined_up(self.book.nbbo(), lambda each: each.rank())
        return lineup.first(self.midpoint, after)

    def next_turn(self, contra: "_Side", after: Place | None) -> Place | None:
        """The oldest M-ELO behind `after`, leaving out those that are sure to meet nobody."""
        ours, theirs = self.melos, contra.melos
        sizes_suit = ours.least <= theirs.most and theirs.least <= ours.most
        if sizes_suit and contra._ready(theirs.ripe, None) is not None:
            return self._ready(ours.ripe, after)
        place = self._ready(ours.ripe_for_book, after)
        return None if place is None or contra.on_the_book(None) is None else place

    def _ready(self, lineup: Lineup, after: Place | None) -> Place | None:
        place = lineup.first(self.midpoint, after) if self._within_band else None
        while place is not None and not self.may_trade(place.order):
            place = lineup.first(self.midpoint, place)
        return place


def _match(market: Market, buys: _Side, sells: _Side) -> bool:
    """Let each ripe M-ELO, oldest first, meet all that it may."""
    met = False
    place: Place | None = None
    while True:
        buy, sell = buys.next_turn(sells, place), sells.next_turn(buys, place)
        place = buy if sell is None or (buy is not None and buy.turn > sell.turn) else sell
        if place is None:
            return met
        melo, contra = place.order, sells if place is buy else buys
        met = _meet_melos(market, melo, contra) or met
        if melo.entry.terms.pool is Pool.MELO_CB:
            met = _meet_the_book(market, melo, contra) or met


def _meet_melos(market: Market, melo: Order, contra: _Side) -> bool:
    melos, met = contra.melos, False
    if melo.leaves < melos.least or melo.minimum() > melos.most:
        return False
    least, most = MAX_SHARES, 0
    place = melos.ripe.first(contra.midpoint)
    while place is not None:
        order = place.order
        if contra.may_trade(order):
            met = _meet(market, contra.book, melo, order, price_of(contra.midpoint)) or met
        if melo.leaves == 0:
            return True
        least, most = min(least, order.minimum()), max(most, order.leaves)
        place = melos.ripe.first(contra.midpoint, place)
    melos.least, melos.most = least, most  # it has seen them all
    return met


def _meet_the_book(market: Market, melo: Order, contra: _Side) -> bool:
    met = False
    place: Place | None = None
    while melo.leaves > 0 and (place := contra.on_the_book(place)) is not None:
        met = _meet(market, contra.book, melo, place.order, price_of(contra.midpoint)) or met
    return met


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
