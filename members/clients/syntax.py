"""Orders as people type them: `buy 100 XYZ 10.25 hidden ioc`."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from enum import StrEnum
from typing import Any, TypeVar

from ...engine.terms import (
    NO_PRICE,
    SECOND_NS,
    Display,
    Peg,
    Pool,
    SelfMatch,
    Side,
    Terms,
    TimeInForce,
)
from ...gateway.errors import InputError
from ...gateway.prices import parse_price
from .orders import Order

SIDES = {side.value.replace("_", "-"): side for side in Side}
MAX_SECONDS = 7 * 86_400

_MIDPOINT: dict[str, Any] = {"display": Display.HIDDEN, "peg": Peg.MIDPOINT}
_UNITS_S = {"ms": 0.001, "s": 1, "m": 60, "h": 3_600}

E = TypeVar("E", bound=StrEnum)


def read_count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,12}|[0-9]{1,3}(,[0-9]{3}){1,3}", text):
        raise InputError(f"{text!r} is not a whole number")
    return int(text.replace(",", ""))


def read_price(text: str) -> int:
    return parse_price(text.removeprefix("$"))


def read_seconds(text: str) -> float:
    found = re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+) ?(ms|s|m|h)?", text.lower())
    if found is None or (seconds := float(found[1]) * _UNITS_S[found[2] or "s"]) > MAX_SECONDS:
        raise InputError(f"{text!r} is not a time of up to a week, such as 500ms, 1.5s, 5m or 2h")
    return seconds


def read_choice(kind: type[E], text: str) -> E:
    try:
        return kind(text.lower().replace("-", "_"))
    except ValueError:
        names = ", ".join(choice.value.replace("_", "-") for choice in kind)
        raise InputError(f"{text!r} is not one of {names}") from None


def unknown_word(word: str, known: list[str], what: str) -> InputError:
    close = get_close_matches(word.lower(), known, n=1)
    fix = f"did you mean {close[0]}?" if close else f"use {', '.join(known)}"
    return InputError(f"{word!r} is not {what}; {fix}")


def _read_offset(text: str) -> int:
    return -read_price(text[1:]) if text.startswith("-") else read_price(text.removeprefix("+"))


# Each word sets fields of the order's terms.
WORDS: dict[str, dict[str, Any]] = {
    "market": {},
    "displayed": {"display": Display.ANONYMOUS},
    "attributed": {"display": Display.ATTRIBUTED},
    "hidden": {"display": Display.HIDDEN},
    "midpoint": _MIDPOINT,
    "mppo": _MIDPOINT | {"post_only": True},
    "cmo": _MIDPOINT | {"cmo": True},
    "cmo+po": _MIDPOINT | {"cmo": True, "post_only": True},
    "fixed": {"fixed": True},
    "melo": _MIDPOINT | {"pool": Pool.MELO},
    "melo+cb": _MIDPOINT | {"pool": Pool.MELO_CB},
    "on-close": {"pool": Pool.ON_CLOSE},
    "imbalance-only": {"pool": Pool.IMBALANCE_ONLY, "display": Display.HIDDEN},
    "on-open": {"pool": Pool.ON_OPEN},
    "opening-imbalance-only": {"pool": Pool.OPENING_IMBALANCE_ONLY, "display": Display.HIDDEN},
    "halt-cross": {"pool": Pool.HALT_CROSS},
    "route": {"routable": True},
    "primary-peg": {"peg": Peg.PRIMARY},
    "market-peg": {"peg": Peg.MARKET},
    "post-only": {"post_only": True},
    "iso": {"iso": True},
    "trade-now": {"trade_now": True},
    "ioc": {"time_in_force": TimeInForce.IOC},
    "fok": {"time_in_force": TimeInForce.FILL_OR_KILL},
    "day": {"time_in_force": TimeInForce.MARKET_HOURS},
}
SETTINGS: dict[str, tuple[str, Callable[[str], object]]] = {
    "for": ("lifetime_ns", lambda text: round(read_seconds(text) * SECOND_NS)),
    "offset": ("peg_offset", _read_offset),
    "min": ("min_shares", read_count),
    "floor": ("max_floor", read_count),
    "range": ("floor_range", read_count),
    "discretion": ("discretion", read_price),
    "discretion-peg": ("discretion_peg", lambda text: read_choice(Peg, text)),
    "discretion-offset": ("discretion_offset", _read_offset),
    "self-match": ("self_match", lambda text: read_choice(SelfMatch, text)),
    "self-match-group": ("self_match_group", str),
    "group": ("group", read_count),
    "firm": ("firm", str.upper),
}
VOCABULARY = [*WORDS, *(f"{name}=" for name in SETTINGS)]


def parse_order(text: str) -> Order:
    """Only the form is checked, so that an order can be written for the venue to reject."""
    words = text.replace("@", " ").split()
    if len(words) < 3 or words[0].lower() not in SIDES:
        raise InputError("an order starts with its side, size and symbol, as in: buy 100 XYZ 10.25")
    side, shares, symbol = SIDES[words[0].lower()], read_count(words[1]), words[2].upper()
    rest = [word for word in words[3:] if word.lower() != "at"]
    limit = read_price(rest.pop(0)) if rest and rest[0][0] in "0123456789.$-" else NO_PRICE
    settings = _read_settings(rest)
    is_market = "market" in map(str.lower, rest)
    if is_market == (limit != NO_PRICE or "peg" in settings):
        raise InputError("give the order a price or a peg, or else the word market")
    firm = settings.pop("firm", "")
    return Order(side, shares, symbol, limit, Terms(**settings), firm)


def _read_settings(words: list[str]) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    set_by: dict[str, str] = {}
    for word in words:
        for name, value in _meaning(word).items():
            if settings.setdefault(name, value) != value:
                raise InputError(f"{set_by[name]} and {word} contradict each other")
            set_by[name] = word
    return settings


def _meaning(word: str) -> dict[str, Any]:
    name, equals, value = word.partition("=")
    name = name.lower()
    if not equals and name in WORDS:
        return WORDS[name]
    if not equals or name not in SETTINGS:
        raise unknown_word(word, VOCABULARY, "a word of an order")
    field, read = SETTINGS[name]
    return {field: read(value)} | ({"time_in_force": TimeInForce.TIMED} if name == "for" else {})


def parse_change(words: list[str]) -> tuple[int | None, int | None]:
    """The shares and limit of a replace, from `shares=200 price=10.30` or either alone."""
    change = dict(word.lower().partition("=")[::2] for word in words)
    if not change or len(change) < len(words) or not set(change) <= {"shares", "price"}:
        raise InputError("say what changes, as in: shares=200 price=10.30")
    shares, price = change.get("shares"), change.get("price")
    return (
        None if shares is None else read_count(shares),
        None if price is None else read_price(price),
    )
