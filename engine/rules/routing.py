"""Routing to simulated away venues: each fills an order at once, up to the size that it quotes."""

from mypy_extensions import i64

from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import UNLIMITED, price_of
from ..events import Liquidity, Routed
from .trading import fill


def route(market: Market, book: Book, order: Order, limit: i64) -> bool:
    """Take the best away price, if `limit` reaches it. True if that opened the way to the next."""
    away = book.away_limit(order.buy)
    if away == UNLIMITED or away > limit:
        return False
    price: int = price_of(away)
    for quote in book.away.quotes.copy():  # the oldest first
        quoted, size = (quote.ask, quote.ask_size) if order.buy else (quote.bid, quote.bid_size)
        shares = min(order.leaves, size)
        if quoted == price and shares > 0:
            market.events.append(fill(order, shares, price, Liquidity.ROUTED, market.next_match()))
            market.events.append(Routed(quote.symbol, quote.venue))
            market.release(book, order, shares)
            book.away.use_up(quote, order.buy, shares)
            book.moved = True
    return order.leaves > 0 and book.away_limit(order.buy) != away
