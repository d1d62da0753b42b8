"""The rules of a Soup server, with our bare client, `nasdaq-protocols` and netcat."""

import asyncio
import shutil

import pytest
from nasdaq_protocols import soup

from contramid.protocols.ouch import layouts50
from tests.support.orders import ask, enter, gist, hear, whole_stream
from tests.support.soup import PATIENCE_S, login_request, packet
from tests.support.venue import PASSWORD, login
from tests.support.wire_book import FeedBook

SESSION = "CM20260302"
TYPED_ORDER = "UOmine          B000100{}000010000099999    Y000000000000N+{}N+0000000000A000000"


async def test_the_first_message_opens_the_day_and_a_replay_starts_where_asked(venue):
    await ask(await venue.soup("OUCHA", "ouch"), enter(1), enter(2))
    for asked, first in [(1, 1), (3, 3), (4, 4), (0, 4), (10**19, 4)]:
        client = await venue.connect("ouch")
        answer = await client.login("oucha", PASSWORD.upper(), asked, SESSION)
        assert answer == f"A{SESSION}{first:>20}".encode()
        assert await hear(client, 4 - first) == ["S S", "A 1", "A 2"][first - 1 :]


@pytest.mark.parametrize(
    ("password", "session", "answer"), [("wrong", "", b"JA"), (PASSWORD, "CM20260227", b"JS")]
)
async def test_a_rejected_login_is_told_why_and_closed(venue, password, session, answer):
    client = await venue.connect("ouch")
    assert await client.login("OUCHA", password, 1, session) == answer
    assert await client.packet() is None


async def test_a_client_that_first_beats_after_20_seconds_stays_and_a_silent_one_goes(venue):
    client = await venue.connect("ouch")
    await venue.advance(5)
    client.writer.write(packet(login_request("OUCHA", PASSWORD, 0)[2:] + b"1000\0"))
    assert (await client.packet())[:1] == b"A"
    client.next_number = 2
    await venue.advance(20)
    assert await client.packet() == b"H"
    client.writer.write(packet(b"R"))
    assert await ask(client, enter(1)) == ["A 1"]
    await venue.advance(30)
    assert await client.packet() == b"H"
    await venue.advance(0.5)
    assert await client.rest() == [b"+nothing came from the member, not even a heartbeat"]


async def test_a_logout_gets_no_reply(venue):
    client = await venue.soup("OUCHA", "ouch")
    client.writer.write(packet(b"O") + packet(b"U" + enter(1)))
    assert await client.rest() == []
    assert list(map(gist, await whole_stream(venue, "OUCHA"))) == ["S S"]


async def test_a_long_replay_comes_at_the_readers_pace_and_delays_no_one(venue):
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, *(enter(n, time_in_force=0) for n in range(4_000)), answers=8_000)
    late = await venue.soup("OUCHA", "ouch", sequence=1)
    assert await ask(await venue.soup("OUCHB", "ouch"), enter(1)) == ["A 1"]
    (connection,) = venue.server.hub.by_login["OUCHA"]
    assert connection.transport.get_write_buffer_size() < 256 << 10
    assert (await hear(late, 8_001))[-2:] == ["A 3999", "C 3999 100 I"]


@pytest.mark.parametrize("snapshot", [True, False])
async def test_both_ouch_versions_share_a_port_and_5_0_survives_a_restart(new_venue, snapshot):
    venue = await new_venue(logins=[login("FIVE", "ouch50")])
    order = {"side": "S", "shares": 300, "stock": "XYZ", "price": 10_0000, "cl_ord_id": "mine"}
    message = layouts50.ENTER.encode(order | {"user_ref": 7, "user_ref_idx": 1})
    five = await venue.soup("FIVE", "ouch")
    five.send(message)
    await five.message()
    assert await ask(await venue.soup("OUCHA", "ouch"), enter(1), answers=2) == [
        "A 1",
        "E 1 100 100000",
    ]
    await venue.restart(snapshot)
    five = await venue.soup("FIVE", "ouch")
    await venue.post("/api/trades/1/break", {})
    cancel = layouts50.CANCEL.encode({"user_ref": 7, "user_ref_idx": 1})
    five.send(message, cancel, layouts50.QUERY.encode({"user_ref_idx": 1}))
    broken, canceled, query = map(layouts50.OUTBOUND.decode, await five.messages(3))
    assert (broken["cl_ord_id"], canceled["shares"], query["next_user_ref"]) == ("mine", 200, 8)


async def test_nasdaq_protocols_trades_and_reads_the_feed(venue):
    async def session(listener, name):
        inbox = asyncio.Queue()
        address = venue.address(listener)
        return await soup.connect_async(address, name, PASSWORD, on_msg_coro=inbox.put), inbox

    async def take(inbox, count):
        async with asyncio.timeout(PATIENCE_S):
            return [bytes((await inbox.get()).data) for _ in range(count)]

    (member, reports), (feed, market_data) = (
        await session("ouch", "OUCHA"),
        await session("feed", "FEED"),
    )
    member.send_unseq_data(enter(1, shares=300))
    member.send_unseq_data(enter(2, "S"))
    heard = list(map(gist, await take(reports, 5)))
    assert heard == ["S S", "A 1", "A 2", "E 1 100 100000", "E 2 100 100000"]
    assert FeedBook(await take(market_data, 11)).side("XYZ", True) == [(1, 10_0000, 200, "")]
    await member.close()
    await feed.close()


@pytest.mark.skipif(shutil.which("nc") is None, reason="netcat is not installed")
@pytest.mark.parametrize(("protocol", "stock"), [("rash", "XYZ     "), ("rash10", "XYZ   ")])
async def test_rash_can_be_typed_into_netcat(new_venue, protocol, stock):
    venue = await new_venue(logins=[login("BRAVO", protocol)])
    host, port = venue.address("rash")
    pipes = {"stdin": asyncio.subprocess.PIPE, "stdout": asyncio.subprocess.PIPE}
    netcat = await asyncio.create_subprocess_exec("nc", host, str(port), **pipes)

    async def type_in(line):
        netcat.stdin.write(line.encode() + b"\n")
        return (await asyncio.wait_for(netcat.stdout.readline(), PATIENCE_S)).decode()

    try:
        assert await type_in(f"LBRAVO {PASSWORD}") == f"A{SESSION}         2\n"
        accepted = await type_in(TYPED_ORDER.format(stock, "0" * 20))
        assert accepted.startswith(f"S36000000Amine          B000100{stock}0000100000")
        assert len(accepted) == 150 + len(stock)
        assert await type_in("UXmine          000000") == "S36000000Cmine          000100U\n"
        assert (
            await type_in("UOmine")
            == f"+Enter Order is {131 + len(stock)} to {133 + len(stock)} bytes long, not 5\n"
        )
    finally:
        if netcat.returncode is None:
            netcat.kill()
        await netcat.wait()
