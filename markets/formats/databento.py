"""Databento's MBO, MBP-1, TBBO, MBP-10 and trades, as CSV or DBN."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from ...engine.terms import NO_PRICE
from ...gateway.errors import InputError
from .. import events
from ..events import Event, Kind, Level
from ..files import numbers
from ..files.tables import Column
from ..format import Format
from ..reading import Reading
from ..rows import Where, rows, table_of

MAX_UNSETTLED_FILLS = 10_000
_UNDEFINED = 9 * 10**18  # from here up: 2**63 - 1, perhaps after a float has rounded it
_FIXED_POINT = 10**6  # no price in dollars is so high
_SNAPSHOT = 32  # a flag: the row restates an order, and has the order's own time
_SIDES = {"B": True, "A": False, "N": None}
# Each of TAQ's letters, and the IDs of the publishers of that exchange's data.
_PUBLISHERS = {
    "A": [11],
    "B": [3, 86, 88],
    "C": [10, 13, 14, 40, 49, 91],
    "H": [16, 42, 51],
    "J": [7],
    "K": [8],
    "M": [12, 39, 48],
    "N": [9, 44, 45, 53, 92],
    "P": [43],
    "Q": [2, 46, 47, 52, 81],
    "U": [15],
    "V": [38, 41, 50],
    "X": [4, 87, 89],
    "Y": [6],
    "Z": [5],
    events.OFF_EXCHANGE: [17, 18, 19, 54, 55, 56, 82, 83],
}


@lru_cache(maxsize=1 << 14)
def _dollars(text: str, scale: int = 1) -> int:
    value = Decimal(0) if numbers.is_missing(text) else numbers.dollars(text)
    if value >= _UNDEFINED:
        return NO_PRICE
    if scale > 1 and numbers.has_lost_digits(text):
        numbers.integer(text)  # which refuses it
    return numbers.traded_price(f"{value / scale:f}")[0]


def _side(text: str) -> bool | None:
    if text not in _SIDES:
        raise InputError(f"{text!r} is not B, A or N")
    return _SIDES[text]


def _action(text: str) -> str:
    if text not in ("A", "C", "M", "R", "T", "F", "N", "TRUE"):  # R reads a column of T as TRUE
        raise InputError(f"{text!r} is not one of A, C, M, R, T, F and N")
    return text[0]


@lru_cache(maxsize=256)
def _venue(text: str) -> str:
    number = numbers.count(text)
    return next((each for each, ids in _PUBLISHERS.items() if number in ids), f"DB{number}")


def _columns(levels: int | None, price: Callable[[str], int] = _dollars) -> list[Column]:
    """With no levels, those of MBO."""
    columns = [
        Column(("ts_event",)),
        Column(("instrument_id",), numbers.count, 0),
        Column(("publisher_id",), _venue, "DB"),
        Column(("action",), _action),
        Column(("side",), _side),
        Column(("price",), price),
        Column(("size",), numbers.count_or_zero),
    ]
    if levels is None:
        return [
            *columns,
            Column(("order_id",), numbers.integer),
            Column(("flags",), numbers.count, 0),
            Column(("ts_recv",), str, ""),
        ]
    for name in (f"{side}_%s_{n:02}" for n in range(levels) for side in ("bid", "ask")):
        columns += [Column((name % "px",), price), Column((name % "sz",), numbers.count_or_zero)]
    return columns


def _rows(reading: Reading, levels: int | None) -> Iterator[tuple[Where, list[Any]]]:
    """From the publisher on. Prices are in dollars or billionths, as the download was asked for."""
    sample = table_of(reading).sample(Column(("price",), numbers.dollars))
    is_fixed = any(value >= _FIXED_POINT for (value,) in sample)
    reading.notes.add(f"prices in {'billionths of a dollar' if is_fixed else 'dollars'}")
    price = partial(_dollars, scale=10**9) if is_fixed else _dollars
    instruments: dict[date | None, int] = {}
    is_named = reading.file.names_symbols
    for where, (instrument, *values) in rows(reading, _columns(levels, price)):
        if not is_named and instruments.setdefault(where[2], instrument) != instrument:
            cause = "a second instrument, but no symbol column; download it with map_symbols"
            raise reading.file.fault(where[0], cause)
        yield where, values


def _read_orders(reading: Reading) -> Iterator[Event]:
    """An execution is three rows: the trade, the order's fill, and a cancel of those shares."""
    trade: events.HiddenTrade | None = None  # until the next row shows whether an order filled
    filled: dict[tuple[str, int], int] = {}
    venues: dict[str, str] = {}
    for where, (venue, action, buy, price, shares, order_id, flags, received) in _rows(
        reading, None
    ):
        if venues.setdefault(where[1], venue) != venue:
            raise reading.file.fault(where[0], "a second publisher's book; give one of them")
        if flags & _SNAPSHOT and received:
            where = (*where[:2], *reading.clock.moment(received))
        if trade and action == "F":
            reading.joined += 1
        elif trade:
            yield trade
        trade, key = None, (where[1], order_id)
        if action in "AM" and (buy is None or not price):
            reading.drop("orders with no side or price")
        elif action == "A":
            yield events.Add(*where, order_id, buy, shares, price)
        elif action == "C":
            if left := max(0, shares - filled.pop(key, 0)):
                yield events.Cancel(*where, order_id, left)
            else:
                reading.joined += 1
        elif action == "M":
            filled.pop(key, None)
            yield events.Replace(*where, order_id, order_id, shares, price, buy)
        elif action == "T":
            trade = events.HiddenTrade(*where, shares, price, None if buy is None else not buy)
        elif action == "F":
            filled[key] = filled.get(key, 0) + shares
            if len(filled) > MAX_UNSETTLED_FILLS:
                del filled[next(iter(filled))]
            yield events.Execute(*where, order_id, shares, price, buy)
        elif action == "R":
            yield events.Clear(*where)
        else:
            reading.drop("with no action")
    if trade:
        yield trade


def _read_levels(reading: Reading, levels: int) -> Iterator[Event]:
    """A trade's row has the best quote from just before it, which in TBBO is all that is known."""
    latest: dict[tuple[str, str], list[int]] = {}
    for where, (venue, action, buy, price, shares, *book) in _rows(reading, levels):
        if levels == 1 and action != "T":
            yield events.Quote(*where, venue, *book)
        elif levels == 1 and latest.get((where[1], venue)) != book:
            yield events.Quote(*where[:3], max(0, where[3] - 1), venue, *book)
        latest[where[1], venue] = book
        if action == "T":
            yield events.Trade(*where, venue, price, shares, buy=buy)
        if levels > 1:
            sides = list(map(Level, book[::2], book[1::2]))
            yield events.Depth.of(where, venue, sides[::2], sides[1::2])


def _by_level(name: str, kind: Kind, levels: int, *signs: Column) -> Format:
    read = partial(_read_levels, levels=levels)
    return Format(f"Databento {name}", kind, read, _UNITS, _columns(levels), signs, utc=True)


_UNITS = "sizes in shares; times the exchange's, in UTC"
FORMATS = [
    _by_level("MBP-10", Kind.QUOTES | Kind.TRADES, 10),
    _by_level("MBP-1 or TBBO", Kind.QUOTES | Kind.TRADES, 1),
    _by_level("trades", Kind.TRADES, 0, Column(("depth",))),
    Format("Databento MBO", Kind.ORDERS, _read_orders, _UNITS, _columns(None), utc=True),
]
