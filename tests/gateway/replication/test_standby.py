import pytest

from contramid.gateway.errors import ConfigError, DataError
from tests.support.fix_client import FixClient
from tests.support.nats_scene import journal_of, leads, level
from tests.support.orders import ask, enter, hear, whole_stream
from tests.support.venue import PASSWORD, login
from tests.support.waiting import until
from tests.support.wire_mold import Receiver

ORDER = "35=D|11={}|21=1|55=XYZ|54=1|38=100|40=2|44=9.00|60=20260302-15:00:00"
DAY_S = 86_400


async def test_a_standby_is_healthy_but_takes_no_orders(node):
    leader, standby = await node(), await node()
    assert await leader.request("GET", "/readyz") == (200, "ready\n")
    assert await standby.request("GET", "/healthz") == (200, "ok\n")
    assert await standby.request("GET", "/readyz") == (
        503,
        "not ready: a standby; another venue leads\n",
    )
    assert await (await standby.connect("ouch")).login("OUCHA", PASSWORD) == b"JS"
    assert await FixClient("FIXA").log_on(standby.address("fix")) is None
    assert (await standby.request("POST", "/api/symbols/XYZ/halt"))[0] == 503
    for name, values in {"leader": [1, 0], "ready": [1, 0], "quorum": [1, 1]}.items():
        assert [await each.metric(f"contramid_{name}") for each in (leader, standby)] == values


async def test_members_go_on_from_their_numbers_after_a_takeover(node):
    leader, standby = await node(), await node()
    await ask(await leader.soup("OUCHA", "ouch"), enter(1), enter(2, price="9.00"))
    member = FixClient("FIXA")
    await member.log_on(leader.address("fix"))
    await member.ask(ORDER.format("F1"))
    told = await whole_stream(leader, "OUCHA")
    await leader.stop()
    await leads(standby)

    assert await whole_stream(standby, "OUCHA") == told
    client = await standby.soup("OUCHA", "ouch", sequence=len(told) + 1)
    answers = await ask(client, enter(2), enter(3, side="S"), answers=3)
    assert answers == ["A 3", "E 1 100 100000", "E 3 100 100000"]
    logon = await member.log_on(standby.address("fix"))
    assert (logon[35], logon[34]) == ("A", "4")  # after a Logon, a report and a Logout
    member.close()


async def test_a_leader_that_is_deposed_forgets_what_was_not_confirmed(node, monkeypatch):
    leader = await node(nats={"lease_s": 2})
    standby = await node(logins=[login("OUCHB", "ouch42", cancel_on_disconnect=True)])
    client = await leader.soup("OUCHA", "ouch")
    await ask(client, enter(1))

    async def lose(*_, **__):
        pass

    with monkeypatch.context() as cut_off:
        cut_off.setattr(leader.server.node._stream.client, "publish", lose)
        client.send(enter(2))
        await until(lambda: len(leader.venue.members["OUCHA"].account.orders) == 2)
        assert await client.rest() == [b"+the venue cannot take orders now"]
        await leads(standby)
    await ask(await standby.soup("OUCHA", "ouch"), enter(3))
    await level(leader, standby)
    assert [token.strip() for token in leader.venue.members["OUCHA"].account.orders] == [b"1", b"3"]
    assert journal_of(leader) == journal_of(standby)


@pytest.mark.parametrize("is_stored", [True, False])
async def test_an_append_with_no_answer_is_stored_once(node, monkeypatch, is_stored):
    leader, standby = await node(), await node()
    client, nats = await leader.soup("OUCHA", "ouch"), leader.server.node._stream.client
    publish, lost = nats.publish, []

    async def lose_one(subject, data, reply="", headers=None):
        if b"LOST" in data and not lost:
            lost.append(data)
            if is_stored:
                await publish(subject, data, headers=headers)
        else:
            await publish(subject, data, reply, headers)

    monkeypatch.setattr(nats, "publish", lose_one)
    client.send(enter("LOST"))
    await until(lambda: lost)
    assert await ask(client, enter(2), answers=2) == ["A LOST", "A 2"]
    await level(standby, leader)
    assert journal_of(standby).count(b"LOST") == 1
    assert await leader.metric("contramid_takeovers_total") == 1


async def test_a_takeover_cancels_on_disconnect(node, monkeypatch):
    logins = [login("OUCHA", "ouch42", cancel_on_disconnect=True)]
    leader, standby = await node(logins=logins), await node(logins=logins)
    await ask(await leader.soup("OUCHA", "ouch"), enter(1))
    monkeypatch.setattr(leader.server.hub, "left", lambda name: None)  # as if it had been killed
    await leader.stop()
    await leads(standby)
    assert (await hear(await standby.soup("OUCHA", "ouch", sequence=3)))[0].startswith("C 1 100")


async def test_only_the_leaders_clock_fires_timers_and_ends_the_day(node):
    leader, standby = await node(limits={"idle_timeout_s": DAY_S}), await node()
    client = await leader.soup("OUCHA", "ouch")
    await ask(client, enter(1, time_in_force=5))
    await level(standby, leader)
    standby.clock.advance(DAY_S)
    standby.server.poll()
    reader = await standby.soup("FEED", "feed")
    assert len(standby.venue.members["OUCHA"].account.orders) == 1

    await leader.advance(5)
    assert await hear(client) == ["C 1 100 T"]
    await leader.post("/api/symbols/AAPL/halt")
    leader.clock.advance(DAY_S / 1.5)
    assert (await client.rest())[-1] == (await reader.rest())[-1] == b"Z"
    await until(lambda: leader.venue.date == standby.venue.date == "2026-03-03")
    await leads(leader)
    assert await ask(await leader.soup("OUCHA", "ouch"), enter(1)) == ["A 1"]
    await level(standby, leader)
    assert standby.venue.market.books["AAPL"].halted
    archived = [each.folder / "data/archive/2026-03-02/journal" for each in (leader, standby)]
    assert archived[0].read_bytes() == archived[1].read_bytes()


async def test_a_feed_replica_serves_readers_and_never_leads(node):
    logins = [login("COPY", "fix42", firm="OAXX", drop_copy=True)]
    leader = await node(logins=logins)
    replica = await node(logins=logins, nats={"may_lead": False})
    client = await leader.soup("OUCHA", "ouch")
    await ask(client, enter(1))
    await level(replica, leader)
    copy = FixClient("COPY")
    assert (await copy.log_on(replica.address("fix")))[34] == "1"
    await ask(client, enter(2))
    reports = [(each[34], each[11], each.get(97)) for each in await copy.messages(2)]
    assert reports == [("2", "1", "Y"), ("3", "2", None)]
    assert (await copy.ask("35=1|112=X"))[0][112] == "X"
    assert (await copy.ask(ORDER.format("F1")))[0][58] == "a drop copy takes no requests"
    copy.close()

    await level(replica, leader)
    assert journal_of(replica) == journal_of(leader)
    assert await whole_stream(replica, "FEED", "feed") == await whole_stream(leader, "FEED", "feed")
    glimpse, kinds = await replica.soup("FEED", "glimpse"), b""
    while not kinds.endswith(b"G"):
        kinds += (await glimpse.message())[:1]
    assert kinds.count(b"A") == 2
    await leader.stop()
    await until(lambda: "may not" in replica.server.hub.sequencer.failure)


async def test_only_the_leader_sends_mold_and_any_venue_answers_requests(node):
    receiver, asker = Receiver(), Receiver()
    leader, standby = await node(**receiver.tables()), await node(**receiver.tables())
    await ask(await leader.soup("OUCHA", "ouch"), enter(1))
    await level(standby, leader)
    asker.request(standby, 1, 1)
    assert (await asker.answer())[1:3] == (1, 1)
    await leader.stop()
    await leads(standby)
    await ask(await standby.soup("OUCHA", "ouch"), enter(2))
    sent = [message for packet in receiver.packets() for message in packet[3]]
    assert sent == await whole_stream(standby, "FEED", "feed")
    receiver.socket.close()
    asker.socket.close()


async def test_a_venue_with_other_rules_stops_and_one_with_more_symbols_does_not(node, tables):
    await node()
    standby = await node(market={"symbols": ["XYZ", "AAPL", "MORE"]})
    assert list(standby.venue.market.books) == ["XYZ", "AAPL"]
    await standby.stop()
    with pytest.raises(ConfigError, match="rulebook is nasdaq here and psx on the leader"):
        await standby.start(**tables(market={"rulebook": "nasdaq"}))
    with pytest.raises(ConfigError, match=r"peg_wait_s is 2\.0 here and 1\.0 on the leader"):
        await standby.start(**tables(market={"peg_wait_s": 2}))


async def test_a_venue_whose_hidden_state_differs_stops_and_says_where(node, monkeypatch):
    monkeypatch.setattr("contramid.gateway.replication.hashes.EVERY_S", 0.0)
    monkeypatch.setattr("contramid.gateway.replication.hashes.REST_RATIO", 0)
    leader, standby = await node(), await node()
    client = await leader.soup("OUCHA", "ouch")
    await ask(client, enter(1))
    await until(lambda: standby.server.days.hashes.agreed)

    standby.venue.market.books["AAPL"].price_test = True  # which no message shows
    await ask(client, enter(2))
    await until(lambda: standby.server.node.fatal)
    with pytest.raises(DataError, match="differs from the leader in the books and orders, after"):
        await standby.stop()
    assert not list((standby.folder / "data").glob("*/snapshot"))
    assert await ask(client, enter(3)) == ["A 3"]
