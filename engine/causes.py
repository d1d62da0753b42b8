"""The one thing that was wrong with a rejected order.

A `RejectReason` picks the code on the wire, and is part of the metrics and the scenario language.
Most stand for several causes, so what is written for people comes from the `Cause`.
"""

from dataclasses import dataclass
from typing import Final

from .reasons import REJECT_WORDS, RejectReason


@dataclass(frozen=True)
class Cause:
    """`field` is the part of the order at fault, as `Enter` and `Terms` name it, if any is."""

    reason: RejectReason
    field: str
    words: str


_FIELDS: Final = {
    RejectReason.HALTED: "symbol",
    RejectReason.SYMBOL: "symbol",
    RejectReason.RESTRICTED_SYMBOL: "symbol",
    RejectReason.SIDE: "side",
    RejectReason.SHARES: "shares",
    RejectReason.MAX_SHARES: "shares",
    RejectReason.PRICE: "price",
    RejectReason.PRICE_DISTANCE: "price",
    RejectReason.MIDPOINT_POST_ONLY_PRICE: "price",
    RejectReason.FIRM: "firm",
}
# For a reason with a single cause, and for a reject that the operator asked for.
PLAIN: Final = {
    reason: Cause(reason, _FIELDS.get(reason, ""), REJECT_WORDS[reason]) for reason in RejectReason
}


def cause_of(why: RejectReason | Cause) -> Cause:
    return why if isinstance(why, Cause) else PLAIN[why]


NAMED: Final[list[Cause]] = []  # those below that say more than their reason does


def of_reason(reason: RejectReason) -> list[Cause]:
    return [cause for cause in NAMED if cause.reason is reason]


def _cause(reason: str, field: str, words: str) -> Cause:
    NAMED.append(Cause(RejectReason(reason), field, words))
    return NAMED[-1]


# FIX has room for 50 bytes of these words, between a letter and a tag.
CLOSED: Final = _cause("closed", "", "the venue is closed")
HOURS_OVER: Final = _cause("closed", "time_in_force", "Market Hours are over")
CROSSES_OVER: Final = _cause("closed", "", "the day's crosses are over")
HALTED: Final = PLAIN[RejectReason.HALTED]
NOT_LISTED: Final = PLAIN[RejectReason.SYMBOL]
OTHER_SYMBOL: Final = _cause("symbol", "symbol", "a replace cannot change the symbol")
OTHER_SIDE: Final = _cause("side", "side", "a replace cannot change the side")

SHARES: Final = PLAIN[RejectReason.SHARES]
FILLED_ALREADY: Final = _cause("shares", "shares", "the new size leaves no shares open")
CHAIN_TOO_LARGE: Final = _cause("shares", "shares", "a chain may fill 999,999 shares at most")

NO_PRICE: Final = _cause("price", "price", "an order that is not pegged needs a price")
NOT_A_PRICE: Final = _cause("price", "price", "the price is not a positive number")
PRICE_TOO_HIGH: Final = _cause("price", "price", "the price is above $199,999.99")
OFF_TICK: Final = _cause("price", "price", "the price is off the tick")
IMBALANCE_PRICE: Final = _cause("price", "price", "an imbalance-only order needs a price")
MIDPOINT_POST_ONLY_PRICE: Final = PLAIN[RejectReason.MIDPOINT_POST_ONLY_PRICE]

EXPIRED: Final = _cause("time_in_force", "time_in_force", "the order's expiry is not in the future")
LIVES_TOO_LONG: Final = _cause("time_in_force", "time_in_force", "the expiry is too far ahead")

ROUTED_POOL: Final = _cause("routing", "route", "only a continuous-book order may be routed")
ROUTED_POST_ONLY: Final = _cause("routing", "route", "a post-only order may not be routed")
ROUTED_ISO: Final = _cause("routing", "route", "an ISO may not be routed")
ROUTED_MINIMUM: Final = _cause("routing", "route", "an order with a minimum may not be routed")
ROUTED_FILL_OR_KILL: Final = _cause("routing", "route", "a fill-or-kill order may not be routed")
ROUTED_FIXED: Final = _cause("routing", "route", "a fixed peg may not be routed")
ROUTED_CMO: Final = _cause("routing", "route", "the rulebook does not route a CMO")

NO_MELO: Final = _cause("cross", "cross_type", "the rulebook has no M-ELO")
NO_MELO_CB: Final = PLAIN[RejectReason.MELO_CB]
MELO_PEG: Final = _cause("peg", "peg", "an M-ELO must be a midpoint peg")
MELO_FIXED: Final = _cause("peg", "peg", "an M-ELO cannot be a fixed peg")
MELO_IMMEDIATE: Final = _cause("time_in_force", "time_in_force", "an M-ELO cannot be immediate")
MELO_CMO: Final = _cause("order_type", "display", "an M-ELO cannot be a CMO")
MELO_POST_ONLY: Final = _cause("order_type", "post_only", "an M-ELO cannot be post-only")
MELO_DISCRETION: Final = _cause("order_type", "discretion", "an M-ELO cannot have discretion")

NO_CROSS: Final = _cause("cross", "cross_type", "the venue does not run that cross")
NO_IMBALANCE_ONLY: Final = PLAIN[RejectReason.IMBALANCE_ONLY]
NOT_HALTED: Final = _cause("cross", "cross_type", "only a halted symbol has a Halt Cross")
CROSS_PEG: Final = _cause("cross", "peg", "a cross takes no pegged order")
CROSS_DISCRETION: Final = _cause("cross", "discretion", "a cross takes no order with discretion")
CROSS_POST_ONLY: Final = _cause("cross", "post_only", "a cross takes no post-only order")
CROSS_ISO: Final = _cause("cross", "iso", "a cross takes no ISO")
CROSS_MINIMUM: Final = _cause("cross", "min_shares", "a cross takes no order with a minimum")
CUT_OFF: Final = PLAIN[RejectReason.CROSS_CUT_OFF]
OPENED: Final = _cause("cross_cut_off", "cross_type", "the Opening Cross is over")
NO_REFERENCE_PRICE: Final = PLAIN[RejectReason.NO_REFERENCE_PRICE]

SHOWN_MIDPOINT: Final = _cause("display", "display", "a midpoint peg cannot be displayed")
HIDDEN_POST_ONLY: Final = _cause("display", "display", "hidden post-only needs a midpoint peg")
MIDPOINT_OFFSET: Final = _cause("peg", "peg_offset", "a midpoint peg cannot have an offset")
UNPEGGED_OFFSET: Final = _cause("peg", "peg_offset", "an offset needs a peg")
OFFSET_TOO_LARGE: Final = _cause("peg", "peg_offset", "the peg's offset is above $199,999.99")
CMO_PEG: Final = _cause("peg", "peg", "a CMO must be a midpoint peg")
FIXED_PEG: Final = _cause("peg", "peg", "only a midpoint peg can be fixed")
PEG_HOURS: Final = PLAIN[RejectReason.PEG_HOURS]
NO_PEG_PRICE: Final = PLAIN[RejectReason.NO_PEG_PRICE]
MARKET_POST_ONLY: Final = _cause("order_type", "post_only", "a market order cannot be post-only")
MARKET_ISO: Final = _cause("iso", "iso", "an ISO needs a limit price")
PEGGED_ISO: Final = _cause("iso", "iso", "an ISO cannot be pegged")

MINIMUM_NEGATIVE: Final = _cause("min_shares", "min_shares", "the minimum quantity is not a size")
MINIMUM_TOO_LARGE: Final = _cause("min_shares", "min_shares", "the minimum is above the size")
MINIMUM_ODD: Final = _cause("min_shares", "min_shares", "the minimum is not in round lots")
HIDDEN_RESERVE: Final = _cause("max_floor", "max_floor", "a reserve order must be displayed")
FLOOR_RANGE: Final = _cause("max_floor", "floor_range", "the random range must be below the floor")
FLOOR_TOO_LARGE: Final = _cause("max_floor", "max_floor", "the floor is above 999,999 shares")
FLOOR_ODD: Final = _cause("max_floor", "max_floor", "the floor is not in round lots")

RANGE_UNPEGGED: Final = _cause("discretion", "discretion", "a discretion offset needs a peg")
RANGE_TOO_LARGE: Final = _cause("discretion", "discretion", "the discretion is out of range")
RANGE_OFF_TICK: Final = _cause("discretion", "discretion", "the discretion price is off the tick")
RANGE_POST_ONLY: Final = _cause("discretion", "discretion", "post-only cannot have discretion")
RANGE_MARKET: Final = _cause("discretion", "discretion", "a market order cannot have discretion")
RANGE_INSIDE: Final = _cause("discretion", "discretion", "the discretion stops short of the limit")
