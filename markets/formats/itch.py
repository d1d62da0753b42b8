"""TotalView-ITCH 5.0 day files: each message after two bytes that hold its length, or zero."""

from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date
from struct import Struct

from ...engine.terms import NO_PRICE
from ...protocols.itch import layouts
from ..events import Add, Cancel, Event, Execute, Halt, HiddenTrade, Kind, Pulse, Replace, Trade
from ..files.symbols import is_valid, spelt
from ..format import Format
from ..reading import OTHER_SYMBOL, Reading
from ..recorded_book import UNKNOWN_ORDER

CHUNK_BYTES = 1 << 18
VENUE = "ITCH"  # the file does not say whose it is
_LONGEST = 2 + 0xFFFF
_TIME = (1 << 48) - 1  # is read as one number with the tracking number before it
_CROSSES = {b"O": "O", b"C": "6", b"H": "5"}  # TAQ's letters for opening, closing and reopening

_LAYOUTS = [layouts.MESSAGES.layouts.get(bytes([byte])) for byte in range(256)]
_SIZES = [layout.size if layout else 0 for layout in _LAYOUTS]
_A, _F, _D, _U, _E, _X, _C, _P, _Q, _H, _B = b"AFDUEXCPQHB"
_STOCK_AT = {ord("R"): 11, _H: 11, _A: 24, _F: 24, _P: 24, _Q: 19}
_BY_ORDER = frozenset((_D, _U, _E, _X, _C))
_UNUSED = "that are no order, trade or halt"

# Each from the tracking number on. They leave out what no event has, for speed.
_ADD = Struct(">QQcI8sI").unpack_from
_DELETE = Struct(">QQ").unpack_from
_REPLACE = Struct(">QQQII").unpack_from
_SHARES = Struct(">QQI").unpack_from
_EXECUTED_AT = Struct(">QQI8xcI").unpack_from
_CROSS = Struct(">QQ8xI8xc").unpack_from
_ACTION = Struct(">Q8xcx4s").unpack_from


def _is_itch(start: bytes) -> bool:
    """The first two messages must have known types, and lengths to match."""
    at = 0
    for _ in range(2):
        size = _SIZES[start[at + 2]] if len(start) > at + 2 else 0
        if not size or start[at] or start[at + 1] not in (0, size):
            return at > 0 and len(start) <= at + 2
        at += 2 + size
    return True


class _Symbols:
    """A message names its stock by a locate code. In a file with none, the order must tell."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.by_locate: list[str | None] = [""] * 0x10000  # blank until known, None if unwanted
        self.stocks = [b""] * 0x10000
        self._by_stock: dict[bytes, str | None] = {}
        self._by_order: dict[bytes, str | None] = {}

    def find(self, message: bytes, locate: int, number: int) -> str | None:
        kind, order = message[0], message[11:19]
        if kind in _BY_ORDER:
            symbol = self._by_order.get(order, "")
            if kind in (_D, _U):
                self._by_order.pop(order, None)
            if kind == _U and symbol != "":
                self._by_order[message[19:27]] = symbol
            return symbol
        if kind not in _STOCK_AT:
            return ""
        stock = message[_STOCK_AT[kind] :][:8]
        if stock not in self._by_stock:
            name = spelt(stock.decode("ascii", "replace"))
            self._by_stock[stock] = self._reading.choose(name)
            if self._by_stock[stock] is not None and not is_valid(name):
                raise self._reading.file.fault(number, f"{name!r} is not a symbol")
        symbol = self._by_stock[stock]
        if locate:
            self.by_locate[locate], self.stocks[locate] = symbol, stock
        elif kind in (_A, _F):
            self._by_order[order] = symbol
        return symbol


def _read(reading: Reading) -> Iterator[Event]:
    """One flat loop, since a day has hundreds of millions of messages."""
    file, day = reading.file, reading.file.date or reading.day
    if reading.day not in (None, day):
        reading.notes.add(f"its name says that it is of {day}")
        return
    reading.dates.add(day)
    symbols = _Symbols(reading)
    by_locate, stocks = symbols.by_locate, symbols.stocks
    number = others = at = 0
    data = b""

    def count() -> None:
        reading.rows, reading.dropped[OTHER_SYMBOL] = number, others

    with file.stored.open() as stream, ExitStack() as ending:
        ending.callback(count)  # also if the reading is given up half-way
        while True:
            chunk = stream.read(CHUNK_BYTES)
            data, at = data[at:] + chunk, 0
            length = len(data)
            safe = length - (_LONGEST if chunk else 2)
            while at < safe:
                kind, start = data[at + 2], at + 2
                size = _SIZES[kind]
                if data[at + 1] != size or data[at] or not size:
                    stated = data[at] << 8 | data[at + 1]
                    if not (stated or size or kind):  # the mark at the end of a session
                        at += 2
                        continue
                    if 0 < stated < size or not (stated or size) or not chr(kind).isalpha():
                        cause = f"it is not ITCH 5.0: type {chr(kind)!r}, of {stated} bytes"
                        raise file.fault(number + 1, cause)
                    size = stated or size
                number += 1
                at = start + size
                if at > length:
                    raise file.fault(number, "the file ends inside it")
                locate = data[start + 1] << 8 | data[start + 2] if size > 2 else 0
                symbol = by_locate[locate]
                if symbol == "":
                    symbol = symbols.find(data[start:at], locate, number)
                if symbol is None:
                    others += 1
                elif not symbol:
                    reading.drop(UNKNOWN_ORDER if kind in _BY_ORDER else _UNUSED)
                elif kind in (_A, _F):
                    time, order, side, shares, stock, price = _ADD(data, start + 3)
                    if (locate and stock != stocks[locate]) or side not in b"BS":
                        raise file.fault(
                            number, "its side is wrong, or its stock is not its locate's"
                        )
                    yield Add(number, symbol, day, time & _TIME, order, side == b"B", shares, price)
                elif kind == _D:
                    time, order = _DELETE(data, start + 3)
                    yield Cancel(number, symbol, day, time & _TIME, order, 0)
                elif kind == _U:
                    time, order, new, shares, price = _REPLACE(data, start + 3)
                    yield Replace(number, symbol, day, time & _TIME, order, new, shares, price)
                elif kind == _E:
                    time, order, shares = _SHARES(data, start + 3)
                    yield Execute(number, symbol, day, time & _TIME, order, shares, NO_PRICE)
                elif event := _rarer(data[start:at], number, symbol, day):
                    yield event
                else:
                    reading.drop("trade breaks" if kind == _B else _UNUSED)
            if not chunk:
                break
            if reading.wants_pulses:
                yield Pulse(number, "", day, -1)
    if data[at:] not in (b"", b"\0\0"):
        raise file.fault(number + 1, "the file ends inside it")


def _rarer(message: bytes, number: int, symbol: str, day: date | None) -> Event | None:
    kind, where = message[0], (number, symbol, day, int.from_bytes(message[5:11]))
    if kind == _X:
        _, order, shares = _SHARES(message, 3)
        return Cancel(*where, order, shares) if shares else None
    if kind == _C:
        _, order, shares, printable, price = _EXECUTED_AT(message, 3)
        return Execute(*where, order, shares, price, in_cross=printable == b"N")
    if kind == _P:  # its side has always been B since July 2014
        _, _, _, shares, _, price = _ADD(message, 3)
        return HiddenTrade(*where, shares, price)
    if kind == _Q:
        _, shares, price, cross = _CROSS(message, 3)
        return Trade(*where, VENUE, price, shares, _CROSSES.get(cross, "X"))
    if kind == _H:
        _, state, reason = _ACTION(message, 3)
        return Halt(*where, state != b"T", reason.decode("ascii", "replace").strip())
    return None


_UNITS = "prices in 1/10,000 dollar; sizes in shares; times US Eastern"
FORMATS = [Format("ITCH 5.0", Kind.ORDERS, _read, _UNITS, mark=_is_itch)]
