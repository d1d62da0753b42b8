"""The messages of RASH. Versions 1.0 and 1.1 differ only in the width of the stock field."""

from typing import Final

from ..layout import Catalog, Field, Layout, kind, numeric, text

_TOKEN: Final = text("token", 14)
_SHARES: Final = numeric("shares", 6)
_PRICE: Final = numeric("price", 10, price=True)
_MATCH: Final = numeric("match", 9)
_REASON: Final = text("reason")

_BEFORE_REF: Final = [numeric("time_in_force", 5), text("firm", 4), text("display", 1, "Y")]
_AFTER_REF: Final = [
    numeric("min_shares", 6),
    numeric("max_floor", 6),
    text("peg", 1, "N"),
    text("peg_sign", 1, "+"),
    numeric("peg_difference", 10, price=True),
    numeric("discretion_price", 10, price=True),
    text("discretion_peg", 1, "N"),
    text("discretion_sign", 1, "+"),
    numeric("discretion_difference", 10, price=True),
    text("capacity", 1, "A"),
    numeric("random_reserve", 6),
    text("route", 4),
    text("customer_id", 32),
]
_CROSS: Final = [text("iso", 1, "N"), text("cross_type", 1, "N")]
_OPTIONAL: Final = [text("customer_type"), text("trade_now")]

# An order's instructions, with the type of the message that brought them in front.
INSTRUCTIONS: Final = Catalog(
    "RASH",
    [
        Layout("Instructions", [kind("O"), *_BEFORE_REF, *_AFTER_REF], _OPTIONAL),
        Layout("Instructions", [kind("Q"), *_BEFORE_REF, *_AFTER_REF, *_CROSS], _OPTIONAL),
    ],
)
BEFORE_REF_BYTES: Final = sum(field.size for field in _BEFORE_REF)


def _report(name: str, letter: str, fields: list[Field]) -> Layout:
    return Layout(name, [numeric("timestamp", 8), kind(letter), *fields])


CANCEL: Final = Layout("Cancel Order", [kind("X"), _TOKEN, _SHARES])
SYSTEM_EVENT: Final = _report("System Event", "S", [text("event")])
CANCELED: Final = _report("Canceled", "C", [_TOKEN, _SHARES, _REASON])
REJECTED: Final = _report("Rejected", "J", [_TOKEN, _REASON])
EXECUTED: Final = _report("Executed", "E", [_TOKEN, _SHARES, _PRICE, text("liquidity"), _MATCH])
BROKEN_TRADE: Final = _report("Broken Trade", "B", [_TOKEN, _MATCH, _REASON])
# Nasdaq sends these and this venue does not. They are here so that a capture can be read.
_FILL: Final = [_TOKEN, _SHARES, _PRICE, text("liquidity"), _MATCH]
_REFERENCE: Final = [numeric("reference_price", 10, price=True), text("reference_type")]
_NASDAQS: Final = [
    _report("Executed with Reference Price", "G", [*_FILL, *_REFERENCE]),
    _report("Trade Correction", "F", [*_FILL, text("correction")]),
]


class Version:
    def __init__(self, name: str, stock_bytes: int) -> None:
        order = [_TOKEN, text("side"), _SHARES, text("stock", stock_bytes), _PRICE]
        entered = [*order, *_BEFORE_REF, *_AFTER_REF]
        echo = [*order, *_BEFORE_REF, numeric("ref", 9), *_AFTER_REF]
        self.enter = Layout("Enter Order", [kind("O"), *entered], _OPTIONAL)
        self.enter_cross = Layout(
            "Enter Order with Cross", [kind("Q"), *entered, *_CROSS], _OPTIONAL
        )
        self.accepted = _report("Accepted", "A", echo)
        self.accepted_cross = _report("Accepted with Cross", "R", [*echo, *_CROSS])
        self.inbound = Catalog(name, [self.enter, self.enter_cross, CANCEL])
        reports = [SYSTEM_EVENT, CANCELED, REJECTED, EXECUTED, BROKEN_TRADE, *_NASDAQS]
        self.outbound = Catalog(name, [self.accepted, self.accepted_cross, *reports], type_offset=8)

        head = Layout("Order", [kind("O"), *order])
        self.unpack_order = head.unpack
        self.instructions_offset = head.size
        self.stock_bytes = stock_bytes

    def padded(self, line: bytes) -> bytes:
        """A typed Enter Order with the blanks at its end, which a person leaves out, put back."""
        if line[:1] == b"O" and len(line) >= self.enter.offset("route"):
            return line.ljust(self.enter.size)
        return line


V10: Final = Version("RASH 1.0", 6)
V11: Final = Version("RASH 1.1", 8)
