"""Probing, wash trades and order-to-trade ratios, and whole flows that must raise nothing."""

import pytest

from contramid.engine.commands import Enter, Standing
from contramid.engine.events import Executed, Liquidity
from contramid.engine.terms import Side, Terms
from contramid.markets.synthetic.driver import submit_step, with_synthetic_logins
from contramid.markets.synthetic.market import SyntheticMarket
from contramid.protocols.words.prices import format_price
from tests.support import venue as support
from tests.support import worked_cases

PROBING = [("cmo_probing", "OAXX", "XYZ", 1)]


def probe(floor, times, shares=100):
    for _ in range(times):
        floor.cancel("A", floor.cmo("A", shares))


def fill_a_cmo(floor):
    floor.cmo("A")
    floor.enter("B", "S", 100, "10.50")


async def test_twenty_small_cmos_cancelled_unfilled_are_probing(floor):
    probe(floor, 19)
    assert await floor.found() == []
    probe(floor, 1)
    assert await floor.found() == PROBING
    [evidence] = (await floor.alerts())[0]["evidence"]
    assert (evidence["cancelled"], evidence["refs"]) == (20, list(range(1, 21)))


async def test_so_is_a_small_cmo_that_keeps_stepping_aside(floor):
    floor.cmo("A")
    for _ in range(20):
        floor.enter("B", "S", 500, "10.00", time_in_force=0)
    assert await floor.found() == [*PROBING, ("cmo_pinging", "OBXX", "XYZ", 2)]
    assert (await floor.alerts())[0]["evidence"][0]["stepped_aside"] == 20


async def test_neither_earlier_fills_nor_a_token_fill_excuse_probing(floor):
    for _ in range(10):
        fill_a_cmo(floor)
    probe(floor, 15)
    fill_a_cmo(floor)
    probe(floor, 10)
    assert await floor.found() == PROBING


async def test_cmos_that_are_large_or_often_fill_or_are_rare_are_innocent(floor):
    probe(floor, 40, shares=300)
    for _ in range(10):
        probe(floor, 5)
        fill_a_cmo(floor)
    for _ in range(4):
        probe(floor, 15)
        await floor.venue.advance(61)
    assert await floor.found() == []


async def test_two_logins_of_one_firm_make_a_wash_trade(new_floor):
    floor = await new_floor(logins=[support.login("OUCHB", "ouch42", "OAXX")])
    floor.enter("A", "B", 300, "10.50")
    floor.enter("C", "S", 100, "10.50")
    floor.enter("C", "S", 100, "10.50")
    assert await floor.found() == []
    floor.enter("B", "S", 100, "10.50")
    assert await floor.found() == [("wash_trade", "OAXX", "XYZ", 1)]
    [evidence] = (await floor.alerts())[0]["evidence"]
    assert (evidence["match"], [o["login"] for o in evidence["orders"]]) == (3, ["OUCHA", "OUCHB"])


async def test_each_wash_trade_of_one_record_is_counted_for_its_firm(floor):
    def fills(match, firm):
        for side in (Side.BUY, Side.SELL):
            order = Enter("OUCHA", b"1", firm, "XYZ", side, 100, 10_5000, Terms())
            yield Executed(Standing(order, 1, 1, 0, 100, 0), 100, 10_5000, Liquidity.REMOVED, match)

    firms = ["OAXX"] * 15 + ["OBXX"] * 14 + ["OAXX"] * 3
    events = [fill for match, firm in enumerate(firms, 1) for fill in fills(match, firm)]
    floor.venue.server.surveillance.watch("2026-03-02", 99, floor.venue.clock.now_ns(), events)
    found = [(a["firm"], a["count"], len(a["evidence"])) for a in await floor.alerts()]
    assert found == [("OBXX", 14, 10), ("OAXX", 18, 10)]


async def test_a_prevented_self_match_is_no_trade(new_floor):
    floor = await new_floor(logins=[support.login("OUCHA", "ouch42", self_match="decrement")])
    floor.wash()
    assert await floor.found() == []


async def test_a_firms_fills_with_no_local_counterparty_are_no_wash_trade(floor):
    def fill(side, match):
        order = Enter("OUCHA", b"1", "OAXX", "XYZ", side, 100, 10_5000, Terms())
        return Executed(Standing(order, 1, 1, 0, 100, 0), 100, 10_5000, Liquidity.REMOVED, match)

    fills = [fill(Side.BUY, 1), fill(Side.SELL, 2), fill(Side.BUY, 0), fill(Side.SELL, 0)]
    surveillance = floor.venue.server.surveillance
    surveillance.watch("2026-03-02", 99, floor.venue.clock.now_ns(), fills)
    assert (await floor.found(), surveillance.errors) == ([], 0)


@pytest.mark.parametrize(("trades", "is_extreme"), [(0, True), (4, True), (6, False)])
async def test_the_order_to_trade_ratio(floor, trades, is_extreme):
    for _ in range(trades):
        floor.enter("A", "B", 100, "10.50")
        floor.enter("B", "S", 100, "10.50")
    for _ in range(520):
        floor.cancel("A", floor.enter("A", "B", 100, "10.10"))
    assert await floor.found() == [("order_to_trade", "OAXX", "XYZ", 1)] * is_extreme


async def test_thresholds_come_from_the_configuration(new_floor):
    floor = await new_floor(surveillance={"wash_trades": 3, "probes": 2})
    floor.wash()
    floor.wash()
    probe(floor, 2)
    assert await floor.found() == PROBING
    floor.wash()
    assert (await floor.found())[0] == ("wash_trade", "OAXX", "XYZ", 1)


async def test_the_worked_cases_over_and_over_raise_nothing(floor):
    displays = {
        worked_cases.DISPLAYED: {},
        worked_cases.HIDDEN: {"display": "N"},
        worked_cases.HIDDEN_IOC: {"display": "N", "time_in_force": 0},
        worked_cases.HIDDEN_MINIMUM: {"display": "N", "min_shares": 100},
        worked_cases.MIDPOINT: {"display": "M"},
        worked_cases.CMO: {"display": "C"},
        worked_cases.CMO_POST_ONLY: {"display": "c"},
    }
    for case in worked_cases.BOTH_SIDES * 5:
        entered = []
        for order in (s.action for s in case.steps if isinstance(s.action, worked_cases.Order)):
            login, side = order.name.replace("P", "D"), "B" if order.buy else "S"
            price = format_price(order.limit or (11_0000 if order.buy else 10_0000))
            token = floor.enter(login, side, order.shares, price, **displays[order.terms])
            entered.append((login, token))
        for login, token in entered:
            floor.cancel(login, token)
    tally = floor.venue.venue.tally
    assert (sum(tally.rejects.values()), tally.cmo_steps_aside) == (0, 50)
    assert await floor.found() == []


async def test_ten_minutes_of_the_demo_raise_nothing(new_venue, monkeypatch):
    parse = support.parse_config
    monkeypatch.setattr(support, "parse_config", lambda *a: with_synthetic_logins(parse(*a)))
    venue, market = await new_venue(demo={"symbols": ["XYZ"]}), SyntheticMarket(["XYZ"], 1)
    while venue.clock.elapsed_s() < 600:
        venue.clock.advance(market.pause_s())
        venue.server.poll(connections=False)
        submit_step(venue.server.hub.sequencer, market)
    assert venue.venue.tally.cmo_steps_aside > 5
    assert (await venue.get("/api/alerts"), venue.server.surveillance.errors) == ([], 0)


async def test_the_nasdaq_rulebooks_own_trades_are_watched_too(new_floor):
    floor = await new_floor(market={"rulebook": "nasdaq"})
    floor.wash(display="M", cross_type="E")
    await floor.venue.advance(1)
    assert await floor.found() == [("wash_trade", "OAXX", "XYZ", 1)]
    floor.wash("B", cross_type="C")
    await floor.venue.post("/api/phase", {"phase": "post"})
    assert (await floor.found())[0] == ("wash_trade", "OBXX", "XYZ", 1)
    trades = await floor.venue.get("/api/symbols/XYZ/trades")
    assert [trade["buyer"]["type"] for trade in trades] == ["loc", "m-elo"]
