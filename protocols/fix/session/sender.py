"""The sending half of a connection: reports and administrative messages in MsgSeqNum order."""

from collections import deque
from typing import Final

from ...errors import ProtocolError
from ..values import Timestamps
from ..wire import Envelope
from .host import Host
from .numbers import Numbers

MAX_WAITING: Final = 16_384  # administrative messages and resends, for a member that is not reading
MESSAGES_PER_PULL: Final = 256

_POSS_RESEND: Final = b"97=Y\x01"


class _Job:
    """An administrative message, or with no `body` a resend. All below `number` go out first."""

    def __init__(self, number: int, body: bytes, first: int = 0, last: int = 0) -> None:
        self.number = number
        self.body = body
        self.first = first
        self.last = last


class Sender:
    """Reports are never queued here. They are read from the stream as the member takes them."""

    def __init__(self, host: Host, numbers: Numbers, envelope: Envelope, route: bytes) -> None:
        self.queued = 0  # jobs so far
        self.durable = 0  # how many of them may leave
        self.delivered = numbers.delivered
        self.was_cut_short = False
        self._host = host
        self._numbers = numbers
        self._envelope = envelope
        self._route = route  # for gap fills
        self._timestamps = Timestamps()
        self._jobs: deque[_Job] = deque()
        self._next = numbers.next_out
        self._series = numbers.series
        self._is_live = False

    def start(self, number: int, logon: bytes) -> None:
        self._jobs.clear()
        self._next, self._series, self._is_live = number, self._numbers.series, True
        self.send(number, logon)

    def stop(self) -> None:
        """Send all that has a number by now, and no more."""
        if self._is_live and len(self._jobs) < MAX_WAITING - 1:  # room for a Logout
            self.resend(1, 0)
        self._is_live = False

    def abandon(self) -> None:
        self._jobs.clear()
        self._is_live = False

    def is_idle(self) -> bool:
        return not self._jobs

    def is_full(self) -> bool:
        return len(self._jobs) >= MAX_WAITING

    def is_outdated(self) -> bool:
        """Whether the numbers went back under this connection."""
        return self._series != self._numbers.series

    def send(self, number: int, body: bytes) -> None:
        self._add(_Job(number, body))

    def resend(self, first: int, last: int) -> None:
        self._add(_Job(self._numbers.next_out, b"", first, last))

    def _add(self, job: _Job) -> None:
        if self.is_full():
            raise ProtocolError(f"over {MAX_WAITING} administrative answers are waiting to be read")
        self._jobs.append(job)
        self.queued += 1

    def pull(self) -> bytes:
        """The next few messages that may leave."""
        self.was_cut_short = False
        if self.is_outdated():
            return b""
        time = self._timestamps.write(self._host.utc_ns())
        out: list[bytes] = []
        while len(out) < MESSAGES_PER_PULL and self._step(out, time):
            pass
        self.was_cut_short = len(out) >= MESSAGES_PER_PULL
        return b"".join(out)

    def _step(self, out: list[bytes], time: bytes) -> bool:
        if not self._jobs:
            return self._is_live and self._send_new(out, time, self._numbers.next_out)
        job = self._jobs[0]
        if self._next < job.number:
            return self._send_new(out, time, job.number)
        if self.queued - len(self._jobs) >= self.durable:
            return False
        if job.body:
            out.append(self._envelope.seal(job.body, job.number, time))
            self._next = job.number + 1
        elif job.first <= job.last:
            return self._send_again(out, time, job)
        self._jobs.popleft()
        return True

    def _send_new(self, out: list[bytes], time: bytes, end: int) -> bool:
        if self._next >= end:
            return False
        number, position, count = self._numbers.reports_from(self._next)
        if number >= end:  # the operator skipped these numbers
            self._next = end
            return True
        sent = self._send_reports(out, time, number, position, min(count, end - number), b"")
        self._next = number + sent
        return sent > 0

    def _send_again(self, out: list[bytes], time: bytes, job: _Job) -> bool:
        header = b"43=Y\x01122=%b\x01" % time  # the first sending time is not kept
        number, position, count = self._numbers.reports_from(job.first)
        if number > job.first:
            after = min(number, job.last + 1)
            gap_fill = b"35=4\x01%b123=Y\x0136=%d\x01" % (self._route, after)
            out.append(self._envelope.seal(gap_fill, job.first, time, header))
            job.first = after
            return True
        count = min(count, job.last + 1 - number)
        job.first += self._send_reports(out, time, number, position, count, header)
        return job.first > number

    def _send_reports(
        self, out: list[bytes], time: bytes, number: int, position: int, count: int, header: bytes
    ) -> int:
        bodies = self._host.read(position, min(count, MESSAGES_PER_PULL))
        carried = self._numbers.carried
        for body in bodies:
            flags = header + _POSS_RESEND if position <= carried else header
            out.append(self._envelope.seal(body, number, time, flags))
            number += 1
            position += 1
        if bodies:
            self.delivered = max(self.delivered, position - 1)
        return len(bodies)
