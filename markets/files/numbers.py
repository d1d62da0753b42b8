"""Prices and counts as vendors write them, and as R, pandas and spreadsheets write them back."""

import re
from decimal import Decimal
from functools import lru_cache

from ...engine.terms import DOLLAR, MAX_PRICE, NO_PRICE
from ...gateway.errors import InputError
from ...gateway.prices import parse_price

MAX_COUNT = 10**10 - 1
_MISSING = frozenset(("", ".", "na", "nan", "<na>", "n/a", "#n/a", "null", "none", "nat"))
_EXPONENT = re.compile(r"-?\d(?:\.(\d{1,30}))?([eE])([-+]?\d\d?)", re.ASCII)
_PLAIN = re.compile(r"[-+]?(?:\d{1,20}(?:\.\d{0,30})?|\.\d{1,30})", re.ASCII)
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")
_THOUSAND_OR_ONE = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FLOAT_NOISE = Decimal("1e-9")
_FLOAT_DIGITS = 12


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def decimal(text: str) -> Decimal | None:
    """None if it is not a number."""
    plain = text.replace(",", "" if _GROUPED.fullmatch(text) else ".")
    return Decimal(plain) if _PLAIN.fullmatch(plain) or _EXPONENT.fullmatch(plain) else None


def has_lost_digits(text: str) -> bool:
    """A spreadsheet's 1.61E+07 has. R writes 1e+05 only where that is exact, and the shorter."""
    match = _EXPONENT.fullmatch(text)
    if match is None:
        return False
    decimals, power = len(match[1] or ""), int(match[3])
    is_exact = match[2] == "e" and len(text) <= power + 1
    return decimals < min(power, _FLOAT_DIGITS) and not is_exact


def integer(text: str) -> int:
    if text.isascii() and text.isdigit() and len(text) <= 20:
        return int(text)
    value = decimal(text)
    if value is None or value != int(value) or ("." in text and _THOUSAND_OR_ONE.fullmatch(text)):
        raise InputError(f"{text!r} is not a whole number; write it in plain digits")
    if has_lost_digits(text):
        raise InputError(f"{text!r} has lost digits, as in a spreadsheet; use the original file")
    return int(value)


@lru_cache(maxsize=1 << 12)
def count(text: str) -> int:
    value = integer(text)
    if not 0 <= value <= MAX_COUNT:
        raise InputError(f"{text} is not between 0 and {MAX_COUNT:,}")
    return value


@lru_cache(maxsize=1 << 12)
def count_or_zero(text: str) -> int:
    return 0 if is_missing(text) else count(text)


@lru_cache(maxsize=1 << 12)
def traded_shares(text: str) -> tuple[int, float]:
    """The whole shares, and the fraction of one."""
    value = decimal(text)
    if value is None or value == int(value) or not 0 < value < MAX_COUNT:
        return count(text), 0.0
    return int(value), float(value % 1)


def dollars(text: str) -> Decimal:
    number = text.removeprefix("$").strip()
    if "," in number and _THOUSAND_OR_ONE.fullmatch(number):
        raise InputError(f"the comma in {text!r} could mark thousands or decimals; use a point")
    if (value := decimal(number)) is None:
        raise InputError(f"{text!r} is not a price; write it like 10.25")
    return value


@lru_cache(maxsize=1 << 14)
def price(text: str) -> int:
    """In dollars. A blank is no price, and 10.030000000000001 is 10.03."""
    if is_missing(text):
        return NO_PRICE
    value = dollars(text)
    if abs(value) < MAX_PRICE and abs(value - round(value, 4)) < _FLOAT_NOISE:
        value = round(value, 4)
    return parse_price(str(value))


@lru_cache(maxsize=1 << 14)
def traded_price(text: str) -> tuple[int, bool]:
    """The price, and whether it had to be rounded: the tape has six decimals."""
    if is_missing(text):
        raise InputError("it is blank")
    exact = dollars(text) * DOLLAR
    rounded = parse_price(str(Decimal(round(exact)) / DOLLAR))
    return rounded, abs(exact - rounded) > _FLOAT_NOISE * DOLLAR


@lru_cache(maxsize=1 << 14)
def scaled_price(text: str) -> int:
    """Already in 1/10,000 dollar."""
    value = count_or_zero(text)
    if value > MAX_PRICE:
        raise InputError(f"{text} is above the highest price, {MAX_PRICE}")
    return value
