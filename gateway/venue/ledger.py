"""The day's trades, on disk and numbered by match, so that one can be found to break it.

    trade  shares (u32), price (u32), the match that it was printed under (u64), symbol, sides
    side   shares, limit, leaves, filled (each u32), ref, chain, value (each u64),
           side, login, firm, token, memo
    cross  how many of the rows before it are its trades (u32)

Numbers are big-endian, and each text comes after its length (u16).
"""

from struct import Struct
from typing import Any, Final

from librt.strings import BytesWriter, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import u16, u32, u64

from ...engine.commands import Break, Enter, Standing
from ...engine.events import Crossed, Executed
from ...engine.reasons import BreakReason
from ...engine.terms import Side, Terms
from ..streams import Cursor, Stream

_TRADE: Final = Struct(">IIQ")
_SIDE: Final = Struct(">IIIIQQQ")
_CROSS: Final = Struct(">I")
_LENGTH: Final = Struct(">H")
_SIDE_NAMES: Final = {side: side.value.encode() for side in Side}


def record_trade(ledger: Stream, first: Executed, second: Executed | None, printed_as: int) -> None:
    """A routed trade has one fill, and is printed as 0."""
    row = BytesWriter()
    write_u32_be(row, u32(first.shares))
    write_u32_be(row, u32(first.price))
    write_u64_be(row, u64(printed_as))
    _write_text(row, first.order.symbol.encode())
    _write_side(row, first)
    if second is not None:
        _write_side(row, second)
    ledger.send(row.getvalue())


def record_cross(ledger: Stream, cross: Crossed) -> None:
    ledger.send(_CROSS.pack(cross.pairs))


def break_commands(ledger: Stream, match: int, reason: BreakReason) -> list[Break]:
    """The trade must be a released one. A cross was printed as one trade, so it breaks whole."""
    row = _Row(ledger, match)
    printed_as: int = match if row.is_cross() else row.numbers(_TRADE)[-1]
    matches = range(match, match + 1)
    if printed_as > match or row.is_cross():
        (pairs,) = _Row(ledger, printed_as).numbers(_CROSS)
        matches = range(printed_as - pairs, printed_as)
    return [_break(each, _Row(ledger, each), reason) for each in matches]


def _write_side(row: BytesWriter, fill: Executed) -> None:
    order = fill.order
    write_u32_be(row, u32(order.shares))
    write_u32_be(row, u32(order.limit))
    write_u32_be(row, u32(fill.leaves))
    write_u32_be(row, u32(fill.filled))
    write_u64_be(row, u64(fill.ref))
    write_u64_be(row, u64(fill.chain))
    write_u64_be(row, u64(fill.value))
    _write_text(row, _SIDE_NAMES[order.side])
    _write_text(row, order.owner.encode())
    _write_text(row, order.firm.encode())
    _write_text(row, order.token)
    _write_text(row, order.memo)


def _write_text(row: BytesWriter, text: bytes) -> None:
    write_u16_be(row, u16(len(text)))
    row.write(text)


class _Row:
    """One row, read from its front."""

    def __init__(self, ledger: Stream, match: int) -> None:
        self._whole = self.rest = Cursor(ledger, match).messages(1)[0]

    def is_cross(self) -> bool:
        return len(self._whole) == _CROSS.size

    def numbers(self, shape: Struct) -> tuple[Any, ...]:
        return shape.unpack(self._take(shape.size))

    def text(self) -> bytes:
        return self._take(self.numbers(_LENGTH)[0])

    def _take(self, size: int) -> bytes:
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken


def _break(match: int, row: _Row, reason: BreakReason) -> Break:
    shares, price, printed_as = row.numbers(_TRADE)
    symbol, standings = row.text().decode(), []
    while row.rest:
        standings.append(_standing(symbol, row))
    return Break(match, shares, price, standings, reason, printed_as)


def _standing(symbol: str, row: _Row) -> Standing:
    shares, limit, leaves, filled, ref, chain, value = row.numbers(_SIDE)
    side, owner, firm = [row.text().decode() for _ in range(3)]
    token, memo = row.text(), row.text()
    order = Enter(owner, token, firm, symbol, Side(side), shares, limit, Terms(), memo)
    return Standing(order, ref, chain, leaves, filled, value)
