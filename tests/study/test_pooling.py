from datetime import date
from random import Random
from statistics import mean, stdev

import pytest

from contramid.study.day import Studied, Sums
from contramid.study.estimates import MIN_DAYS, Estimate, Ratio, estimate
from contramid.study.findings import FILL_RATE, MARKOUT, Weight, findings, interval, standing
from contramid.study.pooling import Pool
from contramid.study.results import Day, Results, Settings

NO_WORDS = {"source": "taq", "description": "", "warning": "", "synthetic": False}


def pooled(**gains):
    """For each stock, how much more a CMO filled on each of the same few dates."""
    pool = Pool()
    for symbol, days in gains.items():
        for number, gain in enumerate(days, 1):
            day = Day(**NO_WORDS, rows=[], symbol=symbol, date=date(2024, 3, number), signal=None)
            sums = [Sums("midpoint", FILL_RATE, 50, 1, 1), Sums("CMO", FILL_RATE, 50 + gain, 1, 1)]
            pool.add(Studied(day, {"baseline": sums}))
    more = {"symbols": list(gains), "dates": number, "unused": [], "stock_days": []}
    return Results(**NO_WORDS, rows=list(pool.rows()), settings=Settings(), **more)


def stated(results):
    return [each.sentence for each in findings(results) if each.weight is Weight.HOLDS]


def test_stocks_on_one_date_are_one_cluster():
    days = [3, 1, 4, 1, 5]
    margin = 2.776 * stdev(days) / 5**0.5
    expected = pytest.approx([mean(days) + k * margin for k in (0, -1, 1)], abs=0.001)
    assert pooled(A=days).row("CMO", FILL_RATE).gap == expected
    assert pooled(A=days, B=days, C=days).row("CMO", FILL_RATE).gap == expected


def test_what_one_stock_carries_is_no_finding():
    strong, nothing = [9, 10, 11, 10], [1, -1, 0, 0]
    carried = pooled(A=strong, B=nothing)
    row = carried.row("CMO", FILL_RATE)
    assert (row.difference_low > 0, stated(carried)) == (True, [])
    assert row.robust_low == pooled(B=nothing).row("CMO", FILL_RATE).difference_low
    assert stated(pooled(A=strong)) == stated(pooled(A=[9], B=[10])) == []
    assert stated(pooled(A=strong, B=nothing, C=strong)) == [
        "A CMO fills more than a plain midpoint order."
    ]


def test_agreement_in_sign_is_reported_but_is_no_finding():
    uneven = pooled(A=[1, 1, 40], B=[1, 2, 1])
    (found,) = (each for each in findings(uneven) if each.weight is Weight.UNANIMOUS)
    assert found.sentence == "On every stock-day, a CMO fills more than a plain midpoint order."
    assert (stated(uneven), standing(uneven).endswith("None here does.")) == ([], True)
    split = findings(pooled(A=[1, 1, 40], B=[1, -2, 1]))
    assert {each.weight for each in split} == {Weight.OPEN}
    assert any(each.evidence.endswith("on 5 of 6 stock-days.") for each in split)


def test_synthetic_flow_gives_no_finding():
    results = pooled(A=[9, 10, 11], B=[9, 10, 11])
    assert stated(results) != []
    results.synthetic = True
    assert (stated(results), "synthetic" in standing(results)) == ([], True)


def test_an_end_near_zero_is_not_shown_as_zero():
    assert interval(Estimate(-0.15, -0.29, -0.0012), "+") == "-0.15 (-0.29 to -0.0012)"


def test_a_difference_is_not_one_of_stocks():
    """A CMO is a cent better in each stock, but more of its fills are in the worse one."""
    pool = Pool()
    for symbol, level, plain, cmo in (("NARROW", -1, 900, 100), ("WIDE", -9, 100, 100)):
        day = Day(**NO_WORDS, rows=[], symbol=symbol, date=None, signal=None)
        sums = [
            Sums("midpoint", MARKOUT, level * plain, plain, 1),
            Sums("CMO", MARKOUT, (level + 1) * cmo, cmo, 1),
        ]
        pool.add(Studied(day, {"baseline": sums}))
    plain, cmo = pool.rows()
    assert (plain.value, cmo.value, cmo.difference) == (-1.8, -4, 1)
    assert (cmo.days, cmo.days_agreeing) == (2, 2)


def test_intervals_cover_the_truth_with_eight_days_of_unequal_weight():
    random, covered = Random(1), 0
    for _ in range(2_000):
        days = [(n, random.gauss(0, 1) * w, w) for n, w in enumerate([4, 8, 8, 8, 8, 8, 4, 1])]
        _, low, high = estimate(Ratio(days), None, MIN_DAYS)
        covered += low < 0 < high
    assert 0.93 < covered / 2_000 < 0.97
