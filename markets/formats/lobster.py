"""LOBSTER: Nasdaq's order-level messages, and the book after each. Neither file has a header."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import count, takewhile

from ...engine.terms import MAX_PRICE, MAX_SHARES, NO_PRICE, SECOND_NS
from ...gateway.errors import InputError
from ..events import Add, Cancel, Depth, Event, Execute, Halt, HiddenTrade, Kind, Level, Trade
from ..files import numbers
from ..files.sheets import Cells
from ..files.stored import Stored
from ..files.tables import Column, is_number
from ..files.times import Moment
from ..format import Format
from ..reading import Reading
from ..rows import NO_TIME, rows, table_of

NASDAQ = "Q"
MAX_LEVELS = 200
ADD, REDUCE, DELETE, EXECUTE, EXECUTE_HIDDEN, CROSS, HALT = range(1, 8)
_RESUMED = 1  # as a halt's price. -1 is halted, and 0 is quoting only


def extent(stored: Stored) -> tuple[str, int] | None:
    """The span of time and the number of levels, if the file has kept its name."""
    match = re.search(r"(\d+_\d+)?_(?:message|orderbook)_(\d{1,4})\.", stored.names[0])
    return (match[1] or "", int(match[2])) if match else None


@lru_cache(maxsize=16)
def _type(text: str) -> int:
    if not ADD <= (number := numbers.integer(text)) <= HALT:
        raise InputError(f"{text} is not 1 to 7; is this a LOBSTER message file?")
    return number


@lru_cache(maxsize=16)
def _buy(text: str) -> bool:
    if (side := numbers.integer(text)) not in (1, -1):
        raise InputError(f"{text} is neither 1 (buy) nor -1 (sell)")
    return side == 1


@lru_cache(maxsize=1 << 14)
def _level_price(text: str) -> int:
    price = NO_PRICE if numbers.is_missing(text) else numbers.integer(text)
    return price if 0 < price <= MAX_PRICE else NO_PRICE  # an empty level has +/-9999999999


def _read_messages(reading: Reading) -> Iterator[Event]:
    latest: Moment = None, 0
    for where, (kind, order_id, shares, price, buy) in rows(reading):
        if where[2] == latest[0] and where[3] < latest[1]:
            cause = "time goes back; give one day's messages in their order"
            raise reading.file.fault(where[0], cause)
        latest = where[2:]
        if kind < CROSS and not (0 < price <= MAX_PRICE and 0 < shares <= MAX_SHARES):
            raise reading.file.fault(where[0], "the price or the size is out of range")
        if kind == ADD:
            yield Add(*where, order_id, buy, shares, price)
        elif kind in (REDUCE, DELETE):
            yield Cancel(*where, order_id, shares if kind == REDUCE else 0)
        elif kind == EXECUTE:
            yield Execute(*where, order_id, shares, price, buy)
        elif kind == EXECUTE_HIDDEN:
            yield HiddenTrade(*where, shares, price, buy)
        elif kind == CROSS:
            yield Trade(*where, NASDAQ, price, shares, "X")
        else:
            yield Halt(*where, price != _RESUMED)


def _level(number: int) -> list[Column]:
    columns = []
    for side in ("ask", "bid"):
        first = number == 1
        prices = (f"{side}_price_{number}", *[f"{side}_price"] * first)
        sizes = (f"{side}_size_{number}", *[f"{side}_shares", f"{side}_size"] * first)
        optional = None if first else 0
        columns += [
            Column(prices, _level_price, optional),
            Column(sizes, numbers.count_or_zero, optional),
        ]
    return columns


def _read_book(reading: Reading) -> Iterator[Depth]:
    table = table_of(reading)
    levels = takewhile(lambda level: table.place(level[0]) is not None, map(_level, count(1)))
    for where, values in rows(reading, [NO_TIME, *(each for level in levels for each in level)]):
        sides = list(map(Level, values[::2], values[1::2]))
        yield Depth.of(where, NASDAQ, sides[1::2], sides[::2])


def _is_message(cells: Cells) -> bool:
    """A seventh column names the market maker. One bad cell must not make the row a title."""
    return (
        len(cells) in (6, 7)
        and sum(map(is_number, cells[:6])) >= 5
        and is_number(cells[3])
        and ":" not in cells[0]
    )


def _is_book(cells: Cells) -> bool:
    return len(cells) % 4 == 0 and len(cells) > 0 and all(map(is_number, cells[1:]))


_MESSAGE = (
    Column(("time", "seconds")),
    Column(("type", "event_type", "event"), _type),
    Column(("order_id", "id"), numbers.integer),
    Column(("shares", "size"), numbers.count),
    Column(("price",), numbers.integer),
    Column(("side", "direction"), _buy),
)
_UNITS = "prices in 1/10,000 dollar; sizes in shares"
MESSAGES = Format(
    "LOBSTER messages",
    Kind.ORDERS,
    _read_messages,
    f"{_UNITS}; times US Eastern",
    _MESSAGE,
    fits=_is_message,
    time_unit_ns=SECOND_NS,
)
_BOOK = (NO_TIME, *(each for number in range(1, MAX_LEVELS + 1) for each in _level(number)))
FORMATS = [
    MESSAGES,
    Format("LOBSTER book", Kind.BOOK, _read_book, _UNITS, _BOOK, fits=_is_book, last_resort=True),
]
