"""The orders that a load is made of."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from ...engine.terms import CENT, DOLLAR

SHARES = 100
CENTRE = 10 * DOLLAR
LEVELS = 10


class LoadOrder(NamedTuple):
    symbol: str
    buy: bool
    price: int
    immediate: bool


def orders(count: int, symbols: Sequence[str], seed: int, depth: int) -> Iterator[LoadOrder]:
    """`depth` orders that rest, then pairs: one that rests, and an IOC that takes its side's best.

    So every second order trades, and the books stay the size that they were.
    """
    random = Random(seed)
    symbol, buy = symbols[0], True
    for index in range(count):
        if index >= depth and (index - depth) % 2 == 1:
            yield LoadOrder(symbol, not buy, CENTRE + LEVELS * (-CENT if buy else CENT), True)
        else:
            symbol, buy = random.choice(symbols), random.random() < 0.5
            away = random.randint(1, LEVELS) * CENT
            yield LoadOrder(symbol, buy, CENTRE - away if buy else CENTRE + away, False)
