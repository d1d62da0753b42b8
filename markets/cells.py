"""Times, prices and counts as they stand in market data files."""

import re
from decimal import Decimal
from functools import lru_cache

from ..engine.terms import SECOND_NS
from ..gateway.errors import InputError
from ..gateway.prices import parse_price

DAY_NS = 86_400 * SECOND_NS

_CLOCK = re.compile(r"(?:\d{4}-\d\d-\d\d[ T])?(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?")
_PACKED = re.compile(r"(\d\d?)([0-5]\d)([0-5]\d)(\d{9})")  # Daily TAQ's HHMMSSnnnnnnnnn
_SECONDS = re.compile(r"(\d{1,5})(?:\.(\d*))?")
_EXPONENT = re.compile(r"-?\d\.(\d+)[eE]\+?(\d\d?)")
_WHOLE = re.compile(r"([-+]?\d{1,19})(?:\.0{0,2})?")  # 1.000 could be a thousand


def time_of_day(text: str) -> int:
    """Nanoseconds after midnight."""
    if match := _CLOCK.fullmatch(text) or _PACKED.fullmatch(text):
        hours, minutes, seconds, fraction = match.groups()
        whole_s = int(hours) * 3_600 + int(minutes) * 60 + int(seconds or 0)
        if (time_ns := whole_s * SECOND_NS + _nanoseconds(fraction)) <= DAY_NS:
            return time_ns
    raise InputError(f"{text!r} is not a time of day; write it like 09:30:00.125")


def seconds_of_day(text: str) -> int:
    """The same, from seconds after midnight."""
    if match := _SECONDS.fullmatch(text) or _SECONDS.fullmatch(_without_exponent(text)):
        return int(match[1]) * SECOND_NS + _nanoseconds(match[2])
    raise InputError(f"{text!r} is not seconds after midnight; write it like 34200.125")


def format_time(time_ns: int, decimals: int = 3) -> str:
    seconds, fraction = divmod(time_ns, SECOND_NS)
    clock = f"{seconds // 3_600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{clock}.{fraction:09}"[: 9 + decimals].rstrip(".")


@lru_cache(maxsize=1 << 14)
def price(text: str) -> int:
    """In dollars. A blank is no price."""
    return parse_price(text or None)


@lru_cache(maxsize=1 << 12)
def integer(text: str) -> int:
    if match := _WHOLE.fullmatch(text) or _WHOLE.fullmatch(_without_exponent(text)):
        return int(match[1])
    raise InputError(f"{text!r} is not a whole number; write it in plain digits")


@lru_cache(maxsize=1 << 12)
def count(text: str) -> int:
    value = integer(text)
    if not 0 <= value < 10**10:
        raise InputError(f"{text} is not between 0 and 9,999,999,999")
    return value


def _without_exponent(text: str) -> str:
    """As NumPy and MATLAB write numbers. A spreadsheet's 1.61E+07 has lost digits, so it stays."""
    match = _EXPONENT.fullmatch(text)
    if match is None or len(match[1]) < int(match[2]):
        return text
    return f"{Decimal(text).normalize():f}"


def _nanoseconds(decimals: str | None) -> int:
    return (int((decimals or "")[:10].ljust(10, "0")) + 5) // 10
