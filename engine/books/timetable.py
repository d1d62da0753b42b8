"""The run-up to the Opening and the Closing Cross, counted back from the time of the cross."""

from typing import Final

from ..terms import MINUTE_NS, SECOND_NS


class Timetable:
    def __init__(self, early_ns: int, full_ns: int, last_limit_ns: int) -> None:
        self.early_ns = early_ns  # imbalances begin, and the cross's orders cannot be changed
        self.full_ns = full_ns  # no more market orders, and a limit order is late
        self.last_limit_ns = last_limit_ns
        self.cross_ns = 0  # if that is not known, there are no cut-offs

    def is_within(self, span_ns: int, now_ns: int) -> bool:
        return self.cross_ns != 0 and now_ns >= self.cross_ns - span_ns

    def next_imbalance_ns(self, now_ns: int) -> int:
        """Every ten seconds, then every second. 0 if no more are due."""
        if not self.is_within(self.early_ns, now_ns):
            return max(self.cross_ns - self.early_ns, 0)
        step_ns = SECOND_NS if self.is_within(self.full_ns, now_ns) else EARLY_STEP_NS
        next_ns = now_ns + step_ns - (now_ns - self.cross_ns) % step_ns
        return next_ns if next_ns < self.cross_ns else 0


EARLY_STEP_NS: Final = 10 * SECOND_NS


def opening() -> Timetable:
    return Timetable(5 * MINUTE_NS, 2 * MINUTE_NS, 30 * SECOND_NS)


def closing() -> Timetable:
    return Timetable(10 * MINUTE_NS, 5 * MINUTE_NS, 2 * MINUTE_NS)
