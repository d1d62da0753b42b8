"""What the journal holds: every input to the venue, as it came.

A member's messages are kept in their wire form, which the protocol's mapping turns into commands
live and on recovery alike. That one copy then also restores tokens, echoes and FIX numbers.

These are stored as arrays, so a field may only be added last, with a default. An earlier release
would skip that field in silence, so it comes with a new edition, which that release refuses.
"""

from msgspec import Struct

from ...engine.editions import CURRENT, FIRST
from ...engine.reasons import BreakReason, RejectReason
from ...engine.terms import Phase, Side, Terms
from ..config.settings import Settings
from .steps import Step


class Input(Struct, array_like=True, gc=False):
    pass


class Configure(Input, tag="configure"):
    """Add symbols and logins, and change settings. Nothing is removed before the day ends."""

    settings: Settings


class Inbound(Input, tag="in"):
    login: str
    messages: list[bytes]


class Note(Input, tag="note"):
    """What a login's connection layer must not forget, in its protocol's own form."""

    login: str
    data: bytes


class Disconnected(Input, tag="disconnected"):
    login: str


class TimePassed(Input, tag="time"):
    """Every record moves the clock. This one does nothing else."""


class AwayQuote(Struct, array_like=True, gc=False):
    symbol: str
    venue: str
    bid: int
    bid_size: int
    ask: int
    ask_size: int


class Quotes(Input, tag="quotes"):
    quotes: list[AwayQuote]


class Recorded(Input, tag="recorded"):
    steps: list[Step]


class ChangePhase(Input, tag="phase"):
    phase: Phase


class Halt(Input, tag="halt"):
    symbol: str
    halted: bool


class HaltCross(Input, tag="halt_cross"):
    symbol: str
    period_ns: int


class Breaker(Input, tag="breaker"):
    level: int  # 0 lifts it


class IndexClose(Input, tag="index_close"):
    price: int


class PriorClose(Input, tag="prior_close"):
    symbol: str
    price: int


class MarketHours(Input, tag="hours"):
    """The schedule changed during the day. 0 is a time that is not known ahead."""

    open_ns: int
    close_ns: int


class PriceTest(Input, tag="price_test"):
    symbol: str
    active: bool


class Bands(Input, tag="bands"):
    symbol: str
    lower: int
    upper: int


class BreakTrade(Input, tag="break"):
    match: int
    reason: BreakReason


class MassCancel(Input, tag="mass_cancel"):
    login: str | None = None
    firm: str | None = None
    symbol: str | None = None
    side: Side | None = None


class CancelOrder(Input, tag="cancel_order"):
    login: str
    token: bytes


class RejectNext(Input, tag="reject_next"):
    login: str
    reason: RejectReason


class HouseOrder(Input, tag="house"):
    symbol: str
    side: Side
    shares: int
    limit: int
    terms: Terms


class KillSwitch(Input, tag="kill_switch"):
    login: str
    on: bool


class OperatorAction(Input, tag="operator"):
    """An action that changes no order, such as dropping a connection. It is only for the record."""

    action: str
    login: str | None = None


Carried = ChangePhase | Halt | PriceTest | PriorClose | KillSwitch


class OpenDay(Input, tag="day"):
    """A journal's first record. `carried` is what stays in force from the day before."""

    date: str
    start_ns: int
    end_ns: int
    settings: Settings
    carried: list[Carried]
    market_close_ns: int  # 0 if it is not known ahead
    edition: int = CURRENT
    market_open_ns: int = 0

    def __post_init__(self) -> None:
        _check_known(self.edition)


class OpenFirstEdition(OpenDay, tag="open"):
    """As release 1 wrote it. That release knows only this tag, and so refuses every later day."""

    edition: int = FIRST


class Upgrade(Input, tag="upgrade"):
    """A later release has taken the day over, and what follows runs under its edition."""

    edition: int

    def __post_init__(self) -> None:
        _check_known(self.edition)


def _check_known(edition: int) -> None:
    if not FIRST <= edition <= CURRENT:
        raise ValueError(f"it is of edition {edition}, and the latest known here is {CURRENT}")


class EndDay(Input, tag="end"):
    pass


Record = (
    Inbound
    | Quotes
    | Recorded
    | TimePassed
    | Note
    | Disconnected
    | OpenDay
    | OpenFirstEdition
    | Configure
    | ChangePhase
    | Halt
    | HaltCross
    | Breaker
    | IndexClose
    | PriorClose
    | MarketHours
    | PriceTest
    | Bands
    | BreakTrade
    | MassCancel
    | CancelOrder
    | RejectNext
    | HouseOrder
    | KillSwitch
    | Upgrade
    | EndDay
    | OperatorAction
)
