"""The messages of OUCH 5.0."""

from typing import Final

from ..layout import Catalog, Field, Layout, binary, kind, text
from .appendage import AppendedLayout, Presence

MARKET_PRICE: Final = 0x7FFF_FFFF

_ALWAYS: Final = Presence.ALWAYS
_WITH_OPTIONS: Final = Presence.WITH_OPTIONS

_USER_REF: Final = binary("user_ref", 4)
_PREVIOUS: Final = binary("previous_user_ref", 4)
_SIDE: Final = text("side")
_SHARES: Final = binary("shares", 4)
_STOCK: Final = text("stock", 8)
_PRICE: Final = binary("price", 8, price=True)
_TIME_IN_FORCE: Final = text("time_in_force", 1, "5")
_DISPLAY: Final = text("display", 1, "Y")
_ISO: Final = text("iso", 1, "N")
_CL_ORD_ID: Final = text("cl_ord_id", 14)
_FIRM: Final = text("firm", 4)
_REF: Final = binary("ref", 8)
_MATCH: Final = binary("match", 8)
_REASON: Final = text("reason")
_LIQUIDITY: Final = text("liquidity")

_ORDER: Final = [_USER_REF, _SIDE, _SHARES, _STOCK, _PRICE]
_BEFORE_REF: Final = [_TIME_IN_FORCE, _DISPLAY]
_AFTER_REF: Final = [text("capacity", 1, "A"), _ISO, text("cross_type", 1, "N")]
_ORDER_TAGS: Final = [*range(2, 8), *range(9, 18), 24, 25, 28, 29, 30]

ENTER: Final[AppendedLayout] = AppendedLayout(
    "Enter Order",
    [kind("O"), *_ORDER, *_BEFORE_REF, *_AFTER_REF, _CL_ORD_ID],
    _ALWAYS,
    [*_ORDER_TAGS, 26],
)
REPLACE: Final[AppendedLayout] = AppendedLayout(
    "Replace Order",
    [kind("U"), _PREVIOUS, _USER_REF, _SHARES, _PRICE, *_BEFORE_REF, _ISO, _CL_ORD_ID],
    _ALWAYS,
    [*range(3, 8), *range(9, 14), 15, 16, 17, *range(24, 31)],
)
CANCEL: Final[AppendedLayout] = AppendedLayout(
    "Cancel Order", [kind("X"), _USER_REF, _SHARES], _WITH_OPTIONS, [28]
)
MODIFY: Final[AppendedLayout] = AppendedLayout(
    "Modify Order", [kind("M"), _USER_REF, _SIDE, _SHARES], _WITH_OPTIONS, [25, 26, 28]
)
MASS_CANCEL: Final[AppendedLayout] = AppendedLayout(
    "Mass Cancel", [kind("C"), _USER_REF, _FIRM, _STOCK], _ALWAYS, [24, 27, 28]
)
DISABLE: Final[AppendedLayout] = AppendedLayout(
    "Disable Order Entry", [kind("D"), _USER_REF, _FIRM], _ALWAYS, [28]
)
ENABLE: Final[AppendedLayout] = AppendedLayout(
    "Enable Order Entry", [kind("E"), _USER_REF, _FIRM], _ALWAYS, [28]
)
QUERY: Final[AppendedLayout] = AppendedLayout("Account Query", [kind("Q")], _WITH_OPTIONS, [28])

# All of an order but its numbers, side, size, symbol and price.
INSTRUCTIONS: Final[AppendedLayout] = AppendedLayout(
    "Instructions", [*_BEFORE_REF, *_AFTER_REF], _ALWAYS, _ORDER_TAGS
)


def _report(
    name: str,
    letter: str,
    fields: list[Field],
    presence: Presence = _WITH_OPTIONS,
    tags: list[int] | None = None,
) -> AppendedLayout:
    header = [kind(letter), binary("timestamp", 8)]
    return AppendedLayout(name, header + fields, presence, tags or [28])


_ECHO: Final = [*_ORDER, *_BEFORE_REF, _REF, *_AFTER_REF, text("state"), _CL_ORD_ID]

SYSTEM_EVENT: Final = Layout("System Event", [kind("S"), binary("timestamp", 8), text("event")])
ACCEPTED: Final[AppendedLayout] = _report("Accepted", "A", _ECHO, _ALWAYS, [*_ORDER_TAGS, 18])
REPLACED: Final[AppendedLayout] = _report(
    "Replaced", "U", [_PREVIOUS, *_ECHO], _ALWAYS, [2, 3, 5, 6, 12, 15, 16, 17, 18, 28, 29, 30]
)
CANCELED: Final[AppendedLayout] = _report("Canceled", "C", [_USER_REF, _SHARES, _REASON])
AIQ_CANCELED: Final[AppendedLayout] = _report(
    "AIQ Canceled",
    "D",
    [_USER_REF, _SHARES, _REASON, binary("prevented", 4), _PRICE, _LIQUIDITY, text("aiq_strategy")],
)
EXECUTED: Final[AppendedLayout] = _report(
    "Executed", "E", [_USER_REF, _SHARES, _PRICE, _LIQUIDITY, _MATCH], _ALWAYS
)
BROKEN_TRADE: Final[AppendedLayout] = _report(
    "Broken Trade", "B", [_USER_REF, _MATCH, _REASON, _CL_ORD_ID]
)
REJECTED: Final[AppendedLayout] = _report(
    "Rejected", "J", [_USER_REF, binary("reason", 2), _CL_ORD_ID]
)
CANCEL_PENDING: Final[AppendedLayout] = _report("Cancel Pending", "P", [_USER_REF])
CANCEL_REJECT: Final[AppendedLayout] = _report("Cancel Reject", "I", [_USER_REF])
PRIORITY_UPDATE: Final[AppendedLayout] = _report(
    "Order Priority Update", "T", [_USER_REF, _PRICE, _DISPLAY, _REF]
)
MODIFIED: Final[AppendedLayout] = _report(
    "Order Modified", "M", [_USER_REF, _SIDE, _SHARES], tags=[25, 26, 28]
)
RESTATED: Final[AppendedLayout] = _report(
    "Order Restated", "R", [_USER_REF, _REASON], _ALWAYS, [1, 22, 23, 28]
)
MASS_CANCELED: Final[AppendedLayout] = _report(
    "Mass Cancel Response", "X", [_USER_REF, _FIRM, _STOCK], _ALWAYS, [24, 27, 28]
)
DISABLED: Final[AppendedLayout] = _report(
    "Disable Order Entry Response", "G", [_USER_REF, _FIRM], _ALWAYS
)
ENABLED: Final[AppendedLayout] = _report(
    "Enable Order Entry Response", "K", [_USER_REF, _FIRM], _ALWAYS
)
QUERY_RESPONSE: Final[AppendedLayout] = _report(
    "Account Query Response", "Q", [binary("next_user_ref", 4)]
)

INBOUND: Final = Catalog(
    "OUCH 5.0", [ENTER, REPLACE, CANCEL, MODIFY, MASS_CANCEL, DISABLE, ENABLE, QUERY]
)
OUTBOUND: Final = Catalog(
    "OUCH 5.0",
    [
        *[SYSTEM_EVENT, ACCEPTED, REPLACED, CANCELED, AIQ_CANCELED, EXECUTED, BROKEN_TRADE],
        *[REJECTED, CANCEL_PENDING, CANCEL_REJECT, PRIORITY_UPDATE, MODIFIED, RESTATED],
        *[MASS_CANCELED, DISABLED, ENABLED, QUERY_RESPONSE],
    ],
)
