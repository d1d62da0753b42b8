"""What the values of a fixed-width message's fields stand for."""

from collections.abc import Mapping
from enum import StrEnum
from typing import Any

from ...engine.terms import SECOND_NS, Display, Peg, Terms
from .. import letters, tokened
from ..layout import Field, Layout
from ..ouch import instructions50
from ..ouch.layouts50 import MARKET_PRICE
from .prices import format_price
from .reasons import words_for

_REASON_KINDS = {
    "Rejected": "rejected",
    "Canceled": "cancelled",
    "AIQ Canceled": "cancelled",
    "Broken Trade": "broken",
}
_NAMED_SECONDS = {
    tokened.IOC: "ioc",
    tokened.MARKET_HOURS: "market hours",
    tokened.SYSTEM_HOURS: "system hours",
}


def _named(table: Mapping[Any, StrEnum], suffix: str = "") -> dict[str, str]:
    return {
        code if isinstance(code, str) else code.decode(): value.replace("_", " ").replace(
            "melo", "M-ELO"
        )
        + suffix
        for code, value in table.items()
    }


def _style(terms: Terms) -> str:
    if terms.cmo:
        base = "CMO"
    elif terms.peg is Peg.MIDPOINT:
        base = "midpoint peg"
    else:
        base = "displayed" if terms.display is Display.ANONYMOUS else terms.display.value
    return base + ", post-only" * terms.post_only + ", Trade Now" * terms.trade_now


LIQUIDITY_WORDS = _named({letter: flag for flag, letter in letters.LIQUIDITY.items()})
_PEGS = _named(letters.PEGS, " peg") | {"N": "no peg"}
_PRICE_TYPES = _named(instructions50.PRICE_TYPES, " peg") | {"L": "limit"}
_COMMON: dict[str, dict[str, str]] = {
    "side": _named(letters.SIDES),
    "display": {letter.decode(): _style(terms) for letter, terms in letters.DISPLAYS.items()}
    | {"B": "M-ELO with the continuous book", "I": "imbalance only"}
    | {"Z": "ranked unseen at this price, and shown a tick behind"},
    "capacity": {"A": "agency", "P": "principal", "R": "riskless principal", "O": "other"},
    "iso": {"Y": "intermarket sweep", "N": "not an intermarket sweep"},
    "cross_type": {
        "N": "continuous market",
        "O": "opening cross",
        "C": "closing cross",
        "H": "halt or IPO cross",
        "E": "extended life (M-ELO)",
    },
    "customer_type": {"R": "retail", "N": "not retail"},
    "liquidity": LIQUIDITY_WORDS,
    "state": {"L": "live", "D": "dead"},
    "event": {"S": "start of day", "E": "end of day"},
    "peg": _PEGS,
    "discretion_peg": _PEGS,
    "trade_now": {"B": "on", "Y": "on", "N": "off"},
    "time_in_force": _named(instructions50.TIMES_IN_FORCE),
    "price_type": _PRICE_TYPES,
    "discretion_price_type": _PRICE_TYPES,
    "post_only": {"P": "post-only", "N": "not post-only"},
    "handle_inst": {"C": "CMO", "B": "M-ELO with the continuous book", "I": "imbalance only"},
    "aiq_strategy": _named(instructions50.STRATEGIES) | {"*": "the login's setting"},
    "reason": {"R": "the reserve showed more", "P": "the shown price changed"},  # of Restated
}
_FEED = _COMMON | {
    "event": {
        "O": "first message",
        "S": "system hours start",
        "Q": "market hours start",
        "M": "market hours end",
        "E": "system hours end",
        "C": "last message",
    },
    "state": {"H": "halted", "P": "paused", "Q": "quoting only", "T": "trading"},
    "printable": {"Y": "counts in the volume", "N": "does not count in the volume"},
    "direction": {"B": "buy imbalance", "S": "sell imbalance", "N": "no imbalance"},
    "authenticity": {"P": "production", "T": "test"},
    "action": {"0": "no price test", "1": "price test triggered", "2": "price test still on"},
    "reason": {
        "LUDP": "LULD pause",
        "MWCQ": "quoting after a market-wide circuit breaker",
        **{f"MWC{level}": f"market-wide circuit breaker, level {level}" for level in "123"},
    },
}


def meaning_of(protocol: str, layout: Layout, field: Field, value: Any) -> str:
    is_feed = protocol in ("itch", "tape")
    if field.price:
        if protocol == "ouch50" and value == MARKET_PRICE:
            return "a market order"
        return f"{'-' if value < 0 else ''}${format_price(abs(value))}"
    if layout.name == "Circuit Breaker Levels" and field.name.startswith("level_"):
        return f"{value // 10**8}.{value % 10**8:08}"
    if field.name == "timestamp":
        return _time_of_day(value * 1_000_000 if protocol.startswith("rash") else value)
    if field.name == "time_in_force" and isinstance(value, int):
        return _NAMED_SECONDS.get(value, f"{value} seconds")
    if field.name == "reason" and layout.name in _REASON_KINDS and not is_feed:
        words = words_for(protocol, _REASON_KINDS[layout.name], str(value))
        if layout.name == "Canceled" and value == "U":  # an invalid replace brings it too
            return "it answers a request of the member's"
        return words or "a code that this venue never sends"
    return (_FEED if is_feed else _COMMON).get(field.name, {}).get(str(value), "")


def _time_of_day(time_ns: int) -> str:
    seconds, fraction = divmod(time_ns, SECOND_NS)
    return f"{seconds // 3_600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}.{fraction:09}"
