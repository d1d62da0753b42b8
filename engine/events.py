"""Everything that the core says, in three kinds by who may hear it.

A `Report` goes to the order's owner, a `Public` event to everyone, and an `Audit` event to the
operator alone. What a CMO does differently from a midpoint peg appears only in `Audit` events,
unless the rulebook tells its owner.
"""

from enum import StrEnum

from .causes import Cause, cause_of
from .commands import Enter, Standing
from .reasons import BreakReason, CancelReason, RejectReason
from .terms import NO_PRICE, Cross, Listing, Phase, Stop


class Liquidity(StrEnum):
    ADDED = "added"
    ADDED_HIDDEN = "added_hidden"
    ADDED_MIDPOINT = "added_midpoint"
    ADDED_RESERVE = "added_reserve"
    REMOVED = "removed"
    REMOVED_MIDPOINT = "removed_midpoint"
    MELO = "melo"
    CLOSING_CROSS = "closing_cross"
    IMBALANCE_ONLY = "imbalance_only"
    ROUTED = "routed"
    OPENING_CROSS = "opening_cross"
    OPENING_IMBALANCE_ONLY = "opening_imbalance_only"
    HALT_CROSS = "halt_cross"


class Event:
    pass


class Report(Event):
    """News of one order, with its standing just after the event."""

    def __init__(self, standing: Standing) -> None:
        self.order = standing.entry
        self.ref = standing.ref
        self.chain = standing.chain
        self.leaves = standing.leaves
        self.filled = standing.filled
        self.value = standing.value


class Accepted(Report):
    """`price` is the limit, or the ranked price of a displayed order that had to slide, or
    the cap on a late limit-on-open or limit-on-close order.

    `complying` says that it is ranked there unseen, and shown a tick behind.
    """

    def __init__(self, standing: Standing) -> None:
        super().__init__(standing)
        self.price = standing.entry.limit
        self.complying = False


class Replaced(Accepted):
    """The replacement for `previous` was accepted, under a new reference."""

    def __init__(self, standing: Standing, previous: Enter) -> None:
        super().__init__(standing)
        self.previous = previous


class Amended(Report):
    def __init__(self, standing: Standing, previous: Enter) -> None:
        super().__init__(standing)
        self.previous = previous


class Rejected(Report):
    """An order, replacement or amendment was refused. Its references and totals are 0."""

    def __init__(self, order: Enter, reason: RejectReason | Cause) -> None:
        super().__init__(Standing(order, 0, 0, 0, 0, 0))
        self.cause = cause_of(reason)
        self.reason = self.cause.reason


class Executed(Report):
    def __init__(
        self, standing: Standing, shares: int, price: int, liquidity: Liquidity, match: int
    ) -> None:
        super().__init__(standing)
        self.shares = shares
        self.price = price
        self.liquidity = liquidity
        self.match = match


class Cancelled(Report):
    """`shares` were taken away. The order lives on if it has `leaves`."""

    def __init__(self, standing: Standing, shares: int, reason: CancelReason) -> None:
        super().__init__(standing)
        self.shares = shares
        self.reason = reason
        self.cause: Cause | None = None  # what was wrong, if an invalid replace cancelled it


class Prevented(Cancelled):
    """Self-match prevention cancelled `shares`, to stop a trade of `traded` at `price`."""

    def __init__(
        self, standing: Standing, shares: int, traded: int, price: int, liquidity: Liquidity
    ) -> None:
        super().__init__(standing, shares, CancelReason.SELF_MATCH)
        self.traded = traded
        self.price = price
        self.liquidity = liquidity


class Repriced(Report):
    """A displayed order lost its place: it is ranked at `price`, and on the feed as `shown_ref`."""

    def __init__(self, standing: Standing, price: int, shown_price: int, shown_ref: int) -> None:
        super().__init__(standing)
        self.price = price
        self.shown_price = shown_price
        self.shown_ref = shown_ref


class Resubmitted(Report):
    """A CMO that stepped aside comes back under a new reference, at `price` if it has one."""

    def __init__(self, standing: Standing, price: int) -> None:
        super().__init__(standing)
        self.price = price


class CancelRefused(Report):
    """It is too late to cut an on-open or on-close order down to `wanted` shares."""

    def __init__(self, standing: Standing, wanted: int) -> None:
        super().__init__(standing)
        self.wanted = wanted


class Replenished(Report):
    """A reserve order showed `shares` more, as `shown_ref`."""

    def __init__(self, standing: Standing, shares: int, shown_ref: int) -> None:
        super().__init__(standing)
        self.shares = shares
        self.shown_ref = shown_ref


class Broken(Report):
    """The operator broke a fill. The order gets no shares back, and its totals do not change."""

    def __init__(
        self, standing: Standing, shares: int, price: int, match: int, reason: BreakReason
    ) -> None:
        super().__init__(standing)
        self.shares = shares
        self.price = price
        self.match = match
        self.reason = reason


class Public(Event):
    """Market data. It names no order but by `shown_ref`, which only displayed shares have."""


class Shown(Public):
    """`firm` is blank unless attributed. `replaces` is what the order was last shown as, or 0."""

    def __init__(
        self,
        symbol: str,
        shown_ref: int,
        buy: bool,
        shares: int,
        price: int,
        firm: str,
        replaces: int,
    ) -> None:
        self.symbol = symbol
        self.shown_ref = shown_ref
        self.buy = buy
        self.shares = shares
        self.price = price
        self.firm = firm
        self.replaces = replaces


class Withdrawn(Public):
    """`shares` stopped being shown, other than by a print against them, and `left` remain."""

    def __init__(self, symbol: str, shown_ref: int, shares: int, left: int) -> None:
        self.symbol = symbol
        self.shown_ref = shown_ref
        self.shares = shares
        self.left = left


class Printed(Public):
    """A trade. `shown_ref` and `shown_price` are 0 if the resting shares were not shown."""

    def __init__(
        self, symbol: str, match: int, shares: int, price: int, shown_ref: int, shown_price: int
    ) -> None:
        self.symbol = symbol
        self.match = match
        self.shares = shares
        self.price = price
        self.shown_ref = shown_ref
        self.shown_price = shown_price


class Paired(Printed):
    """A trade in a cross. The public sees it only within the `Crossed` numbered `cross_match`."""

    def __init__(
        self,
        symbol: str,
        match: int,
        shares: int,
        price: int,
        shown_ref: int,
        shown_price: int,
        cross_match: int,
    ) -> None:
        super().__init__(symbol, match, shares, price, shown_ref, shown_price)
        self.cross_match = cross_match


class Crossed(Public):
    """The sum of the `pairs` trades numbered just before `match`. All 0 if nothing traded."""

    def __init__(
        self,
        symbol: str,
        match: int,
        shares: int,
        price: int,
        pairs: int,
        cross: Cross = Cross.CLOSING,
    ) -> None:
        self.symbol = symbol
        self.match = match
        self.shares = shares
        self.price = price
        self.pairs = pairs
        self.cross = cross


class Imbalance(Public):
    """At `reference`, `paired` shares match and `imbalance` are left, negative for sells.

    The cross would now be at `near`, or at `far` without the continuous book.
    """

    def __init__(self, symbol: str, cross: Cross = Cross.CLOSING) -> None:
        self.symbol = symbol
        self.cross = cross
        self.paired = 0
        self.imbalance = 0
        self.reference = NO_PRICE
        self.near = NO_PRICE
        self.far = NO_PRICE


class PrintBroken(Public):
    def __init__(self, symbol: str, match: int) -> None:
        self.symbol = symbol
        self.match = match


class Listed(Public):
    def __init__(self, listing: Listing, halted: bool = False, price_test: bool = False) -> None:
        self.listing = listing
        self.halted = halted
        self.price_test = price_test


class PhaseChanged(Public):
    def __init__(self, previous: Phase, phase: Phase) -> None:
        self.previous = previous
        self.phase = phase


class HaltChanged(Public):
    """A halted symbol that is `quoting` takes orders, for the Halt Cross."""

    def __init__(
        self, symbol: str, halted: bool, reason: Stop = Stop.OPERATOR, quoting: bool = False
    ) -> None:
        self.symbol = symbol
        self.halted = halted
        self.reason = reason
        self.quoting = quoting


class BandsChanged(Public):
    """Of a symbol whose LULD bands follow its trades. NO_PRICE is no band."""

    def __init__(self, symbol: str, lower: int, upper: int) -> None:
        self.symbol = symbol
        self.lower = lower
        self.upper = upper


class CollarSet(Public):
    """A LULD pause at the band `reference` can end at a price from `lower` to `upper`."""

    def __init__(
        self, symbol: str, reference: int, lower: int, upper: int, extensions: int
    ) -> None:
        self.symbol = symbol
        self.reference = reference
        self.lower = lower
        self.upper = upper
        self.extensions = extensions


class BreakerLevels(Public):
    def __init__(self, levels: list[int]) -> None:
        self.levels = levels


class BreakerTripped(Public):
    def __init__(self, level: int) -> None:
        self.level = level


class PriceTestChanged(Public):
    def __init__(self, symbol: str, active: bool) -> None:
        self.symbol = symbol
        self.active = active


class Audit(Event):
    """What no member may learn."""


class SteppedAside(Audit):
    """The CMO `order`, with `leaves` open at `price`, left the book for `incoming`."""

    def __init__(self, standing: Standing, price: int, incoming: Standing) -> None:
        self.order = standing.entry
        self.ref = standing.ref
        self.leaves = standing.leaves
        self.price = price
        self.incoming = incoming.entry
        self.incoming_ref = incoming.ref


class Routed(Audit):
    """The fill just reported was at the away venue `venue`, so no print follows it."""

    def __init__(self, symbol: str, venue: str) -> None:
        self.symbol = symbol
        self.venue = venue


class OpenOrders:
    """One login's open orders, as a protocol may see them."""

    def find(self, token: bytes) -> Standing | None:
        """The order as it stands now, to read and not to keep."""
        raise NotImplementedError
