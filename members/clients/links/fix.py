"""The initiator's end of a FIX connection.

The first Logon resets the numbers, and later ones go on from them. No order is ever resent under
its old number: a Resend Request gets a gap fill, and then each unanswered request again with
PossResend, which the venue knows by its ClOrdID. So yesterday's orders cannot reach a new day.
"""

import re
import time

from ....protocols.fix import tags
from ....protocols.fix.dictionary import ADMINISTRATIVE
from ....protocols.fix.message import Message
from ....protocols.fix.values import Timestamps, read_number
from ....protocols.fix.wire import FIX42, Envelope, Framer
from ....protocols.words.endings import ENDING_WORDS, Ending
from .link import HangUp, Owner, Route, StreamLink

HEARTBEAT_S = 30
MAX_MESSAGE_BYTES = 1 << 16
TOO_LOW = re.compile(r"MsgSeqNum too low, expecting ([0-9]{1,10})")


class FixLink(StreamLink):
    def __init__(self, route: Route, owner: Owner, version: str, comp_id: str) -> None:
        super().__init__(route, owner)
        self._version = version
        self._envelope = Envelope(version, route.login.encode(), comp_id.encode())
        self._timestamps = Timestamps()
        self._next_out = 1
        self._sent_s = 0.0
        self._day_ended = False

    def send(self, message: bytes, again: bool) -> int:
        self.owner._watcher.sent(self._send(message, b"97=Y\x01" if again else b""))
        return self._next_out - 1

    def _send(self, body: bytes, header: bytes = b"") -> bytes:
        message = self._envelope.seal(body, self._next_out, self._time(), header)
        self._next_out += 1
        self._sent_s = time.monotonic()
        self._write(message)
        return message

    def _time(self) -> bytes:
        return self._timestamps.write(time.time_ns())

    def _greet(self) -> None:
        self._framer = Framer(MAX_MESSAGE_BYTES)
        self._asked_through = 0
        logon = b"35=A\x0198=0\x01108=%d\x01" % HEARTBEAT_S
        if not self._logins:
            self._next_out = self.next_in = 1
            logon += b"141=Y\x01"
        if password := self.route.password.encode():
            in_raw_data = b"95=%d\x0196=%b\x01" % (len(password), password)
            logon += in_raw_data if self._version == FIX42 else b"554=%b\x01" % password
        self._send(logon)

    def _feed(self, data: bytes) -> None:
        self._framer.feed(data)
        while (message := self._framer.next()) is not None:
            self._receive(message, read_number(message.value(tags.MSG_SEQ_NUM)))

    def _receive(self, message: Message, number: int) -> None:
        kind = message.kind
        if kind == b"A" and not self.is_up:
            if self._day_ended or number < self.next_in:
                self._day_ended, self.next_in = False, 1
                self.owner._begin_day()
            self._come_up()
        elif kind == b"5":
            self.next_in += number == self.next_in
            raise self._logged_out(message.value(tags.TEXT).decode("latin-1"))
        elif number < self.next_in and message.flag(tags.POSS_DUP_FLAG):
            return
        elif number < self.next_in:
            raise HangUp(f"the venue's MsgSeqNum went back from {self.next_in} to {number}")
        elif kind == b"1":
            self._send(b"35=0\x01112=%b\x01" % message.fields.get(tags.TEST_REQ_ID, b"?"))
        elif kind == b"2":
            self._fill_gap(read_number(message.value(tags.BEGIN_SEQ_NO)))
        if number == self.next_in:
            self._take(message)
        elif self.next_in > self._asked_through:
            # What comes past a gap is dropped, not held: this request brings it again.
            self._asked_through = number
            self._send(b"35=2\x017=%d\x0116=0\x01" % self.next_in)

    def _take(self, message: Message) -> None:
        self.next_in += 1
        if message.kind == b"4":
            self.next_in = max(self.next_in, read_number(message.value(tags.NEW_SEQ_NO)))
        elif message.kind == b"3" or message.kind not in ADMINISTRATIVE:
            self.owner._take(message.raw)

    def _fill_gap(self, first: int) -> None:
        if 0 < first < self._next_out:
            now, body = self._time(), b"35=4\x01123=Y\x0136=%d\x01" % self._next_out
            self._write(self._envelope.seal(body, first, now, b"43=Y\x01122=%b\x01" % now))
            self.owner._send_again()

    def _logged_out(self, words: str) -> HangUp:
        self._day_ended |= words == ENDING_WORDS[Ending.END_OF_DAY]
        if expected := TOO_LOW.match(words):
            self._next_out = int(expected[1])
        return HangUp(words or "the venue logged out")

    def _beat(self) -> None:
        idle_s = time.monotonic() - self._sent_s
        if self._silent_s >= self.route.timeout_s / 2:
            self._asked_through = 0  # should a resend have stalled, the answer shows the gap again
            self._send(b"35=1\x01112=ALIVE\x01")
        elif idle_s >= HEARTBEAT_S - 1:
            self._send(b"35=0\x01")

    def _say_goodbye(self) -> None:
        self._send(b"35=5\x01")
