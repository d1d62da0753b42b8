"""Ratios of sums, with intervals that allow for dependence within each block of time.

Neighbouring fills share the price moves that mark them, so the block is the independent unit. The
variance is the delete-one-block jackknife's, which holds up better than the usual cluster-robust
one when a few blocks, such as the open, carry much of the weight.
"""

from collections.abc import Iterable
from math import sqrt
from typing import NamedTuple

MIN_BLOCKS = 5
_Z = 1.959964  # 95%, two-sided


class Estimate(NamedTuple):
    value: float | None = None  # None if nothing was observed
    low: float | None = None  # None with too few blocks
    high: float | None = None


class Ratio:
    def __init__(self, observations: Iterable[tuple[int, float, float]]) -> None:
        """Each observation is a block, and what it adds to the numerator and the denominator."""
        self.blocks: dict[int, tuple[float, float]] = {}
        self.count = 0
        for block, above, below in observations:
            if below > 0:
                sums = self.blocks.get(block, (0.0, 0.0))
                self.blocks[block] = (sums[0] + above, sums[1] + below)
                self.count += 1
        self._above = sum(sums[0] for sums in self.blocks.values())
        self._below = sum(sums[1] for sums in self.blocks.values())

    def without(self, block: int | None) -> float:
        above, below = (0.0, 0.0) if block is None else self.blocks.get(block, (0.0, 0.0))
        return (self._above - above) / (self._below - below)


def estimate(ratio: Ratio, minus: Ratio | None = None) -> Estimate:
    """A ratio, or the difference of two. A block leaves both at once, which pairs them."""
    terms = [(1, ratio)] if minus is None else [(1, ratio), (-1, minus)]
    fewest = min(len(each.blocks) for _, each in terms)
    if fewest == 0:
        return Estimate()

    def without(block: int | None) -> float:
        return sum(sign * each.without(block) for sign, each in terms)

    value = without(None)
    if fewest < MIN_BLOCKS:
        return Estimate(value)
    replicas = [without(block) for block in sorted({b for _, each in terms for b in each.blocks})]
    mean = sum(replicas) / len(replicas)
    variance = (1 - 1 / len(replicas)) * sum((each - mean) ** 2 for each in replicas)
    margin = student_t(fewest - 1) * sqrt(variance)
    return Estimate(value, value - margin, value + margin)


def student_t(degrees: int) -> float:
    """The 97.5% point, by Abramowitz and Stegun 26.7.5. Good to three decimals from 4 degrees."""
    z = _Z
    series = (
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92_160,
    )
    return float(sum(term / degrees**power for power, term in enumerate(series)))
