"""`market.answer_delay_s`: answers wait, so that their timing does not tell what work was done.

Holding each answer is not enough. A message sent just behind an order is read only when the order's
work is over, and both its timestamp and its own delay would start from then. So work is done in
*slots* of one fixed length:

    first record          slot's end       tail's end
    |-- work --|-- wait --|-- release --|-- wait --|

A slot takes all the records of one turn of the event loop, and gives them one timestamp. The loop
then does nothing else until the slot is over. The journal's sync starts only then, and surveillance
runs in the tail. A slot's first record counts as having come at its start, and any other as having
come at the end of its tail. No time that a member can see then depends on the work, if it fits.

uvloop's timers count whole milliseconds, so a timer only brings the loop near to a release. It then
sleeps, and spins for the last moment.
"""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from functools import partial

from ...engine.events import Event
from ..store.disk import Disk
from ..streams import Output
from ..venue.records import ChangePhase, EndDay, Record, TimePassed
from ..venue.trail import Watcher

MAX_SLOT_S = 0.005  # a longer delay leaves the loop free for the rest of it
TAIL_SHARE = 0.25  # of a slot
TIMER_MARGIN_S = 0.002  # a timer may be a millisecond out either way
SPIN_S = 0.0002  # a sleep may be this late
MAX_RELAYED = 65_536  # records whose output a standby holds; a leader has MAX_BACKLOG

_OF_THE_CLOCK = (TimePassed, ChangePhase, EndDay)  # which must not be stamped before their time


class Stopwatch:
    """Real time, whatever the venue's clock says, since that is what members measure."""

    def now_s(self) -> float:
        return time.perf_counter()

    def wait_until(self, time_s: float) -> None:
        if (sleep_s := time_s - SPIN_S - time.perf_counter()) > 0:
            time.sleep(sleep_s)
        while time.perf_counter() < time_s:
            pass

    def call_soon(self, callback: Callable[[], None]) -> None:
        asyncio.get_running_loop().call_soon(callback)

    def call_later(self, seconds: float, callback: Callable[[], None]) -> None:
        asyncio.get_running_loop().call_later(seconds, callback)


class AnswerDelay:
    def __init__(self, delay_s: float, stopwatch: Stopwatch | None = None) -> None:
        self.release: Callable[[], None] = lambda: None  # all that `allows` lets go
        self.due_s = 0.0  # of the latest record
        self.overruns = 0  # slots that were too short for their work
        self._delay_s = delay_s
        self._slot_s = min(delay_s, MAX_SLOT_S)
        self._tail_s = self._slot_s * TAIL_SHARE
        self._stopwatch = stopwatch or Stopwatch()
        self._slot_end_s: float | None = None
        self._stamp_ns = 0
        self._allowed_s = 0.0  # what is due by then may leave now
        self._waited_out_s = 0.0  # and this may leave as soon as it is durable
        self._is_releasing = False
        self._has_timer = False
        self._wanted_s: float | None = None  # when the next durable record is due
        self._after_slot: list[Callable[[], None]] = []
        self._in_tail: list[Callable[[], None]] = []
        self._relayed: deque[tuple[float, Output]] = deque()

    def admit(self, record: Record, now_ns: int) -> int:
        """Call before a record's work. Sets `due_s`, and returns the record's timestamp."""
        came_s = self._stopwatch.now_s()
        if self._slot_end_s is None:
            self._slot_end_s, self._stamp_ns = came_s + self._slot_s, now_ns
            self._stopwatch.call_soon(self.end_slot)
        else:
            came_s = max(came_s, self._slot_end_s + self._tail_s)
        if isinstance(record, _OF_THE_CLOCK):
            self._stamp_ns = now_ns
        self.due_s = max(self.due_s, came_s + self._delay_s)
        return self._stamp_ns

    def allows(self, due_s: float) -> bool:
        """Whether a durable record's output may leave. If not, `release` is called when it may."""
        if due_s <= (self._allowed_s if self._is_releasing else self._waited_out_s):
            return True
        self._wanted_s = due_s
        self._set_timer()
        return False

    def relay(self, output: Output) -> None:
        """A standby counts from when it heard of a record, since it cannot trust two clocks."""
        if len(self._relayed) >= MAX_RELAYED:
            self._release_at(self._relayed[0][0])
        self.due_s = max(self.due_s, self._stopwatch.now_s() + self._delay_s)
        self._relayed.append((self.due_s, output))
        self._set_timer()

    def after_slot(self, callback: Callable[[], None]) -> None:
        if self._slot_end_s is None:
            callback()
        else:
            self._after_slot.append(callback)

    def in_tail(self, watch: Watcher) -> Watcher:
        """Surveillance takes longer over CMOs, so it must not come between two answers."""

        def later(date: str, number: int, time_ns: int, events: list[Event]) -> None:
            if self._is_releasing:
                self._in_tail.append(partial(watch, date, number, time_ns, events))
            else:
                watch(date, number, time_ns, events)

        return later

    def end_slot(self) -> None:
        """Wait out the open slot, if any. Whoever answers with no record calls this first."""
        if self._slot_end_s is not None and not self._is_releasing:
            end_s, self._slot_end_s = self._slot_end_s, None
            self.overruns += self._stopwatch.now_s() > end_s
            self._release_at(end_s)

    def wait_out(self) -> None:
        """Block until all is due, for a day or a venue that is about to end."""
        self.end_slot()
        if self.due_s > self._waited_out_s:
            self._waited_out_s = self.due_s
            self._release_at(self.due_s)

    def _release_at(self, time_s: float) -> None:
        stopwatch = self._stopwatch
        stopwatch.wait_until(time_s)
        now_s = max(time_s, stopwatch.now_s())
        self._allowed_s, self._wanted_s, self._is_releasing = now_s, None, True
        try:
            _drain(self._after_slot)
            while self._relayed and self._relayed[0][0] <= now_s:
                self._relayed.popleft()[1].release()
            self.release()
        finally:
            self._is_releasing = False
        if self._in_tail:
            _drain(self._in_tail)
            stopwatch.wait_until(now_s + self._tail_s)
        self._set_timer()

    def _next_s(self) -> float | None:
        return self._relayed[0][0] if self._relayed else self._wanted_s

    def _set_timer(self) -> None:
        """One at a time will do, since records fall due in order. A slot's end sets it too."""
        next_s = self._next_s()
        if next_s is not None and self._slot_end_s is None and not self._has_timer:
            self._has_timer = True
            early_s = next_s - TIMER_MARGIN_S - self._stopwatch.now_s()
            self._stopwatch.call_later(max(0.0, early_s), self._wake)

    def _wake(self) -> None:
        self._has_timer = False
        next_s = self._next_s()
        if next_s is not None and self._slot_end_s is None:
            if next_s - self._stopwatch.now_s() > 2 * TIMER_MARGIN_S:
                self._set_timer()  # what it was set for has already left
            else:
                self._release_at(next_s)


class DelayedDisk(Disk):
    """Starts a sync at the slot's end. One that outlasts the delay would else carry the secret."""

    def __init__(self, disk: Disk, delay: AnswerDelay) -> None:
        self._disk = disk
        self._delay = delay

    def write(self, descriptor: int, offset: int, data: bytes) -> None:
        self._disk.write(descriptor, offset, data)

    def sync(self, descriptor: int) -> None:
        self._delay.wait_out()
        self._disk.sync(descriptor)

    def sync_later(self, descriptor: int, done: Callable[[BaseException | None], None]) -> None:
        self._delay.after_slot(partial(self._disk.sync_later, descriptor, done))


def _drain(callbacks: list[Callable[[], None]]) -> None:
    taken = callbacks.copy()
    callbacks.clear()
    for callback in taken:
        callback()
