"""What each protocol's codes mean, worked out from the tables that the venue sends them by."""

from collections.abc import Mapping
from typing import Any

from ...engine.reasons import CANCEL_WORDS, REJECT_WORDS, BreakReason
from .. import letters
from ..fix.orders import causes
from ..ouch import codes42, codes50

BREAK_WORDS = {
    BreakReason.ERRONEOUS: "the trade was clearly erroneous",
    BreakReason.CONSENT: "both parties agreed to break the trade",
    BreakReason.SUPERVISORY: "the operator broke the trade",
    BreakReason.EXTERNAL: "an outside party broke the trade",
}
LOGIN_REJECT_WORDS = {
    "A": "not authorized; check the password, and see the venue's log for the cause",
    "S": "the session is not available now; the venue's log says why",
}
WORDS: dict[str, Mapping[Any, str]] = {
    "rejected": REJECT_WORDS,
    "cancelled": CANCEL_WORDS,
    "broken": BREAK_WORDS,
}

_COMMON: dict[str, Mapping[Any, bytes | int]] = {
    "cancelled": letters.CANCELS,
    "broken": letters.BREAKS,
}
CODES: dict[str, dict[str, Mapping[Any, bytes | int]]] = {
    "ouch42": {"rejected": codes42.REJECTS} | _COMMON,
    "ouch50": {"rejected": codes50.REJECTS} | _COMMON,
    "rash": {"rejected": letters.RASH_REJECTS} | _COMMON,
    "fix": {
        "rejected": causes.REJECT_LETTERS,
        "cancelled": causes.CANCEL_LETTERS,
        "broken": letters.BREAKS,
    },
}

# Where several reasons share a code: what Nasdaq's specification means by it.
_SHARED = {
    "cancelled": {"T": "its time ran out", "K": "price protection", "Z": "the venue cancelled it"},
    "ouch42": {
        "C": "the order came outside its hours",
        "D": "the display instruction is not valid",
        "O": "the order is not valid",
        "R": "the order is not allowed in that cross",
    },
    "ouch50": {
        "12": "the firm is not authorized",
        "15": "the order is not valid",
        "20": "the order is not allowed in that cross",
        "29": "a price is not valid",
    },
    "rash": {
        "A": "the order asks for a feature that the venue lacks",
        "D": "the display instruction is not valid",
        "F": "the order's instructions cannot be met",
        "O": "the order was not taken",
        "X": "the price is not valid",
    },
}
_SHARED["fix"] = _SHARED["rash"]
_WHERE = {"rejected": "the login's findings say why", "cancelled": "the order's story says why"}


def family(protocol: str) -> str:
    """The key in CODES for a login's protocol."""
    return protocol if protocol in CODES else protocol.rstrip("0123456789")


def code_text(code: bytes | int) -> str:
    return code.decode() if isinstance(code, bytes) else str(code)


def reasons_for(protocol: str, kind: str, code: str) -> list[Any]:
    """Several reasons may share a code."""
    table = CODES[family(protocol)].get(kind, {})
    return [reason for reason, sent in table.items() if code_text(sent) == code]


def words_for(protocol: str, kind: str, code: str) -> str:
    """All that the code says alone. If it has several reasons, this adds where to find the one."""
    reasons = reasons_for(protocol, kind, code)
    if len(reasons) > 1:
        shared = _SHARED[family(protocol) if kind == "rejected" else kind]
        return f"{shared[code]}; {_WHERE[kind]}"
    return WORDS[kind][reasons[0]] if reasons else ""
