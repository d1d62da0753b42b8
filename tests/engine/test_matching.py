"""Priority, the away quote, changes to an order, and the times in force."""

from contramid.engine.terms import SECOND_NS, Phase, Side, TimeInForce
from tests.engine.orders import (
    ATTRIBUTED,
    FILL_OR_KILL,
    HIDDEN,
    IOC,
    MARKET_HOURS,
    PRIMARY_PEG,
)
from tests.support.core_scene import Scene


def test_priority_is_price_then_display_then_time(m):
    m.buy("A", 100, "10.20", HIDDEN)
    m.buy("B", 100, "10.20")
    m.buy("C", 100, "10.20")
    m.buy("D", 100, "10.21", HIDDEN)
    assert m.sell("S", 450, "10.10") == [
        "S accepted",
        "S takes 100 from D at 10.21",
        "S takes 100 from B at 10.20",
        "S takes 100 from C at 10.20",
        "S takes 100 from A at 10.20",
        "S shows 50 at 10.10",
    ]


def test_an_order_stops_at_the_away_quote_and_an_iso_does_not(m):
    m.sell("A", 100, "11.00")
    m.sell("B", 100, "11.01")
    assert m.buy("C", 200, "11.05", IOC) == [
        "C accepted",
        "C takes 100 from A at 11.00",
        "C loses 100: ioc",
    ]
    assert m.buy("D", 200, "11.05", iso=True) == [
        "D accepted",
        "D takes 100 from B at 11.01",
        "D shows 100 at 11.05",
    ]


def test_a_hidden_iso_rests_at_the_away_quote(m):
    assert m.buy("A", 100, "11.05", HIDDEN, iso=True) == ["A accepted"]
    assert m.bids() == ["A 100 at 11.00"]


def test_the_away_quote_binds_in_market_hours_only(m):
    m.sell("A", 100, "11.02", HIDDEN)
    m.buy("B", 100, "11.05", HIDDEN)
    assert m.phase(Phase.POST) == ["PhaseChanged", "B takes 100 from A at 11.02"]


def test_a_hidden_order_follows_the_away_quote_in_silence_and_loses_its_place(m):
    m.buy("A", 100, "11.02", HIDDEN)
    m.buy("B", 100, "10.90", HIDDEN)
    assert m.quote("10.00", "10.90") == []
    assert m.bids() == ["B 100 at 10.90", "A 100 at 10.90"]
    assert m.quote("10.00", "11.10") == []
    assert m.bids() == ["A 100 at 11.02", "B 100 at 10.90"]


def test_price_to_comply_ranks_unseen_at_the_away_quote_and_moves_as_room_opens(m):
    m.buy("H", 100, "11.00", HIDDEN)
    assert m.buy("A", 200, "11.02") == ["A accepted at 11.00 unseen", "A shows 200 at 10.99"]
    assert m.sell("S", 200, "10.99") == [
        "S accepted",
        "S takes 100 from H at 11.00",
        "S takes 100 from A at 11.00",
    ]
    assert m.quote("10.00", "11.01") == [
        "A withdraws 100",
        "A repriced to 11.01",
        "A shows 100 at 11.00",
    ]
    assert m.quote("10.00", "11.10") == [
        "A withdraws 100",
        "A repriced to 11.02",
        "A shows 100 at 11.02",
    ]


def test_price_to_display_takes_at_the_away_quote_and_rests_a_tick_behind(m):
    m.sell("S", 100, "11.00", HIDDEN)
    assert m.buy("A", 200, "11.02", ATTRIBUTED) == [
        "A accepted at 10.99",
        "A takes 100 from S at 11.00",
        "A shows 100 at 10.99",
    ]
    assert m.events[-1].firm == "A"


def test_an_order_shown_at_its_limit_stays_put_and_trades_when_crossed(m):
    m.buy("A", 100, "10.50")
    assert m.quote("10.00", "10.50") == []
    assert m.quote("10.00", "10.40") == []
    assert m.sell("S", 100, "10.30") == ["S accepted", "S takes 100 from A at 10.50"]


def test_an_odd_lot_stays_when_locked_and_slides_when_crossed(m):
    m.buy("A", 50, "10.50")
    assert m.quote("10.00", "10.50") == []
    assert m.quote("10.00", "10.40") == [
        "A withdraws 50",
        "A repriced to 10.40",
        "A shows 50 at 10.39",
    ]


def test_crossed_odd_lots_stay_while_they_make_the_own_quote(m):
    m.buy("A", 50, "10.50")
    m.buy("B", 50, "10.45")
    assert m.quote("10.00", "10.40") == []
    assert m.cancel("B") == [
        "B loses 50: requested",
        "B withdraws 50",
        "A withdraws 50",
        "A repriced to 10.40",
        "A shows 50 at 10.39",
    ]


def test_a_crossed_order_behind_the_own_quote_slides_once_it_is_an_odd_lot(m):
    m.buy("A", 100, "10.50")
    m.buy("B", 100, "10.45")
    assert m.quote("10.00", "10.40") == []
    assert m.cancel("B", leaves=50) == [
        "B loses 50: requested",
        "B withdraws 50",
        "B withdraws 50",
        "B repriced to 10.40",
        "B shows 50 at 10.39",
    ]


def test_a_crossed_odd_lot_does_not_trade_once_the_quote_that_it_was_part_of_is_lifted(m):
    m.buy("A", 50, "10.50")
    m.quote("10.60", "11.00")
    m.sell("T", 50, "10.30", HIDDEN)
    m.buy("P", 100, "10.50", PRIMARY_PEG)
    assert m.quote("10.00", "10.40") == [
        "P withdraws 100",
        "A withdraws 50",
        "A repriced to 10.40",
        "A shows 50 at 10.39",
        "T takes 50 from A at 10.40",
        "P repriced to 10.00",
        "P shows 100 at 10.00",
    ]


def test_a_reduction_keeps_priority_and_growth_loses_it(m):
    m.buy("A", 300, "10.20")
    m.buy("B", 100, "10.20")
    assert m.cancel("A", leaves=200) == ["A loses 100: requested", "A withdraws 100"]
    assert m.cancel("A", leaves=200) == []
    assert m.amend("A", 150) == ["A amended", "A withdraws 50"]
    assert m.bids() == ["A 150 at 10.20", "B 100 at 10.20"]
    assert m.amend("A", 200) == [
        "A amended",
        "A withdraws 150",
        "A repriced to 10.20",
        "A shows 200 at 10.20",
    ]
    assert m.bids() == ["B 100 at 10.20", "A 200 at 10.20"]


def test_a_replacement_is_matched_as_new_and_keeps_the_chains_totals(m):
    m.buy("A", 100, "10.20")
    m.sell("S", 40, "10.20")
    m.sell("T", 10, "10.30")
    assert m.replace("A", "B", Side.BUY, 60, "10.40") == [
        "B replaces A",
        "A withdraws 60",
        "B takes 10 from T at 10.30",
        "B shows 50 at 10.40",
    ]
    standing = m.proof.engine.account("OWNER").find(b"B")
    assert (standing.chain, standing.ref, standing.filled, standing.leaves) == (1, 4, 50, 50)


def test_an_invalid_replacement_is_rejected_or_cancels_the_order(m):
    m.buy("A", 100, "10.20", HIDDEN)
    assert m.replace("A", "B", Side.SELL, 100, "10.20") == ["B rejected: side"]
    assert m.replace("A", "B", Side.BUY, 100, "10.205", cancel_if_invalid=True) == [
        "A loses 100: requested"
    ]
    assert m.replace("A", "B", Side.BUY, 100, "10.20") == []
    assert m.cancel("A") == []


def test_fill_or_kill(m):
    m.sell("A", 100, "10.40")
    m.sell("B", 100, "10.50")
    assert m.buy("C", 201, "10.50", FILL_OR_KILL) == ["C accepted", "C loses 201: ioc"]
    assert m.buy("D", 200, "10.50", FILL_OR_KILL) == [
        "D accepted",
        "D takes 100 from A at 10.40",
        "D takes 100 from B at 10.50",
    ]


def test_each_time_in_force_ends_at_its_time(m):
    m.buy("T", 100, "10.10", HIDDEN, time_in_force=TimeInForce.TIMED, lifetime_ns=5 * SECOND_NS)
    m.buy("M", 100, "10.10", MARKET_HOURS)
    m.buy("S", 100, "10.10", HIDDEN)
    assert m.wait("4.999999999") == []
    assert m.wait("0.000000001") == ["T loses 100: expired"]
    assert m.phase(Phase.POST) == ["M loses 100: expired", "M withdraws 100", "PhaseChanged"]
    assert m.buy("N", 100, "10.10", MARKET_HOURS) == ["N rejected: closed"]
    assert m.phase(Phase.CLOSED) == ["S loses 100: expired", "PhaseChanged"]
    assert m.buy("C", 100, "10.10") == ["C rejected: closed"]


def test_a_market_order_stops_at_the_collar(mirrored):
    m = Scene(mirrored, pivot="10.00")
    assert m.buy("N", 100) == ["N accepted", "N loses 100: no_quote"]
    m.sell("A", 100, "10.00")
    m.sell("B", 100, "10.50")
    m.sell("C", 100, "10.51")
    assert m.buy("M", 300) == [
        "M accepted",
        "M takes 100 from A at 10.00",
        "M takes 100 from B at 10.50",
        "M loses 100: collar",
    ]
