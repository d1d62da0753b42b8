"""Prices as ranks, so that each rule is written once, for a buy.

A buy's rank is its price and a sell's is minus its price. On either side a higher rank is more
aggressive, a contra price `r` is `-r` in one's own terms, and two orders can trade when their
ranks add up to zero or more.
"""

from typing import Final

from mypy_extensions import i64

from ..terms import DOLLAR, MAX_PRICE, NO_PRICE

UNLIMITED: Final[i64] = 1 << 40
ABSENT: Final[i64] = -UNLIMITED  # so that an absent contra quote limits nothing


def rank_of(price: i64, buy: bool, missing: i64) -> i64:
    if price == NO_PRICE:
        return missing
    return price if buy else -price


def price_of(rank: i64) -> i64:
    if rank == ABSENT or rank == UNLIMITED:  # noqa: SIM109 - compiles to two comparisons
        return NO_PRICE
    return rank if rank > 0 else -rank


def is_price(rank: i64, buy: bool) -> bool:
    return 0 < (rank if buy else -rank) <= MAX_PRICE


def on_tick(rank: i64, tick: i64) -> i64:
    """The best rank on the tick that is no more aggressive than `rank`."""
    if -DOLLAR <= rank <= DOLLAR:
        return rank
    rounded = rank - rank % tick
    return max(rounded, DOLLAR) if rank > 0 else rounded  # $1.00 is on every tick


def behind(rank: i64, tick: i64) -> i64:
    """The next less aggressive rank on the tick."""
    return on_tick(rank - 1, tick)
