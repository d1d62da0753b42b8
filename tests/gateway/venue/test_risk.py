"""Each login's limits, and that no login can touch another's orders."""

import pytest
from structlog.testing import capture_logs

from contramid.protocols.ouch import layouts42 as ouch
from tests.support.orders import ask, cancel, enter, hear, replace
from tests.support.venue import login


async def limited(new_venue, **settings):
    venue = await new_venue(logins=[login("OUCHA", "ouch42", "ALFA", **settings)])
    await venue.quote("10.00", "11.00")
    return venue, await venue.soup("OUCHA", "ouch")


@pytest.mark.parametrize(
    ("settings", "allowed", "refused", "letter"),
    [
        ({"max_order_shares": 500}, {"shares": 500}, {"shares": 501}, "m"),
        ({"max_order_dollars": 1_000}, {"price": "10.00"}, {"price": "10.01"}, "n"),
        (
            {"max_order_dollars": 1_000},  # a sell is worth the bid, however low its limit
            {"side": "S", "price": "0.01", "time_in_force": 0, "display": "N"},
            {"side": "S", "price": "0.01", "shares": 101},
            "n",
        ),
        (
            {"max_order_dollars": 1_100},  # a peg is worth the quote, however high its limit
            {"display": "C", "price": "999.00"},
            {"display": "C", "price": "999.00", "shares": 101},
            "n",
        ),
        ({"max_price_distance_percent": 10}, {"price": "12.10"}, {"price": "12.11"}, "e"),
        (
            {"max_price_distance_percent": 10},
            {"side": "S", "price": "9.00"},
            {"side": "S", "price": "8.99"},
            "e",
        ),
        ({"symbols": ["XYZ"]}, {}, {"stock": "AAPL"}, "c"),
        ({}, {"firm": "ALFA"}, {"firm": "BETA"}, "L"),
        ({"firms": ["BETA"]}, {"firm": "BETA"}, {"firm": "GAMA"}, "L"),
    ],
)
async def test_a_limit_allows_its_edge_and_refuses_beyond(
    new_venue, settings, allowed, refused, letter
):
    _, client = await limited(new_venue, **settings)
    assert await ask(client, enter(1, **refused), enter(2, **allowed)) == [f"J 1 {letter}", "A 2"]


async def test_a_replace_or_modify_cannot_slip_past_a_limit(new_venue):
    venue, client = await limited(new_venue, max_order_shares=500)
    grow = ouch.MODIFY.encode({"token": "1", "side": "B", "shares": 600})
    assert await ask(client, enter(1), grow, replace(1, 2, 600), answers=2) == ["A 1", "J 2 m"]
    assert [bid["shares"] for bid in (await venue.get("/api/symbols/XYZ"))["bids"]] == [100]


async def test_the_message_rate_refuses_orders_but_never_cancels(new_venue):
    venue, client = await limited(new_venue, max_messages_per_s=2)
    answers = await ask(client, enter(1), enter(2), enter(3), cancel(1))
    assert answers == ["A 1", "A 2", "J 3 x", "C 1 100 U"]
    await venue.advance(0.5)
    assert await ask(client, enter(4), enter(5)) == ["A 4", "J 5 x"]


async def test_open_orders_are_limited_for_each_login(new_venue):
    venue = await new_venue(limits={"open_orders": 2})
    client = await venue.soup("OUCHA", "ouch")
    with capture_logs() as lines:
        assert await ask(client, enter(1), enter(2), enter(3)) == ["A 1", "A 2", "J 3 v"]
        venue.server.poll()
    [line] = [line for line in lines if line["event"] == "orders rejected"]
    assert (line["reason"], line["login"]) == ("open_orders", "OUCHA")
    assert line["cause"] == "the login has too many open orders"
    assert await ask(client, replace(1, 4), cancel(2), enter(5)) == ["U 4", "C 2 100 U", "A 5"]
    assert await ask(await venue.soup("OUCHB", "ouch"), enter(1)) == ["A 1"]
    assert await venue.metric('contramid_rejects_total{reason="open_orders"}') == 1


async def test_the_kill_switch_cancels_and_refuses_until_it_is_lifted(venue):
    client, other = await venue.soup("OUCHA", "ouch"), await venue.soup("OUCHB", "ouch")
    await ask(client, enter(1))
    await ask(other, enter(1))
    await venue.post("/api/logins/OUCHA/kill")
    assert await hear(client) == ["C 1 100 S"]

    await venue.restart()
    client = await venue.soup("OUCHA", "ouch")
    assert await ask(client, enter(2)) == ["J 2 a"]
    await venue.post("/api/logins/OUCHA/revive")
    assert await ask(client, enter(3)) == ["A 3"]
    bids = (await venue.get("/api/symbols/XYZ"))["bids"]
    assert [bid["login"] for bid in bids] == ["OUCHB", "OUCHA"]


async def test_cancel_on_disconnect_updates_the_feed_and_waits_for_the_next_login(new_venue):
    venue, client = await limited(new_venue, cancel_on_disconnect=True)
    await ask(client, enter(1))
    feed = await venue.soup("FEED", "feed")
    client.writer.transport.abort()

    assert (await feed.message())[:1] == b"D"
    assert await hear(await venue.soup("OUCHA", "ouch", client.next_number)) == ["C 1 100 Z"]


async def test_self_match_prevention_is_a_setting_of_the_login(new_venue):
    _, client = await limited(new_venue, self_match="cancel_newest")
    answers = await ask(client, enter(1, price="10.50"), enter(2, "S", price="10.50"), answers=3)
    assert answers == ["A 1", "A 2", "D 2 100 Q"]


async def test_a_login_cannot_touch_anothers_orders_even_in_its_own_firm(new_venue):
    venue = await new_venue(logins=[login(name, "ouch42", "SAME") for name in ("OUCHA", "OUCHB")])
    await ask(await venue.soup("OUCHA", "ouch"), enter(1))
    before = await venue.get("/api/symbols/XYZ")

    other = await venue.soup("OUCHB", "ouch")
    modify = ouch.MODIFY.encode({"token": "1", "side": "B", "shares": 5})
    other.send(cancel(1), replace(1, 2), modify, ouch.TRADE_NOW.encode({"token": "1"}))
    assert await ask(other, enter(1, stock="AAPL")) == ["A 1"]
    assert await venue.get("/api/symbols/XYZ") == before
