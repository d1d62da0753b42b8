"""Numbers, prices and times as FIX writes them."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta
from typing import Final

from librt.strings import BytesWriter
from mypy_extensions import i64

from ...engine.terms import DOLLAR, SECOND_NS

INVALID: Final = -(1 << 61)  # below every value that can be read
MAX_DIGITS: Final = 12
PRICE_PLACES: Final = 4

_EPOCH: Final = datetime(1970, 1, 1, tzinfo=UTC)
_SECONDS_WIDTH: Final = 17  # 20240102-09:30:00
_ZERO: Final = 48
_POINT: Final = 46
_MINUS: Final = 45
_SOH: Final = 1
_CENTS: Final = [b".%02d" % cents for cents in range(100)]
_FIRST_DIGITS: Final = [b"%d" % number for number in range(1000)]
_THREE_DIGITS: Final = [b"%03d" % number for number in range(1000)]


def read_decimal(text: bytes, places: i64) -> i64:
    """The value in units of its last permitted place, or INVALID. Further zeros do no harm."""
    return decimal_at(text, 0, len(text), places)


def decimal_at(text: bytes, start: i64, end: i64, places: i64) -> i64:
    """The same for `text[start:end]`."""
    negative = start < end and text[start] == _MINUS
    index = start + i64(negative)
    value: i64 = 0
    whole_digits: i64 = 0
    has_digits = past_point = False
    while index < end:
        digit = i64(text[index]) - _ZERO
        index += 1
        if digit == _POINT - _ZERO and not past_point:
            past_point = True
            continue
        if digit < 0 or digit > 9:
            return INVALID
        has_digits = True
        if not past_point:
            value = value * 10 + digit
            whole_digits += i64(value != 0)
            if whole_digits > MAX_DIGITS:
                return INVALID
        elif places:
            value = value * 10 + digit
            places -= 1
        elif digit:
            return INVALID
    while places:
        value *= 10
        places -= 1
    if not has_digits:
        return INVALID
    return -value if negative else value


def read_number(text: bytes) -> i64:
    """A whole number such as `100` or `0100.00`, or INVALID."""
    return read_decimal(text, 0)


def read_price(text: bytes) -> i64:
    return read_decimal(text, PRICE_PLACES)


def price_text(price: int) -> bytes:
    """A price that is not negative, in two decimals or as many as it needs."""
    out = BytesWriter()
    _write_price(out, price)
    return out.getvalue()


def average_text(value: int, shares: int) -> bytes:
    """The average price, rounded to six decimals."""
    if shares == 0:
        return b"0"
    if value % shares == 0:
        return price_text(value // shares)
    millionths = (value * 200 + shares) // (2 * shares)
    return b"%d.%06d" % (millionths // 1_000_000, millionths % 1_000_000)


class Fields:
    """Writes a run of fields in place, which makes no object for each. A `tag` is like `38=`."""

    def __init__(self) -> None:
        self._out: Final = BytesWriter()

    def begin(self, fields: bytes) -> Fields:
        self._out.truncate(0)
        self._out.write(fields)
        return self

    def add(self, fields: bytes) -> Fields:
        self._out.write(fields)
        return self

    def text(self, tag: bytes, value: bytes) -> Fields:
        self._out.write(tag)
        self._out.write(value)
        self._out.append(_SOH)
        return self

    def number(self, tag: bytes, value: int) -> Fields:
        self._out.write(tag)
        _write_number(self._out, value)
        self._out.append(_SOH)
        return self

    def price(self, tag: bytes, price: int) -> Fields:
        self._out.write(tag)
        _write_price(self._out, price)
        self._out.append(_SOH)
        return self

    def written(self) -> bytes:
        return self._out.getvalue()


def _write_number(out: BytesWriter, value: int) -> None:
    if 0 <= value < 1000:
        out.write(_FIRST_DIGITS[value])
    elif 0 <= value < 1 << 60:
        _write_number(out, value // 1000)
        out.write(_THREE_DIGITS[value % 1000])
    else:
        out.write(b"%d" % value)


def _write_price(out: BytesWriter, price: int) -> None:
    _write_number(out, price // DOLLAR)
    fraction = price % DOLLAR
    out.write(_CENTS[fraction // 100])
    if fraction % 100 != 0:
        out.append(_ZERO + fraction // 10 % 10)
        if fraction % 10 != 0:
            out.append(_ZERO + fraction % 10)


class Timestamps:
    """Reads and writes UTC timestamps, consulting the calendar once for each new second."""

    def __init__(self) -> None:
        self._read_text = b""
        self._read_ns = INVALID
        self._written_ms = -1
        self._written = b""

    def read(self, text: bytes) -> int:
        """Unix time in nanoseconds, or INVALID."""
        if len(self._read_text) < _SECONDS_WIDTH or not text.startswith(self._read_text):
            seconds = text[:_SECONDS_WIDTH]
            self._read_text, self._read_ns = seconds, _read_seconds(seconds)
        if len(text) <= _SECONDS_WIDTH or self._read_ns == INVALID:
            return self._read_ns
        if text[_SECONDS_WIDTH] != _POINT:
            return INVALID
        fraction_ps = decimal_at(text, _SECONDS_WIDTH, len(text), 12)
        if fraction_ps == INVALID:
            return INVALID
        return self._read_ns + int(fraction_ps // 1000)

    def write(self, time_ns: int) -> bytes:
        """The time to the millisecond, which is as fine as FIX 4.2 and 4.4 go."""
        time_ms = time_ns // 1_000_000
        if time_ms != self._written_ms:
            if time_ms // 1000 == self._written_ms // 1000:
                seconds = self._written[:_SECONDS_WIDTH]
            else:
                moment = _EPOCH + timedelta(seconds=time_ms // 1000)
                seconds = moment.strftime("%Y%m%d-%H:%M:%S").encode()
            self._written_ms, self._written = time_ms, b"%b.%03d" % (seconds, time_ms % 1000)
        return self._written


def _read_seconds(text: bytes) -> int:
    digits = text[:8] + text[9:11] + text[12:14] + text[15:]
    if len(digits) != 14 or not digits.isdigit() or text[8:15:3] != b"-::":
        return INVALID
    month, day, hour, minute, second = [int(digits[at : at + 2]) for at in range(4, 14, 2)]
    try:
        moment = datetime(int(digits[:4]), month, day, hour, minute, tzinfo=UTC)
    except ValueError:
        return INVALID
    if second > 60 or moment < _EPOCH:  # 60 is a leap second
        return INVALID
    return (int(moment.timestamp()) + second) * SECOND_NS
