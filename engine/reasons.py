"""Why an order was rejected or cancelled. Each protocol maps these to its own codes."""

from enum import StrEnum
from typing import Final


class RejectReason(StrEnum):
    CLOSED = "closed"
    HALTED = "halted"
    SYMBOL = "symbol"
    SIDE = "side"
    SHARES = "shares"
    PRICE = "price"
    DISPLAY = "display"
    TIME_IN_FORCE = "time_in_force"
    ORDER_TYPE = "order_type"
    PEG = "peg"
    PEG_HOURS = "peg_hours"
    MIDPOINT_POST_ONLY_PRICE = "midpoint_post_only_price"
    MIN_SHARES = "min_shares"
    MAX_FLOOR = "max_floor"
    DISCRETION = "discretion"
    ISO = "iso"
    SELF_MATCH = "self_match"
    LOCATE = "locate"
    ROUTING = "routing"
    CROSS = "cross"
    RETAIL = "retail"
    UNSUPPORTED = "unsupported"
    FIRM = "firm"
    DISABLED = "disabled"
    RESTRICTED_SYMBOL = "restricted_symbol"
    MAX_SHARES = "max_shares"
    MAX_VALUE = "max_value"
    PRICE_DISTANCE = "price_distance"
    MESSAGE_RATE = "message_rate"
    OPEN_ORDERS = "open_orders"
    MELO_CB = "melo_cb"
    IMBALANCE_ONLY = "imbalance_only"
    NO_PEG_PRICE = "no_peg_price"
    CROSS_CUT_OFF = "cross_cut_off"
    NO_REFERENCE_PRICE = "no_reference_price"


class CancelReason(StrEnum):
    REQUESTED = "requested"
    IOC = "ioc"
    EXPIRED = "expired"
    MARKET_CLOSE = "market_close"
    HALTED = "halted"
    NO_PEG_PRICE = "no_peg_price"
    COLLAR = "collar"
    REGULATORY = "regulatory"
    SELF_MATCH = "self_match"
    SUPERVISORY = "supervisory"
    DISCONNECTED = "disconnected"
    FIXED_PEG = "fixed_peg"  # also for a fixed CMO that steps aside, so as not to give it away
    CROSS = "cross"
    NO_QUOTE = "no_quote"


class BreakReason(StrEnum):
    ERRONEOUS = "erroneous"
    CONSENT = "consent"
    SUPERVISORY = "supervisory"
    EXTERNAL = "external"


# What a reason says alone. A reject has a `Cause`, which says more.
REJECT_WORDS: Final = {
    RejectReason.CLOSED: "the order came outside its hours",
    RejectReason.HALTED: "the symbol is halted",
    RejectReason.SYMBOL: "the symbol is not listed",
    RejectReason.SIDE: "the side is not valid",
    RejectReason.SHARES: "the size must be 1 to 999,999 shares",
    RejectReason.PRICE: "the price is not valid",
    RejectReason.DISPLAY: "the display instruction is not valid",
    RejectReason.TIME_IN_FORCE: "the time in force is not valid",
    RejectReason.ORDER_TYPE: "the order type is not valid",
    RejectReason.PEG: "the peg is not valid",
    RejectReason.PEG_HOURS: "pegged orders are taken in Market Hours only",
    RejectReason.MIDPOINT_POST_ONLY_PRICE: "midpoint post-only needs a price above $1.00",
    RejectReason.MIN_SHARES: "the minimum quantity is not valid",
    RejectReason.MAX_FLOOR: "the reserve's displayed size is not valid",
    RejectReason.DISCRETION: "the discretion is not valid",
    RejectReason.ISO: "the ISO flag is not valid",
    RejectReason.SELF_MATCH: "the self-match strategy is not supported",
    RejectReason.LOCATE: "a short sale must have its shares located",
    RejectReason.ROUTING: "the order may not be routed",
    RejectReason.CROSS: "the order is not valid for that cross",
    RejectReason.RETAIL: "the venue has no retail program",
    RejectReason.UNSUPPORTED: "the order carries an attribute that the venue lacks",
    RejectReason.FIRM: "the login may not trade for that firm",
    RejectReason.DISABLED: "order entry is disabled",
    RejectReason.RESTRICTED_SYMBOL: "the login may not trade that symbol",
    RejectReason.MAX_SHARES: "the size is above the login's limit",
    RejectReason.MAX_VALUE: "the value is above the login's limit",
    RejectReason.PRICE_DISTANCE: "the price is too far through the NBBO",
    RejectReason.MESSAGE_RATE: "the login is above its message rate",
    RejectReason.OPEN_ORDERS: "the login has too many open orders",
    RejectReason.MELO_CB: "the rulebook has no M-ELO+CB",
    RejectReason.IMBALANCE_ONLY: "the rulebook has no imbalance-only orders",
    RejectReason.NO_PEG_PRICE: "the peg has no permitted price, and cannot wait",
    RejectReason.CROSS_CUT_OFF: "it is past the cut-off time of the order's cross",
    RejectReason.NO_REFERENCE_PRICE: "a late limit order in a cross needs a reference price",
}

CANCEL_WORDS: Final = {
    CancelReason.REQUESTED: "the member asked",
    CancelReason.IOC: "the rest of an immediate order could not trade",
    CancelReason.EXPIRED: "the time in force ran out",
    CancelReason.MARKET_CLOSE: "pegged orders end with Market Hours",
    CancelReason.HALTED: "the symbol is halted",
    CancelReason.NO_PEG_PRICE: "the peg had no permitted price for too long",
    CancelReason.COLLAR: "the price went beyond the collar",
    CancelReason.NO_QUOTE: "a market order found no national quote",
    CancelReason.REGULATORY: "no price exists at which the order may rest",
    CancelReason.SELF_MATCH: "self-match prevention",
    CancelReason.SUPERVISORY: "the operator cancelled it",
    CancelReason.DISCONNECTED: "the login disconnected",
    CancelReason.FIXED_PEG: "the price of a fixed peg no longer suits the market",
    CancelReason.CROSS: "these shares did not trade in their cross",
}
INVALID_REPLACE_WORDS: Final = "its replace was invalid"  # for which OUCH cancels an order
