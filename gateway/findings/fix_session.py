"""The session rules that a FIX client is held to: its numbers, its gaps and its Rejects."""

import re
from collections import deque
from itertools import islice

from ...protocols.fix import tags
from ...protocols.fix.message import Message, parse
from ...protocols.fix.values import read_number
from ...protocols.words.endings import Ending
from ..sequencer.clock import Clock
from ..transcripts.lines import FIX_END
from .dossier import Dossier
from .fix_frames import SEQ_NUM
from .kinds import Kind, Mistake

PATIENCE_S = 3.0  # for a Resend Request, or the answer to one
TOO_LOW = "MsgSeqNum too low"  # as both acceptors say it
MAX_RECENT = 256  # inbound messages that a Reject may turn out to be about
NEAR = 16  # messages, among which a cancel is seen to be sent twice

_CANCELS = re.compile(rb"(?s)\x0135=F(?=\x01).*?(\x0141=[^\x01]+\x01)")
_SESSION = re.compile(rb"\x0135=[1-5Aj]\x01|\x0143=Y\x01")
_REF_SEQ_NUM, _REF_TAG, _REF_MSG_TYPE, _NEXT_EXPECTED = 45, 371, 372, 789


class FixSession:
    def __init__(self, dossier: Dossier, clock: Clock) -> None:
        self.heartbeat_s = 0
        self._dossier = dossier
        self._clock = clock
        self._recent: deque[bytes] = deque(maxlen=MAX_RECENT)
        self._logon: Message | None = None  # the member's latest
        self._is_answered = False
        self._is_excused = False  # the next gap has a finding already
        self._next_out = dossier.next_unsent
        self._due: dict[Kind, tuple[float, str]] = {}  # what the member owes: by when, or else
        self._asked_from = 0

    def excuse_gap(self) -> None:
        self._is_excused = True

    def heard_plainly(self, requests: list[bytes]) -> None:
        self._recent.extend(requests)

    def heard(self, raw: bytes) -> None:
        self._recent.append(raw)
        message = parse(raw) if _SESSION.search(raw) else None
        if message is None:
            return
        if message.kind == b"4" or message.flag(tags.POSS_DUP_FLAG):
            self._due.pop(Kind.RESEND_IGNORED, None)
        if message.kind == b"A":
            self._logon = message
            self.heartbeat_s = max(read_number(message.value(tags.HEART_BT_INT)), 0)
            if message.flag(tags.RESET_SEQ_NUM_FLAG):
                self._next_out = 0
                self._due.clear()
        elif message.kind == b"2":
            self._due.pop(Kind.GAP_NOT_REQUESTED, None)
        elif message.kind in (b"3", b"j") and not message.flag(tags.POSS_DUP_FLAG):
            words = f"the client sent 35={text(message, 35)} about the venue's {_subject(message)}"
            self._dossier.find(Mistake(Kind.MEMBER_REJECT, words, _cause(message)), raw)

    def cancels_twice(self, request: bytes) -> bool:
        """Whether a cancel names the same order as another that came just before."""
        target = _CANCELS.search(request)
        if target is None or b"\x0197=Y\x01" in request:
            return False
        latest = islice(reversed(self._recent), NEAR)
        return sum(target[1] in raw and b"\x0135=F\x01" in raw for raw in latest) > 1

    def said_in_order(self, data: bytes) -> bool:
        """Count in a run of reports, unless a number is skipped or repeated."""
        if data:
            following = _number(data[data.rfind(b"\x0134=") :]) + 1
            if following != self._next_out + data.count(b"8=FIX.4."):
                return False
            self._next_out = self._dossier.next_unsent = following
        return True

    def said(self, data: bytes) -> None:
        if not _SESSION.search(data) and self.said_in_order(data):
            return
        for raw in FIX_END.split(data):
            message = parse(raw)
            if message is not None and not message.flag(tags.POSS_DUP_FLAG):
                self._said(message, _number(raw))

    def poll(self, now_s: float, is_listening: bool) -> None:
        for kind, (due_s, words) in list(self._due.items()):
            if not is_listening:
                self._owe(kind, words)
            elif now_s >= due_s:
                del self._due[kind]
                self._dossier.find(Mistake(kind, words))

    def _said(self, message: Message, number: int) -> None:
        is_served = message.kind == b"A" and self._heeds_next_expected(number)
        if 0 < self._next_out < number and not is_served and message.kind != b"5":
            words = (
                f"the venue's MsgSeqNum (34) went from {self._next_out - 1} to {number}, "
                "and no Resend Request (35=2) asked for the gap"
            )
            if Kind.GAP_NOT_REQUESTED not in self._due:
                self._owe(Kind.GAP_NOT_REQUESTED, words)
        self._next_out = self._dossier.next_unsent = number + 1
        if message.kind == b"A":
            self._is_answered = True
        elif message.kind == b"2":
            self._asked(read_number(message.value(tags.BEGIN_SEQ_NO)))
        elif message.kind == b"5" and TOO_LOW in (said := text(message, tags.TEXT)):
            kind = Kind.SEQUENCE_GAP if self._is_answered else Kind.LOGIN_SEQUENCE
            words, received = f"the venue logged out over tag 34: {said}", said.rpartition(" ")[2]
            request = self._request(read_number(received.encode("latin-1")))
            self._dossier.find(Mistake(kind, words, "too_low"), request)
        elif message.kind == b"3":
            about = read_number(message.value(_REF_SEQ_NUM))
            is_type = message.holds(373, b"11")
            kind = Kind.UNSUPPORTED_MESSAGE if is_type else Kind.SESSION_REJECT
            words = f"the venue rejected (35=3) the client's {_subject(message)}"
            self._dossier.find(Mistake(kind, words, _cause(message)), self._request(about))

    def _heeds_next_expected(self, number: int) -> bool:
        """Whether tag 789 of the member's Logon does what a Resend Request would."""
        logon = self._logon
        if logon is None or not logon.has(_NEXT_EXPECTED):
            return False
        expected = read_number(logon.value(_NEXT_EXPECTED))
        if self._dossier.has_nasdaq_orders and expected != number:
            words = f"the Logon's tag 789={expected} was ignored; the venue's next was {number}"
            self._dossier.find(Mistake(Kind.DIALECT, words, "789"), logon.raw)
        return not self._dossier.has_nasdaq_orders

    def _asked(self, first: int) -> None:
        """A gap at a Logon is how a broken link is mended, so only one after a Logout is odd."""
        if first == self._asked_from:
            return
        self._asked_from, logon = first, self._logon
        words = f"the Resend Request (35=2) for messages from 34={first} on had no answer"
        self._owe(Kind.RESEND_IGNORED, words)
        if logon is not None and first < (number := _number(logon.raw)):
            is_first = first == 1 and not self._dossier.is_from_yesterday
            if is_first or self._dossier.last_ending is Ending.LOGOUT:
                words = f"the Logon had MsgSeqNum 34={number}, and the venue expected {first}"
                self._dossier.find(Mistake(Kind.LOGIN_SEQUENCE, words, "too_high"), logon.raw)
        elif not self._is_excused:
            raw = self._request(first, or_later=True)
            words = f"MsgSeqNum 34={_number(raw)} came when the venue expected {first}"
            words = words if raw else f"MsgSeqNum (34) skipped {first}"
            self._dossier.find(Mistake(Kind.SEQUENCE_GAP, words, "too_high"), raw)
        self._is_excused = False

    def _request(self, number: int, or_later: bool = False) -> bytes:
        if or_later:
            return next((raw for raw in self._recent if _number(raw) > number), b"")
        mark = b"\x0134=%d\x01" % number
        return next((raw for raw in reversed(self._recent) if mark in raw), b"")

    def _owe(self, kind: Kind, words: str) -> None:
        self._due[kind] = (self._clock.elapsed_s() + PATIENCE_S, words)


def text(message: Message, tag: int) -> str:
    return message.value(tag).decode("latin-1")


def _number(raw: bytes) -> int:
    found = SEQ_NUM.search(raw)
    return int(found[1]) if found else 0


def _cause(reject: Message) -> str:
    return text(reject, _REF_TAG)[:10]


def _subject(reject: Message) -> str:
    kind, tag = text(reject, _REF_MSG_TYPE), text(reject, _REF_TAG)
    words = f"message 34={text(reject, _REF_SEQ_NUM)}" + (f" (35={kind})" if kind else "")
    words += f", for tag {tag}" if tag else ""
    return f"{words}: {text(reject, tags.TEXT) or 'it gave no text'}"
