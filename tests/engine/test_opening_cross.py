"""The Opening Cross. What it shares with the Closing Cross is tested there."""

import pytest

from contramid.engine.commands import SetChoices, SetOpeningTime
from contramid.engine.rulebook import NASDAQ, Choices
from contramid.engine.terms import SECOND_NS, Phase, Pool, Terms
from tests.engine.orders import FIXED_CMO, HIDDEN, ON_CLOSE, POST_ONLY
from tests.support.core_scene import Scene

ON_OPEN = Terms(pool=Pool.ON_OPEN)
IMBALANCE_ONLY = Terms(pool=Pool.OPENING_IMBALANCE_ONLY)


@pytest.fixture
def pre(n):
    n.phase(Phase.PRE)
    return n


def test_on_open_orders_meet_the_book_and_what_is_left_is_cancelled(pre):
    assert pre.buy("A", 500, ON_OPEN) == ["A accepted"]
    pre.sell("B", 100, "10.20", ON_OPEN)
    pre.sell("C", 100, "11.00", HIDDEN)
    pre.sell("D", 100, "10.00", IMBALANCE_ONLY)
    pre.sell("E", 100, ON_CLOSE)
    assert pre.phase(Phase.MARKET) == [
        "PhaseChanged",
        "200 paired and +300 at 11.00, near 11.00, far 11.00",
        *["A buys 100 from B", "A buys 100 from D", "A buys 100 from C"],
        "cross of 300 at 11.00",
        "A loses 200: cross",
    ]
    flags = [each.liquidity for each in pre.events if hasattr(each, "liquidity")]
    assert sorted(flags) == ["opening_cross"] * 5 + ["opening_imbalance_only"]
    assert pre.buy("F", 100, ON_OPEN) == ["F rejected: cross_cut_off"]


def test_with_no_on_open_order_and_an_uncrossed_book_nothing_happens(pre):
    pre.sell("A", 100, "10.50", HIDDEN)
    pre.buy("B", 100, "10.50", POST_ONLY)
    assert pre.phase(Phase.MARKET) == ["PhaseChanged"]


def test_a_crossed_book_opens_with_a_cross():
    n = Scene(rulebook=NASDAQ)
    n.apply(SetChoices(Choices(taking_cost_per_share=3_000)))
    n.phase(Phase.PRE)
    n.sell("A", 100, "0.5000", HIDDEN)
    n.buy("B", 100, "0.5002", POST_ONLY)
    assert n.phase(Phase.MARKET)[2:] == ["B buys 100 from A", "cross of 100 at 0.5002"]


def test_no_cmo_takes_part(n):
    n.buy("A", 100, FIXED_CMO)
    n.phase(Phase.PRE)
    n.sell("B", 100, ON_OPEN)
    assert n.phase(Phase.MARKET)[2:] == ["cross of 0 at none", "B loses 100: cross"]


def test_a_halted_symbol_does_not_open(pre):
    pre.buy("A", 100, ON_OPEN)
    pre.halt()
    assert pre.phase(Phase.MARKET) == ["PhaseChanged", "A loses 100: halted"]


def test_psx_has_no_such_orders(m):
    m.phase(Phase.PRE)
    assert m.buy("A", 100, ON_OPEN) == ["A rejected: cross"]
    assert m.buy("B", 100, "10.00", IMBALANCE_ONLY) == ["B rejected: imbalance_only"]


def test_the_timetable(pre):
    pre.apply(SetOpeningTime(301 * SECOND_NS))
    pre.buy("A", 300, ON_OPEN)
    pre.buy("X", 100, ON_CLOSE)
    assert pre.wait(1) == ["0 paired and +300 at 10.50, near none, far none"]
    assert pre.cancel("A") == ["A cannot be cancelled"]
    assert pre.cancel("X") == ["X loses 100: requested"]
    assert len(pre.wait(180)) == 18
    assert pre.sell("B", 100, ON_OPEN) == ["B rejected: cross_cut_off"]
    assert pre.sell("C", 100, "10.10", ON_OPEN) == ["C accepted at 10.50"]
    assert pre.wait(90) == ["100 paired and +200 at 10.50, near 10.50, far 10.50"] * 90
    assert pre.sell("D", 100, "10.60", ON_OPEN) == ["D rejected: cross_cut_off"]
    assert pre.sell("E", 100, "10.60", IMBALANCE_ONLY) == ["E accepted"]
