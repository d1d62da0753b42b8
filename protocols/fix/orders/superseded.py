"""What release 1 answered on FIX, for replaying its days."""

from typing import Final

from ....engine.reasons import CancelReason, RejectReason
from .. import tags

# There was no Opening Cross. Of two faults, the first in this order was told.
CROSS_TIMES: Final = {b"7": b"C"}
LACKING_VALUES: Final = {
    (tags.DELIVER_TO_SUB_ID, b"NX"): RejectReason.ROUTING,
    (tags.TIME_IN_FORCE, b"2"): RejectReason.CROSS,
}

BAD_NAME_TEXT: Final = (
    "Value is incorrect for this tag ({tag}): use up to 64 printable ASCII characters"
)
REJECT_TEXTS: Final = {
    RejectReason.CLOSED: b"C the venue is closed, or the order's hours are over",
    RejectReason.HALTED: b"H the symbol is halted",
    RejectReason.SYMBOL: b"S the symbol is not listed",
    RejectReason.SIDE: b"I the side is unknown, or a replace changes it",
    RejectReason.SHARES: b"Q the size must be 1 to 999,999 shares",
    RejectReason.PRICE: b"X the price is out of range or off the tick",
    RejectReason.DISPLAY: b"D the display instruction is unknown or does not suit the order",
    RejectReason.TIME_IN_FORCE: b"O the time in force is unknown, or its expiry is not later today",
    RejectReason.ORDER_TYPE: b"V the order type is unknown or its instructions conflict",
    RejectReason.PEG: b"E the peg is unknown or does not suit the order",
    RejectReason.PEG_HOURS: b"P pegged orders are taken in Market Hours only",
    RejectReason.MIDPOINT_POST_ONLY_PRICE: (
        b"X a midpoint post-only order must be priced above $1.00"
    ),
    RejectReason.MIN_SHARES: b"K the minimum quantity is above the size or not a round lot",
    RejectReason.MAX_FLOOR: b"D a reserve order must be displayed and show whole round lots",
    RejectReason.DISCRETION: b"F the discretion price is invalid or does not suit the order",
    RejectReason.ISO: b"F the ISO flag is unknown or does not suit the order",
    RejectReason.SELF_MATCH: b"A the self-match strategy is not supported",
    RejectReason.LOCATE: b"Y a short sale must have its shares located",
    RejectReason.ROUTING: b"R the order may not be routed",
    RejectReason.CROSS: b"F the venue does not run that cross, or the order does not suit it",
    RejectReason.RETAIL: b"A the venue has no retail program",
    RejectReason.UNSUPPORTED: b"A the order carries an attribute that the venue lacks",
    RejectReason.FIRM: b"L the login may not trade for that firm",
    RejectReason.DISABLED: b"O order entry is disabled for the login or the firm",
    RejectReason.RESTRICTED_SYMBOL: b"a the login may not trade that symbol",
    RejectReason.MAX_SHARES: b"Z the size is above the login's limit",
    RejectReason.MAX_VALUE: b"n the value is above the login's limit",
    RejectReason.PRICE_DISTANCE: b"e the price is too far through the NBBO",
    RejectReason.MESSAGE_RATE: b"u the login is above its message rate",
    RejectReason.OPEN_ORDERS: b"s the login has too many open orders",
    RejectReason.MELO_CB: b"A the rulebook has no M-ELO+CB",
    RejectReason.IMBALANCE_ONLY: b"F the rulebook has no imbalance-only orders",
    RejectReason.NO_PEG_PRICE: b"B a fixed or routable peg needs a permitted price on entry",
    RejectReason.CROSS_CUT_OFF: b"F it is too near the Closing Cross to enter or change the order",
    RejectReason.NO_REFERENCE_PRICE: b"F a late limit-on-close order needs a reference price",
}
CANCEL_TEXTS: Final = {
    CancelReason.REQUESTED: b"U the member asked, or sent an invalid replace",
    CancelReason.IOC: b"I the rest of an immediate order could not trade",
    CancelReason.EXPIRED: b"T the time in force ran out",
    CancelReason.MARKET_CLOSE: b"T pegged orders end with Market Hours",
    CancelReason.HALTED: b"H a halt cancels midpoint pegs",
    CancelReason.NO_PEG_PRICE: b"Z the peg had no permitted price for too long",
    CancelReason.COLLAR: b"K the price went beyond the collar",
    CancelReason.REGULATORY: b"D no price exists at which the order may rest",
    CancelReason.SELF_MATCH: b"Q self-match prevention",
    CancelReason.SUPERVISORY: b"S the operator cancelled it",
    CancelReason.DISCONNECTED: b"L the login disconnected",
    CancelReason.FIXED_PEG: b"Z the price of a fixed peg no longer suits the market",
    CancelReason.CROSS: b"C the order did not trade in the Closing Cross",
}
