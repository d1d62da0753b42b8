"""Dates and times in all their spellings, brought to US Eastern."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from ...engine.terms import SECOND_NS
from ...gateway.errors import InputError
from .numbers import decimal, has_lost_digits

DAY_NS = 86_400 * SECOND_NS
FIRST_YEAR, LAST_YEAR = 1990, 2100

Moment = tuple[date | None, int]

_EASTERN = ZoneInfo("America/New_York")
_EPOCH = date(1970, 1, 1)
_STAMP = re.compile(
    r"(?:(.{6,20}?)[ T:]??)??(?<!\d)(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?"
    r"(?: ?([AP])M)? ?(Z|UTC|GMT|E[SD]?T|[-+]\d\d(?::?\d\d)?)?",
    re.ASCII | re.IGNORECASE,
)
_USUAL = re.compile(
    r"((?:\d{4}-\d\d-\d\d[ T])?(?:[01]?\d|2[0-3]):[0-5]\d:[0-5]\d)\.(\d{1,9})(Z|\+00:00|)", re.ASCII
)
_PLAIN = re.compile(r"(\d{1,8})(?:\.(\d{1,9}))?", re.ASCII)
_PACKED = re.compile(r"(\d\d?)([0-5]\d)([0-5]\d)(\d{9})", re.ASCII)  # Daily TAQ's HHMMSSnnnnnnnnn
_EPOCH_UNITS_NS = {10: SECOND_NS, 13: 1_000_000, 16: 1_000, 19: 1}  # by the number of digits
_FEWEST_EPOCH_DIGITS = 8
_DATES = ("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d.%m.%y", "%d%b%Y", "%d-%b-%Y")
_MORE_DATES = ("%d-%b-%y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y")
_EITHER_WAY = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{4}|\d\d)")


class Clock:
    """Reads one file's times. `notes` has what it had to assume."""

    def __init__(self, utc: bool = False, likely: date | None = None) -> None:
        self.notes: set[str] = set()
        self.is_utc = utc  # unless a time has a zone of its own
        self._likely = likely
        self._day_first: bool | None = None
        self._second = lru_cache(maxsize=16)(self._stamp)
        self.date = lru_cache(maxsize=256)(self._date)

    def moment(self, text: str) -> Moment:
        if ":" not in text:
            return self._numeric(text)
        if match := _USUAL.fullmatch(text):  # its second is seldom a new one
            day, second_ns = self._second(match[1] + match[3])
            return day, second_ns + int(match[2].ljust(9, "0"))
        return self._stamp(text)

    def _stamp(self, text: str) -> Moment:
        match = _STAMP.fullmatch(text.removeprefix("0 days "))
        if match is None:
            raise _not_a_time(text)
        day_text, hours, minutes, seconds, fraction, half, zone = match.groups()
        hour = int(hours)
        if half and hour <= 12:
            hour = hour % 12 + (12 if half in "Pp" else 0)
        time_ns = (hour * 3_600 + int(minutes) * 60 + int(seconds or 0)) * SECOND_NS
        time_ns += _nanoseconds(fraction)
        if time_ns > DAY_NS:
            raise _not_a_time(text)
        day = self.date(day_text.strip()) if day_text else None
        if zone[0] in "Ee" if zone else not self.is_utc:
            return day, time_ns
        if day is None:
            raise InputError(f"{text!r} needs a date, to be brought to US Eastern time")
        self.notes.add("times brought from their stated zone" if zone else "times taken as UTC")
        return _eastern((day - _EPOCH).days * DAY_NS + time_ns - _offset_ns(zone))

    def _numeric(self, text: str) -> Moment:
        digits = text
        if not (text.isascii() and text.isdigit()):
            value = decimal(text)
            if value is None or value < 0:
                raise _not_a_time(text)
            if "e" in text.lower():
                if has_lost_digits(text) or len(text.lower().partition("e")[0]) < (
                    _FEWEST_EPOCH_DIGITS if value > 10**15 else 0
                ):
                    raise InputError(
                        f"{text!r} has lost digits, as in a spreadsheet; use the original file"
                    )
                self.notes.add("times have been through floating point, and lost their last digits")
            digits = str(int(value))
            if len(digits) in _EPOCH_UNITS_NS:
                digits = str(int(value * _EPOCH_UNITS_NS[len(digits)]))
        if (unit_ns := _EPOCH_UNITS_NS.get(len(digits))) and digits[0] in "12":
            self.notes.add("times brought from Unix time")
            return _eastern(int(digits) * unit_ns)
        if (match := _PACKED.fullmatch(digits)) and int(match[1]) < 24:
            hours, minutes, seconds, fraction = map(int, match.groups())
            return None, (hours * 3_600 + minutes * 60 + seconds) * SECOND_NS + fraction
        raise _not_a_time(text)

    def _date(self, text: str) -> date:
        plain = re.sub(r"(?:\.0+|[ T]00:00(?::00(?:\.0+)?)?Z?)$", "", text)
        if match := _EITHER_WAY.fullmatch(plain):
            return self._either_way(text, *map(int, match.groups()))
        if day := _parsed(plain, ("%Y%m%d",) if len(plain) == 8 else (), _DATES, _MORE_DATES):
            return day
        raise InputError(f"{text!r} is not a date; write it like 2024-03-01")

    def _either_way(self, text: str, first: int, second: int, year: int) -> date:
        """The first such date settles the order for the whole file."""
        year += 0 if year > 99 else 1900 if year >= FIRST_YEAR % 100 else 2000
        us, other = (
            _parsed(f"{year}-{first}-{second}", (form,)) for form in ("%Y-%m-%d", "%Y-%d-%m")
        )
        if self._day_first is None and us != other:
            self._day_first = us is None or (other is not None and other == self._likely)
            if us and other and self._likely not in (us, other):
                self.notes.add(f"{text} taken as month first (if it is not, give --date {other})")
        if day := other if self._day_first else us:
            return day
        raise InputError(f"{text!r} is not a date in the order of those before; write 2024-03-01")


def time_of_day(text: str) -> int:
    """Nanoseconds after midnight."""
    return Clock().moment(text)[1]


def after_midnight(text: str, unit_ns: int) -> int:
    time_ns = -1
    if match := _PLAIN.fullmatch(text):
        time_ns = int(match[1] + (match[2] or "").ljust(9, "0")) * unit_ns // SECOND_NS
    elif (value := decimal(text)) is not None and not has_lost_digits(text):
        time_ns = (int(value * unit_ns * 10) + 5) // 10
    if not 0 <= time_ns <= DAY_NS:
        unit = "seconds" if unit_ns == SECOND_NS else "milliseconds"
        raise InputError(f"{text!r} is not a number of {unit} after midnight")
    return time_ns


def format_time(time_ns: int, decimals: int = 3) -> str:
    seconds, fraction = divmod(time_ns, SECOND_NS)
    clock = f"{seconds // 3_600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{clock}.{fraction:09}"[: 9 + decimals].rstrip(".")


def date_in_name(name: str) -> date | None:
    """Nasdaq's own files are 01302019.NASDAQ_ITCH50 and S013019-v50.txt."""
    if match := re.match(r"S(\d{6})-v", name):
        return _parsed(match[1], ("%m%d%y",))
    found = re.findall(r"(?<!\d)(\d{4}-\d\d-\d\d|\d{8})(?!\d)", name)
    days = {_parsed(each.replace("-", ""), ("%Y%m%d", "%m%d%Y")) for each in found} - {None}
    return days.pop() if len(days) == 1 else None


def _parsed(text: str, *forms: tuple[str, ...]) -> date | None:
    for form in sum(forms, ()):
        with suppress(ValueError):
            if FIRST_YEAR <= (day := datetime.strptime(text, form).date()).year <= LAST_YEAR:
                return day
    return None


def _eastern(unix_ns: int) -> Moment:
    hour, rest_ns = divmod(unix_ns, 3_600 * SECOND_NS)
    day, hour_ns = _eastern_hour(hour)
    return day, hour_ns + rest_ns


@lru_cache(maxsize=256)
def _eastern_hour(hour: int) -> Moment:
    local = datetime.fromtimestamp(hour * 3_600, _EASTERN)
    return local.date(), local.hour * 3_600 * SECOND_NS


@lru_cache(maxsize=64)
def _offset_ns(zone: str | None) -> int:
    if not zone or zone[0] not in "+-":
        return 0
    offset = timedelta(hours=int(zone[1:3]), minutes=int(zone[3:].lstrip(":") or 0))
    return int(offset.total_seconds()) * SECOND_NS * (-1 if zone[0] == "-" else 1)


def _nanoseconds(decimals: str | None) -> int:
    return (int((decimals or "")[:10].ljust(10, "0")) + 5) // 10


def _not_a_time(text: str) -> InputError:
    if re.fullmatch(r"\d\d:\d\d\.\d", text):
        return InputError(f"{text!r} has lost its hour, as in a spreadsheet; use the original file")
    return InputError(f"{text!r} is not a time of day; write it like 09:30:00.125")
