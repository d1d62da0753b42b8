"""One term's appends: batched, pipelined, fenced, and confirmed only while the venue leads.

Each append names the number that it must follow, so it is stored there or not at all. That makes
it safe to send one again when no answer came, and no claim can be followed by an older term's
append. So once one of this term's messages is known to be stored, all before it are.

A lease that ran out while this process was busy or paused does not end the term. What is stored
is held back, and the next append finds out whether another venue has claimed the lead meanwhile.
"""

import asyncio
import json
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from time import monotonic

from nats.aio.msg import Msg

from ..errors import UnavailableError
from .connection import NATS_TROUBLE, words
from .lease import TICK_S, Lease
from .messages import FORMAT, Kind, Message, Place, encode
from .stream import EXPECTED, FULL, NO_ROOM, WINDOW, WRONG_LAST_SEQUENCE, FullError, JournalStream

BEAT_S = 0.25  # of silence, after which the lease is renewed; less under a short lease
RESEND_S = 0.2


@dataclass(slots=True)
class _Append:
    sequence: int
    data: bytes
    completes: Message | None
    sent_s: float = 0.0  # for the first time, so no one heard it earlier


class Writer:
    """`claim` was sent at `sent_s` and stored up to `sequence`. `run` does the sending."""

    def __init__(self, stream: JournalStream, claim: Message, sequence: int, sent_s: float) -> None:
        self.on_confirmed: Callable[[Message], None] = lambda message: None
        self.on_renewed: Callable[[str], None] = lambda term: None
        self.lapse: str | None = None  # why the term is over
        self.is_full = False  # whether that is for want of room
        self.term, self.roster = claim.term, claim.roster
        self._stream = stream
        self._lease_s, self._place = claim.lease_s, claim.place
        self._sequence = sequence  # of the last message that was queued
        self._lease = Lease(claim.lease_s, sent_s)
        self._sent_s = sent_s
        self._resend_s = RESEND_S  # unanswered, at which the appends are sent again
        self._frames: list[bytes] = []
        self._queued: deque[_Append] = deque()
        self._flying: deque[_Append] = deque()
        self._held: deque[tuple[float, Message]] = deque()  # known to be stored, and since when
        self._trouble = "no answer"
        self._has_resigned = False
        self._wake = asyncio.Event()
        self._confirmed = asyncio.Event()
        self._inbox = stream.client.new_inbox()

    def add(self, frame: bytes) -> None:
        """All that is added before the window next has room goes as one batch."""
        self._frames.append(frame)
        self._wake.set()

    def send(self, kind: Kind, data: bytes = b"") -> None:
        self._close_batch()
        self._queue(kind, data)

    def send_roster(self, stored: bytes) -> None:
        """It goes ahead of the open batch, so the record of a change is never stored without it."""
        self._queue(Kind.ROSTER, stored)

    def resign(self) -> None:
        """Let another lead at once. Nothing may be sent after this."""
        self._close_batch()
        self._has_resigned = True
        self._queue(Kind.BEAT)

    def place(self) -> Place:
        """Where the journal will stand once all that was added is stored."""
        self._close_batch()
        return self._place

    def check(self) -> None:
        if self.lapse is not None:
            raise UnavailableError(self.lapse)

    async def drain(self) -> None:
        while self._frames or self._queued or self._flying or self._held:
            self.check()
            self._confirmed.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(TICK_S):
                    await self._confirmed.wait()
        self.check()

    async def stored(self) -> None:
        """Wait for what has been sent so far, however much follows it."""
        last = self._sequence
        while (waiting := self._flying or self._queued) and waiting[0].sequence <= last:
            self.check()
            await asyncio.sleep(TICK_S)

    async def run(self) -> None:
        """Until the term is over, and then it raises UnavailableError."""
        subscription = await self._stream.client.subscribe(self._inbox, cb=self._on_answer)
        self._tick()
        try:
            while True:
                await self._wake.wait()
                self._wake.clear()
                self.check()
                try:
                    await self._send_due()
                except NATS_TROUBLE as error:
                    self._trouble = words(error)
        finally:
            self.lapse = self.lapse or "the term has ended"
            self._timer.cancel()
            with suppress(*NATS_TROUBLE):
                await subscription.unsubscribe()

    def _tick(self) -> None:
        self._lease.count(is_waiting=bool(self._flying))
        if self._lease.is_lost() and self.lapse is None:
            self.lapse = f"the lease ran out with nothing confirmed by JetStream ({self._trouble})"
        self._wake.set()
        self._timer = asyncio.get_running_loop().call_later(TICK_S, self._tick)

    def _close_batch(self) -> None:
        if self._frames:
            records, data = len(self._frames), b"".join(self._frames)
            self._frames.clear()
            self._queue(Kind.RECORDS, data, records)

    def _queue(self, kind: Kind, data: bytes = b"", records: int = 0) -> None:
        lease_s = 0.0 if self._has_resigned else self._lease_s
        message = Message(FORMAT, kind, self.term, lease_s, self._place, records, data)
        self._place, first = message.end(), self._sequence + 1
        for piece in message.pieces(self._stream.max_data_bytes):
            self._sequence += 1
            if kind is Kind.ROSTER and piece.is_last:
                self.roster = first
            piece.roster = self.roster
            completes = message if piece.is_last else None
            self._queued.append(_Append(self._sequence, encode(piece), completes))
        self._wake.set()

    async def _send_due(self) -> None:
        if self._flying and self._lease.unanswered_s >= self._resend_s:
            await self._send_again()
        if len(self._flying) + len(self._queued) < WINDOW:
            self._close_batch()
        is_idle = not (self._flying or self._queued or self._has_resigned)
        is_due = monotonic() - self._sent_s >= min(BEAT_S, self._lease_s / 8)
        if is_idle and (is_due or self._held):
            self.send(Kind.BEAT)
        while self._queued and len(self._flying) < WINDOW:
            append = self._queued.popleft()
            append.sent_s = self._sent_s = monotonic()
            if not self._flying:
                self._lease.count(is_waiting=False)
            self._flying.append(append)
            await self._publish(append)

    async def _send_again(self) -> None:
        """Either the append or its answer was lost. The stream's last message says which."""
        self._resend_s = self._lease.unanswered_s + RESEND_S
        sequence, last = await self._stream.last()
        if last.term == self.term:
            self._confirm(sequence)
        elif self._flying and sequence >= self._flying[0].sequence:
            self.lapse = self.lapse or "another venue has taken the lead"
        self.check()
        for append in list(self._flying):
            await self._publish(append)

    async def _publish(self, append: _Append) -> None:
        headers = {EXPECTED: str(append.sequence - 1)}
        await self._stream.client.publish(self._stream.subject, append.data, self._inbox, headers)

    async def _on_answer(self, reply: Msg) -> None:
        answer = json.loads(reply.data or b'{"error": {"description": "no server has the stream"}}')
        if "error" in answer:
            self._on_refusal(answer["error"].get("err_code"), answer["error"]["description"])
            return
        try:
            self._confirm(answer["seq"])
        except Exception as error:  # the client would only log it
            self.lapse = f"a confirmed batch could not be taken ({error!r})"

    def _on_refusal(self, code: int | None, description: str) -> None:
        """Each append behind a refused one has the wrong number too, which hides the cause."""
        if code in NO_ROOM and self.lapse is None:
            self.lapse, self.is_full = f"{FULL} ({FullError(description)})", True
        elif code not in WRONG_LAST_SEQUENCE:
            self._trouble = description
        elif not self._lease.holds():
            self._resend_s = min(
                self._resend_s, self._lease.unanswered_s + TICK_S
            )  # it may be deposed
        self._wake.set()

    def _confirm(self, sequence: int) -> None:
        self._wake.set()
        self._confirmed.set()
        while self._flying and self._flying[0].sequence <= sequence and self.lapse is None:
            append = self._flying.popleft()
            self._lease.renew(append.sent_s)
            self._resend_s, self._trouble = RESEND_S, "no answer"
            if append.completes and append.completes.kind in (Kind.RECORDS, Kind.OPEN):
                self._held.append((monotonic(), append.completes))
            self.on_renewed(self.term)
        while self._held and self.lapse is None and self._lease.covers(self._held[0][0]):
            self.on_confirmed(self._held.popleft()[1])
