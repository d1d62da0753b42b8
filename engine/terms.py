"""The words that orders and markets are described in. Prices are integers in 1/10,000 dollar."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Final

DOLLAR: Final = 10_000
CENT: Final = 100
MAX_PRICE: Final = 1_999_999_900
MAX_SHARES: Final = 999_999
NO_PRICE: Final = 0
SECOND_NS: Final = 1_000_000_000
MINUTE_NS: Final = 60 * SECOND_NS


class Side(StrEnum):
    BUY = "buy"
    SELL = "sell"
    SHORT = "short"
    SHORT_EXEMPT = "short_exempt"


class Display(StrEnum):
    HIDDEN = "hidden"
    ANONYMOUS = "anonymous"  # Price to Comply
    ATTRIBUTED = "attributed"  # Price to Display; the feed names the firm


class Peg(StrEnum):
    NONE = "none"
    MIDPOINT = "midpoint"
    PRIMARY = "primary"
    MARKET = "market"


class TimeInForce(StrEnum):
    IOC = "ioc"
    FILL_OR_KILL = "fill_or_kill"
    MARKET_HOURS = "market_hours"
    SYSTEM_HOURS = "system_hours"
    TIMED = "timed"


class Pool(StrEnum):
    """Where an order waits to trade. All but the first need a rulebook that has them."""

    CONTINUOUS = "continuous"
    MELO = "melo"
    MELO_CB = "melo_cb"  # an M-ELO that also meets midpoint orders on the continuous book
    ON_CLOSE = "on_close"  # market-on-close, or limit-on-close if it has a limit
    IMBALANCE_ONLY = "imbalance_only"
    ON_OPEN = "on_open"
    OPENING_IMBALANCE_ONLY = "opening_imbalance_only"
    HALT_CROSS = "halt_cross"  # for that cross alone; any plain order of its period joins it too


class Cross(StrEnum):
    OPENING = "opening"
    HALT = "halt"
    CLOSING = "closing"


def cross_of(pool: Pool) -> Cross | None:
    """The cross that the pool's orders wait for."""
    if pool is Pool.CONTINUOUS or pool is Pool.MELO or pool is Pool.MELO_CB:
        return None
    if pool is Pool.ON_CLOSE or pool is Pool.IMBALANCE_ONLY:
        return Cross.CLOSING
    return Cross.HALT if pool is Pool.HALT_CROSS else Cross.OPENING


def only_offsets(pool: Pool) -> bool:
    return pool is Pool.IMBALANCE_ONLY or pool is Pool.OPENING_IMBALANCE_ONLY


class Stop(StrEnum):
    """What halted a symbol."""

    OPERATOR = "operator"
    LULD = "luld"
    BREAKER_1 = "circuit_breaker_1"
    BREAKER_2 = "circuit_breaker_2"
    BREAKER_3 = "circuit_breaker_3"


class SelfMatch(StrEnum):
    ALLOW = "allow"
    DECREMENT = "decrement"
    CANCEL_OLDEST = "cancel_oldest"
    CANCEL_NEWEST = "cancel_newest"


class Allocation(StrEnum):
    """How the orders at one price share an incoming order."""

    PRICE_TIME = "price-time"
    PRO_RATA = "pro-rata"
    PRICE_SETTER = "price-setter"


class Phase(StrEnum):
    PRE = "pre"
    MARKET = "market"
    POST = "post"
    CLOSED = "closed"


@dataclass(frozen=True)
class Terms:
    """An order's type and attributes. Orders with equal terms may share one instance.

    `cmo`, `fixed` and the M-ELO pools need the midpoint peg. `post_only` makes a midpoint peg an
    MPPO (with `cmo`, a CMO+PO) and a displayed order a Post-Only. Offsets are added to the price
    on either side.
    """

    time_in_force: TimeInForce = TimeInForce.SYSTEM_HOURS
    lifetime_ns: int = 0  # from entry, for TIMED
    display: Display = Display.ANONYMOUS
    peg: Peg = Peg.NONE
    peg_offset: int = 0
    cmo: bool = False
    post_only: bool = False
    iso: bool = False
    trade_now: bool = False
    min_shares: int = 0
    max_floor: int = 0  # shares to show; 0 shows all
    floor_range: int = 0  # the shown size varies by up to this much either way
    discretion: int = NO_PRICE  # where the range ends; the limit of a pegged range
    discretion_peg: Peg = Peg.NONE
    discretion_offset: int = 0
    self_match: SelfMatch = SelfMatch.ALLOW
    self_match_group: str = ""  # narrows self-match prevention within the firm
    group: int = 0  # a member's label, for mass cancels
    pool: Pool = Pool.CONTINUOUS
    fixed: bool = False  # priced once, if the rulebook has fixed pegs
    routable: bool = False


@dataclass(frozen=True)
class Listing:
    """A tradable symbol. `tick` applies from $1.00; below that the tick is $0.0001."""

    symbol: str
    tick: int = CENT
    round_lot: int = 100
    allocation: Allocation = Allocation.PRICE_TIME
    luld_tier: int = 0  # 1 or 2 if its bands follow its trades; 0 if the operator sets them
