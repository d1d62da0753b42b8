"""Polygon's (now Massive's) flat files. A quote is the whole NBBO, and codes are numbers."""

import re
from functools import lru_cache

from ...gateway.errors import InputError
from .. import tape
from ..events import Kind
from ..files import numbers
from ..files.tables import Column
from ..format import Format

# Its numbers and TAQ's letters. A condition with no letter is "?", and so is not a regular trade.
_EXCHANGES = dict(enumerate("ABCDEIJKMNPTSLVWXYZHU", 1))
_CONDITIONS = {
    0: "@",
    1: "A",
    2: "W",
    3: "E",
    4: "B",
    5: "G",
    7: "C",
    8: "6",
    9: "X",
    10: "4",
    11: "D",
    12: "T",
    13: "U",
    14: "F",
    15: "M",
    16: "Q",
    17: "O",
    18: "5",
    19: "6",
    20: "N",
    21: "H",
    22: "P",
    23: "K",
    24: "K",
    25: "O",
    27: "1",
    28: "5",
    29: "R",
    30: "L",
    32: "Z",
    33: "Z",
    34: "S",
    36: "Y",
    37: "I",
    38: "9",
    52: "V",
    53: "7",
    # Exemption from Rule 611 and the state of the short sale test are no conditions of sale.
    **dict.fromkeys((41, 57, 58, 59, 60), ""),
}


@lru_cache(maxsize=256)
def _exchange(text: str) -> str:
    number = numbers.count(text)
    return _EXCHANGES.get(number, str(number))


@lru_cache(maxsize=256)
def _conditions(text: str) -> str:
    if numbers.is_missing(text):
        return ""
    if not re.fullmatch(r"[][0-9,. ]{1,60}", text):
        raise InputError(f"{text!r} is not a list of Polygon's condition numbers, such as 12,37")
    codes = re.findall(r"\d+", text.removesuffix(".0"))
    return "".join(_CONDITIONS.get(int(code), "?") for code in codes)


_TIME = Column(("sip_timestamp",))
_QUOTE = tape.quote_columns(("bid_price",), ("bid_size",), ("ask_price",), ("ask_size",))
_TRADE = (
    Column(("exchange",), _exchange),
    Column(("price",), numbers.traded_price),
    Column(("size",), numbers.traded_shares),
    Column(("conditions",), _conditions),
    Column(("correction",), numbers.count_or_zero, 0),
)
_UNITS = "prices in dollars; times the SIP's, in UTC"
FORMATS = [
    Format(
        "Polygon NBBO quotes", Kind.QUOTES, tape.read_quotes, _UNITS, (_TIME, *_QUOTE), utc=True
    ),
    Format(
        "Polygon trades",
        Kind.TRADES,
        tape.read_trades,
        f"{_UNITS}; sizes in shares",
        (_TIME, *_TRADE),
        utc=True,
    ),
]
