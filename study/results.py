"""A study's settings and estimates, as study.json has them."""

import datetime
from collections.abc import Iterable, Iterator, Mapping

from msgspec import Struct

from ..engine.rulebook import PSX
from .cases import BASELINE, KINDS
from .crumbling import SignalScore
from .estimates import MIN_BLOCKS, MIN_DAYS, Estimate, Ratio, estimate
from .fills import ALL, GROUPS, OTHER, Contra
from .measures import FILING_HORIZON_S, MEASURES, Key

FORMAT = 1
_ALWAYS = {ALL, "large", *Contra}  # other contras have no row unless they have an observation

Cell = tuple[str, Key]  # a kind, and what is measured of it


class Settings(Struct, frozen=True):
    rulebook: str = PSX.name
    shares: int = 100
    patience_s: float = 10.0
    block_s: float = 300.0
    horizons_s: tuple[float, ...] = (0.1, FILING_HORIZON_S, 10.0, 60.0)
    add_fee: float = 0.0
    take_fee: float = 0.0


class Row(Struct, frozen=True):
    """One estimate with its 95% interval, and its difference from what `versus` names.

    The last four fields are for pooled rows, and are of the difference, or of the value if there is
    none. The robust ends are the widest that the interval gets as each stock is left out in turn.
    """

    assumption: str
    kind: str
    measure: str
    contra: str
    horizon_s: float | None
    unit: str
    observations: int = 0
    value: float | None = None
    low: float | None = None
    high: float | None = None
    versus: str | None = None
    difference: float | None = None
    difference_low: float | None = None
    difference_high: float | None = None
    robust_low: float | None = None
    robust_high: float | None = None
    days: int | None = None  # the stock-days that have it
    days_agreeing: int | None = None  # and on which it has the same sign

    @property
    def cell(self) -> Cell:
        return self.kind, Key(self.measure, self.contra, self.horizon_s)

    @property
    def level(self) -> Estimate:
        return Estimate(self.value, self.low, self.high)

    @property
    def gap(self) -> Estimate:
        return Estimate(self.difference, self.difference_low, self.difference_high)

    @property
    def robust(self) -> Estimate:
        value = self.difference if self.versus else self.value
        return Estimate(value, self.robust_low, self.robust_high)


class Table(Struct, kw_only=True):
    source: str
    description: str
    warning: str
    rows: list[Row]

    def row(self, kind: str, key: Key, assumption: str = BASELINE) -> Row:
        """An empty one, if nothing was observed."""
        wanted = (assumption, kind, *key)
        for row in self.rows:
            if (row.assumption, row.kind, row.measure, row.contra, row.horizon_s) == wanted:
                return row
        return Row(*wanted, MEASURES[key.measure].unit)

    def kinds(self, assumption: str = BASELINE) -> list[str]:
        return list(dict.fromkeys(row.kind for row in self.rows if row.assumption == assumption))

    def assumptions(self) -> list[str]:
        return list(dict.fromkeys(row.assumption for row in self.rows))


class Day(Table, kw_only=True):
    """One stock-day, or a whole journal. Its clusters are blocks of time."""

    symbol: str
    date: datetime.date | None
    synthetic: bool
    signal: SignalScore | None

    def __str__(self) -> str:
        return f"{self.symbol} {self.date}" if self.date else self.symbol


class Results(Table, kw_only=True):
    """With several stock-days the rows are pooled, and their clusters are dates."""

    format: int = FORMAT
    settings: Settings
    symbols: list[str]
    dates: int
    synthetic: bool
    unused: list[str]
    stock_days: Iterable[Day]

    @property
    def is_pooled(self) -> bool:
        return self.dates > 1 or len(self.symbols) > 1


def rows_of(
    assumption: str, ratios: Mapping[Cell, Ratio], pooled_gaps: Mapping[Cell, Ratio] | None = None
) -> Iterator[Row]:
    min_clusters = MIN_BLOCKS if pooled_gaps is None else MIN_DAYS
    for (kind, key), ratio in ratios.items():
        if ratio.count or key.contra in _ALWAYS:
            versus, other = compared_with(kind, key)
            if pooled_gaps is not None:
                gap = estimate(pooled_gaps[kind, key], None, min_clusters)
            else:
                gap = estimate(ratio, ratios[other], min_clusters) if other else Estimate()
            level = rounded(estimate(ratio, None, min_clusters))
            unit = MEASURES[key.measure].unit
            yield Row(assumption, kind, *key, unit, ratio.count, *level, versus, *rounded(gap))


def compared_with(kind: str, key: Key) -> tuple[str, Cell] | tuple[None, None]:
    if key.measure.endswith("markout") and key.contra != ALL:
        group = OTHER if key.contra == Contra.TAKEN else GROUPS[key.contra].versus
        if group is None:
            return None, None
        return "other contras" if group == OTHER else group, (kind, key._replace(contra=group))
    plain = KINDS[kind].versus
    return (plain, (plain, key)) if plain and key.contra == ALL else (None, None)


def rounded(numbers: Estimate) -> Estimate:
    return Estimate(*(None if each is None else round(each, 5) + 0.0 for each in numbers))
