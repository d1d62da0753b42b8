"""The market, as far as the answers to FIX requests may see it."""

from ...engine.books.market import Market
from ...engine.books.order import Order
from ...engine.books.ranks import price_of
from ...engine.commands import Standing
from ...engine.events import Shown
from ...engine.terms import Phase
from ...protocols.fix.requests.window import Window


class MarketWindow(Window):
    def __init__(self, market: Market) -> None:
        self._market = market

    def phase(self) -> Phase:
        return self._market.phase

    def shown(self, symbol: str) -> list[Shown]:
        book = self._market.books[symbol]
        return [
            Shown(symbol, slot.shown_ref, side.buy, slot.shares, price_of(queue.shown_rank), "", 0)
            for side in (book.bids, book.asks)
            for queue in side.showing
            for slot in queue.slots()
            if slot.shown_ref != 0
        ]

    def open_orders(self, owner: str) -> list[Standing]:
        return sorted(self._market.account(owner).orders.values(), key=lambda order: order.chain)

    def is_locked_in(self, order: Standing) -> bool:
        return isinstance(order, Order) and self._market.has_locked_in(order)
