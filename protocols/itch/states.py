"""A symbol's trading state in ITCH's letters, which the tape uses too."""

from typing import Final

from ...engine.events import HaltChanged
from ...engine.terms import Stop

_REASONS: Final = {
    Stop.OPERATOR: b"    ",
    Stop.LULD: b"LUDP",
    Stop.BREAKER_1: b"MWC1",
    Stop.BREAKER_2: b"MWC2",
    Stop.BREAKER_3: b"MWC3",
}


def state_of(event: HaltChanged) -> bytes:
    if not event.halted:
        return b"T"
    if event.quoting:
        return b"Q"
    return b"P" if event.reason is Stop.LULD else b"H"


def reason_of(event: HaltChanged) -> bytes:
    reason = _REASONS[event.reason]
    return b"MWCQ" if event.quoting and reason.startswith(b"MWC") else reason
