"""The numbers that the core computes with. Compiled, it keeps them in 64 bits.

A member's order that is out of range is rejected, by `admission`. Any other command comes from the
program around the core, which must check its own input: here a wrong number raises `ValueError`
before anything has changed, compiled or not.
"""

from typing import Final

from .rulebook import Choices
from .terms import MAX_PRICE, MAX_SHARES, Listing

MAX_AWAY_PRICE: Final = (1 << 39) - 1  # far above any order's, and far below an unlimited rank
MAX_AWAY_SHARES: Final = (1 << 63) - 1
MAX_COST: Final = 1 << 30
MAX_SPAN_NS: Final = (1 << 50) - 1  # thirteen days
MAX_TIME_NS: Final = (1 << 63) - 1 - MAX_SPAN_NS  # so that any span can be added to any time


def price(value: int) -> int:
    return _within("a price", value, 0, MAX_AWAY_PRICE)


def size(value: int) -> int:
    if 0 <= value <= MAX_SHARES:  # compiled, comparing with a number of 63 bits is slow
        return value
    return _within("a quote's size", value, 0, MAX_AWAY_SHARES)


def time(value_ns: int) -> int:
    return _within("a time in ns", value_ns, 0, MAX_TIME_NS)


def span(value_ns: int) -> int:
    return _within("a period in ns", value_ns, 0, MAX_SPAN_NS)


def listing(value: Listing) -> Listing:
    _within("a tick", value.tick, 1, MAX_PRICE)
    _within("a round lot", value.round_lot, 1, MAX_SHARES)
    _within("a LULD tier", value.luld_tier, 0, 2)
    return value


def choices(value: Choices) -> Choices:
    _within("a cost in millionths", value.taking_cost_per_share, -MAX_COST, MAX_COST)
    _within("a cost in millionths", value.taking_cost_of_price, -MAX_COST, MAX_COST)
    return value


def breaker_level(value: int) -> int:
    return _within("a circuit breaker's level", value, 0, 3)


def _within(what: str, value: int, low: int, high: int) -> int:
    if not low <= value <= high:
        raise ValueError(f"{what} must be from {low:,} to {high:,}, and not {value:,}")
    return value
