"""The messages of OUCH 4.2."""

from typing import Final

from ..layout import Catalog, Field, Layout, binary, kind, text

MARKET_PRICE: Final = 0x7FFF_FFFF  # for a cross only

_TOKEN: Final = text("token", 14)
_SIDE: Final = text("side")
_SHARES: Final = binary("shares", 4)
_PRICE: Final = binary("price", 4, price=True)
_TIME_IN_FORCE: Final = binary("time_in_force", 4)
_DISPLAY: Final = text("display", 1, "Y")
_ISO: Final = text("iso", 1, "N")
_MIN_SHARES: Final = binary("min_shares", 4)
_REF: Final = binary("ref", 8)
_MATCH: Final = binary("match", 8)
_REASON: Final = text("reason")
_LIQUIDITY: Final = text("liquidity")

_ORDER: Final = [_SIDE, _SHARES, text("stock", 8), _PRICE]
_BEFORE_REF: Final = [_TIME_IN_FORCE, text("firm", 4), _DISPLAY]
_AFTER_REF: Final = [text("capacity", 1, "A"), _ISO, _MIN_SHARES, text("cross_type", 1, "N")]

ORDER: Final = Layout("Order", [kind("O"), _TOKEN, *_ORDER])  # an Enter up to its instructions
ENTER: Final = Layout(
    "Enter Order", [*ORDER.fields, *_BEFORE_REF, *_AFTER_REF], [text("customer_type")]
)
REPLACE: Final = Layout(
    "Replace Order",
    [
        kind("U"),
        text("previous_token", 14),
        _TOKEN,
        *[_SHARES, _PRICE, _TIME_IN_FORCE, _DISPLAY, _ISO, _MIN_SHARES],
    ],
)
CANCEL: Final = Layout("Cancel Order", [kind("X"), _TOKEN, _SHARES])
MODIFY: Final = Layout("Modify Order", [kind("M"), _TOKEN, _SIDE, _SHARES])
TRADE_NOW: Final = Layout("Trade Now", [kind("N"), _TOKEN])

INSTRUCTIONS: Final = Layout("Instructions", [*_BEFORE_REF, *_AFTER_REF], ENTER.optional)
BEFORE_REF_BYTES: Final = sum(field.size for field in _BEFORE_REF)


def _report(name: str, letter: str, fields: list[Field], *optional: Field) -> Layout:
    return Layout(name, [kind(letter), binary("timestamp", 8), _TOKEN, *fields], list(optional))


_ECHO: Final = [*_ORDER, *_BEFORE_REF, _REF, *_AFTER_REF, text("state")]

SYSTEM_EVENT: Final = Layout("System Event", [kind("S"), binary("timestamp", 8), text("event")])
ACCEPTED: Final = _report("Accepted", "A", [*_ECHO, text("bbo_weight")])
REPLACED: Final = _report("Replaced", "U", [*_ECHO, text("previous_token", 14), text("bbo_weight")])
CANCELED: Final = _report("Canceled", "C", [_SHARES, _REASON])
AIQ_CANCELED: Final = _report(
    "AIQ Canceled",
    "D",
    [_SHARES, _REASON, binary("prevented", 4), _PRICE, _LIQUIDITY],
    text("aiq_strategy"),  # which Nasdaq sends and this venue does not
)
EXECUTED: Final = _report("Executed", "E", [_SHARES, _PRICE, _LIQUIDITY, _MATCH])
BROKEN_TRADE: Final = _report("Broken Trade", "B", [_MATCH, _REASON])
REJECTED: Final = _report("Rejected", "J", [_REASON])
CANCEL_PENDING: Final = _report("Cancel Pending", "P", [])
CANCEL_REJECT: Final = _report("Cancel Reject", "I", [])
TRADE_NOW_DONE: Final = _report("Trade Now", "N", [])
PRIORITY_UPDATE: Final = _report("Order Priority Update", "T", [_PRICE, _DISPLAY, _REF])
MODIFIED: Final = _report("Order Modified", "M", [_SIDE, _SHARES])

# Nasdaq sends these and this venue does not. They are here so that a capture can be read.
_FILL: Final = [_SHARES, _PRICE, _LIQUIDITY, _MATCH]
_REFERENCE: Final = [binary("reference_price", 4, price=True), text("reference_type")]
_NASDAQS: Final = [
    _report("Executed with Reference Price", "G", [*_FILL, *_REFERENCE]),
    _report("Trade Correction", "F", [*_FILL, text("correction")]),
]

INBOUND: Final = Catalog("OUCH 4.2", [ENTER, REPLACE, CANCEL, MODIFY, TRADE_NOW])
OUTBOUND: Final = Catalog(
    "OUCH 4.2",
    [
        *[SYSTEM_EVENT, ACCEPTED, REPLACED, CANCELED, AIQ_CANCELED, EXECUTED, BROKEN_TRADE],
        *[REJECTED, CANCEL_PENDING, CANCEL_REJECT, TRADE_NOW_DONE, PRIORITY_UPDATE, MODIFIED],
        *_NASDAQS,
    ],
)
