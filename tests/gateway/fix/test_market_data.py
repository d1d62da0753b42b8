"""Market Data Request, on both acceptors."""

import shutil

import pytest

from contramid.gateway.venue import records
from tests.gateway.fix.standard import VERSIONS, StandardClient, data_request, entries_of, is_away
from tests.support.fix import assert_match, limit_order
from tests.support.venue import login
from tests.support.waiting import until

own_acceptor = pytest.mark.parametrize("listener", ["fix"])


def shown(messages):
    """Each message as its type and its entries' action, type, price and size."""
    return [
        (message[35], *(" ".join(e[t] for t in (279, 269, 270, 271) if t in e) for e in entries))
        for message in messages
        for entries in [entries_of(message["fields"])]
    ]


@pytest.fixture
def trader(client):
    """Gives a function that sends another member's messages, and waits for their answers."""

    async def start(venue):
        other = client("FIXB")
        await other.log_on(venue.address("fix"), "141=Y")

        async def send(*texts):
            other.send(*texts, "35=1|112=done")
            while (await other.message())[35] != "0":
                pass

        return send

    return start


@pytest.mark.parametrize("protocol", VERSIONS)
async def test_a_snapshot_and_then_increments(standard, trader, protocol):
    venue, member = await standard(protocol)
    send = await trader(venue)
    await send(
        limit_order("A", shares=300),
        limit_order("B", price="9.99", shares=1000, extra="111=200"),
        limit_order("HIDDEN", price="9.98", extra="9140=N"),
        limit_order("C", side=2, price="10.05"),
    )
    assert shown(await member.news(data_request(), data_request("TOP", depth=1, kinds="0"))) == [
        ("W", "0 10.00 300", "0 9.99 200", "1 10.05 100"),
        ("W", "0 10.00 300"),
    ]
    await send(limit_order("D", side=2, shares=400, price="9.99"))
    whole, top = await member.news()
    assert (whole[262], top[262], whole[55], whole[272]) == ("M", "TOP", "XYZ", "20260302")
    assert shown([whole, top]) == [
        ("X", "0 2 10.00 300", "0 2 9.99 100", "2 0 10.00", "1 0 9.99 100"),
        ("X", "2 0 10.00", "0 0 9.99 100"),
    ]
    await venue.post("/api/trades/1/break", {})
    assert_match(await member.news(), "35=X|262=M|279=2|285=1|269=2|278=1")
    assert await member.news(data_request(wanted=2)) == []
    await send("35=F|11=E|41=C", "35=F|11=F|41=B")
    assert shown(await member.news()) == [("X", "2 0 9.99")]


@own_acceptor
async def test_a_cmo_shows_only_as_the_trade_that_itch_prints(standard, trader):
    venue, member = await standard()
    await venue.quote("10.00", "11.00")
    send = await trader(venue)
    await member.news(data_request())
    await send("35=D|11=CMO|55=XYZ|54=1|38=100|40=P|18=M|9140=C")
    assert await member.news() == []
    await send(limit_order("BIG", side=2, shares=200, price="10.40"))  # it steps aside
    assert shown(await member.news()) == [("X", "0 1 10.40 200")]
    await send(limit_order("SMALL", side=2, price="10.00", extra="59=3"))
    assert shown(await member.news()) == [("X", "0 2 10.20 100")]


@pytest.mark.parametrize("protocol", VERSIONS)
async def test_a_request_is_refused_whole_with_its_reason(standard, protocol):
    _, member = await standard(protocol)
    assert_match(
        await member.news(data_request("USED", symbols=["XYZ", "AAPL"])), "55=XYZ", "55=AAPL"
    )
    for request, code in [
        (data_request(symbols=["XYZ", "NOPE" * 30]), "0"),
        (data_request("USED"), "1"),
        (data_request(wanted=9), "4"),
        (data_request(depth=251), "5"),
        (data_request(extra="265=7|"), "6"),
        (data_request(extra="266=N|"), "7"),
        (data_request(kinds="07"), "8"),
        (data_request(wanted=2), ""),
    ]:
        assert_match(await member.news(request), f"35=Y|281={code}")
    assert_match(await member.news("35=V|263=1|264=0"), "35=3|371=262")
    answers = await member.news(*(data_request(name) for name in "ABCD"))
    assert_match(answers, "35=W", "35=W", "35=W", "35=Y|262=D|281=2")


@own_acceptor
async def test_a_deep_book_comes_whole_and_asking_too_often_is_refused(standard, trader):
    venue, member = await standard()
    send = await trader(venue)
    await send(*(limit_order(f"B{n}", price=f"{10 + n / 100:.2f}") for n in range(400)))
    answers = await member.news(data_request(wanted=0))
    assert_match(answers, "35=W|268=250", "35=X|268=100", "35=X|268=50|270=10.00")
    entry = venue.venue.members["MEMBER"].entry
    for number in range(300):  # past the socket, which would take long to read it all
        venue.server.hub.sequencer.submit(
            records.Inbound("MEMBER", [member.encode(data_request(wanted=0), number + 1)])
        )
    assert 2 << 20 < venue.venue.members["MEMBER"].stream.size < 2.1 * 2**20
    await venue.advance(1)
    count = entry.out.count
    venue.server.hub.sequencer.submit(records.Inbound("MEMBER", [member.encode(data_request())]))
    assert entry.out.count == count + 3


@own_acceptor
async def test_a_book_that_no_one_watches_is_soon_forgotten(standard, trader):
    venue, member = await standard()
    send = await trader(venue)
    await send(limit_order("A"), limit_order("B"))
    await member.news(data_request(wanted=0))
    await send(limit_order("C"))
    assert shown(await member.news(data_request(wanted=0))) == [("W", "0 10.00 300")]
    await send(limit_order("D"), limit_order("E"), limit_order("F"))
    assert not venue.venue.publisher.audience.is_present


async def test_market_data_counts_toward_a_logins_share_of_the_disk(standard, trader):
    venue, member = await standard(tables={"limits": {"login_bytes_per_day": 30_000}})
    await member.news(*(data_request(name, extra="265=0|") for name in "AB"))
    await (await trader(venue))(*(limit_order(f"B{n}", price=f"10.{n:02}") for n in range(40)))
    await venue.advance(1)
    while (message := await member.message())[35] == "W":
        pass
    assert (message[35], "disk" in message[58]) == ("5", True)


async def test_subscriptions_end_with_the_connection(standard, listener, trader):
    venue, member = await standard()
    await member.news(data_request(), "35=g|335=S|263=1", "35=x|320=L|559=4|263=1")
    assert venue.venue.publisher.audience.is_present
    member.close()
    await is_away(venue)
    assert not venue.venue.publisher.audience.is_present
    await (await trader(venue))(limit_order("A"))
    await member.log_on(venue.address(listener))
    assert shown(await member.news(data_request())) == [("W", "0 10.00 100")]


@own_acceptor
@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_crash_keeps_what_was_told_and_ends_subscriptions(
    standard, client, trader, snapshot
):
    tables = {"journal": {"snapshot_commands": 1_000}}
    others = [login("EARLY", "fix42", dialect="standard")]
    venue, member = await standard(others=others, tables=tables)
    early, send = client("EARLY", StandardClient), await trader(venue)
    await early.log_on(venue.address("fix"))
    await send(limit_order("A"), limit_order("B", price="9.99"))
    await member.news(data_request(extra="50=DESK|"), data_request("TOP", depth=1))
    await early.news(data_request(depth=1, extra="265=0|"))
    if snapshot:
        for _ in range(1_000):
            venue.server.hub.sequencer.submit(records.TimePassed())
        await until(lambda: venue.server.poll() or any(venue.folder.glob("data/*/snapshot")))
    await send(limit_order("C", side=2, shares=150, price="9.99"))
    told = await member.news()
    assert_match(told, "35=X|57=DESK", "35=X|57=")
    venue.server.hub.sequencer.journal.sync()
    shutil.copytree(venue.folder / "data", venue.folder / "crashed")
    await venue.stop()
    shutil.rmtree(venue.folder / "data")
    (venue.folder / "crashed").rename(venue.folder / "data")
    assert any((venue.folder / "data").glob("*/snapshot")) == snapshot
    await venue.start()
    await (await trader(venue))(limit_order("D"))
    await member.log_on(venue.address("fix"))
    again = await member.news(f"35=2|7={told[0][34]}|16={told[1][34]}")
    assert shown(again) == shown(told)
    assert venue.venue.members["MEMBER"].stream.count == int(told[1][34]) + 1  # and two marks
