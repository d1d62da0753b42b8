"""One symbol: its two ladders, its NBBO, and the orders that need watching."""

from typing import Final

from mypy_extensions import i64

from ..editions import Edition
from ..rulebook import Rulebook
from ..terms import Cross, Listing
from .ladder import Ladder
from .nbbo import AwayQuotes, Nbbo
from .order import Order
from .ranks import ABSENT, UNLIMITED
from .status import Halt, Luld


class Book:
    def __init__(self, listing: Listing, rulebook: Rulebook, edition: Edition) -> None:
        self.listing = listing
        self.rulebook = rulebook
        self.edition = edition
        self.bids: Final = Ladder(True)
        self.asks: Final = Ladder(False)
        self.away: Final = AwayQuotes()
        self.market_hours = False
        self.halted = False
        self.halt = Halt()  # which one, while `halted`
        self.luld = Luld()
        self.price_test = False
        self.price_test_carried = False  # it is yesterday's, and lapses tonight
        self.stamps: i64 = 0
        self.takers: i64 = 0  # how many orders rest with Trade Now or Discretion

        # These sets have no order of their own: whoever walks one sorts what it finds.
        self.pegs: set[Order] = set()  # every open order with a peg, resting or not
        self.followers: set[Order] = set()  # resting short of their limit, floating pegs aside
        self.waiting: set[Order] = set()
        self.on_close: set[Order] = set()
        self.on_open: set[Order] = set()
        self.held: set[Order] = set()  # taken in a quoting period, and not yet arrived
        self.aside: list[Order] = []
        self.reference_prices: list[int] = []  # of the first early and the first full imbalance
        self.opening_prices: list[int] = []  # the same, of the Opening Cross

        self.moved = False  # a price that orders follow changed since the book last settled
        self.upset = False  # a rule changed, so any order may have to move
        self._nbbo = Nbbo(ABSENT, ABSENT)

    def side(self, buy: bool) -> Ladder:
        return self.bids if buy else self.asks

    def refuses_orders(self) -> bool:
        return self.halted and not self.halt.quoting

    def orders_for(self, cross: Cross) -> set[Order]:
        if cross is Cross.HALT:
            return self.held
        return self.on_open if cross is Cross.OPENING else self.on_close

    def references_for(self, cross: Cross) -> list[int]:
        return self.opening_prices if cross is Cross.OPENING else self.reference_prices

    def next_stamp(self) -> i64:
        self.stamps += 1
        return self.stamps

    def nbbo(self) -> Nbbo:
        """The NBBO now. This also brings both ladders' quotes up to date."""
        bids, asks = self.bids, self.asks
        if bids.stale and bids.measure(self.listing.round_lot):
            self.moved = True
        if asks.stale and asks.measure(self.listing.round_lot):
            self.moved = True
        bid, ask = max(bids.quote, self.away.bid), max(asks.quote, self.away.ask)
        if bid != self._nbbo.bid or ask != self._nbbo.ask:
            self._nbbo = Nbbo(bid, ask)
        return self._nbbo

    def unpegged_nbbo(self) -> Nbbo:
        """The NBBO without our displayed pegs, which would otherwise follow themselves."""
        self.nbbo()
        return Nbbo(
            max(self.bids.unpegged_quote, self.away.bid),
            max(self.asks.unpegged_quote, self.away.ask),
        )

    def away_limit(self, buy: bool) -> i64:
        """The away quote that an order may not trade through."""
        if not self.market_hours:
            return UNLIMITED
        return -self.away.ask if buy else -self.away.bid

    def note_cut(self, order: Order) -> None:
        """An order has fewer shares. One through the away quote may have to slide as an odd lot."""
        if order.is_melo():
            self.side(order.buy).melos.note_size(order)
        is_odd_lot = order.displayed and order.leaves < self.listing.round_lot
        if is_odd_lot and order.rank() > self.away_limit(order.buy):
            self.moved = True

    def band(self, buy: bool) -> i64:
        return self.side(buy).band if self.market_hours else UNLIMITED
