"""Pegs, their wait for a price, halts, the collar, and the order in which the book settles."""

import pytest

from contramid.engine.commands import SetPegWait
from contramid.engine.terms import SECOND_NS, Display, Peg, Phase, Side, TimeInForce
from tests.engine.orders import CMO, HIDDEN, MARKET_PEG, MIDPOINT, PRIMARY_PEG
from tests.support.core_scene import Scene


def test_a_midpoint_peg_follows_in_silence_up_to_its_limit(m):
    m.buy("A", 100, "10.60", MIDPOINT)
    assert m.quote("10.00", "10.05") == []
    assert m.bids() == ["A 100 at 10.025"]
    assert m.quote("10.70", "11.00") == []
    assert m.sell("S", 100, "10.60", iso=True) == ["S accepted", "S takes 100 from A at 10.60"]


def test_midpoint_pegs_trade_in_a_locked_market(m):
    m.quote("10.50", "10.50")
    m.buy("A", 100, MIDPOINT)
    assert m.sell("B", 100, MIDPOINT) == ["B accepted", "B takes 100 from A at 10.50"]


def test_a_repriced_peg_goes_to_the_back_and_is_matched_as_new(m):
    m.buy("A", 100, MIDPOINT)
    m.buy("B", 100, MIDPOINT)
    m.buy("H", 100, "10.40", HIDDEN)
    m.sell("S", 100, "10.55", HIDDEN)
    m.quote("10.00", "10.80")
    assert m.bids() == ["H 100 at 10.40", "A 100 at 10.40", "B 100 at 10.40"]
    assert m.quote("10.20", "11.00") == ["A takes 100 from S at 10.55"]


def test_a_peg_whose_price_does_not_change_keeps_its_place(m):
    m.buy("A", 100, MIDPOINT)
    m.buy("H", 100, "10.50", HIDDEN)
    m.quote("10.10", "10.90")
    assert m.bids() == ["A 100 at 10.50", "H 100 at 10.50"]


def test_primary_and_market_pegs_with_offsets(m):
    m.buy("P", 100, PRIMARY_PEG, display=Display.HIDDEN, peg_offset="-0.055")
    m.buy("M", 100, MARKET_PEG, display=Display.HIDDEN, peg_offset="-0.10")
    assert m.bids() == ["M 100 at 10.90", "P 100 at 9.94"]


def test_a_displayed_peg_does_not_follow_our_displayed_pegs(m):
    assert m.buy("A", 100, PRIMARY_PEG, peg_offset="0.01") == ["A accepted", "A shows 100 at 10.01"]
    assert m.buy("B", 100, PRIMARY_PEG) == ["B accepted", "B shows 100 at 10.00"]
    m.cancel("B")
    assert m.quote("9.90", "11.00") == [
        "A withdraws 100",
        "A repriced to 9.91",
        "A shows 100 at 9.91",
    ]


def test_a_peg_shown_at_its_limit_stays_put_when_locked(m):
    m.buy("A", 100, "10.50", MARKET_PEG)
    assert m.quote("10.00", "10.50") == []


@pytest.mark.parametrize("quote", [("10.60", "10.40"), (None, "11.00"), ("10.00", None)])
def test_with_no_valid_nbbo_pegs_wait_one_second(m, quote):
    m.buy("A", 100, MIDPOINT)
    assert m.quote(*quote) == []
    m.wait(0.5)
    assert m.buy("B", 100, MIDPOINT) == ["B accepted"]
    assert m.bids() == []
    assert m.wait(0.499) == []
    assert m.wait(0.001) == ["A loses 100: no_peg_price"]
    assert m.quote("10.00", "11.00") == []
    assert m.wait(5) == []
    assert m.bids() == ["B 100 at 10.50"]


def test_each_wait_starts_afresh_and_its_length_is_a_setting(m):
    m.apply(SetPegWait(2 * SECOND_NS))
    m.buy("A", 100, MIDPOINT)
    for _ in range(2):
        m.quote("10.00", "11.00")
        m.quote(None, None)
        assert m.wait(1.5) == []
    assert m.wait(0.5) == ["A loses 100: no_peg_price"]


def test_an_ioc_peg_does_not_wait_and_a_waiting_peg_can_be_cancelled(m):
    m.quote(None, None)
    ioc = TimeInForce.IOC
    assert m.buy("A", 100, MIDPOINT, time_in_force=ioc) == ["A accepted", "A loses 100: ioc"]
    m.buy("B", 100, MIDPOINT)
    assert m.cancel("B") == ["B loses 100: requested"]
    assert m.wait(2) == []


def test_a_waiting_peg_keeps_the_timestamp_that_it_was_lifted_with():
    m = Scene()
    m.quote("10.00", "11.00")
    m.price_test()
    m.quote("10.50", "10.50")
    m.sell("A", 100, MIDPOINT)
    m.sell("B", 100, MIDPOINT, side=Side.SHORT)
    m.quote(None, None)
    m.quote("10.00", "11.00")
    assert m.asks() == ["A 100 at 10.50", "B 100 at 10.50"]


def test_pegs_live_in_market_hours_only(m):
    m.buy("A", 100, MIDPOINT)
    assert m.phase(Phase.POST) == ["A loses 100: market_close", "PhaseChanged"]
    assert m.buy("B", 100, MIDPOINT) == ["B rejected: peg_hours"]
    m.phase(Phase.PRE)
    assert m.buy("C", 100, PRIMARY_PEG) == ["C rejected: peg_hours"]


def test_a_halt_cancels_midpoint_pegs_waiting_or_not(m):
    m.buy("A", 100, CMO)
    assert m.halt() == ["HaltChanged", "A loses 100: halted"]
    m.halt(False)
    m.quote(None, None)
    m.buy("B", 100, MIDPOINT)
    assert m.halt() == ["HaltChanged", "B loses 100: halted"]


def test_in_a_halt_only_cancels_work_and_nothing_moves(m):
    m.buy("P", 200, PRIMARY_PEG, display=Display.HIDDEN)
    m.sell("S", 100, "10.20", HIDDEN)
    m.halt()
    assert m.buy("B", 100, "10.20") == ["B rejected: halted"]
    assert m.replace("P", "Q", Side.BUY, 100, "10.20", cancel_if_invalid=True) == [
        "Q rejected: halted"
    ]
    assert m.amend("P", 300) == ["P rejected: halted"]
    assert m.cancel("P", leaves=100) == ["P loses 100: requested"]
    assert m.quote("10.20", "11.00") == []
    assert m.halt(False) == ["HaltChanged", "P takes 100 from S at 10.20"]


@pytest.mark.parametrize(
    ("bid", "ask", "collar", "beyond"),
    [("9.90", "10.00", "10.50", "10.51"), ("1.90", "2.00", "2.25", "2.26")],
)
def test_the_collar_is_the_greater_of_five_percent_and_a_quarter(
    mirrored, bid, ask, collar, beyond
):
    m = Scene(mirrored, pivot=ask)
    m.quote(bid, ask)
    m.buy("A", 100, MIDPOINT)
    m.buy("L", 100, ask, MIDPOINT)
    assert m.quote(collar, collar) == []
    assert m.quote(collar, beyond) == ["A loses 100: collar"]
    assert m.bids() == [f"L 100 at {ask}"]


def test_a_waiting_pegs_collar_comes_from_the_first_valid_nbbo(mirrored):
    m = Scene(mirrored, pivot="10.00")
    m.quote(None, "9.00")
    m.buy("A", 100, MIDPOINT)
    m.quote("9.90", "10.00")
    assert m.quote("10.40", "10.60") == []
    assert m.quote("10.40", "10.62") == ["A loses 100: collar"]


def test_a_pegged_range_that_the_orders_own_bid_puts_beyond_the_collar_cancels_it(mirrored):
    m = Scene(mirrored, pivot="10.00")
    m.quote("9.00", "10.00")
    m.buy("A", 100, "9.99", discretion_peg=Peg.MIDPOINT)
    assert m.quote("9.00", "11.50") == ["A loses 100: collar", "A withdraws 100"]


def test_every_mover_is_lifted_before_any_re_enters(m):
    m.sell("S", 100, "10.60", MIDPOINT)
    m.buy("B", 100, "10.70", MIDPOINT)
    assert m.quote("10.60", "11.00") == []
    assert (m.bids(), m.asks()) == (["B 100 at 10.70"], ["S 100 at 10.80"])


def test_movers_re_enter_oldest_first_so_the_younger_takes(m):
    m.sell("S", 100, "10.60", MIDPOINT)
    m.buy("B", 100, MIDPOINT)
    assert m.quote("10.40", "11.00") == ["B takes 100 from S at 10.70"]


def test_timers_outlive_the_tidying_of_their_heap(m):
    m.buy("T", 100, "10.10", HIDDEN, time_in_force=TimeInForce.TIMED, lifetime_ns=SECOND_NS)
    m.buy("A", 100, MIDPOINT)
    for _ in range(1_100):
        m.quote(None, None)
        m.quote("10.00", "11.00")
    m.quote(None, None)
    assert m.wait(1) == ["T loses 100: expired", "A loses 100: no_peg_price"]


@pytest.mark.parametrize(
    ("peg", "quote", "price"),
    [(PRIMARY_PEG, ("10.00", None), "10.00"), (MARKET_PEG, (None, "11.00"), "11.00")],
)
def test_a_primary_or_market_peg_needs_only_the_side_that_it_follows(m, peg, quote, price):
    m.buy("A", 100, peg, display=Display.HIDDEN)
    m.quote(*quote)
    assert m.buy("B", 100, peg, display=Display.HIDDEN) + m.wait(5) == ["B accepted"]
    assert m.bids() == [f"A 100 at {price}", f"B 100 at {price}"]


@pytest.mark.parametrize(
    ("peg", "quote"),
    [
        *[(PRIMARY_PEG, (None, "11.00")), (MARKET_PEG, ("10.00", None))],
        *[(peg, ("10.60", "10.40")) for peg in (PRIMARY_PEG, MARKET_PEG)],
    ],
)
def test_it_waits_without_that_side_or_in_a_crossed_market(m, peg, quote):
    m.quote(*quote)
    assert m.buy("A", 100, peg) + m.wait(1) == ["A accepted", "A loses 100: no_peg_price"]


def test_an_offer_alone_sets_a_market_pegs_collar(m):
    m.quote(None, "10.50")
    m.buy("A", 100, MARKET_PEG, display=Display.HIDDEN)
    assert m.quote(None, "11.02") == []
    assert m.quote(None, "11.03") == ["A loses 100: collar"]
