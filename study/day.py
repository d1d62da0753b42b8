"""Every case, run on one stock-day. The trials that share a flow share one pass over it."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from ..engine.rulebook import NASDAQ
from ..engine.terms import SECOND_NS
from .cases import BASELINE, KINDS, MELO, PLAIN, Case, cases_for
from .crumbling import score
from .estimates import Ratio
from .fill_rows import FillRow, FillRows
from .flow import Flow, Marks
from .inference import Assumptions, infer
from .measures import FILING_HORIZON_S, Fees, Key, Tally
from .melo import with_melo_contras
from .record import NothingToStudyError, Record
from .results import Cell, Day, Settings, rows_of
from .scenes import FOREVER_NS, Cutter
from .sources import Source
from .trial import Schedule, Trial


class Sums(NamedTuple):
    """A whole day's part in one ratio."""

    kind: str
    key: Key
    above: float
    below: float
    observations: int


class Studied(NamedTuple):
    day: Day
    sums: dict[str, list[Sums]]  # by assumption


def study_day(source: Source, settings: Settings, on_fill: Callable[[FillRow], object]) -> Studied:
    """`on_fill` is given the baseline's fills."""
    schedule = Schedule(settings.shares, round(settings.patience_s * SECOND_NS))
    cases, sharing = cases_for(source, schedule), defaultdict[Assumptions, list[Case]](list)
    for case in cases:
        sharing[case.assumptions].append(case)
    data, rows, sums = source.data, {}, {}
    for assumptions, shared in sharing.items():
        flow = infer(data, assumptions) if isinstance(data, Record) else data
        for name, ratios in _Pass(source, flow, shared, settings, on_fill).run().items():
            if name == BASELINE and ratios[PLAIN, Key("fill_rate")].count == 0:
                raise NothingToStudyError(
                    "no order could rest: the input needs a two-sided quote in Market Hours, "
                    f"for longer than an order waits ({settings.patience_s:g} s), "
                    "and a trade after the first quote"
                )
            rows[name] = list(rows_of(name, ratios))
            sums[name] = [Sums(*cell, *each.totals(), each.count) for cell, each in ratios.items()]
    day = Day(
        source=source.kind,
        description=source.description,
        warning=source.warning,
        rows=[row for case in cases for row in rows[case.name]],
        symbol=", ".join(flow.symbols),
        date=source.day,
        synthetic=source.synthetic,
        signal=score(data) if isinstance(data, Record) else None,
    )
    return Studied(day, {case.name: sums[case.name] for case in cases})


class _Pass:
    def __init__(
        self,
        source: Source,
        flow: Flow,
        cases: list[Case],
        settings: Settings,
        on_fill: Callable[[FillRow], object],
    ) -> None:
        self._flow, self._day, self._on_fill = flow, source.day, on_fill
        self._marks = Marks(flow, settings.rulebook)
        self._horizon_ns = round(max(settings.horizons_s) * SECOND_NS)
        fees, block_ns = Fees(settings.add_fee, settings.take_fee), settings.block_s * SECOND_NS
        self._rows = FillRows(settings.horizons_s, fees)
        # Cases that differ only in their fees share their trials.
        self._tallies = defaultdict[tuple[str, Schedule], dict[str, Tally]](dict)
        for case in cases:
            horizons_s = settings.horizons_s if case.name == BASELINE else [FILING_HORIZON_S]
            for kind in case.kinds:
                tally = Tally(horizons_s, round(block_ns), flow.end_ns, case.fees or fees)
                self._tallies[kind, case.schedule][case.name] = tally
        self._trials: list[tuple[str, Schedule, Trial]] = []
        for kind, schedule in self._tallies:
            terms, trial, _ = KINDS[kind]
            rulebook = NASDAQ.name if kind == MELO else settings.rulebook
            self._trials += (
                (kind, schedule, trial(flow, self._marks.quotes, terms, schedule, buy, rulebook))
                for buy in (True, False)
            )

    def run(self) -> dict[str, dict[Cell, Ratio]]:
        cutters = {kind == MELO: Cutter(self._flow.inferred) for kind, _ in self._tallies}
        for steps in self._flow.batches():
            self._marks.read(steps)
            for is_melo, cutter in cutters.items():
                scenes = cutter.cut(with_melo_contras(steps) if is_melo else steps)
                for trial in self._trials_of(is_melo):
                    trial.play(scenes)
            self._count(steps[-1][0] - self._horizon_ns)
            self._marks.forget_before(min(trial.oldest_ns for *_, trial in self._trials) - 1)
        for is_melo, cutter in cutters.items():
            scenes = cutter.finish()
            for trial in self._trials_of(is_melo):
                trial.play(scenes)
                trial.finish()
        self._count(FOREVER_NS)
        ratios = defaultdict[str, dict[Cell, Ratio]](dict)
        for (kind, _), tallies in self._tallies.items():
            for name, tally in tallies.items():
                ratios[name] |= {(kind, key): ratio for key, ratio in tally.ratios().items()}
        return ratios

    def _trials_of(self, is_melo: bool) -> list[Trial]:
        return [trial for kind, _, trial in self._trials if (kind == MELO) == is_melo]

    def _count(self, before_ns: int) -> None:
        """The orders whose every markout is known by now."""
        for kind, schedule, trial in self._trials:
            tallies = self._tallies[kind, schedule]
            for order in trial.ended_before(before_ns):
                quotes = self._marks.quotes[order.symbol]
                for tally in tallies.values():
                    tally.add(order, quotes)
                if order.fills and BASELINE in tallies:
                    for row in self._rows.of(kind, self._day, order, quotes, self._flow.end_ns):
                        self._on_fill(row)
