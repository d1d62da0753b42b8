"""The messages of TotalView-ITCH 5.0, those that the venue never sends included."""

from typing import Final

from ..layout import Catalog, Field, Layout, binary, kind, text


def _message(name: str, letter: str, fields: list[Field]) -> Layout:
    header = [kind(letter), binary("locate", 2), binary("tracking", 2), binary("timestamp", 6)]
    return Layout(name, header + fields)


def _price(name: str) -> Field:
    return binary(name, 4, price=True)


_STOCK: Final = text("stock", 8)
_REF: Final = binary("ref", 8)
_SHARES: Final = binary("shares", 4)
_PRICE: Final = _price("price")
_MATCH: Final = binary("match", 8)
_ORDER: Final = [_REF, text("side"), _SHARES, _STOCK, _PRICE]

SYSTEM_EVENT: Final = _message("System Event", "S", [text("event")])
DIRECTORY: Final = _message(
    "Stock Directory",
    "R",
    [
        _STOCK,
        text("market_category"),
        text("financial_status"),
        binary("round_lot", 4),
        text("round_lots_only", 1, "N"),
        text("classification", 1, "C"),
        text("sub_type", 2, "Z"),
        text("authenticity", 1, "P"),
        text("short_sale_threshold"),
        text("ipo"),
        text("luld_tier"),
        text("etp"),
        binary("leverage", 4),
        text("inverse", 1, "N"),
    ],
)
TRADING_ACTION: Final = _message(
    "Trading Action", "H", [_STOCK, text("state"), text("reserved"), text("reason", 4)]
)
REG_SHO: Final = _message("Reg SHO Restriction", "Y", [_STOCK, text("action")])
ADD: Final[Layout] = _message("Add Order", "A", _ORDER)
ADD_ATTRIBUTED: Final = _message("Add Order with MPID", "F", [*_ORDER, text("firm", 4)])
EXECUTED: Final = _message("Order Executed", "E", [_REF, _SHARES, _MATCH])
EXECUTED_AT: Final = _message(
    "Order Executed with Price", "C", [_REF, _SHARES, _MATCH, text("printable"), _PRICE]
)
CANCEL: Final = _message("Order Cancel", "X", [_REF, _SHARES])
DELETE: Final = _message("Order Delete", "D", [_REF])
REPLACE: Final = _message("Order Replace", "U", [binary("previous_ref", 8), _REF, _SHARES, _PRICE])
TRADE: Final = _message("Trade", "P", [*_ORDER, _MATCH])
BROKEN_TRADE: Final = _message("Broken Trade", "B", [_MATCH])
CROSS_TRADE: Final = _message(
    "Cross Trade", "Q", [binary("shares", 8), _STOCK, _PRICE, _MATCH, text("cross_type")]
)
IMBALANCE: Final = _message(
    "Net Order Imbalance",
    "I",
    [
        *[binary("paired", 8), binary("imbalance", 8), text("direction"), _STOCK],
        *[_price("far_price"), _price("near_price"), _price("reference_price")],
        *[text("cross_type"), text("price_variation")],
    ],
)
BREAKER_LEVELS: Final = _message(
    "Circuit Breaker Levels", "V", [binary(f"level_{n}", 8) for n in (1, 2, 3)]
)
BREAKER_STATUS: Final = _message("Circuit Breaker Status", "W", [text("level")])
COLLAR: Final = _message(
    "LULD Auction Collar",
    "J",
    [_STOCK, _price("reference"), _price("upper"), _price("lower"), binary("extensions", 4)],
)
END_OF_SNAPSHOT: Final = Layout("End of Snapshot", [kind("G"), text("sequence", 20)])

_NEVER_SENT: Final = [
    _message(
        "Market Participant Position",
        "L",
        [text("firm", 4), _STOCK, text("primary"), text("mode"), text("state")],
    ),
    _message(
        "IPO Quoting Period", "K", [_STOCK, binary("release_s", 4), text("qualifier"), _PRICE]
    ),
    _message("Operational Halt", "h", [_STOCK, text("market"), text("action")]),
    _message("Retail Interest", "N", [_STOCK, text("interest")]),
    _message(
        "Direct Listing Price Discovery",
        "O",
        [
            *[_STOCK, text("eligible"), _price("minimum"), _price("maximum")],
            *[_price("near_price"), binary("near_time", 8), _price("lower"), _price("upper")],
        ],
    ),
]

MESSAGES: Final = Catalog(
    "ITCH 5.0",
    [
        *[SYSTEM_EVENT, DIRECTORY, TRADING_ACTION, REG_SHO, ADD, ADD_ATTRIBUTED, EXECUTED],
        *[EXECUTED_AT, CANCEL, DELETE, REPLACE, TRADE, BROKEN_TRADE, CROSS_TRADE, IMBALANCE],
        *[BREAKER_LEVELS, BREAKER_STATUS, COLLAR, END_OF_SNAPSHOT],
        *_NEVER_SENT,
    ],
)
