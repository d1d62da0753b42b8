"""Tag 58 of a reject or a cancel: its cause, the tag at fault, and in Nasdaq's dialect a letter."""

from typing import Final

from ....engine.editions import Correction, Edition
from ....engine.reasons import CANCEL_WORDS, REJECT_WORDS, CancelReason, RejectReason
from ....engine.terms import NO_PRICE, Peg, Terms, cross_of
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


class Refusal(Exception):
    """A request that the core is not asked about. `words` name the tag at fault."""

    def __init__(self, reason: RejectReason, words: str, letter: bytes = b"") -> None:
        super().__init__(words)
        self.reason = reason
        self.words = words.encode()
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

    def rejected(self, reason: RejectReason, request: Message | None, words: str = "") -> bytes:
        """For a reject by the core or by the login's limits."""
        if self.are_release_1s():
            return superseded.REJECT_TEXTS[reason]
        tag = 0 if request is None else _tag_at_fault(reason, request)
        ending = b" (tag %d)" % tag if tag else b""
        return self.text(REJECT_LETTERS[reason], (words or REJECT_WORDS[reason]).encode(), ending)

    def cancelled(self, reason: CancelReason, words: bytes) -> bytes:
        """`words` may say more than the core knows."""
        if self.are_release_1s():
            return superseded.CANCEL_TEXTS[reason]
        return self.text(CANCEL_LETTERS[reason], words) if words else self._cancels[reason]

    def are_release_1s(self) -> bool:
        return self._edition.lacks(Correction.FIX_CAUSES)


def cross_words(terms: Terms) -> str:
    """The core has one reason for a cross that it lacks and for an order that none would take."""
    has_range = terms.discretion != NO_PRICE or terms.discretion_peg is not Peg.NONE
    is_plain = not (terms.post_only or terms.iso or terms.min_shares or has_range)
    if cross_of(terms.pool) is None or (is_plain and terms.peg is Peg.NONE):
        return "the venue does not run that cross"
    return "a cross takes only plain orders"


def _tag_at_fault(reason: RejectReason, request: Message) -> int:
    for suspect in _SUSPECTS.get(reason, "").split():
        tag, _, value = suspect.partition("=")
        if request.holds(int(tag), value.encode()) if value else request.has(int(tag)):
            return int(tag)
    return tags.PRICE if reason is RejectReason.PRICE else 0
