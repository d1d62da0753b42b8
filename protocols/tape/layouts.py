"""The messages of the tape. The layouts are this venue's own, in the manner of ITCH."""

from typing import Final

from ..layout import Catalog, Field, Layout, binary, kind, text


def _message(name: str, letter: str, fields: list[Field]) -> Layout:
    return Layout(name, [kind(letter), binary("timestamp", 8), text("stock", 8), *fields])


QUOTE: Final = _message(
    "Quote",
    "Q",
    [
        *[binary("bid", 4, price=True), binary("bid_size", 8)],
        *[binary("ask", 4, price=True), binary("ask_size", 8)],
    ],
)
TRADE: Final = _message(
    "Trade",
    "T",
    [
        binary("match", 8),
        binary("shares", 8),
        binary("price", 4, price=True),
        text("conditions", 4),
    ],
)
BROKEN_TRADE: Final = _message("Broken Trade", "B", [binary("match", 8)])
TRADING_ACTION: Final = _message("Trading Action", "H", [text("state")])
BANDS: Final = _message(
    "Price Bands", "L", [binary("lower", 4, price=True), binary("upper", 4, price=True)]
)

MESSAGES: Final = Catalog("the tape", [QUOTE, TRADE, BROKEN_TRADE, TRADING_ACTION, BANDS])
