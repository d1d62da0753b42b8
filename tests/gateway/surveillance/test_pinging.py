"""A rests CMOs to buy at 10.50, and B looks for them."""

import pytest

from contramid.engine.commands import Enter, Standing
from contramid.engine.events import Cancelled, SteppedAside
from contramid.engine.reasons import CancelReason
from contramid.engine.recorded.commands import RECORD
from contramid.engine.terms import Side, Terms
from tests.support.venue import login

PINGING = [("cmo_pinging", "OBXX", "XYZ", 1)]


def ping(floor, times, shares=400, **fields):
    for _ in range(times):
        floor.enter("B", "S", shares, "10.00", time_in_force=0, **fields)


def trade(floor, shares):
    floor.enter("C", "S", shares, "10.90")
    floor.enter("B", "B", shares, "10.90")


@pytest.mark.parametrize("mirrored", [False, True], ids=["buy", "sell"])
async def test_ten_iocs_that_only_move_cmos_name_their_sender(floor, mirrored):
    floor.mirrored = mirrored
    floor.cmo("A", 300)
    floor.cmo("C", 300)
    ping(floor, 9, display="N")
    assert await floor.found() == []
    ping(floor, 1, display="N")
    assert await floor.found() == PINGING
    [evidence] = (await floor.alerts())[0]["evidence"]
    assert (evidence["pings"], evidence["stepped_aside"]) == (10, 20)
    assert (evidence["owners"], evidence["refs"]) == (["OAXX", "OCXX"], list(range(3, 13)))
    [words] = (await floor.alerts())[0]["evidence_words"]
    assert "sent 10 orders that made CMOs of OAXX, OCXX step aside 20 times" in words


async def test_so_do_one_share_isos_under_nasdaq(new_floor):
    floor = await new_floor(market={"rulebook": "nasdaq"})
    for _ in range(10):
        floor.cmo("A", 300)  # which is fixed, and so is cancelled by the ping
        ping(floor, 1, shares=1, iso="Y")
    assert await floor.found() == PINGING


@pytest.mark.parametrize("way", ["cancel", "replace"])
async def test_so_do_displayed_orders_that_are_pulled_at_once(floor, way):
    floor.cmo("A", 300)
    for _ in range(10):
        token = floor.enter("B", "S", 400, "10.40")
        if way == "cancel":
            floor.cancel("B", token)
        else:
            floor.replace("B", token, 400, "11.50")
    assert await floor.found() == PINGING


async def test_token_fills_excuse_nothing(floor):
    floor.cmo("A", 300)
    for _ in range(10):
        floor.enter("D", "B", 1, "10.00", display="N")
        ping(floor, 1)
        trade(floor, 1)
    assert await floor.found() == PINGING


async def test_orders_that_stay_or_trade_or_are_rare_are_innocent(floor):
    floor.cmo("A", 300)
    for _ in range(20):
        token = floor.enter("B", "S", 400, "10.40")
        await floor.venue.advance(1.1)
        floor.cancel("B", token)
    for _ in range(20):
        floor.enter("D", "B", 100, "10.00")
        ping(floor, 1)
    for _ in range(20):
        ping(floor, 1)
        trade(floor, 100)
    for _ in range(3):
        await floor.venue.advance(61)
        ping(floor, 9)
    assert floor.venue.venue.tally.cmo_steps_aside == 87
    assert await floor.found() == []


async def test_a_firms_own_cmos_and_an_empty_book_do_not_count(new_floor):
    floor = await new_floor(logins=[login("OUCHB", "ouch42", "OAXX")])
    ping(floor, 20)
    floor.cmo("A", 300)
    ping(floor, 20)
    assert floor.venue.venue.tally.cmo_steps_aside == 20
    assert await floor.found() == []


@pytest.mark.parametrize(("owner", "found"), [("OUCHB", PINGING), (RECORD, [])])
async def test_a_recorded_market_is_not_accused(floor, owner, found):
    def standing(login, firm, side, ref, leaves):
        order = Enter(login, b"1", firm, "XYZ", side, 400, 10_0000, Terms())
        return Standing(order, ref, ref, leaves, 0, 0)

    events = []
    for ref in range(2, 12):
        incoming = standing(owner, "OBXX", Side.SELL, ref, 0)
        events += [SteppedAside(standing("OUCHA", "OAXX", Side.BUY, 1, 400), 10_5000, incoming)]
        events += [Cancelled(incoming, 400, CancelReason.IOC)]
    floor.venue.server.surveillance.watch("2026-03-02", 99, floor.venue.clock.now_ns(), events)
    assert await floor.found() == found


async def test_the_thresholds_come_from_the_configuration(new_floor):
    thresholds = {"pings": 2, "ping_life_s": 5, "ping_shares_per_fill": 1}
    floor = await new_floor(surveillance=thresholds)
    floor.cmo("A", 300)
    for _ in range(2):
        token = floor.enter("B", "S", 400, "10.40")
        await floor.venue.advance(4)
        floor.cancel("B", token)
        trade(floor, 100)
    assert await floor.found() == PINGING
