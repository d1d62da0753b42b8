"""Half a minute, worked out on paper. A buy and a sell of 100 enter at 0 s, and again at 10 s.

    s     NBBO before     what comes              midpoint order        CMO
    2     10.00 x 10.10   hidden sell 300, 10.00  buys 100 at 10.05     steps aside
    5      9.96 x 10.06   hidden sell 40, 9.96    (already filled)      buys 40 at 10.01
    12     9.98 x 10.06   hidden buy 100, 10.06   sells 100 at 10.02    the same
    15     9.98 x 10.06   new offer 500, 10.01    buys 100 at 10.02     steps aside

A second later the midpoints are 10.01, 10.02, 10.03 and 9.995, so the markouts are -4, +1, -1 and
-2.5 cents. The opening print, the off-exchange one and the corrected one are not orders.
"""

import pytest

from contramid.study.day import study_day
from contramid.study.measures import Key
from contramid.study.results import Settings
from contramid.study.sources import taq_source


def studied(files, settings):
    return study_day(taq_source(*files, None), settings, lambda fill: None).day


@pytest.fixture
def results(paper_files):
    settings = Settings(horizons_s=(1.0, 20.0), add_fee=-0.002, take_fee=0.003)
    return studied(paper_files, settings)


@pytest.mark.parametrize(
    ("key", "midpoint", "cmo"),
    [
        (Key("markout", "large hidden", 1), -4, None),
        (Key("markout", "large displayed", 1), -2.5, None),
        (Key("markout", "other", 1), -1, (40 - 100) / 140),
        (Key("markout", "all", 1), -7.5 / 3, (40 - 100) / 140),
        (Key("markout", "all", 20), 999.5 - 1005, 999.5 - 1001),  # later fills run out of data
        (Key("net_markout", "all", 1), -7.5 / 3 + 0.2, (40 - 100) / 140 + 0.2),
        (Key("markout", "trigger", 1), (-4 - 2.5) / 2, None),
        (Key("markout", "small at far side", 1), -1, (40 - 100) / 140),
        # At the fills' own timestamps the midpoints become 10.01, 10.01, 10.02 and 9.995.
        (Key("instant_markout"), (-4 + 0 - 2.5) / 3, 0),
        (Key("later_markout", "all", 1), -1 / 3, (40 - 100) / 140),
        (Key("executions", "large"), 200 / 3, 0),
        (Key("denied"), 0, 100 * 200 / 340),
        (Key("denied", "1 to 99 shares"), None, 0),
        (Key("denied", "101 to 499 shares"), 0, 100),
        (Key("denied", "500 or more shares"), 0, 100),
        (Key("fill_rate"), 75, 35),
        (Key("time_to_fill"), (2 + 2 + 5) / 3, (40 * 5 + 100 * 2) / 140),
        (Key("improvement_on_far_side"), (5 + 4 + 4) / 3, (40 * 5 + 100 * 4) / 140),
        (Key("improvement_on_midpoint"), 0, 0),
        (Key("stepped_aside"), 0, 50),
        (Key("incoming_gain"), (500 + 400 + 100) / 400, (200 + 400) / 400),
        (Key("incoming_denied"), 0, 200 / 400),
        # The first sell crosses at 9.98, 7 under its midpoint. The CMO's first buy saves 4 on 40
        # and crosses at 10.06 for 60; its second crosses at 10.01, 1 under its midpoint.
        (
            Key("all_in_cost"),
            (700 - 0.2 * 300 + 0.3 * 100) / 400,
            (700 - 160 + 60 - 100 - 0.2 * 140 + 0.3 * 260) / 400,
        ),
    ],
)
def test_each_measure(results, key, midpoint, cmo):
    found = [results.row(kind, key).value for kind in ("midpoint", "CMO", "CMO+PO")]
    assert found == pytest.approx([midpoint, cmo, cmo], abs=1e-4)


def test_a_remainder_that_rests_is_taken_at_the_far_side(results):
    case = "twice, and the rest stays 1 ms"
    taken = results.row("CMO", Key("markout", "taken", 1), case)
    assert (taken.observations, taken.value) == (2, (1 + 3) / 2)  # at 10.00 and at 10.06
    assert results.row("CMO", Key("improvement_on_midpoint"), case).value == (5 + 4) / 2


def test_one_block_gives_no_interval(results):
    assert results.row("CMO", Key("fill_rate")).gap == (-40, None, None)


def test_an_melo_meets_only_midpoint_orders_and_only_after_their_holding_period(paper_files):
    trades = paper_files[1]
    trades.write_text(trades.read_text() + "09:30:16.000,N,9.995,30,I,0\n")  # a downtick: a sell
    results = studied(paper_files, Settings())
    assert results.row("M-ELO", Key("fill_rate")).value == 100 * 30 / 400
    assert results.row("M-ELO", Key("time_to_fill")).value == 6.01
    assert results.row("M-ELO", Key("markout", "other", 10)).value == 0


@pytest.mark.parametrize(("rulebook", "filled"), [("psx", 140), ("nasdaq", 100)])
def test_only_under_the_nasdaq_rulebook_does_a_small_sweep_trigger(paper_files, rulebook, filled):
    trades = paper_files[1]
    trades.write_text(trades.read_text().replace("40,I", "40,F I"))
    results = studied(paper_files, Settings(rulebook))
    assert results.row("CMO", Key("fill_rate")).value == 100 * filled / 400


def test_a_small_order_that_meets_a_remnant_is_large_on_one_reading_only(paper_files):
    trades = paper_files[1]
    trades.write_text(
        trades.read_text().replace("10.06,100", "10.06,30,I,0\n09:30:12.5,N,10.06,80")
    )
    results = studied(paper_files, Settings())
    shares = [
        results.row("midpoint", Key("executions", c)) for c in ("large", "larger than entered")
    ]
    assert [row.value for row in shares] == [75, 50]


def test_psx_alone_has_only_its_own_prints_and_fees_change_only_the_money(paper_files):
    trades = paper_files[1]
    trades.write_text(trades.read_text().replace("N,9.96,40", "X,9.96,40"))
    results = studied(paper_files, Settings())
    cases = ("PSX's prints alone", "PSX's prints alone, with fees")
    assert [results.row("midpoint", Key("fill_rate"), each).value for each in cases] == [10, 10]
    free, charged = (results.row("midpoint", Key("all_in_cost"), each).value for each in cases)
    assert charged - free == pytest.approx(0.9 * 0.3 - 0.1 * 0.1)
