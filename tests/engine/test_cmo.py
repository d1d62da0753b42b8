"""When a CMO steps aside, and that nobody can tell."""

from dataclasses import replace

import pytest

from contramid.engine.commands import SetChoices
from contramid.engine.events import Audit
from contramid.engine.rulebook import Choices
from contramid.engine.terms import Display, SelfMatch, Side, Terms
from tests.engine.orders import (
    CMO,
    FILL_OR_KILL,
    HIDDEN,
    HIDDEN_IOC,
    IOC,
    MARKET_PEG,
    MIDPOINT,
    POST_ONLY,
)
from tests.support.core_scene import Scene
from tests.support.core_views import as_tuple


@pytest.fixture
def m(m):
    """A is a CMO to buy 100, resting at 10.50."""
    m.buy("A", 100, CMO)
    return m


def test_it_steps_aside_and_follows_the_new_midpoint(m):
    assert m.sell("B", 101, "10.49") == ["B accepted", "A steps aside", "B shows 101 at 10.49"]
    assert m.bids() == ["A 100 at 10.245"]


@pytest.mark.parametrize("limit", ["10.00", "9.00"])
def test_it_comes_back_and_takes_a_hidden_order_at_the_far_side(m, limit):
    assert m.sell("B", 200, limit, HIDDEN) == [
        "B accepted",
        "A steps aside",
        "A takes 100 from B at 10.00",
    ]


def test_a_hidden_order_a_tick_short_of_the_far_side_trades(m):
    assert m.sell("B", 200, "10.01", HIDDEN) == ["B accepted", "B takes 100 from A at 10.50"]


def test_the_far_side_may_be_our_own_quote(m):
    m.buy("D", 100, "10.20")
    assert m.sell("B", 200, "10.20", HIDDEN_IOC) == [
        "B accepted",
        "A steps aside",
        "B takes 100 from D at 10.20",
        "B loses 100: ioc",
    ]


def test_an_ioc_counts_as_displayed_if_it_was_entered_so(m):
    assert m.sell("B", 200, "10.40", IOC) == ["B accepted", "A steps aside", "B loses 200: ioc"]


def test_an_iso_is_no_special_case(m):
    assert m.sell("B", 100, "9.90", iso=True) == ["B accepted", "B takes 100 from A at 10.50"]


def test_in_a_locked_market_the_working_price_is_not_through(m):
    m.quote("10.50", "10.50")
    assert m.sell("B", 200, "10.40", HIDDEN) == ["B accepted", "B takes 100 from A at 10.50"]


def test_a_limit_equal_to_the_midpoint_is_at_the_midpoint(m):
    m.replace("A", "L", Side.BUY, 100, "10.50", CMO)
    assert m.sell("B", 200, "10.40", IOC) == ["B accepted", "L steps aside", "B loses 200: ioc"]


def test_each_cmo_is_judged_alone_against_the_size_on_entry(m):
    m.buy("BIG", 300, CMO)
    m.cancel("A")
    m.buy("P", 250, MIDPOINT)
    m.buy("C", 200, CMO)
    m.cancel("BIG", leaves=290)
    m.buy("D", 300, CMO)
    assert m.sell("B", 300, "10.40") == [
        "B accepted",
        "BIG steps aside",
        "B takes 250 from P at 10.50",
        "C steps aside",
        "B takes 50 from D at 10.50",
    ]
    assert m.bids() == ["D 250 at 10.50", "BIG 290 at 10.50", "C 200 at 10.50"]


def test_reserve_counts_toward_the_incoming_size(m):
    assert m.sell("B", 200, "10.40", max_floor=100) == [
        "B accepted",
        "A steps aside",
        "B shows 100 at 10.40",
    ]


def test_the_midpoint_is_that_of_arrival_though_the_sweep_moves_the_nbbo(m):
    m.buy("D", 100, "10.50")
    m.quote("10.00", "10.50")
    assert m.sell("B", 300, "10.40", IOC) == [
        "B accepted",
        "B takes 100 from D at 10.50",
        "A steps aside",
        "B loses 200: ioc",
    ]


def test_a_replacement_is_judged_by_the_nbbo_before_the_old_order_left(m):
    m.sell("B", 200, "10.80")
    assert m.replace("B", "C", Side.SELL, 200, "10.30") == [
        "C replaces B",
        "B withdraws 200",
        "A steps aside",
        "C shows 200 at 10.30",
    ]


def test_a_repriced_order_is_an_incoming_order(m):
    m.sell("B", 200, MARKET_PEG, display=Display.HIDDEN, peg_offset="0.60")
    assert m.quote("9.80", "11.20") == ["B takes 100 from A at 10.50"]
    m.cancel("B")
    m.buy("C", 100, CMO)
    m.bands("10.60", None)
    m.sell("D", 200, "9.80", HIDDEN)
    assert m.bands(None, None) == ["C steps aside", "C takes 100 from D at 9.80"]


def test_a_discretionary_range_is_not_through(m):
    assert m.sell("B", 200, "10.60", discretion="10.00") == [
        "B accepted",
        "B shows 200 at 10.60",
        "B takes 100 from A at 10.30",
        "B withdraws 100",
    ]


def test_discretion_does_not_let_an_immediate_order_reach_cmos_that_would_step_aside(m):
    m.buy("C", 100, CMO)
    assert m.sell("B", 200, "10.40", FILL_OR_KILL, discretion="10.39") == [
        "B accepted",
        "A steps aside",
        "C steps aside",
        "B loses 200: ioc",
    ]


def test_it_keeps_its_place_when_it_would_not_have_met_a_minimum(m):
    m.buy("P", 100, MIDPOINT)
    assert m.sell("B", 201, "10.40", FILL_OR_KILL) == ["B accepted", "B loses 201: ioc"]
    assert m.bids() == ["A 100 at 10.50", "P 100 at 10.50"]


def test_it_loses_its_place_when_it_would_have_met_a_minimum(m):
    m.buy("P", 100, MIDPOINT)
    assert m.sell("B", 200, "10.40", FILL_OR_KILL) == [
        "B accepted",
        "A steps aside",
        "B loses 200: ioc",
    ]
    assert m.bids() == ["P 100 at 10.50", "A 100 at 10.50"]


@pytest.mark.parametrize("terms", [IOC, Terms(min_shares=100)])
def test_a_venue_may_judge_a_displayed_immediate_order_as_non_displayed(m, terms):
    assert m.sell("B", 200, "10.40", terms) == ["B accepted", "A steps aside", "B loses 200: ioc"]
    m.apply(SetChoices(Choices(displayed_ioc_is_hidden=True)))
    assert m.sell("C", 200, "10.00", terms) == ["C accepted", "A steps aside", "C loses 200: ioc"]
    assert m.sell("D", 200, "10.40")[:2] == ["D accepted", "A steps aside"]
    m.cancel("D")
    assert m.sell("E", 200, "10.40", terms) == [
        "E accepted",
        "E takes 100 from A at 10.50",
        "E loses 100: ioc",
    ]


@pytest.mark.parametrize("taking", [{"trade_now": True}, {"discretion": "10.00"}])
def test_cmos_that_left_a_minimum_unmet_on_entry_cannot_meet_it_once_the_order_rests(m, taking):
    m.buy("C", 100, CMO)
    assert m.sell("B", 200, "10.00", HIDDEN, min_shares=200, **taking) == [
        "B accepted",
        "A steps aside",
        "C steps aside",
    ]
    assert m.trade_now("B") == []
    assert m.bids() == ["A 100 at 10.50", "C 100 at 10.50"]
    assert m.buy("D", 200, CMO) == ["D accepted", "B takes 200 from D at 10.50"]


def test_an_order_with_a_minimum_that_would_not_trigger_them_takes_cmos_by_discretion(m):
    m.buy("C", 100, CMO)
    assert m.sell("B", 200, "10.60", HIDDEN, min_shares=200, discretion="10.00") == [
        "B accepted",
        "B takes 100 from A at 10.50",
        "B takes 100 from C at 10.50",
    ]


def test_it_does_not_step_aside_when_post_only_is_in_the_way(m):
    m.quote("10.40", "10.61")
    assert m.sell("B", 200, "10.50", POST_ONLY) == ["B accepted", "B shows 200 at 10.50"]


def test_self_match_prevention_comes_first(m):
    assert m.sell("B", 200, "10.40", firm="A", self_match=SelfMatch.CANCEL_OLDEST) == [
        "B accepted",
        "A loses 100: self_match",
        "B shows 200 at 10.40",
    ]


def test_other_movers_re_enter_before_it(m):
    m.buy("P", 500, MIDPOINT, min_shares=500)
    m.sell("B", 200, "10.40")
    assert m.bids() == ["P 500 at 10.20", "A 100 at 10.20"]


def heard(mirrored, first, *sells):
    """All but the audit events after A's own acknowledgement."""
    m, events = Scene(mirrored), []
    m.quote("10.00", "11.00")
    m.buy("A", 100, *first)
    for index, sell in enumerate(sells):
        m.sell(f"S{index}", *sell)
        events += [as_tuple(event) for event in m.events if not isinstance(event, Audit)]
    m.cancel("A")
    return events + [as_tuple(event) for event in m.events]


def test_stepping_aside_sends_nothing_and_uses_no_number(mirrored):
    sells = (200, "10.00", HIDDEN_IOC), (200, "10.40"), (200, "10.39")
    assert heard(mirrored, [CMO], *sells) == heard(mirrored, ["9.00", CMO], *sells)


@pytest.mark.parametrize("post_only", [False, True])
def test_a_cmos_fill_looks_like_a_midpoint_pegs(mirrored, post_only):
    cmo, plain = (replace(terms, post_only=post_only) for terms in (CMO, MIDPOINT))
    events = heard(mirrored, [cmo], (60, "10.40"))
    assert events == heard(mirrored, [plain], (60, "10.40"))
    assert [event[-2] for event in events[1:3]] == ["added_midpoint", "removed_midpoint"]
