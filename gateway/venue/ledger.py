"""The day's trades, on disk and numbered by match, so that one can be found to break it.

A trade's row is a TRADE and then a SIDE for each order, and a cross's row is a CROSS. A layout's
texts follow its numbers, each after its length.
"""

from typing import Any, Final

from ...engine.commands import Break, Enter, Standing
from ...engine.events import Crossed, Executed
from ...engine.reasons import BreakReason
from ...engine.terms import Side, Terms
from ...protocols.layout import Layout, binary
from ...protocols.writer import Writer
from ..streams import Cursor, Stream

TRADE: Final = Layout("Trade", [binary("shares", 4), binary("price", 4), binary("printed_as", 8)])
TRADE_TEXTS: Final = ["symbol"]
SIDE: Final = Layout(
    "Side",
    [
        *[binary("shares", 4), binary("limit", 4), binary("leaves", 4), binary("filled", 4)],
        *[binary("ref", 8), binary("chain", 8), binary("value", 8)],
    ],
)
SIDE_TEXTS: Final = ["side", "owner", "firm", "token", "memo"]
CROSS: Final = Layout("Cross", [binary("pairs", 4)])  # so many rows before it are its trades

_SIDE_NAMES: Final = {side: side.value.encode() for side in Side}


class _Encoded:
    """A text as bytes. It is mostly the same as in the row before."""

    def __init__(self) -> None:
        self._text = ""
        self._data = b""

    def of(self, text: str) -> bytes:
        if text != self._text:
            self._text, self._data = text, text.encode()
        return self._data


class Bookkeeper:
    def __init__(self, ledger: Stream) -> None:
        self._ledger = ledger
        self._row = Writer()
        self._symbol, self._owner, self._firm = _Encoded(), _Encoded(), _Encoded()

    def trade(self, first: Executed, second: Executed | None, printed_as: int) -> None:
        """A routed trade has one fill, and is printed as 0."""
        row = self._row.clear().begin(TRADE).binary(first.shares).binary(first.price)
        row.binary(printed_as).counted(self._symbol.of(first.order.symbol))
        self._write_side(row, first)
        if second is not None:
            self._write_side(row, second)
        self._ledger.send(row.written())

    def cross(self, cross: Crossed) -> None:
        self._ledger.begin(CROSS).binary(cross.pairs)

    def _write_side(self, row: Writer, fill: Executed) -> None:
        order = fill.order
        row.begin(SIDE).binary(order.shares).binary(order.limit).binary(fill.leaves)
        row.binary(fill.filled).binary(fill.ref).binary(fill.chain).binary(fill.value)
        row.counted(_SIDE_NAMES[order.side]).counted(self._owner.of(order.owner))
        row.counted(self._firm.of(order.firm)).counted(order.token).counted(order.memo)


def break_commands(ledger: Stream, match: int, reason: BreakReason) -> list[Break]:
    """The trade must be a released one. A cross was printed as one trade, so it breaks whole."""
    row = _Row(ledger, match)
    printed_as: int = match if row.is_cross else row.read(TRADE, TRADE_TEXTS)["printed_as"]
    matches = range(match, match + 1)
    if printed_as > match or row.is_cross:
        pairs: int = _Row(ledger, printed_as).read(CROSS, [])["pairs"]
        matches = range(printed_as - pairs, printed_as)
    return [_break(each, _Row(ledger, each), reason) for each in matches]


class _Row:
    """One row, read from its front."""

    def __init__(self, ledger: Stream, match: int) -> None:
        self.rest = Cursor(ledger, match).messages(1)[0]
        self.is_cross = len(self.rest) == CROSS.size

    def read(self, layout: Layout, texts: list[str]) -> dict[str, Any]:
        fields = layout.decode(self._take(layout.size))
        for name in texts:
            fields[name] = self._take(int.from_bytes(self._take(2), "big"))
        return fields

    def _take(self, size: int) -> bytes:
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken


def _break(match: int, row: _Row, reason: BreakReason) -> Break:
    trade, standings = row.read(TRADE, TRADE_TEXTS), []
    while row.rest:
        standings.append(_standing(trade["symbol"].decode(), row.read(SIDE, SIDE_TEXTS)))
    return Break(match, trade["shares"], trade["price"], standings, reason, trade["printed_as"])


def _standing(symbol: str, side: dict[str, Any]) -> Standing:
    order = Enter(
        side["owner"].decode(),
        side["token"],
        side["firm"].decode(),
        symbol,
        Side(side["side"].decode()),
        side["shares"],
        side["limit"],
        Terms(),
        side["memo"],
    )
    return Standing(
        order, side["ref"], side["chain"], side["leaves"], side["filled"], side["value"]
    )
