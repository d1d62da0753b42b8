"""The Closing Cross. With no quote of our own, the inside is the away quote, 10.00 x 11.00."""

import pytest

from contramid.engine.commands import CancelAll, SetClosingTime
from contramid.engine.reasons import CancelReason
from contramid.engine.rulebook import NASDAQ
from contramid.engine.terms import SECOND_NS, Phase, SelfMatch, Side, TimeInForce
from tests.engine.orders import (
    CMO,
    CMO_POST_ONLY,
    HIDDEN,
    IMBALANCE_ONLY,
    IOC,
    MELO,
    MIDPOINT,
    MPPO,
    ON_CLOSE,
)
from tests.support.core_scene import Scene


def close(n):
    """What follows the last imbalance message."""
    imbalance, *lines, phase = n.phase(Phase.POST)
    assert " paired and " in imbalance
    assert phase == "PhaseChanged"
    return lines


@pytest.fixture
def timed(n):
    """The close is 601 seconds away."""
    n.apply(SetClosingTime(601 * SECOND_NS))
    return n


def test_on_close_orders_wait_unseen_and_meet_at_the_midpoint(n):
    assert n.buy("A", 300, ON_CLOSE, time_in_force=TimeInForce.IOC) == ["A accepted"]
    assert n.sell("X", 100, "10.00", IOC) == ["X accepted", "X loses 100: ioc"]
    n.sell("B", 100, ON_CLOSE)
    assert n.phase(Phase.POST) == [
        "100 paired and +200 at 10.50, near 10.50, far 10.50",
        "A buys 100 from B",
        "cross of 100 at 10.50",
        "A loses 200: cross",
        "PhaseChanged",
    ]
    assert n.buy("C", 100, ON_CLOSE) == ["C rejected: closed"]


def test_the_price_matches_the_most_shares(n):
    n.buy("A", 1_000, ON_CLOSE)
    n.sell("B", 600, "10.60")
    n.sell("C", 600, "10.62")
    assert n.phase(Phase.POST)[:4] == [
        "0 paired and +1000 at 10.30, near 10.62, far none",
        "A buys 600 from B",
        "A buys 400 from C",
        "cross of 1000 at 10.62",
    ]
    assert n.asks() == ["C 200 at 10.62"]


def test_then_it_leaves_the_smallest_imbalance(n):
    n.buy("A", 100, "10.80", ON_CLOSE)
    n.buy("B", 100, "10.60", ON_CLOSE)
    n.sell("C", 100, "10.20", ON_CLOSE)
    assert close(n) == ["A buys 100 from C", "cross of 100 at 10.80", "B loses 100: cross"]


def test_then_it_is_an_entered_price_with_shares_left(n):
    n.buy("A", 200, "10.80", ON_CLOSE)
    n.sell("B", 100, "10.20", ON_CLOSE)
    assert close(n)[1] == "cross of 100 at 10.80"


def test_then_it_is_nearest_the_midpoint_of_our_own_quote(n):
    n.buy("BID", 100, "10.10")
    n.sell("ASK", 100, "10.41")
    n.buy("A", 100, "10.40", ON_CLOSE)
    n.sell("B", 100, "10.20", ON_CLOSE)
    assert close(n) == ["A buys 100 from B", "cross of 100 at 10.255"]


@pytest.mark.parametrize(("limit", "cross"), [("12.05", "100 at 12.05"), ("12.06", "0 at none")])
def test_it_stays_within_the_threshold(n, limit, cross):
    n.buy("A", 100, ON_CLOSE)
    n.sell("B", 100, limit, ON_CLOSE)
    assert f"cross of {cross}" in close(n)


def test_it_stays_within_the_bands(n):
    n.bands("10.00", "10.30")
    n.buy("A", 100, ON_CLOSE)
    n.sell("B", 100, ON_CLOSE)
    assert close(n)[1] == "cross of 100 at 10.30"


def test_under_the_price_test_a_short_sale_crosses_only_above_the_bid():
    n = Scene(rulebook=NASDAQ)
    n.quote("10.00", "11.00")
    n.price_test()
    n.sell("S", 200, ON_CLOSE, side=Side.SHORT)
    n.buy("A", 100, "10.00", ON_CLOSE)
    n.buy("B", 100, "10.01", ON_CLOSE)
    assert close(n)[:2] == ["B buys 100 from S", "cross of 100 at 10.01"]


def test_fills_go_to_moc_then_price_then_displayed_and_loc_by_time_then_hidden(n):
    n.buy("HIDDEN", 100, "10.20", HIDDEN)
    n.buy("RESERVE", 300, "10.20", max_floor=100)
    n.buy("LOC", 100, "10.20", ON_CLOSE)
    n.buy("BETTER", 100, "10.21", HIDDEN)
    n.buy("MOC", 100, ON_CLOSE)
    n.sell("S", 600, ON_CLOSE)
    buyers = ["MOC", "BETTER", "RESERVE", "LOC", "HIDDEN", "RESERVE"]
    assert close(n) == [
        *(f"{name} buys 100 from S" for name in buyers),
        "cross of 600 at 10.20",
        "RESERVE replenished",
        "RESERVE shows 100 at 10.20",
    ]


def test_an_imbalance_only_order_is_priced_at_the_inside_and_only_offsets(n):
    n.sell("IO", 500, "10.10", IMBALANCE_ONLY)
    n.buy("A", 300, ON_CLOSE)
    n.sell("B", 100, ON_CLOSE)
    n.buy("H", 100, "11.00", HIDDEN)
    assert close(n) == [
        "A buys 100 from B",
        "A buys 200 from IO",
        "cross of 300 at 11.00",
        "IO loses 300: cross",
    ]
    assert [event.liquidity for event in n.events[4:6]].count("imbalance_only") == 1


@pytest.mark.parametrize("terms", [CMO, MIDPOINT])
def test_a_cmo_joins_as_a_midpoint_peg_does(n, terms):
    n.buy("A", 100, terms)
    n.sell("S", 500, "10.00", ON_CLOSE)
    assert close(n) == ["A buys 100 from S", "cross of 100 at 10.00", "S loses 400: cross"]


@pytest.mark.parametrize(
    ("terms", "changes"), [(CMO_POST_ONLY, {}), (MPPO, {}), (MELO, {}), (CMO, {"min_shares": 100})]
)
def test_who_does_not_join(n, terms, changes):
    n.buy("A", 100, terms, **changes)
    n.sell("S", 100, ON_CLOSE)
    assert close(n) == ["cross of 0 at none", "A loses 100: market_close", "S loses 100: cross"]


def test_self_match_prevention_does_not_apply(n):
    n.buy("A", 100, ON_CLOSE, self_match=SelfMatch.DECREMENT)
    n.sell("B", 100, ON_CLOSE, firm="A", self_match=SelfMatch.DECREMENT)
    assert close(n)[0] == "A buys 100 from B"


def test_a_halted_symbol_has_no_cross(n):
    n.buy("A", 100, ON_CLOSE)
    n.sell("B", 100, ON_CLOSE)
    assert n.halt() == ["HaltChanged"]
    assert n.phase(Phase.CLOSED) == ["A loses 100: cross", "B loses 100: cross", "PhaseChanged"]


def test_they_may_come_before_the_open(n):
    n.buy("A", 100, ON_CLOSE)
    assert n.phase(Phase.PRE) == ["PhaseChanged"]
    n.sell("B", 100, ON_CLOSE)
    n.phase(Phase.MARKET)
    assert close(n) == ["A buys 100 from B", "cross of 100 at 10.50"]


def test_imbalances_come_every_ten_seconds_and_then_in_full_every_second(timed):
    timed.buy("A", 300, ON_CLOSE)
    timed.sell("B", 100, ON_CLOSE)
    early = "100 paired and +200 at 10.50, near none, far none"
    assert timed.wait(0.9) == []
    assert timed.wait(0.1) == [early]
    assert timed.wait(299.9) == [early] * 29
    assert timed.wait(900) == ["100 paired and +200 at 10.50, near 10.50, far 10.50"] * 300


def test_ten_minutes_before_the_close_only_the_operator_can_touch_them(timed):
    timed.buy("A", 300, ON_CLOSE)
    assert timed.cancel("A", leaves=200) == ["A loses 100: requested"]
    timed.wait(1)
    assert timed.cancel("A") == ["A cannot be cancelled"]
    assert timed.amend("A", 100) == ["A rejected: cross_cut_off"]
    assert timed.replace("A", "B", Side.BUY, 0, ON_CLOSE, cancel_if_invalid=True) == [
        "B rejected: cross_cut_off"
    ]
    assert timed.apply(CancelAll(CancelReason.DISCONNECTED)) == []
    assert timed.apply(CancelAll(CancelReason.SUPERVISORY)) == ["A loses 200: supervisory"]


def test_entry_ends_for_moc_then_loc_and_never_for_imbalance_only(timed):
    timed.wait(300.9)
    assert timed.buy("A", 100, ON_CLOSE) == ["A accepted"]
    timed.wait(0.1)
    assert timed.buy("B", 100, ON_CLOSE) == ["B rejected: cross_cut_off"]
    timed.wait(179.9)
    assert timed.buy("C", 100, "10.20", ON_CLOSE) == ["C accepted"]
    timed.wait(0.1)
    assert timed.buy("D", 100, "10.20", ON_CLOSE) == ["D rejected: cross_cut_off"]
    timed.wait(119.9)
    assert timed.buy("E", 100, "10.20", IMBALANCE_ONLY) == ["E accepted"]


def test_a_late_loc_is_capped_at_the_bolder_reference_price(timed):
    timed.sell("S", 100, ON_CLOSE)
    timed.wait(1)
    timed.quote("10.00", "10.80")
    timed.wait(300)
    assert timed.buy("A", 200, "10.70", ON_CLOSE) == ["A accepted at 10.50"]
    assert timed.sell("B", 50, "10.10", ON_CLOSE) == ["B accepted at 10.40"]
    assert "cross of 150 at 10.50" in close(timed)


def test_a_late_loc_needs_a_reference_price(timed):
    timed.wait(301)
    assert timed.buy("A", 100, "10.70", ON_CLOSE) == ["A rejected: no_reference_price"]


@pytest.mark.parametrize(
    ("words", "changes", "reason"),
    [
        ([IMBALANCE_ONLY], {}, "price"),
        (["10.205", ON_CLOSE], {}, "price"),
        (["10.20", ON_CLOSE], {"post_only": True}, "cross"),
        (["10.20", ON_CLOSE], {"min_shares": 100}, "cross"),
        (["10.20", ON_CLOSE], {"routable": True}, "routing"),
    ],
)
def test_what_an_on_close_order_cannot_be(n, words, changes, reason):
    assert n.buy("A", 100, *words, **changes) == [f"A rejected: {reason}"]


def test_psx_has_no_cross(m):
    m.apply(SetClosingTime(601 * SECOND_NS))
    assert m.proof.engine.next_deadline_ns() == 0
    assert m.buy("A", 100, ON_CLOSE) == ["A rejected: cross"]
    assert m.buy("B", 100, "10.20", IMBALANCE_ONLY) == ["B rejected: imbalance_only"]
