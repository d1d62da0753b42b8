"""The time that records are stamped with: the machine's, made safe against its steps.

Timers, throttles and the schedule go by the journal's time, so that must never go back, nor stand
still while anything waits on it. A step shows as a change in the difference between the machine's
time and its steady count.

- After a step back, trading time goes on at the steady rate, and so leads the machine's. It gives
  the lead up by standing still whenever the venue is idle and no timer is set.
- A leap ahead expires orders and ends days, which cannot be undone. It is therefore followed only
  once it has lasted, and until then trading time goes on at the steady rate too.
"""

from typing import Final

import structlog

from ...engine.terms import SECOND_NS
from ..errors import DataError
from .clock import Clock

NOISE_NS: Final = 20_000_000  # a smaller difference is not a step
WARNING_NS: Final = SECOND_NS  # a smaller step is not reported, and a smaller leap not doubted
DOUBT_NS: Final = 3 * SECOND_NS
LONG_LEAP_NS: Final = 2 * 86_400 * SECOND_NS
LONG_DOUBT_NS: Final = 600 * SECOND_NS
IDLE_NS: Final = 2 * SECOND_NS  # longer than a throttle remembers
EARLIEST_NS: Final = 86_400 * 365 * SECOND_NS  # 1971; a machine that lost its time starts in 1970
LATEST_NS: Final = 7_258_118_400 * SECOND_NS  # 2200; nanoseconds overflow 64 bits in 2262
READING_TRIES: Final = 5

log = structlog.get_logger()


class TradingTime:
    def __init__(self, clock: Clock) -> None:
        self.lead_ns = 0  # over the machine's time; negative while a leap is in doubt
        self.steps = 0
        self._clock = clock
        self._machine_ns, self._steady_ns = self._read()
        self._leapt_ns = self._steady_ns
        if self._machine_ns >= LATEST_NS:
            raise absurd_time(self._machine_ns)

    def now_ns(self, latest_ns: int) -> int:
        """Never before `latest_ns`, the time of the journal's last record."""
        machine_ns = self._clock.now_ns()
        if not 0 <= machine_ns - self._machine_ns < NOISE_NS:
            self._compare()
            machine_ns = self._machine_ns
        short_ns = latest_ns - machine_ns - self.lead_ns
        if short_ns >= (0 if self.lead_ns > 0 else NOISE_NS):
            self.lead_ns += short_ns  # the journal was written by a clock ahead of this one
            if short_ns >= WARNING_NS:
                log.warning("the clock is behind the journal", seconds=_seconds(short_ns))
        return max(machine_ns + self.lead_ns, latest_ns)

    def poll(self, latest_ns: int, has_timer: bool) -> None:
        """Look for a step, and come back toward the machine's time where that is safe."""
        self._compare()
        if self.lead_ns < 0:
            doubt_ns = LONG_DOUBT_NS if -self.lead_ns > LONG_LEAP_NS else DOUBT_NS
            if self._steady_ns - self._leapt_ns >= doubt_ns and self._machine_ns < LATEST_NS:
                log.warning("following the clock's leap ahead", seconds=_seconds(-self.lead_ns))
                self.lead_ns = 0
        elif self.lead_ns > 0 and not has_timer:
            self.lead_ns = max(0, min(self.lead_ns, latest_ns + IDLE_NS - self._machine_ns))

    def _compare(self) -> None:
        machine_ns, steady_ns = self._read()
        step_ns = (machine_ns - self._machine_ns) - (steady_ns - self._steady_ns)
        self._machine_ns, self._steady_ns = machine_ns, steady_ns
        if abs(step_ns) < NOISE_NS:
            return
        self.lead_ns -= step_ns
        if -WARNING_NS < self.lead_ns < NOISE_NS:
            self.lead_ns = 0
        if abs(step_ns) >= WARNING_NS:
            self.steps += 1
            self._leapt_ns = steady_ns
            log.warning(
                "the clock stepped back" if step_ns < 0 else "the clock leapt ahead",
                seconds=_seconds(abs(step_ns)),
                effect=_effect(self.lead_ns),
            )

    def _read(self) -> tuple[int, int]:
        """Both at one instant. A pause of the process between the two would look like a step."""
        for _ in range(READING_TRIES):
            steady_ns = self._clock.steady_ns()
            machine_ns = self._clock.now_ns()
            if self._clock.steady_ns() - steady_ns < NOISE_NS // 4:
                break
        return machine_ns, steady_ns


def absurd_time(time_ns: int) -> DataError:
    year = 1970 + time_ns // (31_556_952 * SECOND_NS)
    return DataError(f"the machine's clock says that the year is {year}; set it, and start again")


def _effect(lead_ns: int) -> str:
    if lead_ns == 0:
        return "it agrees with trading time again"
    if lead_ns > 0:
        return f"trading time runs on, {_seconds(lead_ns)} s ahead of it"
    return "trading time runs on, and follows only if the leap lasts; set the clock if it is wrong"


def _seconds(span_ns: int) -> float:
    return round(span_ns / SECOND_NS, 3)
