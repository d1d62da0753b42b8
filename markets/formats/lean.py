"""QuantConnect Lean's equity ticks. They have no header, and a quote is one side of the NBBO."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial

from ...engine.terms import NO_PRICE
from ...gateway.errors import InputError
from .. import tape
from ..events import NBBO, Kind, Quote, Trade
from ..files import numbers
from ..files.sheets import Cells
from ..files.tables import Column, is_number
from ..format import Format
from ..reading import Reading
from ..rows import rows

# TAQ's letter for each bit, from the lowest. Exemption from Rule 611 is no condition of sale.
_LETTERS = "@CNRYFO654TL1TUSAB?DWXHKMPQ?E ?I"
_SUSPICIOUS = "marked suspicious"


@lru_cache(maxsize=256)
def _conditions(text: str) -> str:
    if not re.fullmatch(r"[0-9A-Fa-f]{0,8}", digits := text.removesuffix(".0")):
        digits = str(numbers.count(text))  # R reads the hex digits as a number, and writes 2e+07
    mask = int(digits or "0", 16)
    return "".join(letter for bit, letter in enumerate(_LETTERS) if mask >> bit & 1).replace(
        " ", ""
    )


def _flag(text: str) -> bool:
    if text not in ("0", "1", "0.0", "1.0"):
        raise InputError(f"{text!r} is neither 0 nor 1")
    return text[0] == "1"


def _read_quotes(reading: Reading) -> Iterator[Quote]:
    """A bid and the ask that follows at its time are one change, lest the NBBO seem to cross."""
    latest: dict[str, tuple[int, int, int, int]] = {}
    held: Quote | None = None
    for where, (bid, bid_shares, ask, ask_shares, _, _, suspicious) in rows(reading):
        if suspicious or not (bid or ask):
            reading.drop(_SUSPICIOUS if suspicious else "with neither side")
            continue
        if held and not bid and (held.symbol, held.date, held.time_ns) == where[1:]:
            reading.joined += 1
        elif held:
            yield held
        old = latest.get(where[1], (NO_PRICE, 0, NO_PRICE, 0))
        bid_side = (bid, bid_shares) if bid else old[:2]
        ask_side = (ask, ask_shares) if ask else old[2:]
        latest[where[1]] = sides = (*bid_side, *ask_side)
        held = Quote(*where, NBBO, *sides)
        if ask:
            yield held
            held = None
    if held:
        yield held


def _read_trades(reading: Reading) -> Iterator[Trade]:
    for where, (price, (shares, fraction), venue, conditions, suspicious) in rows(reading):
        if suspicious:
            reading.drop(_SUSPICIOUS)
        else:
            yield Trade(*where, venue, price, shares, conditions, fraction=fraction)


def _fits(cells: Cells, numeric: int) -> bool:
    return (
        len(cells) == numeric + 3
        and all(map(is_number, cells[:numeric]))
        and cells[numeric].isalpha()
    )


_TIME = Column(("time",))
_LAST = (
    Column(("exchange",), tape.exchange),
    Column(("conditions",), _conditions),
    Column(("suspicious",), _flag),
)
_QUOTE = (
    Column(("bid",), numbers.scaled_price),
    Column(("bid_shares", "bid_size"), numbers.count_or_zero),
    Column(("ask",), numbers.scaled_price),
    Column(("ask_shares", "ask_size"), numbers.count_or_zero),
)
_TRADE = (
    Column(("price",), numbers.scaled_price),
    Column(("shares", "size", "volume", "quantity"), numbers.traded_shares),
)
_UNITS = "prices in 1/10,000 dollar; sizes in shares; times US Eastern"
FORMATS = [
    Format(
        "Lean NBBO quotes",
        Kind.QUOTES,
        _read_quotes,
        _UNITS,
        (_TIME, *_QUOTE, *_LAST),
        fits=partial(_fits, numeric=5),
        time_unit_ns=1_000_000,
    ),
    Format(
        "Lean trades",
        Kind.TRADES,
        _read_trades,
        _UNITS,
        (_TIME, *_TRADE, *_LAST),
        fits=partial(_fits, numeric=3),
        time_unit_ns=1_000_000,
    ),
]
