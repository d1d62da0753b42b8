"""The JSON that the operator's routes take."""

from typing import Annotated

from msgspec import Meta, Struct

from ....engine.reasons import BreakReason
from ....engine.terms import Phase, Side
from ...config.checks import MAX_SYMBOLS
from ...errors import InputError

_DOLLARS = Meta(max_length=64, description="Dollars, with up to four decimals.", examples=["10.25"])

Price = Annotated[str, _DOLLARS] | float | None
Size = Annotated[int, Meta(ge=0, le=1 << 40)] | None
Number = Annotated[int, Meta(ge=1, lt=1 << 31)] | None


class Body(Struct, forbid_unknown_fields=True):
    pass


class Quote(Body):
    symbol: str
    venue: Annotated[str, Meta(pattern=r"\A[A-Za-z0-9_.-]{1,16}\Z")]
    bid: Price = None
    bid_size: Size = None
    ask: Price = None
    ask_size: Size = None


class NewPhase(Body):
    phase: Phase


class PriceTest(Body):
    active: bool


class Bands(Body):
    lower: Price = None
    upper: Price = None


class Break(Body):
    reason: BreakReason = BreakReason.SUPERVISORY


class MassCancel(Body):
    login: str | None = None
    firm: Annotated[str, Meta(pattern=r"\A[A-Z0-9]{1,4}\Z")] | None = None
    symbol: str | None = None
    side: Side | None = None


def check_allowed_symbols(symbols: tuple[str, ...] | None) -> None:
    """A new login's list goes into every later change of the settings in the journal."""
    if symbols and (len(symbols) > MAX_SYMBOLS or not all(0 < len(s) <= 8 for s in symbols)):
        raise InputError(f"login.symbols: list at most {MAX_SYMBOLS:,}, of 1 to 8 characters each")


class FixNumbers(Body):
    next_in: Number = None
    next_out: Number = None
