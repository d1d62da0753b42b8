"""The receiving half of a connection that has logged on: sequence, gaps and administration."""

from typing import Final

from ....engine.terms import SECOND_NS
from ...errors import ProtocolError
from .. import rejects, tags
from ..dictionary import STANDARD
from ..message import Message, parse
from ..rejects import Fault
from ..values import read_number
from ..wire import FIX42, FIX44, Envelope, without_secrets
from .holding import ANSWERED, Holding
from .host import Admission, Host
from .logon import Logon
from .numbers import progress_note, restart_note
from .routing import addressed, reject_route, return_route
from .sender import Sender
from .validation import HeaderCheck, validate

ASK_AGAIN_NS: Final = 30 * SECOND_NS
MAX_TEST_ID_BYTES: Final = 256

# A Business Message Reject is never answered, or two parties could trade them for ever.
_NEEDS_NO_ANSWER: Final = (b"0", b"3", b"j")


class Conversation:
    """Raises ProtocolError for whatever must end with a Logout. Call `flush` after each batch."""

    def __init__(
        self, host: Host, admission: Admission, check: HeaderCheck, holding: int, logon: Message
    ) -> None:
        self._host = host
        self._admission = admission
        self._entry = admission.entry
        self._numbers = admission.entry.numbers
        self._check = check
        self._is_standard = self._entry.profile.dialect == STANDARD
        self._route = return_route(logon) if self._is_standard else b""
        # A Logon of the wrong version is refused in that version, so that its sender can read why.
        spoken = logon.value(tags.BEGIN_STRING).decode("latin-1")
        version = spoken if spoken in (FIX42, FIX44) else self._entry.version
        envelope = Envelope(version, check.venue, check.member)
        self.sender = Sender(host, self._numbers, envelope, self._route)
        self.heartbeat_ns = 0
        self.has_logout = False  # from the member
        self.fatal: Fault | None = None  # it was rejected, and a Logout must follow
        self._next_in = self._numbers.next_in
        self._batch: list[Message] = []
        self._max_held = holding
        self._held = Holding(holding)
        self._asked_from = 0
        self._asked_through = 0
        self._asked_ns = 0
        self._awaits_reset = False  # the member's answer to our own ResetSeqNumFlag

    def catch_up(self) -> None:
        """Take up whatever the operator did since the last batch."""
        self._next_in = self._numbers.next_in

    def resume(self) -> None:
        self.catch_up()
        if self.sender.is_outdated():
            self.sender.abandon()
            raise ProtocolError("the operator set the sequence numbers back")

    def log_on(self, message: Message, now_ns: int) -> None:
        fault = self._fault_in(message)
        if fault is not None:
            raise ProtocolError(fault.text)
        logon = Logon(message, self._entry.version, self._entry.profile.dialect)
        number, login = logon.number, self._admission
        self.heartbeat_ns = logon.interval_s * SECOND_NS
        resets = logon.asks_reset or login.reset_on_logon or (login.reset_at_one and number == 1)
        # Its numbers are an earlier day's. A Resend Request would bring that day's orders again.
        self._awaits_reset = login.reset_at_one and not resets and self._next_in == 1
        if self._awaits_reset:
            self._start(True, logon.answer(True, 1))
            return
        if not resets and number < self._next_in:
            raise self._too_low(number)
        self._check_wanted(logon.wanted, resets)
        expected = 1 if resets else self._next_in
        self._next_in = expected + 1 if number == expected else expected
        ours = self._start(resets, logon.answer(logon.asks_reset, self._next_in))
        if 0 < logon.wanted < ours:
            self.sender.resend(logon.wanted, ours)  # the last gap fill passes over the Logon itself
        if number > expected:
            self._hold(number, ANSWERED, now_ns)

    def _check_wanted(self, wanted: int, resets: bool) -> None:
        numbers = self._numbers
        ours = numbers.first_number() if numbers.has_unnumbered() else numbers.next_out
        ours = 1 if resets else ours
        if wanted > ours:
            raise ProtocolError(f"NextExpectedMsgSeqNum (789) too high, expecting {ours}")

    def _start(self, resets: bool, answer: bytes) -> int:
        number = self._logon_number(resets)
        self.sender.start(number, addressed(answer, self._route))
        self._held, self._asked_through = Holding(self._max_held), 0
        return number

    def _logon_number(self, resets: bool) -> int:
        if not resets and not self._numbers.has_unnumbered():
            return self._use_number()
        number = 1 if resets else self._numbers.first_number()
        self._host.note(restart_note(self._next_in, number))
        return number

    def receive(self, message: Message, now_ns: int) -> None:
        number: int = message.decimal(tags.MSG_SEQ_NUM, 0)
        kind = message.kind
        if number < 0:
            fault = "not a number" if message.has(tags.MSG_SEQ_NUM) else "missing"
            raise ProtocolError(f"MsgSeqNum (34) is {fault}")
        self.fatal = self._check.breach(message)
        if self.fatal is not None or kind == b"5":
            self.count(message)
            self.has_logout = self.fatal is None
            if self.fatal is not None:
                self._reject(message, self.fatal)
        elif kind == b"A" and self._awaits_reset and number == self._next_in == 1:
            self._awaits_reset, self._next_in = False, 2
        elif kind == b"A" and message.flag(tags.RESET_SEQ_NUM_FLAG):
            self.flush(True)
            self.log_on(message, now_ns)
        elif kind == b"4" and not message.flag(tags.GAP_FILL_FLAG):
            self._move_to_new_number(message)  # a reset's own number does not count
        elif number == self._next_in:
            self._take(message)
        else:
            self._out_of_sequence(message, number, now_ns)
        if not self._held.is_empty() and self.fatal is None and not self.has_logout:
            self._take_held(now_ns)

    def count(self, message: Message) -> None:
        """Use up the number of a message that is not acted on, if it is the expected one."""
        if message.decimal(tags.MSG_SEQ_NUM, 0) == self._next_in:
            self._next_in += 1

    def _take(self, message: Message) -> None:
        self._next_in += 1
        kind = message.kind
        fault = self._fault_in(message)
        if fault is not None:
            self._reject(message, fault)
        elif kind == b"1":
            self._answer_test(message)
        elif kind == b"2":
            self._resend(message)
        elif kind == b"4":
            self._move_to_new_number(message)
        elif kind == b"A":
            raise ProtocolError("a second Logon needs ResetSeqNumFlag (141)")
        elif kind not in _NEEDS_NO_ANSWER:
            self._batch.append(without_secrets(message))

    def _out_of_sequence(self, message: Message, number: int, now_ns: int) -> None:
        is_duplicate = number < self._next_in and message.flag(tags.POSS_DUP_FLAG)
        # Served out of turn, or each party could wait for the other's resend.
        is_served = message.kind == b"2" and not is_duplicate
        if is_served:
            self._resend(message)
        if number > self._next_in:
            self._hold(number, ANSWERED if is_served else message.raw, now_ns)
        elif not is_duplicate and not is_served:
            raise self._too_low(number)
        elif is_duplicate and message.kind != b"4":
            fault = self._check.duplicate_fault(message)
            if fault is not None:
                self._reject(message, fault)
                self.fatal = fault if fault.reason == rejects.BAD_TIME else None

    def _hold(self, number: int, raw: bytes, now_ns: int) -> None:
        self._held.hold(number, raw)
        if self._asked_through < self._next_in:
            self._asked_through = number
            self._ask(now_ns)

    def _take_held(self, now_ns: int) -> None:
        raw = self._held.take(self._next_in)
        while raw is not None:
            message = parse(raw) if raw else None
            if message is None:
                self._next_in += 1
            else:
                self._take(message)
            raw = self._held.take(self._next_in)
        if self._next_in != self._asked_from:
            self._asked_from, self._asked_ns = self._next_in, now_ns

    def chase_gap(self, now_ns: int) -> None:
        """Ask again if a gap has stood still, as it does when the resend is itself garbled."""
        if not self._held.is_empty() and now_ns - self._asked_ns >= ASK_AGAIN_NS:
            self._ask(now_ns)

    def _ask(self, now_ns: int) -> None:
        self._asked_from, self._asked_ns = self._next_in, now_ns
        self.send(b"35=2\x017=%d\x0116=0\x01" % self._next_in)

    def _answer_test(self, request: Message) -> None:
        name = request.value(tags.TEST_REQ_ID)
        if 0 < len(name) <= MAX_TEST_ID_BYTES:
            route = return_route(request) if self._is_standard else b""
            self._send(b"35=0\x01112=%b\x01" % name, route or self._route)
        else:
            reason = rejects.BAD_VALUE if name else rejects.TAG_MISSING
            self._reject(request, Fault(reason, tags.TEST_REQ_ID))

    def _resend(self, request: Message) -> None:
        self._submit()
        newest = self._numbers.next_out - 1
        first: int = read_number(request.value(tags.BEGIN_SEQ_NO))
        last: int = read_number(request.value(tags.END_SEQ_NO))
        last = newest if last == 0 else min(last, newest)
        if 0 <= first <= last:
            self.sender.resend(max(first, 1), last)
        else:
            detail = f"tags 7 and 16 must give a range within 1 to {newest}"
            self._reject(request, Fault(rejects.BAD_VALUE, None, detail))

    def _move_to_new_number(self, reset: Message) -> None:
        number: int = read_number(reset.value(tags.NEW_SEQ_NO))
        if number < self._next_in:
            detail = f"NewSeqNo (36) must be {self._next_in} or more"
            self._reject(reset, Fault(rejects.BAD_VALUE, None, detail))
        else:
            self._held.discard(self._next_in, number)
            self._next_in = number

    def _fault_in(self, message: Message) -> Fault | None:
        dictionary = self._admission.dictionary
        fault = None if dictionary is None else validate(dictionary, message)
        return fault or self._check.fault(message)

    def _too_low(self, number: int) -> ProtocolError:
        return ProtocolError(f"MsgSeqNum too low, expecting {self._next_in} but received {number}")

    def _reject(self, message: Message, fault: Fault) -> None:
        route = reject_route(message) if self._is_standard else b""
        self._send(rejects.reject(self._entry.version, message, fault), route)

    def send(self, body: bytes) -> None:
        """Send an administrative message, after the answers to all that came before."""
        self._send(body, self._route)

    def _send(self, body: bytes, route: bytes) -> None:
        self.sender.send(self._use_number(), addressed(body, route))

    def log_out(self, text: bytes) -> None:
        """A Logout that cannot be sent in its turn is not sent at all."""
        if self.sender.is_outdated() or self.sender.is_full():
            self.sender.abandon()
        else:
            self._submit()
            self.sender.stop()
            self.send(b"35=5\x0158=%b\x01" % rejects.clipped(text) if text else b"35=5\x01")

    def note_delivered(self) -> None:
        self.catch_up()
        self.flush(True)

    def _use_number(self) -> int:
        self._submit()
        # Only now is the number known, as a timer may make a report just ahead of the note.
        self._host.note(progress_note(self._next_in, 1, self.sender.delivered))
        return self._numbers.last_used

    def _submit(self) -> None:
        batch = self._batch
        if batch:
            self._batch = []
            self._entry.expect(batch)
            self._host.submit([message.raw for message in batch])

    def flush(self, with_delivered: bool) -> None:
        """Bring the journal up to date, and if asked, with how many reports have been sent."""
        self._submit()
        has_sent = with_delivered and self.sender.delivered > self._numbers.delivered
        if has_sent or self._next_in != self._numbers.next_in:
            self._host.note(progress_note(self._next_in, 0, self.sender.delivered))
