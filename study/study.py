"""Running every case, and turning the runs into rows of results."""

from collections.abc import Callable, Iterator
from functools import cached_property

from msgspec import Struct

from ..engine.rulebook import NASDAQ, PSX
from ..engine.terms import SECOND_NS
from ..gateway.errors import InputError
from .cases import BASELINE, KINDS, MELO, PLAIN, Case, cases_for
from .estimates import Estimate, Ratio, estimate
from .flow import Flow, Quotes, quotes_of
from .inference import Assumptions, infer
from .measures import MEASURES, Fees, Key, Sample
from .melo import with_melo_contras
from .sources import Source
from .trial import Contra, Schedule, run_trial

FORMAT = 1
FILING_HORIZON_S = 1.0


class Settings(Struct, frozen=True):
    rulebook: str = PSX.name
    shares: int = 100
    patience_s: float = 10.0
    block_s: float = 300.0
    horizons_s: tuple[float, ...] = (0.1, FILING_HORIZON_S, 10.0, 60.0)
    add_fee: float = 0.0
    take_fee: float = 0.0


class Row(Struct, frozen=True):
    """One estimate with its 95% interval, and its difference from what `versus` names."""

    assumption: str
    kind: str
    measure: str
    contra: str
    horizon_s: float | None
    unit: str
    observations: int
    value: float | None
    low: float | None
    high: float | None
    versus: str | None
    difference: float | None
    difference_low: float | None
    difference_high: float | None

    @property
    def level(self) -> Estimate:
        return Estimate(self.value, self.low, self.high)

    @property
    def gap(self) -> Estimate:
        return Estimate(self.difference, self.difference_low, self.difference_high)


class Results(Struct):
    format: int
    source: str
    description: str
    warning: str
    settings: Settings
    rows: list[Row]

    def row(self, kind: str, key: Key, assumption: str = BASELINE) -> Row:
        wanted = (assumption, kind, *key)
        return next(
            row
            for row in self.rows
            if (row.assumption, row.kind, row.measure, row.contra, row.horizon_s) == wanted
        )

    def kinds(self) -> list[str]:
        return list(dict.fromkeys(row.kind for row in self.rows))

    def assumptions(self) -> list[str]:
        return list(dict.fromkeys(row.assumption for row in self.rows))


class Study:
    def __init__(self, source: Source, settings: Settings) -> None:
        self._source = source
        self._settings = settings
        schedule = Schedule(settings.shares, round(settings.patience_s * SECOND_NS))
        self._cases = cases_for(source, schedule)
        self.runs = sum(len(case.kinds) for case in self._cases)

    def run(self, on_run: Callable[[], None] = lambda: None) -> Results:
        source, rows = self._source, list[Row]()
        for case in self._cases:
            market = self._market(case.assumptions)
            ratios = {}
            for kind in case.kinds:
                ratios[kind] = self._measure(case, kind, *market)
                on_run()
            if case.name == BASELINE and ratios[PLAIN][Key("fill_rate")].count == 0:
                raise InputError(
                    "no order could rest: the input needs a two-sided quote in Market Hours, "
                    f"for longer than an order waits ({self._settings.patience_s:g} s)"
                )
            rows += _rows(case.name, ratios)
        return Results(
            FORMAT, source.kind, source.description, source.warning, self._settings, rows
        )

    def _market(self, assumptions: Assumptions) -> tuple[Flow, dict[str, Quotes]]:
        return self._usual_market if assumptions == Assumptions() else self._build(assumptions)

    @cached_property
    def _usual_market(self) -> tuple[Flow, dict[str, Quotes]]:
        return self._build(Assumptions())

    def _build(self, assumptions: Assumptions) -> tuple[Flow, dict[str, Quotes]]:
        data = self._source.data
        flow = data if isinstance(data, Flow) else infer(data, assumptions)
        return flow, quotes_of(flow, self._settings.rulebook)

    def _measure(
        self, case: Case, kind: str, flow: Flow, quotes: dict[str, Quotes]
    ) -> dict[Key, Ratio]:
        settings, rulebook = self._settings, self._settings.rulebook
        if kind == MELO:
            flow, rulebook = with_melo_contras(flow), NASDAQ.name
        orders = [
            order
            for buy in (True, False)
            for order in run_trial(flow, quotes, KINDS[kind], case.schedule, buy, rulebook)
        ]
        fees, block_ns = Fees(settings.add_fee, settings.take_fee), settings.block_s * SECOND_NS
        sample = Sample(orders, quotes, flow.end_ns, round(block_ns), fees)
        return sample.ratios(settings.horizons_s if case.name == BASELINE else [FILING_HORIZON_S])


def _rows(assumption: str, ratios: dict[str, dict[Key, Ratio]]) -> Iterator[Row]:
    for kind, measured in ratios.items():
        for key, ratio in measured.items():
            versus, other = None, None
            if key.measure == "markout" and key.contra not in ("all", Contra.OTHER):
                versus, other = "other contras", measured[key._replace(contra=Contra.OTHER.value)]
            elif key.contra == "all" and kind != PLAIN:
                versus, other = PLAIN, ratios[PLAIN][key]
            gap = Estimate() if other is None else estimate(ratio, other)
            unit, level = MEASURES[key.measure].unit, _rounded(estimate(ratio))
            yield Row(assumption, kind, *key, unit, ratio.count, *level, versus, *_rounded(gap))


def _rounded(numbers: Estimate) -> Estimate:
    return Estimate(*(None if each is None else round(each, 5) + 0.0 for each in numbers))
