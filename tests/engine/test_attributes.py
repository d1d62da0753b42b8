"""Minimum Quantity, Discretion, Reserve and self-match prevention."""

import pytest

from contramid.engine.events import Shown
from contramid.engine.terms import Peg, SelfMatch
from tests.engine.orders import CMO, HIDDEN, IOC, MIDPOINT


def test_several_orders_may_meet_a_minimum_on_entry_and_it_shrinks(m):
    m.sell("S", 300, "10.20", HIDDEN)
    m.sell("T", 400, "10.20", HIDDEN)
    assert m.buy("A", 1000, "10.20", HIDDEN, min_shares=500) == [
        "A accepted",
        "A takes 300 from S at 10.20",
        "A takes 400 from T at 10.20",
    ]
    assert m.sell("U", 299, "10.20", IOC) == ["U accepted", "U loses 299: ioc"]
    assert m.sell("V", 300, "10.20") == ["V accepted", "V takes 300 from A at 10.20"]


def test_a_resting_minimum_counts_the_shares_that_the_incoming_order_has_left(m):
    m.buy("B", 100, "10.30", HIDDEN)
    m.buy("A", 500, "10.20", HIDDEN, min_shares=500)
    assert m.sell("S", 500, "10.20", IOC) == [
        "S accepted",
        "S takes 100 from B at 10.30",
        "S loses 400: ioc",
    ]


def test_a_resting_minimum_never_trades_at_a_worse_price_than_an_order_it_passed_over(m):
    m.sell("S", 100, "10.10", HIDDEN)
    assert m.buy("A", 500, "10.20", HIDDEN, min_shares=500) == ["A accepted"]
    assert m.sell("T", 500, "10.20", IOC) == ["T accepted", "T loses 500: ioc"]
    m.cancel("S")
    assert m.sell("U", 500, "10.20", IOC) == ["U accepted", "U takes 500 from A at 10.20"]


def test_a_displayed_order_with_a_minimum_is_an_ioc(m):
    assert m.buy("A", 500, "10.20", min_shares=100) == ["A accepted", "A loses 500: ioc"]


def test_cmos_that_would_step_aside_do_not_count_toward_a_minimum(m):
    m.buy("A", 100, CMO)
    m.buy("P", 200, MIDPOINT)
    assert m.sell("B", 300, "10.40", min_shares=300) == [
        "B accepted",
        "A steps aside",
        "B loses 300: ioc",
    ]
    m.cancel("A")
    m.cancel("P")
    m.buy("A", 100, CMO)
    m.buy("P", 200, MIDPOINT)
    assert m.sell("C", 300, "10.40", min_shares=200) == [
        "C accepted",
        "A steps aside",
        "C takes 200 from P at 10.50",
        "C loses 100: ioc",
    ]


def test_discretion_takes_within_its_range_and_keeps_its_place(m):
    m.buy("A", 500, "10.20", HIDDEN, discretion="10.23")
    m.buy("B", 100, "10.20", HIDDEN)
    assert m.sell("S", 100, "10.24", HIDDEN) == ["S accepted"]
    assert m.sell("T", 200, "10.23") == [
        "T accepted",
        "T shows 200 at 10.23",
        "A takes 200 from T at 10.23",
    ]
    assert m.bids() == ["A 300 at 10.20", "B 100 at 10.20"]


def test_discretion_goes_beyond_a_pegs_limit_but_not_through_the_away_quote(m):
    m.buy("A", 100, "10.30", CMO, discretion="11.05")
    assert m.sell("S", 100, "11.01", HIDDEN) == ["S accepted"]
    assert m.quote("10.00", "11.01") == ["A takes 100 from S at 11.01"]


def test_a_pegged_range_follows_the_nbbo(m):
    m.buy("A", 100, "10.00", HIDDEN, discretion_peg=Peg.MIDPOINT)
    m.sell("S", 100, "10.55", HIDDEN)
    assert m.quote("10.10", "11.00") == ["A takes 100 from S at 10.55"]


def test_an_immediate_order_meets_its_minimum_over_its_price_and_range_together(m):
    m.sell("S", 100, "10.20", HIDDEN)
    m.sell("T", 100, "10.22", HIDDEN)
    assert m.buy("A", 300, "10.20", IOC, discretion="10.22", min_shares=200) == [
        "A accepted",
        "A takes 100 from S at 10.20",
        "A takes 100 from T at 10.22",
        "A loses 100: ioc",
    ]


def test_reserve_shows_a_new_floor_below_a_round_lot(m):
    m.buy("A", 3200, "10.20", max_floor=200)
    m.buy("B", 100, "10.20")
    assert m.sell("S", 100, "10.20") == ["S accepted", "S takes 100 from A at 10.20"]
    assert m.sell("T", 50, "10.20") == [
        "T accepted",
        "T takes 50 from A at 10.20",
        "A replenished",
        "A shows 200 at 10.20",
    ]
    assert m.bids() == ["A 50 at 10.20", "B 100 at 10.20", "A 200 at 10.20", "A 2800 at 10.20"]
    assert m.cancel("A", leaves=100) == ["A loses 2950: requested", "A withdraws 150"]


def test_a_random_floor_stays_in_its_range(m):
    m.buy("A", 90_000, "10.20", max_floor=300, floor_range=100)
    floors = []
    for _ in range(20):
        floors += [event.shares for event in m.events if isinstance(event, Shown)]
        m.sell("S", floors[-1], "10.20")
    assert set(floors) == {200, 300, 400}


def test_a_floor_is_never_less_than_a_round_lot(m):
    m.buy("A", 50, "10.20", max_floor=50)
    assert m.amend("A", 500)[-1] == "A shows 100 at 10.20"


def test_a_complying_orders_new_floor_goes_behind_older_pegs(m):
    m.quote("10.50", "10.50")
    m.buy("A", 300, "10.60", max_floor=100)
    m.buy("P", 100, MIDPOINT)
    m.sell("S", 100, "10.50")
    assert m.bids() == ["A 100 at 10.50", "P 100 at 10.50", "A 100 at 10.50"]


def test_self_match_prevention_meets_a_reserve_order_at_its_first_place(m):
    m.buy("A", 300, "11.00", max_floor=100)
    m.buy("H", 100, "11.00", HIDDEN)
    m.sell("S", 100, "11.00")
    assert m.sell("T", 100, "11.00", firm="A", self_match=SelfMatch.CANCEL_NEWEST) == [
        "T accepted",
        "T loses 100: self_match",
    ]


@pytest.mark.parametrize(
    ("strategy", "lines", "bids"),
    [
        (SelfMatch.ALLOW, ["B takes 300 from A at 10.20"], ["B 200 at 10.20"]),
        (
            SelfMatch.DECREMENT,
            ["A loses 300: self_match", "B loses 300: self_match"],
            ["B 200 at 10.20"],
        ),
        (SelfMatch.CANCEL_OLDEST, ["A loses 300: self_match"], ["B 500 at 10.20"]),
        (SelfMatch.CANCEL_NEWEST, ["B loses 500: self_match"], []),
    ],
)
def test_the_takers_self_match_strategy_applies(m, strategy, lines, bids):
    m.sell("A", 300, "10.20", HIDDEN)
    assert m.buy("B", 500, "10.20", HIDDEN, firm="A", self_match=strategy) == ["B accepted", *lines]
    assert m.bids() == bids


def test_another_group_of_the_firm_is_no_self_match(m):
    m.sell("A", 100, "10.20", self_match_group="X")
    assert m.buy("B", 100, "10.20", firm="A", self_match=SelfMatch.DECREMENT) == [
        "B accepted",
        "B takes 100 from A at 10.20",
    ]
