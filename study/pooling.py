"""Many stock-days as one sample, in which each date is a cluster.

Stocks share a date's news, so two stocks on one date are not two independent days. Days with no
date count as one.

A difference is taken within each stock-day, and only then averaged. Otherwise it would compare
stocks: large orders are commonest where the spread is narrow and every markout is small.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from msgspec.structs import replace

from .day import Studied, Sums
from .estimates import MIN_DAYS, Estimate, Ratio, estimate
from .results import Cell, Row, compared_with, rounded, rows_of
from .spool import Spool


class _Part(NamedTuple):
    symbol: str
    cluster: int
    sums: list[Sums]


class _Sample:
    """Some stock-days, under one assumption."""

    def __init__(self, parts: Iterable[_Part]) -> None:
        self.levels = defaultdict[Cell, Ratio](Ratio)
        self.gaps = defaultdict[Cell, Ratio](Ratio)
        self._signs = defaultdict[Cell, Counter[int]](Counter)
        for part in parts:
            self._add(part.cluster, {(each.kind, each.key): each for each in part.sums})

    def _add(self, cluster: int, day: dict[Cell, Sums]) -> None:
        for cell, own in day.items():
            self.levels[cell].add(cluster, own.above, own.below, own.observations)
            _, versus = compared_with(*cell)
            if own.below and versus is None:
                self._signs[cell][_sign(own.above)] += 1
            elif own.below and versus and (other := day[versus]).below:
                # The weight that a regression with an effect for each stock-day would give.
                weight = own.below * other.below / (own.below + other.below)
                gap = own.above / own.below - other.above / other.below
                self.gaps[cell].add(cluster, weight * gap, weight)
                self._signs[cell][_sign(gap)] += 1

    def tested(self, row: Row) -> Ratio:
        """The row's difference, or its value if it has none."""
        return (self.gaps if row.versus else self.levels)[row.cell]

    def counted(self, row: Row) -> Row:
        signs, value = self._signs[row.cell], row.robust.value
        return replace(row, days=signs.total(), days_agreeing=signs[_sign(value or 0)])


class Pool:
    """Add all the days of one stock before those of the next."""

    def __init__(self) -> None:
        self._parts = defaultdict[str, Spool[_Part]](lambda: Spool(_Part, batch=1))

    def add(self, studied: Studied) -> None:
        day = studied.day
        for assumption, sums in studied.sums.items():
            cluster = day.date.toordinal() if day.date else 0
            self._parts[assumption].append(_Part(day.symbol, cluster, sums))

    def rows(self) -> Iterator[Row]:
        for assumption, parts in self._parts.items():
            whole = _Sample(parts)
            rows = list(rows_of(assumption, whole.levels, whole.gaps))
            widest = [row.gap if row.versus else row.level for row in rows]
            for _, days in groupby(parts, attrgetter("symbol")):
                stock = _Sample(days)
                widest = [
                    _widened(so_far, whole.tested(row).less(stock.tested(row)))
                    for so_far, row in zip(widest, rows, strict=True)
                ]
            for row, (_, low, high) in zip(rows, map(rounded, widest), strict=True):
                yield replace(whole.counted(row), robust_low=low, robust_high=high)


def _widened(so_far: Estimate, others: Ratio) -> Estimate:
    """There is no interval if the other stocks alone give none."""
    _, low, high = estimate(others, None, MIN_DAYS)
    if so_far.low is None or so_far.high is None or low is None or high is None:
        return Estimate()
    return Estimate(so_far.value, min(so_far.low, low), max(so_far.high, high))


def _sign(value: float) -> int:
    """Of the value as it is reported, so that a rounding error has none."""
    return (round(value, 5) > 0) - (round(value, 5) < 0)
