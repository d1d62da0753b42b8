import pytest

from contramid.engine.rulebook import NASDAQ, PSX
from contramid.engine.terms import Display, Phase, TimeInForce
from tests.engine.orders import (
    CMO,
    CMO_POST_ONLY,
    FIXED_CMO,
    HIDDEN,
    IOC,
    MARKET_PEG,
    MIDPOINT,
    MPPO,
    POST_ONLY,
    ROUTABLE,
)
from tests.support.core_scene import Scene


@pytest.fixture(params=[PSX, NASDAQ], ids=["psx", "nasdaq"])
def r(request, mirrored):
    """N quotes 10.00 x 10.60 for 100 shares, under each rulebook."""
    scene = Scene(mirrored, rulebook=request.param)
    scene.quote("10.00", "10.60")
    return scene


def test_it_takes_price_by_price_our_book_first_and_posts_the_rest(r):
    r.quote("10.00", "10.62", venue="P", size=200)
    r.quote("10.00", "10.60", venue="Z", size=50)
    r.sell("B", 100, "10.60", HIDDEN)
    r.sell("C", 100, "10.61", HIDDEN)
    assert r.buy("A", 650, "10.62", ROUTABLE) == [
        "A accepted",
        "A takes 100 from B at 10.60",
        "A routes 100 to N at 10.60",
        "A routes 50 to Z at 10.60",
        "A takes 100 from C at 10.61",
        "A routes 200 to P at 10.62",
        "A shows 100 at 10.62",
    ]


def test_a_quote_is_used_up_until_its_venue_quotes_again(r):
    assert r.buy("A", 70, "10.60", ROUTABLE) == ["A accepted", "A routes 70 to N at 10.60"]
    assert r.buy("B", 70, "10.60", IOC, routable=True) == [
        "B accepted",
        "B routes 30 to N at 10.60",
        "B loses 40: ioc",
    ]
    r.quote("10.00", "10.60")
    assert r.buy("C", 100, ROUTABLE) == ["C accepted", "C routes 100 to N at 10.60"]


def test_pegs_follow_the_quote_that_is_left(r):
    r.quote("10.00", "10.80", venue="P")
    r.buy("M", 100, MIDPOINT)
    r.buy("A", 100, "10.60", ROUTABLE)
    assert r.bids() == ["M 100 at 10.40"]


def test_a_quote_with_no_size_fills_nothing_and_is_not_traded_through(r):
    r.quote("10.00", "10.60", size=0)
    assert r.buy("A", 100, "10.70", ROUTABLE) == [
        "A accepted at 10.60 unseen",
        "A shows 100 at 10.59",
    ]
    assert r.quote("10.00", "10.65") == ["A withdraws 100", "A routes 100 to N at 10.65"]


def test_a_resting_order_routes_only_when_it_is_repriced(r):
    r.buy("A", 100, "10.50", ROUTABLE)
    r.buy("H", 100, "10.50", HIDDEN, routable=True)
    assert r.quote("10.00", "10.50") == []
    assert r.quote("10.00", "10.49") == ["H routes 100 to N at 10.49"]


def test_nothing_routes_outside_market_hours(r):
    r.phase(Phase.POST)
    assert r.buy("A", 100, "10.60", ROUTABLE) == ["A accepted", "A shows 100 at 10.60"]


def test_a_peg_loses_only_what_lies_beyond_its_collar(r):
    r.quote("10.00", "10.90", venue="P")
    r.quote("10.00", "11.30", venue="Z")
    assert r.buy("A", 300, MARKET_PEG, routable=True, peg_offset="1.00") == [
        "A accepted",
        "A routes 100 to N at 10.60",
        "A routes 100 to P at 10.90",
        "A loses 100: collar",
    ]


def test_a_routable_peg_never_waits(r):
    r.buy("A", 100, MIDPOINT, routable=True)
    assert r.quote("10.60", "10.40") == ["A loses 100: no_peg_price"]
    assert r.buy("B", 100, MIDPOINT, routable=True) == ["B rejected: no_peg_price"]


@pytest.mark.parametrize(
    ("terms", "changes"),
    [
        (MPPO, {}),
        (CMO_POST_ONLY, {}),
        (FIXED_CMO, {}),
        (POST_ONLY, {}),
        (ROUTABLE, {"iso": True}),
        (ROUTABLE, {"time_in_force": TimeInForce.FILL_OR_KILL}),
        (ROUTABLE, {"display": Display.HIDDEN, "min_shares": 100}),
    ],
)
def test_what_never_routes(r, terms, changes):
    assert r.buy("A", 100, "10.60", terms, routable=True, **changes) == ["A rejected: routing"]


def test_a_cmo_may_not_route_under_psx(m):
    assert m.buy("A", 100, CMO, routable=True) == ["A rejected: routing"]


def test_a_managed_cmo_routes_when_the_market_locks(n):
    n.buy("A", 100, CMO, routable=True)
    assert n.quote("10.40", "10.40") == ["A routes 100 to N at 10.40"]


def test_a_routable_cmo_is_cancelled_or_rejected_with_no_price(n):
    n.buy("A", 100, CMO, routable=True)
    assert n.quote(None, "11.00") == ["A loses 100: no_peg_price"]
    assert n.buy("B", 100, CMO, routable=True) == ["B rejected: no_peg_price"]


def test_a_routable_cmo_takes_within_its_collar_where_another_is_cancelled_whole(n):
    n.buy("C", 200, CMO)
    n.buy("A", 200, CMO, routable=True)
    n.sell("B", 100, "11.50", HIDDEN)
    assert n.quote("11.40", "12.00") == [
        "C loses 200: collar",
        "A takes 100 from B at 11.50",
        "A loses 100: collar",
    ]
