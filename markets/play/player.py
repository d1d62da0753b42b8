"""Sending a programme's steps when they are due, at the pace that the venue's operator sets."""

import asyncio
import math
import secrets
from bisect import bisect_right
from collections.abc import Callable
from contextlib import suppress
from time import monotonic

from ...engine.terms import SECOND_NS
from ...gateway.admin.routes.play import MAX_SPEED, MAX_STEPS
from ...gateway.text_files import printable
from ...members.clients.admin import AdminClient, AdminError
from ..files.times import format_time
from .programme import READ_AHEAD, Programme

HEARTBEAT_S = 0.2  # how long a change of pace can take to reach a player with nothing to send
GOODBYE_S = 2.0
POLL_S = 0.002


class RecordClock:
    """The time in the record. Flat out or paused, it stands where it was last set."""

    def __init__(self, time_ns: int, speed: float, now_s: Callable[[], float] = monotonic) -> None:
        self.speed = speed
        self.paused = False
        self._now_s = now_s
        self.set(time_ns)

    def set(self, time_ns: int) -> None:
        self._time_ns, self._set_s = time_ns, self._now_s()

    def now_ns(self) -> int:
        if self.paused or math.isinf(self.speed):
            return self._time_ns
        return self._time_ns + int((self._now_s() - self._set_s) * self.speed * SECOND_NS)

    def wait_s(self, time_ns: int) -> float:
        return math.inf if self.paused else (time_ns - self.now_ns()) / SECOND_NS / self.speed

    def pace(self, speed: float, paused: bool, next_ns: int) -> None:
        """A play that had fallen behind goes on from its next step, and does not rush."""
        if (speed, paused) != (self.speed, self.paused):
            self.set(min(self.now_ns(), next_ns))
            self.speed, self.paused = speed, paused


class Player:
    def __init__(self, admin: AdminClient, programme: Programme, speed: float) -> None:
        self.first_ns = self.last_ns = programme.times[0]  # of the steps that were played
        self.on_sent: Callable[[], None] = lambda: None
        self.clock = RecordClock(self.first_ns, math.inf if speed > MAX_SPEED else speed)
        self._admin = admin
        self._programme = programme
        self._id = secrets.token_hex(8)

    async def run(self) -> None:
        """If the file has a bad row, all before it is played, and then the error is raised."""
        programme, end = self._programme, "stopped"
        speed = "max" if math.isinf(self.clock.speed) else self.clock.speed
        name = printable(programme.choice.file.stored.names[0])[:200]
        await self._send(0, file=name, speed=speed)
        reader = asyncio.create_task(self._read_ahead())
        try:
            while programme.sent < programme.opening:
                await self._send_some(programme.opening - programme.sent)
            self.clock.set(self.first_ns)
            while programme.steps or not programme.is_read:
                if reader.done():
                    reader.result()
                await self._send_some(await self._due())
            if programme.fault is not None:
                raise programme.fault
            end = "ended"
        finally:
            reader.cancel()
            with suppress(AdminError, TimeoutError):
                await asyncio.wait_for(self._send(0, end=end), GOODBYE_S)

    async def _read_ahead(self) -> None:
        """In short turns, so that the file is read while the venue works."""
        programme = self._programme
        while not programme.is_read:
            has_room = len(programme.steps) < READ_AHEAD
            if has_room:
                programme.read_more()
            await asyncio.sleep(0 if has_room else POLL_S)

    async def _due(self) -> int:
        """How many steps to send. It waits for the next one, but not beyond a heartbeat."""
        programme, clock = self._programme, self.clock
        deadline_s = monotonic() + HEARTBEAT_S
        while not (programme.ready() or programme.is_read) and monotonic() < deadline_s:
            await asyncio.sleep(POLL_S)
        if (
            programme.ready()
            and not clock.paused
            and (wait_s := clock.wait_s(programme.times[0])) > 0
        ):
            await asyncio.sleep(min(wait_s, HEARTBEAT_S))
        if math.isinf(clock.speed):
            return programme.ready()
        return bisect_right(programme.times, clock.now_ns(), hi=programme.ready())

    async def _send_some(self, due: int) -> None:
        if self.clock.paused:
            await asyncio.sleep(HEARTBEAT_S)
        await self._send(0 if self.clock.paused else min(due, MAX_STEPS))

    async def _send(self, count: int, **more: object) -> None:
        programme, clock = self._programme, self.clock
        last_ns = programme.times[count - 1] if count else self.last_ns
        batch = {
            "play": self._id,
            "steps": programme.steps[:count],
            "time": format_time(last_ns if count else self.time_ns(), 0),
            "progress": programme.progress(count),
        }
        answer = await self._admin.post("/api/play/steps", batch | more)
        if answer["taken"]:
            programme.drop(count)
            self.last_ns = last_ns
            if math.isinf(clock.speed):
                clock.set(last_ns)
        speed = math.inf if answer["speed"] == "max" else answer["speed"]
        clock.pace(speed, answer["paused"], self._next_ns())
        self.on_sent()

    def time_ns(self) -> int:
        """How far the record has been played."""
        return max(self.last_ns, min(self.clock.now_ns(), self._next_ns()))

    def _next_ns(self) -> int:
        return self._programme.times[0] if self._programme.times else self.last_ns
