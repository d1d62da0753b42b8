"""Orders and books, with no rules in them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from contramid.engine.commands import Enter
from contramid.engine.terms import Display, Listing, Peg, Pool, Side, TimeInForce

CROSSES = {
    Pool.ON_OPEN: "opening",
    Pool.OPENING_IMBALANCE_ONLY: "opening",
    Pool.HALT_CROSS: "halt",
    Pool.ON_CLOSE: "closing",
    Pool.IMBALANCE_ONLY: "closing",
}


class Quote(NamedTuple):
    bid: int | None
    ask: int | None

    @property
    def valid(self):
        return self.bid is not None and self.ask is not None and self.bid <= self.ask

    @property
    def crossed(self):
        return None not in self and self.bid > self.ask

    def near(self, buy):
        return self.bid if buy else self.ask

    def far(self, buy):
        return self.ask if buy else self.bid

    def midpoint(self, buy):
        return (self.bid + self.ask + (0 if buy else 1)) // 2


@dataclass(eq=False)
class Part:
    """Shares with one place in the queue. Only a reserve order has several."""

    order: "Order"
    shares: int
    stamp: int
    shown_ref: int = 0

    @property
    def ranks_as_displayed(self):
        return bool(self.shown_ref) and self.order.shown == self.order.price


@dataclass(eq=False)
class Order:
    entry: Enter
    book: "Book"
    ref: int
    chain: int
    leaves: int
    filled: int = 0
    value: int = 0
    price: int = 0  # ranked
    shown: int = 0
    stamp: int = 0
    parts: list[Part] = field(default_factory=list)
    last_shown_ref: int = 0
    collar: int | None = None
    expires_ns: int | None = None
    waits_until_ns: int | None = None
    aside: bool = False
    setter: bool = False  # of the price that it rests at
    patient: bool = False  # it waits for a valid NBBO, with no timer
    held: bool = False  # taken in a quoting period
    ripens_ns: int | None = None
    ripe: bool = False  # its M-ELO holding period is over

    def __post_init__(self):
        self.terms = terms = self.entry.terms
        self.limit = self.entry.limit
        self.buy = self.entry.side is Side.BUY
        self.sign = 1 if self.buy else -1
        self.pegged = terms.peg is not Peg.NONE
        self.midpoint = terms.peg is Peg.MIDPOINT
        self.melo = terms.pool in (Pool.MELO, Pool.MELO_CB)
        self.cross = CROSSES.get(terms.pool)
        self.for_cross = self.cross is not None
        self.offsets = terms.pool in (Pool.IMBALANCE_ONLY, Pool.OPENING_IMBALANCE_ONLY)
        self.fixed = terms.fixed and self.book.nasdaq
        self.at_market = not self.pegged and not self.limit
        self.displayed = terms.display is not Display.HIDDEN
        self.follows_quotes = self.pegged or terms.discretion_peg is not Peg.NONE
        self.immediate = (
            terms.time_in_force in (TimeInForce.IOC, TimeInForce.FILL_OR_KILL)
            or self.at_market
            or (self.displayed and terms.min_shares > 0)
        )

    @property
    def minimum(self):
        if self.terms.time_in_force is TimeInForce.FILL_OR_KILL:
            return self.leaves
        return min(self.terms.min_shares, self.leaves)

    def beyond(self, price, other):
        """Whether `price` is the more aggressive for this order: the higher, for a buy."""
        return self.sign * price > self.sign * other

    def tamest(self, *prices):
        """The least aggressive of the prices that exist."""
        return (min if self.buy else max)([price for price in prices if price is not None])

    def standing(self):
        return (self.entry.token, self.ref, self.chain, self.leaves, self.filled, self.value)


@dataclass(eq=False)
class Book:
    listing: Listing
    nasdaq: bool
    orders: list[Order] = field(default_factory=list)  # all that are open, by reference
    quotes: dict[str, list[int]] = field(default_factory=dict)  # bid and ask, the oldest first
    sizes: dict[str, list[int]] = field(default_factory=dict)
    references: dict[str, list[int]] = field(default_factory=dict)  # by cross, to cap late orders
    away: Quote = Quote(None, None)  # noqa: RUF009 - a tuple
    known_nbbo: dict[bool, Quote] = field(default_factory=dict)  # until a quote or the feed moves
    halted: object = None  # a Halt
    price_test: bool = False
    lower_band: int | None = None
    upper_band: int | None = None
    prior_close: int = 0
    reference: int = 0  # of the LULD bands
    referred_ns: int = 0
    trades: list[tuple[int, int]] = field(default_factory=list)  # the second and the price
    limit_state: tuple[int, int] = (0, 0)  # at which band, and since when

    def resting(self, buy):
        return [order for order in self.orders if order.buy == buy and order.parts]

    def queue(self, buy):
        """One side's parts, in priority."""
        parts = [part for order in self.resting(buy) for part in order.parts]
        return sorted(
            parts, key=lambda p: (-p.order.sign * p.order.price, not p.ranks_as_displayed, p.stamp)
        )
