"""The one-letter codes that Nasdaq's order-entry protocols share."""

from typing import Final

from ..engine.editions import Correction, Edition
from ..engine.events import Liquidity
from ..engine.reasons import BreakReason, CancelReason, RejectReason
from ..engine.terms import Display, Peg, Pool, Side, Terms

SIDES: Final = {b"B": Side.BUY, b"S": Side.SELL, b"T": Side.SHORT, b"E": Side.SHORT_EXEMPT}
SIDE_LETTERS: Final = {side: letter for letter, side in SIDES.items()}

PEGS: Final = {b"N": Peg.NONE, b"M": Peg.MIDPOINT, b"P": Peg.MARKET, b"R": Peg.PRIMARY}

# The Display field names the order type.
DISPLAYS: Final = {
    b"Y": Terms(),
    b"A": Terms(display=Display.ATTRIBUTED),
    b"P": Terms(post_only=True),
    b"L": Terms(display=Display.ATTRIBUTED, post_only=True),
    b"N": Terms(display=Display.HIDDEN),
    b"n": Terms(display=Display.HIDDEN, trade_now=True),
    b"M": Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT),
    b"m": Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, trade_now=True),
    b"W": Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, post_only=True),
    b"C": Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, cmo=True),
    b"c": Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, cmo=True, post_only=True),
}

# By the cross type, and the letter that refines it: in Display, or in OUCH 5.0's HandleInst.
POOLS: Final = {
    ("N", ""): Pool.CONTINUOUS,
    ("E", ""): Pool.MELO,
    ("E", "B"): Pool.MELO_CB,
    ("N", "B"): Pool.MELO_CB,
    ("C", ""): Pool.ON_CLOSE,
    ("C", "I"): Pool.IMBALANCE_ONLY,
    ("O", ""): Pool.ON_OPEN,
    ("O", "I"): Pool.OPENING_IMBALANCE_ONLY,
    ("H", ""): Pool.HALT_CROSS,
}
REFINEMENTS: Final = {"B": "M", "I": "N"}  # each with the Display that it stands in for

# A CMO adds as any midpoint order does. Its announced flag `o` would give it away.
LIQUIDITY: Final[dict[Liquidity, bytes]] = {
    Liquidity.ADDED: b"A",
    Liquidity.ADDED_HIDDEN: b"J",
    Liquidity.ADDED_MIDPOINT: b"k",
    Liquidity.ADDED_RESERVE: b"u",
    Liquidity.REMOVED: b"R",
    Liquidity.REMOVED_MIDPOINT: b"m",
    Liquidity.MELO: b"n",
    Liquidity.CLOSING_CROSS: b"C",
    Liquidity.IMBALANCE_ONLY: b"L",
    Liquidity.ROUTED: b"X",
    Liquidity.OPENING_CROSS: b"O",
    Liquidity.OPENING_IMBALANCE_ONLY: b"M",
    Liquidity.HALT_CROSS: b"K",
}

CANCELS: Final = {
    CancelReason.REQUESTED: b"U",
    CancelReason.IOC: b"I",
    CancelReason.EXPIRED: b"T",
    CancelReason.MARKET_CLOSE: b"T",
    CancelReason.HALTED: b"H",
    CancelReason.NO_PEG_PRICE: b"Z",
    CancelReason.COLLAR: b"K",
    CancelReason.NO_QUOTE: b"K",
    CancelReason.REGULATORY: b"D",
    CancelReason.SELF_MATCH: b"Q",
    CancelReason.SUPERVISORY: b"S",
    CancelReason.DISCONNECTED: b"Z",
    CancelReason.FIXED_PEG: b"Z",
    CancelReason.CROSS: b"C",
}

BREAKS: Final = {
    BreakReason.ERRONEOUS: b"E",
    BreakReason.CONSENT: b"C",
    BreakReason.SUPERVISORY: b"S",
    BreakReason.EXTERNAL: b"X",
}

# FIX uses these too, with a few differences. OUCH has its own.
RASH_REJECTS: Final = {
    RejectReason.CLOSED: b"C",
    RejectReason.HALTED: b"H",
    RejectReason.SYMBOL: b"S",
    RejectReason.SIDE: b"I",
    RejectReason.SHARES: b"Q",
    RejectReason.PRICE: b"X",
    RejectReason.DISPLAY: b"D",
    RejectReason.TIME_IN_FORCE: b"O",
    RejectReason.ORDER_TYPE: b"V",
    RejectReason.PEG: b"E",
    RejectReason.PEG_HOURS: b"P",
    RejectReason.MIDPOINT_POST_ONLY_PRICE: b"X",
    RejectReason.MIN_SHARES: b"K",
    RejectReason.MAX_FLOOR: b"D",
    RejectReason.DISCRETION: b"F",
    RejectReason.ISO: b"F",
    RejectReason.SELF_MATCH: b"A",
    RejectReason.LOCATE: b"l",
    RejectReason.ROUTING: b"R",
    RejectReason.CROSS: b"F",
    RejectReason.RETAIL: b"A",
    RejectReason.UNSUPPORTED: b"A",
    RejectReason.FIRM: b"L",
    RejectReason.DISABLED: b"O",
    RejectReason.RESTRICTED_SYMBOL: b"a",
    RejectReason.MAX_SHARES: b"Z",
    RejectReason.MAX_VALUE: b"n",
    RejectReason.PRICE_DISTANCE: b"e",
    RejectReason.MESSAGE_RATE: b"u",
    RejectReason.OPEN_ORDERS: b"s",
    RejectReason.MELO_CB: b"D",
    RejectReason.IMBALANCE_ONLY: b"D",
    RejectReason.NO_PEG_PRICE: b"B",
    RejectReason.CROSS_CUT_OFF: b"F",
    RejectReason.NO_REFERENCE_PRICE: b"F",
}


def known_cross(cross_type: str, edition: Edition) -> str:
    """The letter, or one that names no cross if the edition does not know it."""
    is_unknown = cross_type in ("O", "H") and edition.lacks(Correction.MORE_CROSSES)
    return "?" if is_unknown else cross_type


def pool_of(cross_type: str, letter: str) -> Pool | None:
    return POOLS.get((cross_type, letter if letter in REFINEMENTS else ""))


def terms_of_display(display: str, cross_type: str) -> Terms | None:
    """None for an unknown Display, and for a refinement that the cross type does not have."""
    if display in REFINEMENTS and pool_of(cross_type, display) is None:
        return None
    return DISPLAYS.get(REFINEMENTS.get(display, display).encode("latin-1"))
