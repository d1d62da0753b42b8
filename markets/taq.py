"""TAQ-style files: each exchange's best bid and offer, and consolidated trades."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..gateway.errors import InputError
from . import cells
from .tables import Column, read_table

LOT = 100


class QuoteRow(NamedTuple):
    line: int
    time_ns: int
    symbol: str  # blank if the file has no such column
    exchange: str
    bid: int
    bid_shares: int
    ask: int
    ask_shares: int


class TradeRow(NamedTuple):
    line: int
    time_ns: int
    symbol: str
    exchange: str
    price: int
    shares: int
    conditions: str
    correction: int


@lru_cache(maxsize=256)
def _exchange(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_.-]{1,16}", text):
        raise InputError(f"{text!r} is not an exchange's code, such as N")
    return text.upper()


def _symbol(text: str) -> str:
    if not text:
        raise InputError("it is blank")
    return text.upper()


def _lots(text: str) -> int:
    return cells.count(text or "0") * LOT


def _trade_price(text: str) -> int:
    if not text:
        raise InputError("it is blank")
    return cells.price(text)


@lru_cache(maxsize=256)
def _conditions(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9@ ]{0,8}", text):
        raise InputError(f"{text!r} is not a list of TAQ's condition letters, such as F I")
    return text.upper()


_FIRST = (
    Column(("time", "time_m", "dt", "timestamp"), cells.time_of_day),
    Column(("symbol", "sym_root", "ticker"), _symbol, ""),
    Column(("exchange", "ex", "venue"), _exchange),
)
_QUOTE = (
    *_FIRST,
    Column(("bid", "bid_price"), cells.price),
    Column(("bid_lots", "bid_size", "bidsiz"), _lots),
    Column(("ask", "ask_price", "offer", "offer_price", "ofr"), cells.price),
    Column(("ask_lots", "ask_size", "asksiz", "offer_size", "ofrsiz"), _lots),
)
_TRADE = (
    *_FIRST,
    Column(("price", "trade_price"), _trade_price),
    Column(("shares", "size", "trade_volume", "volume"), cells.count),
    Column(("conditions", "sale_condition", "tr_scond", "cond"), _conditions),
    Column(("correction", "trade_correction_indicator", "tr_corr", "corr"), cells.count, 0),
)


def read_quotes(path: Path) -> Iterator[QuoteRow]:
    return (QuoteRow(line, *values) for line, values in read_table(path, _QUOTE))


def read_trades(path: Path) -> Iterator[TradeRow]:
    return (TradeRow(line, *values) for line, values in read_table(path, _TRADE))


def symbol_in_name(path: Path) -> str | None:
    """XYZ, of XYZ_2018-01-02_quotes.csv.gz or XYZ.csv."""
    match = re.match(r"([A-Z][A-Z0-9]*(?:\.[A-Z])?)[_. -]", path.name)
    return match[1] if match else None
