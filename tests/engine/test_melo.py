import pytest

from contramid.engine.commands import SetMeloHolding
from contramid.engine.terms import SECOND_NS, Phase, SelfMatch, Side, TimeInForce
from tests.engine.orders import CMO, CMO_POST_ONLY, FIXED_CMO, HIDDEN, IOC, MELO, MELO_CB, MIDPOINT


def test_two_trade_when_the_later_has_been_held_at_the_midpoint_of_that_moment(n):
    n.buy("A", 100, MELO)
    n.wait(0.004)
    assert n.sell("B", 300, MELO) == ["B accepted"]
    n.quote("10.00", "10.81")
    assert n.wait("0.009999999") == []
    assert n.wait("0.000000001") == ["B takes 100 from A at 10.405"]


def test_the_holding_period_is_a_setting(n):
    n.apply(SetMeloHolding(SECOND_NS))
    n.buy("A", 100, MELO)
    n.sell("B", 100, MELO)
    assert n.wait(0.999) == []
    assert n.wait(0.001) == ["B takes 100 from A at 10.50"]


def test_the_hold_begins_when_the_midpoint_is_first_within_the_limit_and_then_runs_on(n):
    n.buy("A", 100, "10.40", MELO)
    n.sell("B", 100, MELO)
    n.wait(1)
    assert n.quote("10.00", "10.80") == []
    n.quote("10.00", "11.00")
    assert n.wait(1) == []
    assert n.quote("10.00", "10.60") == ["A takes 100 from B at 10.30"]


def test_they_rank_by_the_end_of_their_holds_and_not_by_limit(n):
    n.buy("A", 100, "10.50", MELO)
    n.buy("B", 100, "10.90", MELO)
    n.sell("S", 150, MELO)
    assert n.wait(1) == ["S takes 100 from A at 10.50", "S takes 50 from B at 10.50"]


def test_a_cut_keeps_the_hold_and_any_other_change_restarts_it(n):
    n.buy("A", 300, MELO)
    n.buy("B", 100, MELO)
    n.buy("C", 100, MELO)
    n.sell("S", 900, MELO)
    n.wait(0.005)
    n.cancel("A", leaves=100)
    n.amend("B", 200)
    n.replace("C", "D", Side.BUY, 100, MELO)
    assert n.wait(0.005) == ["S takes 100 from A at 10.50"]
    assert n.wait(0.005) == ["B takes 200 from S at 10.50", "D takes 100 from S at 10.50"]


def test_they_sit_out_a_crossed_market_for_as_long_as_it_lasts(n):
    n.buy("A", 100, MELO)
    n.sell("B", 100, MELO)
    n.quote("10.60", "10.40")
    assert n.wait(5) == []
    assert n.quote("10.40", "10.40") == ["B takes 100 from A at 10.40"]


def test_a_better_priced_order_on_the_book_holds_them_up(n):
    n.buy("H", 100, "10.51", HIDDEN)
    n.buy("A", 100, MELO)
    n.sell("B", 100, MELO)
    assert n.wait(1) == []
    assert n.cancel("H") == ["H loses 100: requested", "B takes 100 from A at 10.50"]


def test_a_minimum_needs_one_contra_order_of_that_size(n):
    n.buy("A", 300, MELO, min_shares=200)
    n.sell("B", 100, MELO)
    n.sell("C", 100, MELO)
    assert n.wait(1) == []
    n.sell("D", 200, MELO)
    assert n.wait(1) == ["D takes 200 from A at 10.50", "B takes 100 from A at 10.50"]


def test_self_match_prevention_goes_by_the_later_order(n):
    n.buy("A", 100, MELO)
    n.sell("B", 300, MELO, firm="A", self_match=SelfMatch.DECREMENT)
    assert n.wait(1) == ["A loses 100: self_match", "B loses 100: self_match"]


def test_a_plain_melo_never_meets_the_continuous_book(n):
    n.buy("A", 100, MELO)
    n.sell("C", 100, CMO)
    n.sell("P", 100, MIDPOINT, trade_now=True)
    assert n.wait(1) == []
    assert n.sell("B", 100, "10.00", IOC) == ["B accepted", "B loses 100: ioc"]


@pytest.mark.parametrize("cmo", [CMO, CMO_POST_ONLY, FIXED_CMO])
def test_a_melo_cb_takes_cmos_of_any_size_and_age(n, cmo):
    n.sell("C", 100, cmo)
    n.buy("A", 500, "11.00", MELO_CB)
    assert n.wait(0.01) == ["A takes 100 from C at 10.50"]
    assert [event.liquidity for event in n.events[:2]] == ["added_midpoint", "melo"]
    assert n.sell("D", 100, cmo) == ["D accepted", "A takes 100 from D at 10.50"]


def test_another_midpoint_peg_must_have_trade_now_and_be_held_too(n):
    n.buy("A", 500, MELO_CB)
    n.sell("P", 100, MIDPOINT)
    n.sell("L", 100, "10.60", MIDPOINT, trade_now=True)
    n.wait(1)
    assert n.sell("T", 100, MIDPOINT, trade_now=True) == ["T accepted"]
    assert n.wait(0.01) == ["A takes 100 from T at 10.50"]


def test_a_halt_and_the_close_cancel_them(n):
    n.buy("A", 100, MELO)
    assert n.halt() == ["HaltChanged", "A loses 100: halted"]
    n.halt(False)
    n.buy("B", 100, MELO_CB)
    assert n.phase(Phase.POST) == ["B loses 100: market_close", "PhaseChanged"]
    assert n.buy("C", 100, MELO) == ["C rejected: peg_hours"]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"time_in_force": TimeInForce.IOC}, "time_in_force"),
        ({"cmo": True}, "order_type"),
        ({"post_only": True}, "order_type"),
        ({"discretion": "10.60"}, "order_type"),
        ({"fixed": True}, "peg"),
        ({"routable": True}, "routing"),
    ],
)
def test_what_a_melo_cannot_be(n, changes, reason):
    assert n.buy("A", 100, MELO, **changes) == [f"A rejected: {reason}"]


def test_psx_has_none(m):
    assert m.buy("A", 100, MELO) == ["A rejected: cross"]
    assert m.buy("B", 100, MELO_CB) == ["B rejected: melo_cb"]
