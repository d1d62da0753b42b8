"""The run-up to the Closing Cross, counted back from the closing time."""

from typing import Final

from ..terms import SECOND_NS

_MINUTE_NS: Final = 60 * SECOND_NS

EARLY_IMBALANCES_NS: Final = 10 * _MINUTE_NS  # from here on-close orders cannot be changed
FULL_IMBALANCES_NS: Final = 5 * _MINUTE_NS  # no more MOCs, and a LOC is late
LAST_LOC_NS: Final = 2 * _MINUTE_NS


def is_within(span_ns: int, close_ns: int, now_ns: int) -> bool:
    """With no known closing time there are no cut-offs."""
    return close_ns != 0 and now_ns >= close_ns - span_ns


def next_imbalance_ns(close_ns: int, now_ns: int) -> int:
    """Every ten seconds, then every second. 0 if no more are due."""
    if not is_within(EARLY_IMBALANCES_NS, close_ns, now_ns):
        return max(close_ns - EARLY_IMBALANCES_NS, 0)
    step_ns = SECOND_NS if is_within(FULL_IMBALANCES_NS, close_ns, now_ns) else 10 * SECOND_NS
    next_ns = now_ns + step_ns - (now_ns - close_ns) % step_ns
    return next_ns if next_ns < close_ns else 0
