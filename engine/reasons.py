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


REJECT_WORDS: Final = {
    RejectReason.CLOSED: "the venue is closed, or the order's hours are over",
    RejectReason.HALTED: "the symbol is halted",
    RejectReason.SYMBOL: "the symbol is not listed",
    RejectReason.SIDE: "the side is unknown, or a replace changes it",
    RejectReason.SHARES: "the size must be 1 to 999,999 shares",
    RejectReason.PRICE: "the price is out of range or off the tick",
    RejectReason.DISPLAY: "the display instruction is unknown or does not suit the order",
    RejectReason.TIME_IN_FORCE: "the time in force is unknown, or its expiry is not later today",
    RejectReason.ORDER_TYPE: "the order type is unknown or its instructions conflict",
    RejectReason.PEG: "the peg is unknown or does not suit the order",
    RejectReason.PEG_HOURS: "pegged orders are taken in Market Hours only",
    RejectReason.MIDPOINT_POST_ONLY_PRICE: "a midpoint post-only order must be priced above $1.00",
    RejectReason.MIN_SHARES: "the minimum quantity is above the size or not a round lot",
    RejectReason.MAX_FLOOR: "a reserve order must be displayed and show whole round lots",
    RejectReason.DISCRETION: "the discretion price is invalid or does not suit the order",
    RejectReason.ISO: "the ISO flag is unknown or does not suit the order",
    RejectReason.SELF_MATCH: "the self-match strategy is not supported",
    RejectReason.LOCATE: "a short sale must have its shares located",
    RejectReason.ROUTING: "the order may not be routed",
    RejectReason.CROSS: "the venue does not run that cross, or the order does not suit it",
    RejectReason.RETAIL: "the venue has no retail program",
    RejectReason.UNSUPPORTED: "the order carries an attribute that the venue lacks",
    RejectReason.FIRM: "the login may not trade for that firm",
    RejectReason.DISABLED: "order entry is disabled for the login or the firm",
    RejectReason.RESTRICTED_SYMBOL: "the login may not trade that symbol",
    RejectReason.MAX_SHARES: "the size is above the login's limit",
    RejectReason.MAX_VALUE: "the value is above the login's limit",
    RejectReason.PRICE_DISTANCE: "the price is too far through the NBBO",
    RejectReason.MESSAGE_RATE: "the login is above its message rate",
    RejectReason.OPEN_ORDERS: "the login has too many open orders",
    RejectReason.MELO_CB: "the rulebook has no M-ELO+CB",
    RejectReason.IMBALANCE_ONLY: "the rulebook has no imbalance-only orders",
    RejectReason.NO_PEG_PRICE: "a fixed or routable peg needs a permitted price on entry",
    RejectReason.CROSS_CUT_OFF: "it is too near the Closing Cross to enter or change the order",
    RejectReason.NO_REFERENCE_PRICE: "a late limit-on-close order needs a reference price",
}

CANCEL_WORDS: Final = {
    CancelReason.REQUESTED: "the member asked, or sent an invalid replace",
    CancelReason.IOC: "the rest of an immediate order could not trade",
    CancelReason.EXPIRED: "the time in force ran out",
    CancelReason.MARKET_CLOSE: "pegged orders end with Market Hours",
    CancelReason.HALTED: "a halt cancels midpoint pegs",
    CancelReason.NO_PEG_PRICE: "the peg had no permitted price for too long",
    CancelReason.COLLAR: "the price went beyond the collar",
    CancelReason.NO_QUOTE: "a market order found no national quote",
    CancelReason.REGULATORY: "no price exists at which the order may rest",
    CancelReason.SELF_MATCH: "self-match prevention",
    CancelReason.SUPERVISORY: "the operator cancelled it",
    CancelReason.DISCONNECTED: "the login disconnected",
    CancelReason.FIXED_PEG: "the price of a fixed peg no longer suits the market",
    CancelReason.CROSS: "the order did not trade in the Closing Cross",
}
