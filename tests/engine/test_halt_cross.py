"""The Halt Cross, and the market-wide circuit breaker. The away quote is 10.00 x 11.00."""

import pytest

from contramid.engine.commands import ListSymbol, SetBreaker, SetClosingTime
from contramid.engine.terms import SECOND_NS, Listing, Phase, Pool, Side, Terms
from tests.engine.orders import CMO, CMO_POST_ONLY, HIDDEN, IOC, MELO, ON_CLOSE, PRIMARY_PEG

FOR_THE_CROSS = Terms(pool=Pool.HALT_CROSS)
RESUMED = "HaltChanged"


@pytest.fixture
def q(n):
    """B offers 100 at 10.60, and orders are taken for two more seconds."""
    n.sell("B", 100, "10.60")
    n.halt()
    assert n.reopen(2) == ["quoting: operator"]
    return n


def test_orders_wait_unseen_and_then_trade_at_one_price(q):
    assert q.buy("A", 300, "10.70") == ["A accepted"]
    assert q.sell("C", 100, "10.40", IOC) == ["C accepted"]
    imbalance = "200 paired and +100 at 10.70, near 10.70, far 10.70"
    assert q.wait(1) == [imbalance]
    assert q.wait(1) == [
        *[imbalance, "A buys 100 from C", "A buys 100 from B", "cross of 200 at 10.70"],
        *[RESUMED, "A shows 100 at 10.70"],
    ]


@pytest.mark.parametrize("terms", [CMO, CMO_POST_ONLY, MELO])
def test_midpoint_pegs_are_rejected(q, terms):
    assert q.buy("A", 100, terms) == ["A rejected: halted"]


def test_pegs_and_minimums_stay_out_and_arrive_afterwards_in_turn(q):
    q.buy("A", 100, "10.60", HIDDEN, min_shares=100)
    q.buy("P", 100, PRIMARY_PEG)
    assert q.wait(2)[2:] == [
        *["cross of 0 at none", RESUMED, "A takes 100 from B at 10.60", "P shows 100 at 10.00"]
    ]


def test_an_order_counts_at_its_limit_and_is_told_if_it_then_slides(n):
    n.buy("A", 100, "11.50", HIDDEN)
    n.halt()
    n.reopen(1)
    n.sell("B", 100, "11.50")
    n.buy("C", 100, "11.20")
    assert n.wait(1)[1:] == [
        *["A buys 100 from B", "cross of 100 at 11.50", RESUMED],
        *["C shows 100 at 10.99", "C repriced to 11.00"],
    ]


def test_a_replace_leaves_the_book_and_a_held_order_can_be_cancelled(q):
    assert q.replace("B", "C", Side.SELL, 100, "10.50") == ["C replaces B", "B withdraws 100"]
    assert q.cancel("C") == ["C loses 100: requested"]
    assert q.wait(2)[2:] == ["cross of 0 at none", RESUMED]


def test_an_order_for_the_cross_alone_does_not_outlive_it(q):
    q.buy("A", 300, FOR_THE_CROSS)
    assert q.halt(False)[1:] == [
        *["A buys 100 from B", "cross of 100 at 10.60", "A loses 200: cross", RESUMED]
    ]
    assert q.buy("C", 100, FOR_THE_CROSS) == ["C rejected: cross"]


def test_another_halt_stops_the_period_and_a_plain_resume_has_no_cross(q):
    q.buy("A", 100, "10.70")
    q.halt()
    assert q.wait(5) == []
    assert q.buy("C", 100, "10.70") == ["C rejected: halted"]
    assert q.halt(False) == [RESUMED, "A takes 100 from B at 10.60"]


def test_psx_has_no_halt_cross(m):
    m.halt()
    assert m.reopen(1) == m.wait(2) == []


def test_a_breaker_halts_the_market_for_fifteen_minutes_once_at_each_level(m):
    m.buy("A", 100, CMO)
    tripped = m.apply(SetBreaker(1))
    assert tripped == ["BreakerTripped", "halted: circuit_breaker_1", "A loses 100: halted"]
    assert m.apply(ListSymbol(Listing("NEW"))) == ["Listed", "halted: circuit_breaker_1"]
    assert m.halt(False) == m.wait(899) == []
    assert m.wait(1) == [RESUMED, RESUMED]
    assert m.apply(SetBreaker(1)) == []
    assert m.apply(SetBreaker(2))[1] == "halted: circuit_breaker_2"
    assert m.apply(SetBreaker(0)) == [RESUMED, RESUMED]


def test_under_nasdaq_a_breaker_ends_with_the_halt_cross(n):
    n.apply(SetBreaker(2))
    assert n.wait(600) == ["quoting: circuit_breaker_2"]
    n.buy("A", 100, "10.50")
    n.sell("B", 100, "10.50")
    assert n.wait(300)[300:] == ["A buys 100 from B", "cross of 100 at 10.50", RESUMED]


def test_the_operators_halt_outlasts_a_breaker(m):
    m.halt()
    assert m.apply(SetBreaker(1)) == ["BreakerTripped"]
    assert m.wait(1_000) == []


def test_near_the_close_only_level_3_trips_and_there_is_no_closing_cross(n):
    n.apply(SetClosingTime(35 * 60 * SECOND_NS))
    n.buy("A", 100, ON_CLOSE)
    assert n.apply(SetBreaker(2)) == []
    assert n.apply(SetBreaker(3)) == ["BreakerTripped", "halted: circuit_breaker_3"]
    assert n.wait(3_600) == []
    assert n.phase(Phase.POST) == ["A loses 100: cross", "PhaseChanged"]
