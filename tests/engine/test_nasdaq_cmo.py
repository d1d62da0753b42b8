"""Fixed and managed CMOs under the nasdaq rulebook, and the five ends of a fixed peg."""

from dataclasses import replace

import pytest

from contramid.engine.commands import SetRulebook
from contramid.engine.rulebook import NASDAQ
from contramid.engine.terms import SECOND_NS, Phase, Side, TimeInForce
from tests.engine.orders import CMO, CMO_POST_ONLY, FIXED, FIXED_CMO, HIDDEN, HIDDEN_IOC, IOC
from tests.support.core_scene import Scene

LAPSED = ["A loses 100: fixed_peg"]
every_fixed_peg = pytest.mark.parametrize(
    "fixed", [FIXED, FIXED_CMO, replace(CMO_POST_ONLY, fixed=True)], ids=["peg", "cmo", "cmo+po"]
)


@pytest.mark.parametrize("terms", [CMO, CMO_POST_ONLY])
def test_a_managed_cmo_is_resubmitted_under_a_new_reference(n, terms):
    n.buy("A", 100, terms)
    assert n.sell("B", 200, "10.40") == [
        "B accepted",
        "A steps aside",
        "B shows 200 at 10.40",
        "A resubmitted as 100000000001 at 10.20",
    ]
    assert n.cancel("A") == ["A loses 100: requested"]


def test_the_new_reference_comes_before_its_fills_and_the_expiry_stands(n):
    n.buy("A", 300, CMO, time_in_force=TimeInForce.TIMED, lifetime_ns=2 * SECOND_NS)
    n.wait(1)
    assert n.sell("B", 100, "10.40", HIDDEN, iso=True) == [
        "B accepted",
        "A steps aside",
        "A resubmitted as 100000000001 at 10.50",
        "A takes 100 from B at 10.40",
    ]
    assert n.wait(1) == ["A loses 200: expired"]


def test_a_new_reference_tells_nothing_of_other_cmos_and_leaves_no_gap(n):
    n.buy("A", 100, CMO)
    n.buy("C", 100, CMO)
    for count in (1, 2):
        assert n.sell("B", 1, "10.40", IOC, iso=True)[-2:] == [
            f"A resubmitted as {count}00000000001 at 10.50",
            f"C resubmitted as {count}00000000002 at 10.50",
        ]
        assert n.events[0].ref == 2 + count


def test_references_begin_again_before_they_outgrow_63_bits(n):
    n.buy("A", 100, CMO)
    engine = n.proof.engine
    engine.account("OWNER").find(b"A").ref += 39_999_998 * 10**11
    ping = n.entry("B", Side.SELL, 1, "10.40", IOC, iso=True)
    assert [engine.apply(ping)[-1].ref for _ in range(3)] == [
        3_999_999_900_000_000_001,
        1,
        10**11 + 1,
    ]


def test_a_fixed_cmo_is_cancelled(n):
    n.buy("A", 100, FIXED_CMO)
    assert n.sell("B", 200, "10.00", HIDDEN) == ["B accepted", "A steps aside", *LAPSED]


def test_an_iso_triggers_at_any_size_if_it_is_priced_through(n):
    n.buy("A", 100, FIXED_CMO)
    assert n.sell("B", 1, "10.50", IOC, iso=True) == ["B accepted", "B takes 1 from A at 10.50"]
    assert n.sell("C", 1, "10.49", HIDDEN_IOC, iso=True) == [
        "C accepted",
        "A steps aside",
        "A loses 99: fixed_peg",
        "C loses 1: ioc",
    ]


def test_a_hidden_order_through_the_far_side_does_not_trigger(n):
    n.buy("D", 100, "10.20")
    n.buy("A", 100, CMO)
    assert n.sell("B", 101, "10.19", HIDDEN) == [
        "B accepted",
        "B takes 100 from A at 10.60",
        "B takes 1 from D at 10.20",
    ]


def test_a_limit_through_the_away_quote_works_at_the_far_side(n):
    n.buy("A", 100, FIXED_CMO)
    assert n.sell("B", 200, "9.00", HIDDEN) == ["B accepted", "A steps aside", *LAPSED]


@every_fixed_peg
@pytest.mark.parametrize("quote", [(None, "11.00"), ("10.00", None), ("10.60", "10.40")])
def test_a_fixed_peg_needs_a_valid_nbbo_on_entry(n, fixed, quote):
    n.quote(*quote)
    assert n.buy("A", 100, fixed) == ["A rejected: no_peg_price"]
    assert n.buy("B", 100, CMO) == ["B accepted"]


@every_fixed_peg
@pytest.mark.parametrize("quote", [(None, "11.00"), ("10.00", None)])
def test_condition_1_a_side_of_the_nbbo_goes(n, fixed, quote):
    n.buy("A", 100, "10.10", fixed)
    assert n.quote(*quote) == LAPSED


@every_fixed_peg
@pytest.mark.parametrize("bid", ["10.11", "10.09"])
def test_condition_2_the_midpoint_moves_either_way(n, fixed, bid):
    n.buy("A", 100, "10.70", fixed)
    assert n.quote("10.10", "10.90") == []
    assert n.quote(bid, "10.90") == LAPSED


@every_fixed_peg
@pytest.mark.parametrize("limit", ["10.50", "10.40"])
def test_condition_3_the_midpoint_falls_below_its_limit(n, fixed, limit):
    n.buy("A", 100, limit, fixed)
    assert n.quote("10.20", "11.00") == n.quote(limit, limit) == []
    assert n.bids() == [f"A 100 at {limit}"]
    assert n.quote("10.39", "10.40") == LAPSED


@every_fixed_peg
@pytest.mark.parametrize(("limit", "price"), [("10.45", "10.45"), ("10.70", "10.50")])
def test_conditions_4_and_5_an_order_locks_it_in_a_crossed_market(n, fixed, limit, price):
    n.buy("A", 100, limit, fixed)
    assert n.quote("10.60", "10.40") == []
    assert n.sell("B", 100, "10.51", IOC) == ["B accepted", "B loses 100: ioc"]
    assert n.sell("C", 100, price, IOC, iso=True) == ["C accepted", *LAPSED, "C loses 100: ioc"]


def test_it_trades_again_once_the_market_uncrosses(n):
    n.buy("A", 100, FIXED)
    n.quote("10.60", "10.40")
    n.quote("10.50", "10.50")
    assert n.sell("B", 100, "10.50") == ["B accepted", "B takes 100 from A at 10.50"]


def test_nothing_takes_it_by_discretion_in_a_crossed_market(n):
    n.buy("A", 100, FIXED, discretion="10.60")
    n.quote("10.60", "10.40")
    assert n.sell("B", 100, "10.70", HIDDEN, discretion="10.30") == ["B accepted"]
    assert n.bids() == ["A 100 at 10.50"]


def test_a_band_cancels_it_rather_than_move_it(n):
    n.buy("A", 100, FIXED)
    assert n.bands(None, "10.45") == LAPSED


def test_the_price_test_cancels_a_fixed_short_sale_at_the_bid():
    n = Scene(rulebook=NASDAQ)
    n.quote("10.00", "11.00")
    n.price_test()
    n.sell("A", 100, FIXED, side=Side.SHORT)
    assert n.quote("10.50", "10.50") == LAPSED


def test_only_a_fixed_cmo_whose_time_runs_on_outlives_the_close(n):
    n.buy("A", 100, FIXED_CMO)
    n.buy("B", 100, FIXED_CMO, time_in_force=TimeInForce.MARKET_HOURS)
    n.buy("C", 100, FIXED_CMO, post_only=True)
    n.buy("D", 100, CMO)
    n.buy("E", 100, FIXED)
    ended = [f"{name} loses 100: market_close" for name in "CDE"]
    assert n.phase(Phase.POST) == ["B loses 100: expired", *ended, "PhaseChanged"]
    assert n.sell("S", 50, "10.50") == ["S accepted", "S takes 50 from A at 10.50"]
    assert n.quote("10.00", "10.90") == ["A loses 50: fixed_peg"]


def test_under_psx_every_peg_is_managed(m):
    m.buy("A", 100, FIXED_CMO)
    assert m.sell("B", 200, "10.40") == ["B accepted", "A steps aside", "B shows 200 at 10.40"]
    assert m.bids() == ["A 100 at 10.20"]


def test_the_rulebook_cannot_change_under_a_book():
    with pytest.raises(ValueError, match="cannot change"):
        Scene().proof.engine.apply(SetRulebook(NASDAQ))
