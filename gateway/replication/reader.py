"""Reading the stream in order.

The server repeats each message on a plain subject once it is stored. Whatever that misses, and all
that came earlier, is fetched from any replica. So the servers keep nothing for a reader, and there
is no consumer to lose with one of them. A busy leader's pulses come on the same subject.
"""

import asyncio
import json
from collections import deque
from contextlib import suppress
from time import monotonic

from msgspec.structs import replace
from nats.aio.msg import Msg

from ..errors import DataError
from .connection import NATS_TROUBLE, RETRY_S
from .messages import Kind, Message, decode
from .stream import JournalStream

MAX_WAITING_MESSAGES = 256
FETCH_BYTES = 4 << 20
FETCH_TIMEOUT_S = 0.5
MAX_UNREAD_BYTES = 32 << 20  # of repeats; more are dropped, and fetched later


class GapError(Exception):
    """The reader has lost its place in the stream, and must find it again."""


class Reader:
    def __init__(self, stream: JournalStream, first: int) -> None:
        self.sequence = first - 1  # of the last message read
        self.term = ""  # and its term, lease and roster
        self.lease_s = 0.0
        self.roster = 0
        self.heard_s = monotonic()
        self._stream = stream
        self._waiting: deque[bytes] = deque()
        self._pieces: list[bytes] = []
        self._is_behind = True
        self._has_gap = False
        self._arrived = asyncio.Event()
        self._fetched = asyncio.Event()
        self._inbox = stream.client.new_inbox()

    async def __aenter__(self) -> "Reader":
        subscribe, live = self._stream.client.subscribe, self._stream.live_subject
        self._subscriptions = [
            await subscribe(live, cb=self._on_repeat, pending_bytes_limit=MAX_UNREAD_BYTES),
            await subscribe(self._inbox, cb=self._on_fetched),
        ]
        return self

    async def __aexit__(self, *_: object) -> None:
        for subscription in self._subscriptions:
            with suppress(*NATS_TROUBLE):
                await subscription.unsubscribe()

    def is_level(self) -> bool:
        """Whether all that is known to be stored has been read."""
        return not (self._waiting or self._is_behind)

    async def read(self, wait_s: float) -> Message | None:
        """The next whole message, or None if there is none yet."""
        if not self._waiting and not self._is_behind:
            due_s = monotonic() + wait_s
            await _wait(self._arrived, wait_s)
            late_s = max(0.0, monotonic() - due_s)  # in which this process could not listen
            self.heard_s = min(self.heard_s + late_s, monotonic())
        if not self._waiting:
            await self._fetch()
        return self._take(decode(self._waiting.popleft())) if self._waiting else None

    def _take(self, message: Message) -> Message | None:
        self.sequence += 1
        if message.kind is not Kind.CLAIM and self.term not in ("", message.term):
            raise DataError(
                f"message {self.sequence} of the stream {self._stream.name} is not the leader's; "
                "only venues may write to it"
            )
        self.term, self.lease_s, self.heard_s = message.term, message.lease_s, monotonic()
        self.roster = message.roster
        if message.piece == 0:
            self._pieces.clear()  # a leader that fell between two pieces answered no one
        self._pieces.append(message.data)
        return replace(message, data=b"".join(self._pieces)) if message.is_last else None

    async def _fetch(self) -> None:
        stream = self._stream
        request = {"seq": self._wanted(), "batch": MAX_WAITING_MESSAGES, "max_bytes": FETCH_BYTES}
        body = json.dumps(request | {"next_by_subj": stream.subject}).encode()
        self._has_gap = False
        await stream.client.publish(f"$JS.API.DIRECT.GET.{stream.name}", body, self._inbox)
        await _wait(self._fetched, FETCH_TIMEOUT_S)
        if self._is_behind and not self._waiting:
            if self._has_gap:
                raise GapError("the next message is no longer kept")
            await asyncio.sleep(RETRY_S)

    def _wanted(self) -> int:
        return self.sequence + len(self._waiting) + 1

    def _offer(self, sequence: int, data: bytes) -> None:
        if sequence == self._wanted() and len(self._waiting) < MAX_WAITING_MESSAGES:
            self._waiting.append(data)
        elif sequence >= self._wanted():
            self._is_behind = True
        self._arrived.set()

    async def _on_repeat(self, repeat: Msg) -> None:
        if repeat.headers and "Nats-Sequence" in repeat.headers:
            self._offer(int(repeat.headers["Nats-Sequence"]), repeat.data)
        elif repeat.data == self.term.encode():
            self.heard_s = monotonic()

    async def _on_fetched(self, reply: Msg) -> None:
        headers = reply.headers or {}
        if "Nats-Sequence" in headers:
            sequence = int(headers["Nats-Sequence"])
            self._has_gap |= sequence > self._wanted()
            self._offer(sequence, reply.data)
            return
        if headers.get("Status") in ("204", "404"):  # the batch's end, or nothing to send
            last = int(headers.get("Nats-Last-Sequence", 0))
            self._is_behind = int(headers.get("Nats-Num-Pending", 0)) > 0 or last >= self._wanted()
        self._fetched.set()


async def _wait(event: asyncio.Event, timeout_s: float) -> None:
    event.clear()
    timer = asyncio.get_running_loop().call_later(timeout_s, event.set)
    try:
        await event.wait()
    finally:
        timer.cancel()
