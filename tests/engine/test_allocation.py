"""Pro rata and price-setter allocation."""

import pytest

from contramid.engine.terms import Allocation, SelfMatch, Side
from tests.engine.orders import CMO, HIDDEN, IOC, MIDPOINT, MPPO
from tests.support.core_scene import Scene


def scene(mirrored, allocation):
    made = Scene(mirrored, allocation=allocation)
    made.quote("10.00", "11.00")
    return made


@pytest.fixture
def p(mirrored):
    return scene(mirrored, Allocation.PRO_RATA)


@pytest.fixture
def s(mirrored):
    return scene(mirrored, Allocation.PRICE_SETTER)


def offer(m, sizes, *words, price="10.70", **changes):
    for name, shares in sizes.items():
        m.sell(name, shares, price, *words, **changes)


def taken(m, shares, price="10.70", **changes):
    """What an IOC takes from whom, in order."""
    lines = [line.split() for line in m.buy("T", shares, price, IOC, **changes)]
    return " ".join(f"{words[4]}:{words[2]}" for words in lines if words[1] == "takes")


@pytest.mark.parametrize("display", [(), (HIDDEN,)], ids=["displayed", "hidden"])
@pytest.mark.parametrize(
    ("shares", "fills"),
    [
        (1_200, "A:600 B:400 C:200"),
        (1_100, "A:600 B:300 C:200"),
        (200, "A:100 B:100"),
        (80, "A:80"),
        (350, "A:200 B:150"),
        (1_300, "A:600 B:400 C:300"),
        (999_999, "A:600 B:400 C:300"),
    ],
)
def test_round_lots_share_by_size_and_leftovers_go_from_the_largest_down(p, display, shares, fills):
    offer(p, {"C": 300, "B": 400, "A": 600}, *display)
    assert taken(p, shares) == fills


def test_equal_sizes_go_by_time_and_each_fill_changes_who_is_largest(p):
    offer(p, {"A": 200, "B": 200, "C": 200})
    assert [taken(p, 100) for _ in range(4)] == ["A:100", "B:100", "C:100", "A:100"]


def test_a_mixed_lot_gets_no_more_than_it_has(p):
    offer(p, {"A": 150, "B": 120})
    assert taken(p, 260) == "A:150 B:110"


def test_the_five_tiers(p):
    offer(p, {"J": 20, "I": 30}, HIDDEN)
    offer(p, {"H": 400}, HIDDEN, min_shares=300)
    offer(p, {"G": 200}, HIDDEN, min_shares=100)
    offer(p, {"F": 100}, HIDDEN)
    offer(p, {"D": 40, "C": 60})
    offer(p, {"R": 400}, max_floor=100)
    offer(p, {"A": 200})
    assert taken(p, 5_000) == "A:200 R:100 C:60 D:40 R:300 F:100 G:200 H:400 I:30 J:20"


def test_a_minimum_that_is_missed_leaves_the_shares_to_the_odd_lots(p):
    offer(p, {"M": 300}, HIDDEN, min_shares=300)
    offer(p, {"O": 50, "H": 100}, HIDDEN)
    assert taken(p, 300) == "H:100 O:50"


def test_a_better_price_comes_first_and_the_next_shares_what_is_left(p):
    offer(p, {"A": 100, "B": 300})
    offer(p, {"C": 100}, HIDDEN, price="10.69")
    assert taken(p, 300) == "C:100 B:200"


def test_the_symbols_own_round_lot_is_used(mirrored):
    m = Scene(mirrored, allocation=Allocation.PRO_RATA, round_lot=10)
    offer(m, {"C": 30, "B": 40, "A": 60})
    assert taken(m, 120) == "A:60 B:40 C:20"


def test_own_orders_are_dealt_with_first_and_hold_no_part(p):
    offer(p, {"A": 300, "B": 100})
    offer(p, {"O": 200}, firm="T")
    assert taken(p, 400, self_match=SelfMatch.CANCEL_OLDEST) == "A:300 B:100"
    assert p.asks() == []


def test_an_order_that_is_passed_over_holds_no_part(p):
    p.buy("L", 100, "10.70", HIDDEN)
    p.sell("P", 900, "10.70", MPPO)
    offer(p, {"A": 200}, HIDDEN, min_shares=200)
    assert taken(p, 200) == "A:200"


@pytest.mark.parametrize("limit", [None, "10.50"])
def test_pegs_at_the_midpoint_keep_time_order(p, limit):
    for name, shares, terms in (("A", 100, MIDPOINT), ("B", 300, CMO), ("C", 900, MIDPOINT)):
        p.sell(name, shares, terms, *[limit] * bool(limit))
    assert taken(p, 500, "10.50") == "A:100 B:300 C:100"


def test_hidden_orders_at_the_midpoint_share_what_time_order_leaves_them(p):
    offer(p, {"H": 200}, HIDDEN, price="10.50")
    p.sell("P", 200, MIDPOINT)
    offer(p, {"I": 600}, HIDDEN, price="10.50")
    p.sell("Q", 200, MIDPOINT)
    assert taken(p, 600, "10.50") == "P:200 I:300 H:100"


def test_pegs_held_at_their_limit_share_until_the_midpoint_comes_to_them(p):
    offer(p, {"A": 200}, CMO)
    offer(p, {"B": 600}, MIDPOINT)
    assert taken(p, 400) == "B:300 A:100"
    p.quote("10.40", "11.00")
    assert taken(p, 100) == "A:100"


def test_a_cmo_steps_aside_only_if_time_order_reaches_it(p):
    p.sell("P", 200, MIDPOINT)
    p.sell("A", 100, CMO)
    assert p.buy("B", 200, "10.60", IOC) == ["B accepted", "B takes 200 from P at 10.50"]
    assert p.buy("C", 200, "10.60", IOC) == ["C accepted", "A steps aside", "C loses 200: ioc"]


@pytest.mark.parametrize(
    ("sizes", "shares", "fills"),
    [
        ({"S": 1_000, "O": 3_000}, 1_000, "S:400 O:600"),
        ({"S": 3_000, "O": 1_000}, 1_000, "S:800 O:200"),
        ({"S": 1_000, "O": 3_000}, 80, "S:32 O:48"),
        ({"S": 200, "O": 3_000, "P": 1_000}, 1_000, "S:200 O:600 P:200"),
        ({"S": 100}, 1_000, "S:100"),
    ],
)
def test_the_price_setter_gets_two_fifths_or_its_part_if_that_is_more(s, sizes, shares, fills):
    offer(s, sizes)
    assert taken(s, shares) == fills


def test_an_order_that_only_joins_or_stands_behind_the_best_price_sets_none(s):
    offer(s, {"B": 100}, price="10.69")
    offer(s, {"S": 1_000, "O": 3_000})
    s.cancel("B")
    assert taken(s, 1_000) == "O:800 S:200"


def test_odd_lots_and_hidden_orders_neither_set_a_price_nor_prevent_it(s):
    offer(s, {"H": 500}, HIDDEN)
    offer(s, {"D": 50, "S": 1_000, "O": 3_000})
    assert taken(s, 1_000) == "S:400 O:600"


def test_the_status_ends_only_when_a_better_setter_trades(s):
    offer(s, {"S": 1_400, "O": 3_600})
    offer(s, {"B": 100}, price="10.69")
    s.cancel("B")
    assert taken(s, 1_000) == "S:400 O:600"
    offer(s, {"C": 200}, price="10.69")
    assert taken(s, 100) == "C:100"
    s.cancel("C")
    assert taken(s, 1_000) == "O:800 S:200"


def test_it_ends_within_the_sweep_that_takes_the_better_setter(s):
    offer(s, {"S": 1_000, "O": 3_000})
    offer(s, {"B": 100}, price="10.69")
    assert taken(s, 1_100) == "B:100 O:800 S:200"


def test_a_reduction_keeps_the_status_and_a_replace_loses_it(s):
    offer(s, {"S": 2_000, "O": 3_600})
    s.cancel("S", 1_400)
    assert taken(s, 1_000) == "S:400 O:600"
    s.replace("S", "N", Side.SELL, 1_000, "10.70")
    assert taken(s, 1_000) == "O:800 N:200"
