"""The venue's time. Tests and scenarios put a clock that they move in its place."""

import time
from typing import Final

from mypy_extensions import mypyc_attr

# Compiled code looks up a global name at each call, unless it is final.
_time_ns: Final = time.time_ns
_monotonic: Final = time.monotonic
perf_counter: Final = time.perf_counter  # for the metrics, which time real work on any clock


@mypyc_attr(allow_interpreted_subclasses=True)
class Clock:
    def now_ns(self) -> int:
        """Unix time, for timestamps, timers and the schedule."""
        return _time_ns()

    def elapsed_s(self) -> float:
        """A steady count, for heartbeats and timeouts."""
        return _monotonic()

    def steady_ns(self) -> int:
        """A count that keeps pace with `now_ns`, except when someone sets the clock."""
        return int(self.elapsed_s() * 1e9)


@mypyc_attr(allow_interpreted_subclasses=True)
class ManualClock(Clock):
    def __init__(self, start_ns: int) -> None:
        self._now_ns = start_ns
        self._steady_ns = 0

    def now_ns(self) -> int:
        return self._now_ns

    def elapsed_s(self) -> float:
        return self._steady_ns / 1e9

    def steady_ns(self) -> int:
        return self._steady_ns

    def advance(self, seconds: float) -> None:
        """Let time pass. It cannot pass backward, so a negative number is a step."""
        self.step(seconds)
        self._steady_ns += max(0, round(seconds * 1e9))

    def step(self, seconds: float) -> None:
        """Set the clock ahead or back, with no time passing."""
        self._now_ns += round(seconds * 1e9)
