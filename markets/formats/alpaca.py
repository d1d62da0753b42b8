"""Alpaca's quotes and trades, under its Python library's names or its API's short ones."""

from functools import lru_cache

from ...gateway.errors import InputError
from .. import tape
from ..events import Kind
from ..files import numbers
from ..files.tables import Column
from ..format import Format

# As TAQ's correction codes, of which 1 has the corrected data and 12 the data that was wrong.
_UPDATES = {"canceled": 8, "incorrect": 12, "corrected": 1}


@lru_cache(maxsize=16)
def _correction(text: str) -> int:
    if numbers.is_missing(text):
        return 0
    if text not in _UPDATES:
        raise InputError(f"{text!r} is not one of {', '.join(_UPDATES)}")
    return _UPDATES[text]


_TIME = Column(("timestamp", "t"))
_QUOTE = tape.quote_columns(
    ("bid_price", "bp"), ("bid_size", "bs"), ("ask_price", "ap"), ("ask_size", "as")
)
_TRADE = (
    Column(("exchange", "x"), tape.exchange),
    Column(("price", "p"), numbers.traded_price),
    Column(("size", "s"), numbers.traded_shares),
    Column(("conditions", "c"), tape.conditions),
    Column(("update", "u"), _correction, 0),
)
_UNITS = "prices in dollars; times in UTC"
FORMATS = [
    Format(
        "Alpaca NBBO quotes",
        Kind.QUOTES,
        tape.read_quotes,
        _UNITS,
        (_TIME, *_QUOTE),
        signs=(Column(("bid_exchange", "bx")), Column(("ask_exchange", "ax"))),
        utc=True,
    ),
    Format(
        "Alpaca trades",
        Kind.TRADES,
        tape.read_trades,
        f"{_UNITS}; sizes in shares",
        (_TIME, *_TRADE),
        signs=(Column(("id", "i")), Column(("tape", "z"))),
        utc=True,
    ),
]
