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
    "A": "the name, password, address or port is wrong for the login, or it is locked out",
    "S": "the venue cannot serve that session now, or the login has too many connections",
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
    reasons = reasons_for(protocol, kind, code)
    if len(reasons) > 3:
        return f"one of {len(reasons)} reasons; see `contramid explain {protocol} {code}`"
    return "; or ".join(WORDS[kind][reason] for reason in reasons)
