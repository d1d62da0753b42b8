"""Tag 58 of a reject or a cancel: its cause, the tag at fault, and in Nasdaq's dialect a letter."""

from typing import Final

from ....engine.causes import Cause
from ....engine.editions import Correction, Edition
from ....engine.events import Cancelled
from ....engine.reasons import CANCEL_WORDS, INVALID_REPLACE_WORDS, CancelReason, RejectReason
from ...letters import CANCELS, RASH_REJECTS
from .. import tags
from ..message import Message
from ..rejects import MAX_TEXT_BYTES, clipped
from . import superseded

REJECT_LETTERS: Final = RASH_REJECTS | {
    RejectReason.LOCATE: b"Y",
    RejectReason.MELO_CB: b"A",
    RejectReason.IMBALANCE_ONLY: b"F",
}
CANCEL_LETTERS: Final = CANCELS | {CancelReason.DISCONNECTED: b"L"}

# The core knows no tags. The first of these fields that the request has is the one at fault.
_SUSPECTS: Final = {
    RejectReason.SYMBOL: "65 55",
    RejectReason.RESTRICTED_SYMBOL: "55",
    RejectReason.SHARES: "38",
    RejectReason.MAX_SHARES: "38",
    RejectReason.PRICE: "9392 44",
    RejectReason.PRICE_DISTANCE: "9392 44",
    RejectReason.MIDPOINT_POST_ONLY_PRICE: "44",
    RejectReason.DISPLAY: "9140 111",
    RejectReason.TIME_IN_FORCE: "126 59",
    RejectReason.ORDER_TYPE: "9140 18 40",
    RejectReason.PEG: "211 18 9140",
    RejectReason.MIN_SHARES: "110",
    RejectReason.MAX_FLOOR: "111 210 8020",
    RejectReason.DISCRETION: "389 388 9392 9391",
    RejectReason.ISO: "18",
    RejectReason.ROUTING: "76 100",
    RejectReason.CROSS: "9355 40=5 40=B 59",
    RejectReason.FIRM: "109 448",
    RejectReason.MELO_CB: "9140",
    RejectReason.IMBALANCE_ONLY: "9140",
}
# Where a cause's field says more than its reason does.
_FIELDS: Final = {
    "peg": "18 9391 9140",
    "peg_offset": "211 9396",
    "post_only": "18=6 9140",
    "iso": "18",
    "min_shares": "110",
    "floor_range": "8020",
    "discretion": _SUSPECTS[RejectReason.DISCRETION],
}


class Refusal(Exception):
    """A request that the core is not asked about. `words` name the tag at fault."""

    def __init__(self, reason: RejectReason, words: str, letter: bytes = b"") -> None:
        super().__init__(words)
        self.reason = reason
        self.words = words.encode()
        self.cause = Cause(reason, "", words)
        self.letter = letter or REJECT_LETTERS[reason]


class Causes:
    def __init__(self, edition: Edition, has_letters: bool) -> None:
        self._edition = edition
        self._has_letters = has_letters
        self._cancels = {
            reason: self.text(letter, CANCEL_WORDS[reason].encode())
            for reason, letter in CANCEL_LETTERS.items()
        }

    def text(self, letter: bytes, words: bytes, ending: bytes = b"") -> bytes:
        text = b"%b %b" % (letter, words) if self._has_letters else words
        return clipped(text, MAX_TEXT_BYTES - len(ending)) + ending

    def refused(self, refusal: Refusal) -> bytes:
        if self.are_release_1s():
            return superseded.REJECT_TEXTS[refusal.reason]
        return self.text(refusal.letter, refusal.words)

    def rejected(self, cause: Cause, request: Message | None) -> bytes:
        """For a reject by the core or by the login's limits."""
        if self.are_release_1s():
            return superseded.REJECT_TEXTS[cause.reason]
        tag = 0 if request is None else _tag_at_fault(cause, request)
        ending = b" (tag %d)" % tag if tag else b""
        return self.text(REJECT_LETTERS[cause.reason], cause.words.encode(), ending)

    def cancelled(self, event: Cancelled, words: bytes) -> bytes:
        """`words` may say more than the core knows."""
        reason = event.reason
        if event.cause is not None:  # only a drop copy hears of one, and it is not told the type
            words = INVALID_REPLACE_WORDS.encode()
        if self.are_release_1s():
            return superseded.CANCEL_TEXTS[reason]
        return self.text(CANCEL_LETTERS[reason], words) if words else self._cancels[reason]

    def are_release_1s(self) -> bool:
        return self._edition.lacks(Correction.FIX_CAUSES)


def _tag_at_fault(cause: Cause, request: Message) -> int:
    for suspect in f"{_FIELDS.get(cause.field, '')} {_SUSPECTS.get(cause.reason, '')}".split():
        tag, _, value = suspect.partition("=")
        if request.holds(int(tag), value.encode()) if value else request.has(int(tag)):
            return int(tag)
    return tags.PRICE if cause.reason is RejectReason.PRICE else 0
