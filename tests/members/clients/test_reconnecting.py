import asyncio
import random
import ssl
from collections import Counter

import pytest
import trustme

from contramid.members.clients import ClientError, Kind, OrderClient, order_client
from tests.support.venue import PASSWORD

DAY_S = 86_400


@pytest.mark.parametrize("lost", ["requests", "reports"])
async def test_what_a_cut_link_lost_comes_once(desk, protocol, lost):
    client, relay = await desk.relayed(protocol)
    relay.loses.add(lost)
    first = await client.enter("buy 100 XYZ 10.10")
    await client.enter("buy 200 XYZ 10.10")
    await client.cancel(first)
    await relay.lost.wait()
    relay.cut()
    await client.answered()
    await client.enter("buy 300 XYZ 10.10")
    assert await desk.news(client, 4) == [
        ("accepted", 100, 100),
        ("accepted", 200, 200),
        ("cancelled", 100, 0),
        ("accepted", 300, 300),
    ]
    assert await desk.resting() == [200, 300]


async def test_random_cuts_and_a_restart_double_nothing(desk, protocol):
    client, relay = await desk.relayed(protocol)
    chance, tokens = random.Random(5), []
    for turn in range(200):
        tokens.append(await client.enter(f"{'buy' if turn % 2 else 'sell'} 100 XYZ 10.50"))
        await asyncio.sleep(0)
        if turn == 100:
            await desk.venue.restart()
        elif chance.random() < 0.05:
            relay.loses.add(chance.choice(["requests", "reports"]))
            asyncio.get_running_loop().call_later(0.002, relay.cut)
    reports = await desk.reports(client, 400)
    assert Counter((r.token, r.kind) for r in reports) == {
        (token, kind): 1 for token in tokens for kind in (Kind.ACCEPTED, Kind.EXECUTED)
    }
    assert (client.open_orders, client.take_reports(), await desk.resting()) == ({}, [], [])


async def test_a_silent_address_is_left_for_the_next(desk, protocol):
    listener = desk.listener(protocol)
    first, second = await desk.relay(listener), await desk.relay(listener)
    client = await desk.client(protocol, [first.address, second.address], timeout_s=0.3)
    first.loses |= {"requests", "reports"}
    await client.enter("buy 100 XYZ 10.10")
    assert await desk.news(client, 1) == [("accepted", 100, 100)]


async def test_an_unanswered_order_does_not_reach_a_new_day(desk, protocol):
    client, relay = await desk.relayed(protocol)
    await client.enter("buy 100 XYZ 10.10")
    await desk.reports(client, 1)
    relay.loses |= {"requests", "reports"}
    token = await client.enter("buy 200 XYZ 10.10")
    await relay.lost.wait()
    await desk.venue.advance(DAY_S)
    relay.cut()
    lost, new_day = await desk.reports(client, 2)
    assert (lost.kind, lost.token, new_day.kind) == (Kind.LOST, token, Kind.NEW_DAY)
    assert client.open_orders == {}
    await client.enter("buy 300 XYZ 10.10")
    assert await desk.news(client, 1) == [("accepted", 300, 300)]
    assert await desk.resting() == [300]


async def test_a_second_client_of_the_day_uses_fresh_tokens(desk, protocol):
    for shares in (100, 200):
        async with OrderClient(protocol, desk.address(protocol), protocol.upper(), PASSWORD) as c:
            await c.enter(f"buy {shares} XYZ 10.10")
            assert await desk.news(c, 1) == [("accepted", shares, shares)]
    assert [report async for report in c] == []


@pytest.mark.parametrize("name", ["fix42", "fix44"])
async def test_a_skipped_fix_number_is_asked_for(desk, name):
    client = await desk.client(name)
    for shares in (100, 200):
        await desk.venue.post("/api/faults", {"fault": "skip", "login": name, "numbers": 3})
        await client.enter(f"buy {shares} XYZ 10.10")
        await client.enter("buy 300 XYZ 10.10")
        assert await desk.news(client, 2) == [("accepted", shares, shares), ("accepted", 300, 300)]


async def test_the_operator_may_move_fix_numbers_on(desk):
    client, relay = await desk.relayed("fix42")
    target, relay.target = relay.target, lambda: ("127.0.0.1", 0)
    await desk.venue.post("/api/logins/FIX42/disconnect")
    await desk.venue.post("/api/logins/FIX42/numbers", {"next_in": 50, "next_out": 70})
    relay.target = target
    await client.enter("buy 100 XYZ 10.10")
    assert await desk.news(client, 1) == [("accepted", 100, 100)]


async def test_a_wrong_password_is_said_at_once(desk, protocol):
    with pytest.raises(ClientError, match=r"cannot log in as .* password"):
        await desk.open(OrderClient(protocol, desk.address(protocol), protocol.upper(), "wrong"))


async def test_two_clients_do_not_fight_over_a_login(desk):
    first = await desk.client("ouch42")
    await desk.client("ouch42")
    with pytest.raises(ClientError, match="the same login connected again"):
        await desk.reports(first, 1)


async def test_a_caller_that_never_reads_is_told_and_loses_nothing(desk, monkeypatch):
    monkeypatch.setattr(order_client, "MAX_UNREAD", 5)
    monkeypatch.setattr(order_client, "MAX_UNANSWERED", 5)
    client, tokens = await desk.client("ouch42", timeout_s=0.2), []

    async def flood():
        while len(tokens) < 100:
            tokens.append(await client.enter("buy 100 XYZ 10.10"))

    with pytest.raises(ClientError, match="unread"):
        await flood()
    assert [report.token for report in await desk.reports(client, len(tokens))] == tokens


async def test_tls(new_desk, tmp_path):
    authority, pem = trustme.CA(), str(tmp_path / "venue.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
    desk = await new_desk(tls={"certificate": pem, "key": pem, "listeners": ["ouch", "fix"]})
    context = ssl.create_default_context()
    with pytest.raises(ClientError, match="certificate verify failed"):
        await desk.client("ouch42", tls=context)
    authority.configure_trust(context)
    for name in ("ouch42", "fix44"):
        client = await desk.client(name, tls=context)
        await client.enter("buy 100 XYZ 10.10")
        assert await desk.news(client, 1) == [("accepted", 100, 100)]
