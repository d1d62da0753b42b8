"""Midpoint Peg Post-Only, CMO+PO, Post-Only, and Trade Now."""

import pytest

from contramid.engine.commands import SetChoices
from contramid.engine.rulebook import Choices
from contramid.engine.terms import TimeInForce
from tests.engine.orders import CMO, CMO_POST_ONLY, HIDDEN, HIDDEN_IOC, MIDPOINT, MPPO, POST_ONLY
from tests.support.core_scene import Scene


@pytest.mark.parametrize("mppo_first", [False, True])
def test_an_mppo_that_is_locked_trades_only_with_orders_priced_through_it(m, mppo_first):
    if mppo_first:
        m.buy("A", 100, MPPO)
        assert m.sell("S", 100, MPPO) == ["S accepted"]
    else:
        m.sell("S", 100, "10.50", HIDDEN)
        assert m.buy("A", 100, MPPO) == ["A accepted"]
    assert m.sell("B", 100, "10.50", HIDDEN_IOC) == ["B accepted", "B loses 100: ioc"]
    assert m.sell("C", 50, "10.49", HIDDEN) == ["C accepted", "C takes 50 from A at 10.50"]
    m.cancel("S")
    assert m.sell("D", 50, "10.50", HIDDEN) == ["D accepted", "D takes 50 from A at 10.50"]


def test_an_order_passes_over_a_locked_mppo_to_those_behind(m):
    m.sell("S", 500, "10.50", HIDDEN, min_shares=500)
    m.buy("A", 100, MPPO)
    m.buy("P", 100, MIDPOINT)
    assert m.sell("B", 100, "10.50") == ["B accepted", "B takes 100 from P at 10.50"]


def test_half_a_cent_is_enough_for_an_mppo(m):
    m.quote("10.00", "11.01")
    m.sell("S", 100, "10.50", HIDDEN)
    assert m.buy("A", 100, MPPO) == ["A accepted", "A takes 100 from S at 10.50"]


@pytest.mark.parametrize("side", ["buy", "sell"])
def test_an_mppo_needs_a_price_above_a_dollar(side):
    m = Scene()
    enter = getattr(m, side)
    m.quote("0.99", "1.01")
    assert enter("A", 100, MPPO) == ["A rejected: midpoint_post_only_price"]
    m.quote("1.00", "1.01")
    assert enter("B", 100, MPPO) == ["B accepted"]
    assert m.quote("0.99", "1.01") == []
    assert m.wait(1) == ["B loses 100: no_peg_price"]


def test_a_cmo_post_only_ioc_takes_only_better_prices(m):
    m.sell("S", 100, "10.49", HIDDEN)
    m.sell("T", 100, "10.50", HIDDEN)
    assert m.buy("A", 300, CMO_POST_ONLY, time_in_force=TimeInForce.IOC) == [
        "A accepted",
        "A takes 100 from S at 10.49",
        "A loses 200: ioc",
    ]


def test_a_cmo_post_only_steps_aside_too(m):
    m.buy("A", 100, CMO_POST_ONLY)
    assert m.sell("B", 200, "10.00", HIDDEN) == [
        "B accepted",
        "A steps aside",
        "A takes 100 from B at 10.00",
    ]


def test_post_only_takes_for_a_cent_and_slides_from_a_displayed_order(m):
    m.sell("S", 100, "10.14")
    m.sell("T", 100, "10.15")
    assert m.buy("A", 300, "10.15", POST_ONLY) == [
        "A accepted at 10.14",
        "A takes 100 from S at 10.14",
        "A shows 200 at 10.14",
    ]
    assert m.cancel("T") == [
        "T loses 100: requested",
        "T withdraws 100",
        "A withdraws 200",
        "A repriced to 10.15",
        "A shows 200 at 10.15",
    ]


def test_post_only_measures_the_cent_from_its_limit_not_the_away_quote(m):
    m.sell("S", 100, "11.00")
    assert m.buy("A", 100, "11.01", POST_ONLY) == ["A accepted", "A takes 100 from S at 11.00"]


def test_post_only_posts_at_its_price_against_a_hidden_order(m):
    m.sell("S", 100, "10.15", HIDDEN)
    assert m.buy("A", 100, "10.15", POST_ONLY) == ["A accepted", "A shows 100 at 10.15"]


def test_trade_now_takes_a_locking_order_and_keeps_its_priority(m):
    m.sell("S", 300, "10.15", HIDDEN, trade_now=True)
    m.sell("T", 100, "10.15", HIDDEN)
    assert m.buy("A", 100, "10.15", POST_ONLY) == [
        "A accepted",
        "A shows 100 at 10.15",
        "S takes 100 from A at 10.15",
    ]
    assert m.asks() == ["S 200 at 10.15", "T 100 at 10.15"]


@pytest.mark.parametrize("terms", [CMO, CMO_POST_ONLY])
def test_trade_now_overrides_an_mppos_lock(m, terms):
    m.buy("A", 100, terms, trade_now=True)
    assert m.sell("B", 200, MPPO) == ["B accepted", "A takes 100 from B at 10.50"]


def test_trade_now_does_not_make_a_post_only_order_take_what_it_locked(m):
    m.sell("S", 100, "10.50", HIDDEN)
    assert m.buy("A", 100, CMO_POST_ONLY, trade_now=True) == ["A accepted"]


def test_trade_now_on_request(m):
    m.sell("S", 100, "10.50", HIDDEN)
    assert m.trade_now("S") == []
    m.buy("A", 100, MPPO)
    assert m.trade_now("S") == ["S takes 100 from A at 10.50"]


@pytest.mark.parametrize("terms", [MPPO, CMO_POST_ONLY])
@pytest.mark.parametrize("quote", [("10.60", "10.40"), ("10.00", None), (None, None)])
def test_one_that_rested_outlasts_a_crossed_or_missing_nbbo_and_a_new_one_does_not(m, terms, quote):
    for name in "AB":
        m.buy(name, 100, terms)
    m.quote(*quote)
    m.buy("N", 100, terms)
    assert m.wait(3_600) == ["N loses 100: no_peg_price"]
    assert m.quote("10.00", "10.80") == []
    assert m.bids() == ["A 100 at 10.40", "B 100 at 10.40"]


def test_one_that_waits_with_no_timer_still_expires_and_can_be_cancelled(m):
    m.buy("A", 100, MPPO)
    m.buy("B", 100, MPPO, time_in_force=TimeInForce.TIMED, lifetime_ns=5 * 10**9)
    m.quote(None, None)
    assert m.wait(5) + m.cancel("A") == ["B loses 100: expired", "A loses 100: requested"]
    assert m.quote("10.00", "11.00") + m.bids() == []


def test_its_timer_starts_if_the_nbbo_comes_back_with_no_price_above_a_dollar():
    m = Scene()
    m.quote("1.00", "1.10")
    m.buy("A", 100, MPPO)
    assert m.quote(None, None) + m.wait(5) + m.quote("0.90", "1.00") + m.wait(0.9) == []
    assert m.wait(0.1) == ["A loses 100: no_peg_price"]


@pytest.mark.parametrize(
    ("per_share", "of_price", "best_ignored", "worst_taken"),
    [
        (0, 0, "0.5000", "0.4999"),
        (-500, 0, "0.5000", "0.4999"),
        (250, 0, "0.4998", "0.4997"),
        (0, 3_000, "0.4986", "0.4985"),
    ],
)
def test_below_a_dollar_post_only_takes_for_a_gain_that_covers_its_cost(
    mirrored, per_share, of_price, best_ignored, worst_taken
):
    m = Scene(mirrored, pivot="0.50")
    m.apply(SetChoices(Choices(False, per_share, of_price)))
    m.sell("I", 100, best_ignored, HIDDEN)
    m.sell("T", 100, worst_taken, HIDDEN)
    assert m.buy("A", 200, "0.50", POST_ONLY) == [
        "A accepted",
        f"A takes 100 from T at {worst_taken}",
        "A shows 100 at 0.50",
    ]
