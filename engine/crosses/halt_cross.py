"""The Halt Cross: the orders of the quoting period and those on the book, each at its limit.

A price that the away quote or a band gave an order before the halt says nothing after it.
"""

from ..books.book import Book
from ..books.market import Market
from ..books.order import Order, Slot
from ..books.ranks import ABSENT
from ..events import Imbalance
from ..terms import MAX_PRICE, NO_PRICE, Cross, Peg
from .auction import Clearing, Interest, Part, clear
from .cross import execute, spread, tested_limit, within_bands


def imbalance(book: Book) -> Imbalance:
    """Of the cross as it would be with no collar, so that members see what would extend a pause."""
    event, clearing = Imbalance(book.listing.symbol, Cross.HALT), _clear(book, 1, MAX_PRICE)
    if clearing is not None:
        event.reference = event.near = event.far = clearing.price
        event.paired, event.imbalance = clearing.shares, clearing.imbalance
    return event


def free_price(book: Book) -> int:
    clearing = _clear(book, 1, MAX_PRICE)
    return NO_PRICE if clearing is None else clearing.price


def run(market: Market, book: Book) -> int:
    """The price, if anything traded."""
    market.events.append(imbalance(book))
    clearing = _clear(book, book.halt.lower or 1, book.halt.upper or MAX_PRICE)
    return execute(market, book, Cross.HALT, clearing)


def _clear(book: Book, low: int, high: int) -> Clearing | None:
    if not (book.held or book.followers) and book.bids.best() + book.asks.best() < 0:
        return None  # as in most symbols of a market-wide halt
    low, high = within_bands(book, low, high)
    interests = [_interest(book, order, None) for order in book.held if _joins(order)]
    slots = _within_reach(book, True) + _within_reach(book, False)
    interests += [_interest(book, slot.order, slot) for slot in slots if _joins(slot.order)]
    clearing = clear(interests, low, high, book.halt.reference or sum(spread(book)) // 2)
    return clearing if clearing is not None and clearing.shares > 0 else None


def _interest(book: Book, order: Order, slot: Slot | None) -> Interest:
    return Interest(order, tested_limit(book, order), slot, Part.COUNTS)


def _joins(order: Order) -> bool:
    has_minimum = order.minimum() > 0 and not order.is_for_cross()
    return order.entry.terms.peg is Peg.NONE and not has_minimum


def _within_reach(book: Book, buy: bool) -> list[Slot]:
    """The slots that might trade, so that a deep book is not read every second."""
    others = [
        order for order in (*book.held, *book.followers) if order.buy != buy and _joins(order)
    ]
    needed = -max(book.side(not buy).best(), max((each.limit for each in others), default=ABSENT))
    ours = [order for order in book.followers if order.buy == buy and _joins(order)]
    slid = [order.rank() for order in ours if order.limit >= needed]
    return book.side(buy).slots_from(min([needed, *slid]))
