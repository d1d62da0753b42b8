"""The reject codes of OUCH 5.0."""

from typing import Final

from ...engine.reasons import RejectReason

REJECTS: Final = dict.fromkeys(RejectReason, 0x0F) | {
    RejectReason.CLOSED: 0x02,
    RejectReason.DISPLAY: 0x03,
    RejectReason.MAX_FLOOR: 0x04,
    RejectReason.PEG: 0x05,
    RejectReason.HALTED: 0x07,
    RejectReason.ISO: 0x08,
    RejectReason.SIDE: 0x09,
    RejectReason.FIRM: 0x0C,
    RejectReason.DISABLED: 0x0C,
    RejectReason.MIN_SHARES: 0x0D,
    RejectReason.NO_REFERENCE_PRICE: 0x0E,
    RejectReason.PEG_HOURS: 0x11,
    RejectReason.NO_PEG_PRICE: 0x12,
    RejectReason.SHARES: 0x13,
    RejectReason.CROSS: 0x14,
    RejectReason.MELO_CB: 0x14,
    RejectReason.IMBALANCE_ONLY: 0x14,
    RejectReason.CROSS_CUT_OFF: 0x14,
    RejectReason.ROUTING: 0x16,
    RejectReason.SYMBOL: 0x17,
    RejectReason.RETAIL: 0x1A,
    RejectReason.MIDPOINT_POST_ONLY_PRICE: 0x1B,
    RejectReason.PRICE: 0x1D,
    RejectReason.DISCRETION: 0x1D,
    RejectReason.OPEN_ORDERS: 0x20,
    RejectReason.RESTRICTED_SYMBOL: 0x22,
    RejectReason.PRICE_DISTANCE: 0x26,
    RejectReason.LOCATE: 0x27,
    RejectReason.MESSAGE_RATE: 0x29,
    RejectReason.MAX_VALUE: 0x30,
    RejectReason.MAX_SHARES: 0x31,
    RejectReason.SELF_MATCH: 0x40,
}
