"""The settings that decide what orders do, in the form that the journal and snapshots store.

A field may only be added, with a default that keeps what earlier releases did.
"""

from typing import Literal

from msgspec import Struct

from ...engine.rulebook import Choices
from ...engine.terms import Allocation, SelfMatch
from ...protocols.fees import FeeTable

ProtocolName = Literal["ouch42", "ouch50", "rash", "rash10", "fix42", "fix44", "itch", "tape"]
Answers = Literal["fills", "fills-in-parts", "rests", "rejects"]


class SymbolSettings(Struct, frozen=True):
    symbol: str
    tick: int
    round_lot: int
    answers: Answers | None = None  # makes it a test symbol
    allocation: Allocation = Allocation.PRICE_TIME
    luld_tier: int = 0


class LoginSettings(Struct, frozen=True, kw_only=True):
    """All of a login that decides what its orders do. No secret belongs here."""

    name: str
    protocol: ProtocolName
    firm: str = ""
    drop_copy: bool = False
    self_match: SelfMatch = SelfMatch.ALLOW
    trade_now: bool = False
    cancel_on_disconnect: bool = False
    firms: tuple[str, ...] = ()
    symbols: tuple[str, ...] | None = None
    max_messages_per_s: int | None = None
    max_order_shares: int | None = None
    max_order_dollars: int | None = None
    max_price_distance_percent: float | None = None
    dialect: Literal["nasdaq", "standard"] = "nasdaq"


class Settings(Struct, frozen=True):
    rulebook: str
    peg_wait_ns: int
    melo_holding_ns: int
    max_open_orders: int
    tape: bool
    symbols: tuple[SymbolSettings, ...]
    logins: tuple[LoginSettings, ...]
    choices: Choices = Choices()
    fees: FeeTable | None = None
