"""What price an order may have, step by step from its limit. Nothing here touches the book.

wanted   the limit or the peg's price, within the LULD band and the short sale price test
working  no more than that, and not through the away quote: how far it may trade
ranked   where a remainder rests
shown    what the feed says of it
"""

from typing import Final

from mypy_extensions import i64

from ..books.book import Book
from ..books.nbbo import Nbbo
from ..books.order import Order
from ..books.ranks import ABSENT, UNLIMITED, behind, is_price, on_tick, price_of, rank_of
from ..rulebook import Choices
from ..terms import CENT, DOLLAR, Display, Peg, Side
from . import superseded

COLLAR_FLOOR: Final[i64] = 2_500
COLLAR_PERCENT: Final[i64] = 5
MILLION: Final[i64] = 1_000_000


def wanted(book: Book, order: Order) -> i64:
    """ABSENT if the order has no permitted price."""
    rank = min(order.limit, book.band(order.buy))
    if order.entry.terms.peg is not Peg.NONE:
        return _wanted_by_peg(book, order, rank)
    return _past_price_test(book, order, rank)


def ranked(book: Book, order: Order, rank: i64, away: i64) -> i64:
    """Where an order that wants `rank` rests, with `away` as the quote in its way."""
    if not order.displayed:
        return min(rank, away)
    terms, tick = order.entry.terms, book.listing.tick
    if rank >= away:
        rank = behind(away, tick) if terms.display is Display.ATTRIBUTED else away
    if terms.post_only:
        book.nbbo()
        contra_shown = -book.side(not order.buy).top
        if rank >= contra_shown:
            rank = behind(contra_shown, tick)
    return rank


def shown(book: Book, order: Order, rank: i64, away: i64) -> i64:
    if not order.displayed:
        return ABSENT
    return behind(rank, book.listing.tick) if rank >= away else rank


def can_rest(order: Order, rank: i64, shown_rank: i64) -> bool:
    return is_price(shown_rank if order.displayed else rank, order.buy)


def range_end(book: Book, order: Order) -> i64:
    """Where the order's discretionary range ends now. ABSENT if it has none."""
    terms = order.entry.terms
    if terms.discretion_peg is Peg.NONE:
        return rank_of(terms.discretion, order.buy, ABSENT)
    pegged = _pegged(book, book.nbbo(), order.buy, terms.discretion_peg, terms.discretion_offset)
    return min(pegged, rank_of(terms.discretion, order.buy, UNLIMITED))


def discretion(book: Book, order: Order) -> i64:
    """How much of that range it may use."""
    return taking_limit(book, order, range_end(book, order))


def taking_limit(book: Book, order: Order, rank: i64) -> i64:
    """How much of `rank` a resting order may use to take."""
    rank = min(min(rank, book.band(order.buy)), book.away_limit(order.buy))
    return min(rank, price_test_limit(book, order))


def price_test_limit(book: Book, order: Order) -> i64:
    """Under Reg SHO 201 a short sale may trade only above the national best bid."""
    if book.price_test and order.entry.side is Side.SHORT:
        return book.nbbo().far(False) - 1
    return UNLIMITED


def gain_to_take(book: Book, choices: Choices, limit: i64) -> i64:
    """The least gain on its limit for which a Post-Only order takes."""
    price = price_of(limit)
    if price >= DOLLAR or superseded.needs_a_cent(book):
        return CENT
    millionths: i64 = choices.taking_cost_per_share * DOLLAR + choices.taking_cost_of_price * price
    return max(-(-millionths // MILLION), i64(1))


def collar(far: i64) -> i64:
    return far + max(COLLAR_FLOOR, price_of(far) * COLLAR_PERCENT // 100)


def is_beyond_collar(book: Book, order: Order, working: i64) -> bool:
    """Whether a peg takes the order too far. The first usable far side sets its collar."""
    if order.collar == UNLIMITED and _sets_collar(book, order):
        order.collar = collar(book.nbbo().far(order.buy))
    if order.entry.terms.peg is not Peg.NONE and working > order.collar:
        return True
    return is_range_beyond_collar(book, order)


def is_range_beyond_collar(book: Book, order: Order) -> bool:
    pegged = order.entry.terms.discretion_peg is not Peg.NONE
    return pegged and discretion(book, order) > order.collar


def stays_put(book: Book, order: Order, wanted: i64) -> bool:
    """An order shown at its limit holds its place when the away quote locks or crosses it.

    Trading there is lawful only while the NBBO is crossed, so an odd lot must give way unless it
    is part of an own quote that crosses too. A peg gives way: a crossed NBBO gives it no price.
    """
    if order.recorded:
        return True  # only its record moves it
    if order.shown_rank() != order.limit or order.limit > book.band(order.buy):
        return False
    if order.reserve is not None and wanted != order.limit:
        return False  # the price test spares only shares that are already shown
    away = book.away_limit(order.buy)
    if order.entry.terms.peg is not Peg.NONE:
        return wanted == order.limit and order.limit <= away
    if order.limit <= away or order.leaves >= book.listing.round_lot:
        return True
    return away < book.side(order.buy).quote <= order.limit


def _sets_collar(book: Book, order: Order) -> bool:
    nbbo = book.nbbo()
    if nbbo.valid or order.entry.terms.peg is Peg.MIDPOINT:
        return nbbo.valid
    return _can_follow(book, nbbo, nbbo.far(order.buy))


def _wanted_by_peg(book: Book, order: Order, limit: i64) -> i64:
    terms = order.entry.terms
    nbbo = book.unpegged_nbbo() if order.displayed else book.nbbo()
    rank = min(limit, _pegged(book, nbbo, order.buy, terms.peg, terms.peg_offset))
    if terms.peg is not Peg.MIDPOINT:
        rank = _past_price_test(book, order, rank)
    elif rank > price_test_limit(book, order) or (terms.post_only and price_of(rank) <= DOLLAR):
        return ABSENT
    return rank if is_price(rank, order.buy) else ABSENT


def _pegged(book: Book, nbbo: Nbbo, buy: bool, peg: Peg, offset: i64) -> i64:
    if not buy:
        offset = -offset
    if peg is Peg.MIDPOINT:
        return nbbo.midpoint(buy) + offset if nbbo.valid else ABSENT
    followed = nbbo.near(buy) if peg is Peg.PRIMARY else nbbo.far(buy)
    if nbbo.valid or _can_follow(book, nbbo, followed):
        return on_tick(followed + offset, book.listing.tick)
    return ABSENT


def _can_follow(book: Book, nbbo: Nbbo, side: i64) -> bool:
    """Whether one side of an NBBO that is not valid will do: it is there, and is not crossed."""
    return not (price_of(side) == 0 or nbbo.is_crossed() or superseded.needs_both_sides(book))


def _past_price_test(book: Book, order: Order, rank: i64) -> i64:
    limit = price_test_limit(book, order)
    if rank <= limit:
        return rank
    return limit if order.is_immediate() else on_tick(limit, book.listing.tick)
