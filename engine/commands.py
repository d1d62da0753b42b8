"""Everything that can happen to the core. A command is never changed once it is made.

The constructors are written out because compiled code calls them directly, which it cannot do
with a dataclass's.
"""

from mypy_extensions import mypyc_attr

from .causes import Cause, cause_of
from .reasons import BreakReason, CancelReason, RejectReason
from .rulebook import Choices, Rulebook
from .terms import Listing, Phase, Side, Terms


class Command:
    pass


class Enter(Command):
    """A new order. With no `limit` and no peg it is a market order.

    `owner` is the login, and `token` its name for the order: printable ASCII, and unique among
    its open orders. `memo` is the protocol's own; the core only hands it back.
    """

    def __init__(
        self,
        owner: str,
        token: bytes,
        firm: str,
        symbol: str,
        side: Side,
        shares: int,
        limit: int,
        terms: Terms,
        memo: bytes = b"",
    ) -> None:
        self.owner = owner
        self.token = token
        self.firm = firm
        self.symbol = symbol
        self.side = side
        self.shares = shares
        self.limit = limit
        self.terms = terms
        self.memo = memo


class Refuse(Command):
    """Reject an order that failed a check outside the core, so that all rejects take one path."""

    def __init__(self, order: Enter, reason: RejectReason | Cause) -> None:
        self.order = order
        self.cause = cause_of(reason)
        self.reason = self.cause.reason


@mypyc_attr(free_list_len=1)
class Cancel(Command):
    """Cut an order down to `leaves` open shares, keeping its priority. Otherwise a no-op.

    `cause` is what was wrong with the replace that it stands in for, if it does.
    """

    def __init__(
        self, owner: str, token: bytes, leaves: int = 0, cause: Cause | None = None
    ) -> None:
        self.cause = cause
        self.owner = owner
        self.token = token
        self.leaves = leaves


class Replace(Command):
    """Swap the open order `token` for `order`, whose `shares` are the new open size.

    An invalid replacement is rejected and the old order stays, unless `cancel_if_invalid` has
    the old order cancelled instead. A halt always rejects.
    """

    def __init__(self, token: bytes, order: Enter, cancel_if_invalid: bool = False) -> None:
        self.token = token
        self.order = order
        self.cancel_if_invalid = cancel_if_invalid


class Amend(Command):
    """Give the open order `token` the token, memo, sell marking and open size of `order`.

    It keeps its reference, and its priority unless it grows.
    """

    def __init__(self, token: bytes, order: Enter) -> None:
        self.token = token
        self.order = order


class TradeNow(Command):
    """Have a resting order take whatever locks or crosses it, this once."""

    def __init__(self, owner: str, token: bytes) -> None:
        self.owner = owner
        self.token = token


class CancelAll(Command):
    """Cancel the open orders that pass every filter. None matches all."""

    def __init__(
        self,
        reason: CancelReason,
        owner: str | None = None,
        firm: str | None = None,
        symbol: str | None = None,
        side: Side | None = None,
        group: int | None = None,
        token: bytes | None = None,
    ) -> None:
        self.reason = reason
        self.owner = owner
        self.firm = firm
        self.symbol = symbol
        self.side = side
        self.group = group
        self.token = token


@mypyc_attr(free_list_len=1)
class Tick(Command):
    """Move the core's clock, which nothing else moves, and fire the timers that are due."""

    def __init__(self, time_ns: int) -> None:
        self.time_ns = time_ns


class Quote(Command):
    """Another venue's best bid and offer. NO_PRICE withdraws a side."""

    def __init__(
        self, symbol: str, venue: str, bid: int, bid_size: int, ask: int, ask_size: int
    ) -> None:
        self.symbol = symbol
        self.venue = venue
        self.bid = bid
        self.bid_size = bid_size
        self.ask = ask
        self.ask_size = ask_size


class ListSymbol(Command):
    """`halted` and `price_test` say what is still in force from the day before."""

    def __init__(self, listing: Listing, halted: bool = False, price_test: bool = False) -> None:
        self.listing = listing
        self.halted = halted
        self.price_test = price_test


class SetPhase(Command):
    def __init__(self, phase: Phase) -> None:
        self.phase = phase


class SetPegWait(Command):
    """How long a peg may wait for a price."""

    def __init__(self, wait_ns: int) -> None:
        self.wait_ns = wait_ns


class SetRulebook(Command):
    """Follow another rulebook than PSX's. It must come before the first symbol is listed."""

    def __init__(self, rulebook: Rulebook) -> None:
        self.rulebook = rulebook


class SetChoices(Command):
    """They hold for the orders that arrive from now on."""

    def __init__(self, choices: Choices) -> None:
        self.choices = choices


class SetEdition(Command):
    """Go on with the corrections of this edition, and none that came later."""

    def __init__(self, number: int) -> None:
        self.number = number


class SetMeloHolding(Command):
    """The length of the holding periods that begin from now on."""

    def __init__(self, holding_ns: int) -> None:
        self.holding_ns = holding_ns


class SetClosingTime(Command):
    """When Market Hours will end, for the Closing Cross's timetable. 0 if that is not known."""

    def __init__(self, close_ns: int) -> None:
        self.close_ns = close_ns


class SetOpeningTime(Command):
    """When Market Hours will begin, for the Opening Cross's timetable. 0 if that is not known."""

    def __init__(self, open_ns: int) -> None:
        self.open_ns = open_ns


class SetHalt(Command):
    """A halt lasts until the operator ends it. A resume during a quoting period crosses at once."""

    def __init__(self, symbol: str, halted: bool) -> None:
        self.symbol = symbol
        self.halted = halted


class Reopen(Command):
    """End the operator's halt with the Halt Cross, after taking orders for `period_ns`."""

    def __init__(self, symbol: str, period_ns: int) -> None:
        self.symbol = symbol
        self.period_ns = period_ns


class SetBreaker(Command):
    """Trip the market-wide circuit breaker at level 1, 2 or 3. Level 0 lifts it, and forgets it."""

    def __init__(self, level: int) -> None:
        self.level = level


class AnnounceBreakerLevels(Command):
    """Publish where the index would trip each level. The core does not follow the index."""

    def __init__(self, index_close: int) -> None:
        self.index_close = index_close


class SetPriorClose(Command):
    """Yesterday's last price, which decides how wide the symbol's LULD bands are."""

    def __init__(self, symbol: str, price: int) -> None:
        self.symbol = symbol
        self.price = price


class SetPriceTest(Command):
    """Turn the Reg SHO 201 short sale price test on or off."""

    def __init__(self, symbol: str, active: bool) -> None:
        self.symbol = symbol
        self.active = active


class SetBands(Command):
    """Set the LULD bands of a symbol that has no LULD tier. NO_PRICE lifts one."""

    def __init__(self, symbol: str, lower: int, upper: int) -> None:
        self.symbol = symbol
        self.lower = lower
        self.upper = upper


class Standing:
    """Where an order stands. Totals run over its whole chain of replacements.

    `ref` is its order reference and `chain` that of the first order in the chain. `value` is the
    sum of shares times price over its fills.
    """

    def __init__(
        self, entry: Enter, ref: int, chain: int, leaves: int, filled: int, value: int
    ) -> None:
        self.entry = entry
        self.ref = ref
        self.chain = chain
        self.leaves = leaves
        self.filled = filled
        self.value = value
        self.prevented = 0  # shares that self-match prevention took away


class Break(Command):
    """Break a trade. The core forgets trades, so `sides` says where both orders stood after it.

    `printed_as` is the match number that the public saw, if not the trade's own: that of its
    cross, or 0 for a routed fill.
    """

    def __init__(
        self,
        match: int,
        shares: int,
        price: int,
        sides: list[Standing],
        reason: BreakReason,
        printed_as: int | None = None,
    ) -> None:
        self.printed_as = match if printed_as is None else printed_as
        self.match = match
        self.shares = shares
        self.price = price
        self.sides = sides
        self.reason = reason
