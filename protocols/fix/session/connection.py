"""The acceptor's side of one FIX connection, with no socket and no clock.

Bytes go into `feed`, `take_turn` and `tick` act, and bytes come out of `pull`. A message that uses
up a MsgSeqNum is noted in the journal first: after acting, the caller takes a `mark`, and gives it
to `release` once the journal is durable that far. Nothing comes after `is_done`.

A first message that wins no login gets no answer. Later, a broken rule gets a Logout that names it.
"""

from enum import Enum
from typing import Final

from ....engine.terms import SECOND_NS
from ...errors import ProtocolError
from .. import tags
from ..message import Message
from ..wire import Framer
from .conversation import Conversation
from .host import Host
from .validation import HeaderCheck

LOGOUT_WAIT_NS: Final = 2 * SECOND_NS  # for the member's Logout, after ours
NOTE_EVERY_NS: Final = SECOND_NS  # how far the journal may lag on what has been sent
TEST_AFTER_TENTHS: Final = 12  # of a heartbeat interval of silence
DROP_AFTER_TENTHS: Final = 24


class End(Enum):
    MEMBER = "the member logged out"
    SILENCE = "the member did not answer a Test Request"
    FAULT = "the member broke a rule"
    VENUE = "the venue ended the connection"


class Connection:
    def __init__(self, host: Host, comp_id: str, max_bytes: int, max_held: int) -> None:
        self.end: End | None = None
        self.end_reason = ""
        self.is_logged_on = False  # a Logon was answered in kind
        self.awaits_logout = False
        self.heard_ns = 0
        self._host = host
        self._max_held = max_held
        self.framer = Framer(max_bytes)
        self._check = HeaderCheck(comp_id.encode(), b"")
        self._talk: Conversation | None = None
        self._version = b""
        self._sent_ns = 0
        self._noted_ns = 0
        self._is_testing = False

    def feed(self, data: bytes) -> None:
        if self._is_listening():
            self.framer.feed(data)

    def take_turn(self, budget: int, now_ns: int) -> bool:
        """Handle up to `budget` messages. True if there may be more."""
        if not self._is_listening():
            return False
        try:
            if self._talk is not None:
                self._talk.resume()
                self._check.utc_ns = self._host.utc_ns()
            while budget > 0 and self._is_listening():
                message = self.framer.next()
                if self._talk is None and self.framer.garbled:
                    raise ProtocolError("the Logon is garbled: check tags 9 and 10")
                if message is None:
                    break
                budget -= 1
                self.heard_ns, self._is_testing = now_ns, False
                self._take(message, now_ns)
        except ProtocolError as error:
            self._end(End.FAULT, str(error), True)
        if self._talk is not None:
            self._talk.flush(False)
        return budget == 0

    def _is_listening(self) -> bool:
        return self.end is None or self.awaits_logout

    def _take(self, message: Message, now_ns: int) -> None:
        talk = self._talk
        if talk is None:
            self._log_on(message, now_ns)
        elif self.awaits_logout:
            if message.kind == b"5":
                talk.count(message)
                self.awaits_logout = False
        elif not message.holds(tags.BEGIN_STRING, self._version):
            talk.count(message)
            self._end(End.FAULT, f"BeginString (8) must be {self._version.decode()}", True)
            self.awaits_logout, self._sent_ns = True, now_ns
        else:
            talk.receive(message, now_ns)
            if talk.has_logout:
                self._end(End.MEMBER, End.MEMBER.value, False)
            elif talk.fatal is not None:
                self._end(End.FAULT, talk.fatal.text, False)  # the Reject has said why
                self.awaits_logout, self._sent_ns = True, now_ns

    def _log_on(self, logon: Message, now_ns: int) -> None:
        fields, check = logon.fields, self._check
        if logon.kind != b"A":
            raise ProtocolError("the first message must be a Logon")
        self._version = fields.get(tags.BEGIN_STRING, b"")
        self._host.choose_clock(check.sending_time(logon))
        check.member, check.utc_ns = fields.get(tags.SENDER_COMP_ID, b""), self._host.utc_ns()
        fault = check.breach(logon) or check.fault(logon)
        if fault is not None and not self._host.explains(check.member):
            raise ProtocolError(fault.text)
        admission = self._host.admit(check.member, logon.password(), self._version)
        self._talk = Conversation(self._host, admission, check, self._max_held, logon)
        self._sent_ns = now_ns
        if self._version != admission.entry.version.encode():
            raise ProtocolError(f"BeginString (8) must be {admission.entry.version}")
        if fault is not None:
            raise ProtocolError(fault.text)
        self._talk.log_on(logon, now_ns)
        self.is_logged_on = True

    def tick(self, now_ns: int) -> None:
        """Call this at least once a second."""
        talk = self._talk
        if talk is None or self.end is not None:
            self.awaits_logout = self.awaits_logout and now_ns - self._sent_ns < LOGOUT_WAIT_NS
            return
        try:
            talk.resume()
            talk.chase_gap(now_ns)
            self._keep_alive(talk, now_ns)
        except ProtocolError as error:
            self._end(End.FAULT, str(error), True)
        if now_ns - self._noted_ns >= NOTE_EVERY_NS:
            self._noted_ns = now_ns
            talk.note_delivered()

    def _keep_alive(self, talk: Conversation, now_ns: int) -> None:
        interval_ns, silence_ns = talk.heartbeat_ns, now_ns - self.heard_ns
        if interval_ns == 0:
            return
        if silence_ns >= interval_ns // 10 * DROP_AFTER_TENTHS:
            self.end, self.end_reason = End.SILENCE, End.SILENCE.value
            talk.sender.abandon()
        elif self._is_testing:
            return
        elif silence_ns >= interval_ns // 10 * TEST_AFTER_TENTHS:
            self._is_testing = True
            talk.send(b"35=1\x01112=TEST\x01")
        elif now_ns - self._sent_ns >= interval_ns and talk.sender.is_idle():
            talk.send(b"35=0\x01")

    def log_out(self, reason: str) -> None:
        """End with a Logout, after all that the member is owed."""
        if self.end is None and self._talk is not None:
            self._talk.catch_up()
        self._end(End.VENUE, reason, True)

    def hang_up(self) -> None:
        """End with all that the member is owed, and no Logout."""
        self.end, self.awaits_logout = self.end or End.VENUE, False
        if self._talk is not None:
            self._talk.sender.stop()

    def _end(self, end: End, reason: str, tell: bool) -> None:
        self.awaits_logout = False
        if self.end is None:
            self.end, self.end_reason = end, reason
            if self._talk is not None:
                self._talk.log_out(reason.encode() if tell else b"")

    def note_delivered(self) -> None:
        """Journal how many reports have been sent, so that a reset does not repeat them."""
        if self._talk is not None:
            self._talk.note_delivered()

    def mark(self) -> int:
        return 0 if self._talk is None else self._talk.sender.queued

    def release(self, mark: int) -> None:
        if self._talk is not None:
            self._talk.sender.durable = max(self._talk.sender.durable, mark)

    def pull(self, now_ns: int) -> bytes:
        """The next bytes to write, in a piece of bounded size. Empty if there are none for now."""
        data = b"" if self._talk is None else self._talk.sender.pull()
        if data:
            self._sent_ns = now_ns
        return data

    def may_have_more(self) -> bool:
        """Whether the last `pull` stopped for size alone."""
        return self._talk is not None and self._talk.sender.was_cut_short

    def is_done(self) -> bool:
        is_drained = self._talk is None or self._talk.sender.is_idle()
        return not self._is_listening() and is_drained
