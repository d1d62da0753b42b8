"""What must be true of any flow, tried on random ones."""

import tracemalloc
from functools import partial
from random import Random

import pytest

from contramid.engine.terms import SECOND_NS
from contramid.study import day, flow, scenes
from contramid.study.cases import cases_for
from contramid.study.fill_rows import FillRows
from contramid.study.measures import Key
from contramid.study.record import OPEN_NS, Crumbling, Posting, Print, Record, Top
from contramid.study.results import Settings
from contramid.study.sources import Source
from contramid.study.spool import Spool
from contramid.study.trial import Schedule

SETTINGS = Settings(patience_s=1.0, horizons_s=(1.0,), block_s=1.0)


def random_day(*spans, consolidated=True):
    """Each span is a seed, and the second at which it ends. Some quotes are crossed."""
    tops, prints, postings, signals = (
        Spool(each, batch=16) for each in (Top, Print, Posting, Crumbling)
    )
    time_ns, bid = OPEN_NS, 100_000
    for seed, end_s in spans:
        random, resting = Random(seed), None
        while (
            time_ns := time_ns + random.choice([1, 1, 100, 400]) * 10**6
        ) < OPEN_NS + end_s * SECOND_NS:
            for _ in range(random.randint(0, 2)):
                price, shares = 100_000 + 50 * random.randint(0, 14), random.choice([10, 100, 300])
                prints.append(
                    Print(time_ns, random.choice("NX"), price, shares, random.random() < 0.2, None)
                )
            if random.random() < 0.3:
                if resting:
                    resting, gone = None, resting._replace(time_ns=time_ns, shares=0, is_new=False)
                    postings.append(gone)
                else:
                    resting = Posting(time_ns, time_ns, random.random() < 0.5, bid + 100, 200, True)
                    postings.append(resting)
            bid = 100_000 + 100 * random.randint(0, 3)
            tops.append(Top(time_ns, bid, 200, bid + 100 * random.randint(-1, 4), 100))
            if random.random() < 0.3:
                signals.append(Crumbling(time_ns, True, bid))
        time_ns = OPEN_NS + end_s * SECOND_NS
    exchanges = frozenset("NX")
    record = Record(
        "XYZ", tops, prints, time_ns, time_ns, consolidated, exchanges, postings, signals
    )
    return Source("taq", "", record)


def rows(source, settings=SETTINGS):
    return day.study_day(source, settings, lambda fill: None).day


@pytest.mark.parametrize("consolidated", [True, False])
def test_skipping_and_forgetting_change_no_result(monkeypatch, consolidated):
    source = random_day((consolidated, 15), consolidated=consolidated)
    monkeypatch.setattr(flow, "BATCH", 7)
    monkeypatch.setattr(scenes, "MAX_STEPS", 5)
    in_pieces = rows(source).rows
    monkeypatch.undo()
    skipping = rows(source).rows
    monkeypatch.setattr(day, "Cutter", lambda inferred: scenes.Cutter(False))
    assert in_pieces == skipping == rows(source).rows


def test_nothing_looks_ahead(monkeypatch):
    """Under every assumption that claims so, what happens after a time changes no earlier fill."""
    futures = [random_day((1, 8), (seed, 13)) for seed in (2, 3)]
    monkeypatch.setattr(day, "FillRows", lambda _, fees: FillRows([], fees))
    for case in cases_for(futures[0], Schedule(100, SECOND_NS)):
        alone = [case._replace(name="baseline")]
        monkeypatch.setattr(day, "cases_for", lambda *_, alone=alone: alone)
        fills = [[], []]
        for source, found in zip(futures, fills, strict=True):
            day.study_day(source, SETTINGS, found.append)
        first, second = (
            [f for f in each if f["time_ns"] < OPEN_NS + 8 * SECOND_NS] for each in fills
        )
        assert case.assumptions.foresight or first == second != []


@pytest.mark.parametrize("rulebook", ["psx", "nasdaq"])
def test_what_is_classed_as_a_trigger_is_what_the_core_steps_aside_for(monkeypatch, rulebook):
    def baseline(*given):
        return [cases_for(*given)[0]._replace(kinds=("midpoint", "CMO"))]

    monkeypatch.setattr(day, "cases_for", baseline)
    results = rows(random_day((4, 100)), Settings(rulebook, patience_s=1.0))
    key = Key("executions", "trigger")
    assert results.row("CMO", key).value == 0
    # Up to its first trigger, a CMO's life is a plain order's. That trigger then fills the latter.
    plain, aside = results.row("midpoint", key), results.row("CMO", Key("stepped_aside"))
    triggers, stepped = (round(row.value * row.observations / 100) for row in (plain, aside))
    assert triggers >= stepped > 20
    assert triggers == stepped or rulebook == "nasdaq"  # where a small ISO leaves some unfilled


def test_memory_does_not_grow_with_the_day(monkeypatch):
    monkeypatch.setattr(flow, "BATCH", 50)
    monkeypatch.setattr(
        day, "cases_for", lambda *given: [cases_for(*given)[0]._replace(kinds=("midpoint",))]
    )
    study = partial(rows, settings=Settings(patience_s=1.0, horizons_s=(1.0,), block_s=9_000.0))
    peaks = []
    for source in [random_day((1, seconds)) for seconds in (10, 40, 320)]:
        tracemalloc.start()
        study(source)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]
