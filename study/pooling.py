"""Many stock-days as one sample, in which each date is a cluster.

Stocks share a date's news, so two stocks on one date are not two independent days. Days with no
date count as one.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from msgspec.structs import replace

from .day import Studied, Sums
from .estimates import MIN_DAYS, Estimate, Ratio, estimate
from .measures import Key
from .results import Cell, Row, compared_with, rounded, rows_of
from .spool import Spool


class _Part(NamedTuple):
    symbol: str
    cluster: int
    sums: list[Sums]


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
            whole = _ratios(parts)
            rows = list(rows_of(assumption, whole, MIN_DAYS))
            cells = [(row.kind, Key(row.measure, row.contra, row.horizon_s)) for row in rows]
            widest = [row.gap if row.versus else row.level for row in rows]
            for _, stock in groupby(parts, attrgetter("symbol")):
                left_out = _ratios(stock)
                widest = [
                    _widened(so_far, cell, whole, left_out)
                    for so_far, cell in zip(widest, cells, strict=True)
                ]
            for row, (_, low, high) in zip(rows, map(rounded, widest), strict=True):
                yield replace(row, robust_low=low, robust_high=high)


def _ratios(parts: Iterable[_Part]) -> dict[Cell, Ratio]:
    ratios = defaultdict[Cell, Ratio](Ratio)
    for part in parts:
        for kind, key, above, below, observations in part.sums:
            ratios[kind, key].add(part.cluster, above, below, observations)
    return ratios


def _widened(
    so_far: Estimate, cell: Cell, whole: dict[Cell, Ratio], left_out: dict[Cell, Ratio]
) -> Estimate:
    """There is no interval if the other stocks alone give none."""
    if so_far.low is None or so_far.high is None:
        return Estimate()
    _, other = compared_with(*cell)
    minus = whole[other].less(left_out[other]) if other else None
    _, low, high = estimate(whole[cell].less(left_out[cell]), minus, MIN_DAYS)
    if low is None or high is None:
        return Estimate()
    return Estimate(so_far.value, min(so_far.low, low), max(so_far.high, high))
