"""What the formats of the consolidated tape share: its codes, and sizes in lots or shares."""

import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache

from ..engine.terms import DOLLAR
from ..gateway.errors import InputError
from .events import NBBO, Quote, Trade
from .files import numbers
from .files.tables import Column
from .reading import Reading
from .rows import rows, table_of

LOT = 100
SHARES_SINCE = date(2025, 11, 3)  # when the SIPs stopped counting quotes in round lots
CONVINCING_SIZES = 50  # this many whole lots in a row are shares, whatever the date
_R_LOGICALS = {"TRUE": "T", "FALSE": "F"}  # what R makes of a column of T or F


@lru_cache(maxsize=256)
def exchange(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_.-]{1,16}", text) or text in ("NA", "nan", "NaN"):
        raise InputError(f"{text!r} is not an exchange's code, such as N")
    return _R_LOGICALS.get(text, text.upper())


@lru_cache(maxsize=256)
def conditions(text: str) -> str:
    """TAQ's letters, as they are or as a list such as ['@', 'I']."""
    letters = (
        re.sub(r"""[][,.'"]| (?=['"])""", "", text) if text[:1] == "[" else text.replace(",", "")
    )
    if text in ("NA", "NaN", "nan", "<NA>", "NULL", "None", "#N/A", "."):
        return ""
    if not re.fullmatch(r"[A-Za-z0-9@ ]{0,8}", letters):
        raise InputError(f"{text!r} is not a list of TAQ's condition letters, such as F I")
    return _R_LOGICALS.get(letters, letters.upper())


def quote_columns(*names: tuple[str, ...]) -> tuple[Column, ...]:
    """From the names of the bid, its size, the ask and its size."""
    parsers = (numbers.price, numbers.count_or_zero) * 2
    return tuple(map(Column, names, parsers))


def read_quotes(reading: Reading) -> Iterator[Quote]:
    """The columns are the time, those of `quote_columns`, and, but for an NBBO, the exchange."""
    units: dict[date | None, int] = {}
    for where, (bid, bid_size, ask, ask_size, *venue) in rows(reading):
        unit = units.get(where[2]) or units.setdefault(where[2], _unit(reading, where[2]))
        if (bid_size and not bid) or (ask_size and not ask):
            reading.notes.add("a side with a size but no price is taken as empty")
        name = venue[0] if venue else NBBO
        yield Quote(*where, name, bid, bid_size * unit, ask, ask_size * unit)


def read_trades(reading: Reading) -> Iterator[Trade]:
    """The columns are the time, exchange, price, shares, conditions and correction."""
    for where, (venue, (price, rounded), (shares, fraction), letters, correction) in rows(reading):
        if rounded:
            reading.notes.add("prices rounded to four decimals")
        yield Trade(*where, venue, price, shares, letters, correction, None, fraction)


def _unit(reading: Reading, day: date | None) -> int:
    in_shares, reason = _in_shares(reading, day)
    reading.notes.add(f"sizes in {'shares' if in_shares else f'lots of {LOT}'}, {reason}")
    return 1 if in_shares else LOT


def _in_shares(reading: Reading, day: date | None) -> tuple[bool, str]:
    if reading.file.sizes:
        return reading.file.sizes == "shares", "as --sizes says"
    table, columns = table_of(reading), reading.file.format.columns[1:5]
    name = table.keys[table.place(columns[1]) or 0]
    if name.endswith(("lots", "shares")):
        return name.endswith("shares"), "as the header says"
    sides = [side for row in table.sample(*columns) for side in (row[:2], row[2:]) if all(side)]
    are_whole_lots = any(size >= 10 for _, size in sides) and all(
        _is_whole_lots(*each) for each in sides
    )
    if day is None or (day < SHARES_SINCE and are_whole_lots and len(sides) >= CONVINCING_SIZES):
        return are_whole_lots, "by their values (see --sizes)"
    doubt = ", though their values suggest otherwise (see --sizes)"
    in_shares = day >= SHARES_SINCE
    return in_shares, "by the date" + (doubt if in_shares != are_whole_lots else "")


def _is_whole_lots(price: int, size: int) -> bool:
    """A lot is 40 shares above $250, 10 above $1,000 and 1 above $10,000, as of months before."""
    tiers = ((0, LOT), (125, 40), (500, 10), (5_000, 1))
    return any(price >= floor * DOLLAR and size % lot == 0 for floor, lot in tiers)
