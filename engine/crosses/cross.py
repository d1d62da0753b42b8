"""What every cross does once it has its price: it pairs orders off, and prints their sum."""

from typing import Final

from mypy_extensions import i64

from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import ABSENT, on_tick, price_of
from ..events import Crossed, Liquidity, Paired, Withdrawn
from ..rules import pricing
from ..rules.trading import fill
from ..terms import MAX_PRICE, NO_PRICE, Cross
from .auction import Clearing, Interest, Part

# For an order, and for one that only offsets an imbalance.
_LIQUIDITY: Final = {
    Cross.OPENING: (Liquidity.OPENING_CROSS, Liquidity.OPENING_IMBALANCE_ONLY),
    Cross.HALT: (Liquidity.HALT_CROSS, Liquidity.HALT_CROSS),
    Cross.CLOSING: (Liquidity.CLOSING_CROSS, Liquidity.IMBALANCE_ONLY),
}


def inside(book: Book, buy: bool) -> i64:
    """Our own quote. A test venue often has none, and then the national one stands in."""
    national, own = book.nbbo().near(buy), book.side(buy).quote
    return national if own == ABSENT else own


def spread(book: Book) -> tuple[int, int]:
    """The inside's prices, lowest first. A side that is missing takes the other's price."""
    bid: int = price_of(inside(book, True))
    ask: int = price_of(inside(book, False))
    return min(bid or ask, ask or bid), max(bid, ask)


def within_bands(book: Book, low: int, high: int) -> tuple[int, int]:
    return max(low, price_of(book.asks.band)), min(high, price_of(book.bids.band) or MAX_PRICE)


def tested_limit(book: Book, order: Order) -> i64:
    """A short sale under the price test stays a tick above the bid."""
    tested = pricing.price_test_limit(book, order)
    return min(order.limit, on_tick(tested, book.listing.tick)) if tested < 0 else order.limit


def execute(market: Market, book: Book, cross: Cross, clearing: Clearing | None) -> int:
    """The price of the cross, if anything traded."""
    symbol = book.listing.symbol
    if clearing is None:
        market.events.append(Crossed(symbol, 0, 0, NO_PRICE, 0, cross))
        return NO_PRICE
    price, pairs = clearing.price, clearing.pairs()
    cross_match: int = market.last_match + len(pairs) + 1
    for buyer, seller, shares in pairs:
        # A print names one shown order, so that one goes first.
        first, second = (seller, buyer) if _shown_ref(seller) else (buyer, seller)
        match, slot, shown_ref = market.next_match(), first.slot, _shown_ref(first)
        shown_price = price_of(slot.queue.shown_rank) if slot is not None and shown_ref else 0
        for each in (first, second):
            liquidity = _LIQUIDITY[cross][each.part is Part.OFFSETS]
            market.events.append(fill(each.order, shares, price, liquidity, match))
        market.events.append(
            Paired(symbol, match, shares, price, shown_ref, shown_price, cross_match)
        )
        _release(market, book, first, shares)
        _release(market, book, second, shares)
        if second.slot is not None and _shown_ref(second):
            market.events.append(Withdrawn(symbol, _shown_ref(second), shares, second.slot.shares))
    total = Crossed(symbol, market.next_match(), clearing.shares, price, len(pairs), cross)
    market.events.append(total)
    for buyer, seller, _ in pairs:
        market.replenish(book, buyer.order)
        market.replenish(book, seller.order)
    return price


def _shown_ref(interest: Interest) -> int:
    return 0 if interest.slot is None else interest.slot.shown_ref


def _release(market: Market, book: Book, interest: Interest, shares: int) -> None:
    if interest.slot is not None:
        book.side(interest.order.buy).take(interest.slot, shares)
    if interest.order.leaves == 0:
        market.close(book, interest.order)
