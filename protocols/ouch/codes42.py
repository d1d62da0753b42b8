"""The letters of OUCH 4.2 that differ from RASH's."""

from typing import Final

from ...engine.events import Liquidity
from ...engine.reasons import RejectReason
from .. import letters

LIQUIDITY: Final = letters.LIQUIDITY | {Liquidity.ADDED_RESERVE: b"J"}

REJECTS: Final = dict.fromkeys(RejectReason, b"O") | {
    RejectReason.CLOSED: b"C",
    RejectReason.PEG_HOURS: b"C",
    RejectReason.HALTED: b"H",
    RejectReason.SYMBOL: b"S",
    RejectReason.SHARES: b"Z",
    RejectReason.PRICE: b"X",
    RejectReason.DISPLAY: b"D",
    RejectReason.MIDPOINT_POST_ONLY_PRICE: b"W",
    RejectReason.MIN_SHARES: b"N",
    RejectReason.ISO: b"d",
    RejectReason.CROSS: b"R",
    RejectReason.RETAIL: b"V",
    RejectReason.FIRM: b"L",
    RejectReason.DISABLED: b"a",
    RejectReason.RESTRICTED_SYMBOL: b"c",
    RejectReason.MAX_SHARES: b"m",
    RejectReason.MAX_VALUE: b"n",
    RejectReason.PRICE_DISTANCE: b"e",
    RejectReason.MESSAGE_RATE: b"x",
    RejectReason.OPEN_ORDERS: b"v",
    RejectReason.MELO_CB: b"D",
    RejectReason.IMBALANCE_ONLY: b"D",
    RejectReason.NO_PEG_PRICE: b"q",
    RejectReason.CROSS_CUT_OFF: b"R",
    RejectReason.NO_REFERENCE_PRICE: b"o",
}
