"""The Reg SHO 201 price test and the LULD bands."""

import pytest

from contramid.engine.terms import Phase, Side
from tests.engine.orders import HIDDEN, IOC, MIDPOINT
from tests.support.core_scene import Scene


@pytest.fixture
def restricted():
    scene = Scene()
    scene.quote("17.90", "17.95")
    scene.price_test()
    return scene


def test_a_short_sale_is_repriced_above_the_bid_and_an_exempt_one_is_not(restricted):
    m = restricted
    m.buy("A", 100, "17.90")
    assert m.sell("S", 100, "17.85", side=Side.SHORT) == [
        "S accepted at 17.91",
        "S shows 100 at 17.91",
    ]
    assert m.sell("E", 100, "17.85", side=Side.SHORT_EXEMPT) == [
        "E accepted",
        "E takes 100 from A at 17.90",
    ]


def test_a_hidden_short_follows_the_bid_and_one_shown_at_its_limit_stays(restricted):
    m = restricted
    m.sell("H", 100, "17.92", HIDDEN, side=Side.SHORT)
    m.sell("S", 100, "17.92", side=Side.SHORT)
    assert m.quote("17.92", "17.95") == []
    assert m.asks() == ["S 100 at 17.92", "H 100 at 17.93"]
    assert m.price_test(False) == ["PriceTestChanged"]
    assert m.asks() == ["S 100 at 17.92", "H 100 at 17.92"]


def test_a_short_with_shares_in_reserve_does_not_stay_at_the_bid(restricted):
    m = restricted
    m.sell("S", 500, "17.92", side=Side.SHORT, max_floor=100)
    assert m.quote("17.92", "17.95") == [
        "S withdraws 100",
        "S repriced to 17.93",
        "S shows 100 at 17.93",
    ]


def test_an_immediate_short_may_use_any_price_above_the_bid(restricted):
    m = restricted
    m.quote("17.90", "17.91")
    m.buy("A", 100, "17.90")
    m.buy("P", 100, MIDPOINT)
    assert m.sell("S", 200, "17.85", IOC, side=Side.SHORT, iso=True) == [
        "S accepted",
        "S takes 100 from P at 17.905",
        "S loses 100: ioc",
    ]


def test_a_midpoint_short_has_no_price_in_a_locked_market(restricted):
    m = restricted
    m.sell("S", 100, MIDPOINT, side=Side.SHORT)
    m.quote("17.92", "17.92")
    assert m.buy("A", 100, MIDPOINT) == ["A accepted"]
    assert m.quote("17.92", "17.93") == ["A takes 100 from S at 17.925"]


def test_marking_an_order_short_loses_its_place_only_under_the_test(restricted):
    m = restricted
    m.sell("A", 100, "17.94", HIDDEN)
    m.sell("B", 100, "17.94", HIDDEN)
    assert m.amend("A", 100, Side.SHORT) == ["A amended"]
    m.price_test(False)
    m.amend("B", 100, Side.SHORT)
    assert m.asks() == ["B 100 at 17.94", "A 100 at 17.94"]


def test_an_order_beyond_a_band_is_repriced_to_it_and_follows_it(m):
    m.bands("10.10", "10.609")
    m.sell("S", 100, "10.70", HIDDEN)
    assert m.buy("A", 200, "10.80", iso=True) == ["A accepted at 10.60", "A shows 200 at 10.60"]
    assert m.bands("10.10", "10.75") == [
        "A withdraws 200",
        "A takes 100 from S at 10.70",
        "A repriced to 10.75",
        "A shows 100 at 10.75",
    ]


def test_a_band_moves_even_an_order_shown_at_its_limit_in_market_hours(m):
    m.buy("A", 100, "10.40")
    assert m.bands(None, "10.30") == [
        "A withdraws 100",
        "A repriced to 10.30",
        "A shows 100 at 10.30",
    ]
    m.phase(Phase.POST)
    assert m.bids() == ["A 100 at 10.40"]
