"""One security has many spellings: BRK B, BRK/B and BRK.B, or BAC PRL, BACpL and BAC-L."""

import re
from collections.abc import Iterable

from ...gateway.text_files import printable
from .numbers import is_missing

NAMED_AT_MOST = 5
_VALID = re.compile(r"[A-Z0-9][A-Z0-9.+=^#*~$_:@!%-]{0,23}")
_POLYGON = re.compile(r"([A-Z]+)([prw])([A-Z]?)")
_POLYGON_SUFFIXES = {"p": "PR", "r": "RT", "w": "WI"}
_NASDAQ_SUFFIXES = str.maketrans({"-": ".PR", "+": ".WS", "=": ".U", "^": ".RT", "#": ".WI"})
_NOT_SYMBOLS = re.compile(r"QUOTES?|TRADES?|TAQ|NBBO|WRDS|SPLITS|EQY|ITCH\d*|LOBSTER|XNAS|S\d{6}")


def spelt(root: str, suffix: str = "") -> str:
    """In capitals, with a point before the suffix."""
    root, suffix = root.strip(), suffix.strip()
    if (match := _POLYGON.fullmatch(root)) and (match[3] or len(match[1]) > 1):
        root = f"{match[1]}.{_POLYGON_SUFFIXES[match[2]]}{match[3]}"
    whole = root if is_missing(suffix) else f"{root}.{suffix}"
    return re.sub(r"[ ./]+", ".", whole.upper())


def identity(symbol: str) -> str:
    """Equal for all spellings of one security."""
    root, _, suffix = spelt(symbol).translate(_NASDAQ_SUFFIXES).partition(".")
    return f"{root} {suffix.replace('.', '')}".strip()


def is_valid(symbol: str) -> bool:
    return _VALID.fullmatch(symbol) is not None


def symbol_in_name(name: str) -> str:
    """XYZ, of XYZ_2018-01-02_quotes.csv.gz, XYZ.csv or Lean's 20131007_xyz_Quote_Tick.csv."""
    if match := re.match(r"(?i)\d{8}_([a-z][a-z0-9.]*)_(?:quote|trade)_tick", name):
        return match[1].upper()
    match = re.match(r"([A-Z][A-Z0-9]*(?:\.[A-Z])?)[_. -]", name)
    return match[1] if match and not _NOT_SYMBOLS.fullmatch(match[1]) else ""


def some(names: Iterable[object], longest: int = 40) -> str:
    """The first few in order, fit for a terminal."""
    ordered = sorted(map(str, names))
    more = len(ordered) - NAMED_AT_MOST
    listed = ", ".join(printable(name[:longest]) for name in ordered[:NAMED_AT_MOST])
    return f"{listed} and {more:,} more" if more > 0 else listed
