"""Who gets in, and that no connection can hold up or crowd out another."""

import socket
import ssl

import aiohttp
import pytest
import trustme

from contramid.gateway.streams import BLOCK_BYTES
from contramid.gateway.venue.records import Inbound
from tests.gateway.doors.counters import ended
from tests.support.orders import ask, enter, gist, hear
from tests.support.soup import SoupClient, login_request, packet
from tests.support.venue import PASSWORD, login
from tests.support.waiting import until


async def try_login(venue, name, password=PASSWORD, listener="ouch"):
    return (await (await venue.connect(listener)).login(name, password))[:2]


async def test_a_login_needs_its_password_its_address_and_its_port(new_venue):
    venue = await new_venue(
        logins=[
            login("NEAR", "ouch42", password=None, allow_from=["127.0.0.0/8"]),
            login("FAR", "ouch42", allow_from=["127.0.0.2/32"]),
        ]
    )
    assert await try_login(venue, "oucha", PASSWORD.upper()) == b"AC"
    assert await try_login(venue, "NEAR", "anything") == b"AC"
    for name, password in [("OUCHA", "wrong"), ("OUCHA", ""), ("NOBODY", PASSWORD)]:
        assert await try_login(venue, name, password) == b"JA"
    for name in ("FAR", "RASHA", "FEED"):
        assert await try_login(venue, name) == b"JA"
    assert await venue.metric(ended("not_authorized")) == 6


async def test_failed_logins_lock_out_that_login_alone_for_a_minute(new_venue):
    venue = await new_venue(limits={"failed_logins_per_minute": 3})
    for _ in range(3):
        await try_login(venue, "OUCHA", "guess")

    assert await try_login(venue, "OUCHA") == b"JA"
    assert await try_login(venue, "OUCHB") == b"AC"
    assert await venue.metric(ended("locked_out")) == 1
    await venue.advance(60)
    assert await try_login(venue, "OUCHA") == b"AC"


async def test_a_new_connection_takes_over_its_login(venue):
    old = await venue.soup("OUCHA", "ouch")
    new = await venue.soup("OUCHA", "ouch")
    assert await old.rest() == [b"+the same login connected again"]
    assert await ask(new, enter(1)) == ["A 1"]


async def test_a_connection_that_does_not_log_in_is_dropped_however_it_dribbles(venue):
    client = await venue.connect("ouch")
    await until(lambda: venue.server.hub.connections)
    await venue.advance(29)
    client.writer.write(packet(b"R") + b"\x00")
    await venue.get("/healthz")
    await venue.advance(2)

    assert await client.rest() == []
    assert await venue.metric(ended("login_timeout")) == 1


async def test_sockets_that_never_log_in_cannot_keep_a_member_out(new_venue):
    venue = await new_venue(limits={"connections": 3})
    first = await venue.soup("OUCHA", "ouch")
    idlers = [await venue.connect("ouch") for _ in range(5)]
    await venue.soup("OUCHB", "ouch")
    await venue.soup("OUCHC", "ouch")

    assert [await idler.rest() for idler in idlers] == [[]] * 5
    assert await (await venue.connect("ouch")).rest() == []
    assert await ask(first, enter(1)) == ["A 1"]
    assert await venue.metric(ended("too_many_connections")) == 6


async def test_a_feed_login_has_its_own_connection_limit(new_venue):
    venue = await new_venue(limits={"connections_per_feed_login": 2})
    answers = [await try_login(venue, "FEED", listener="feed") for _ in range(3)]
    assert answers == [b"AC", b"AC", b"JS"]


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (b"\xff\xff", b"a Soup packet is 1 to 1024 bytes, not 65535"),
        (packet(b"U" + enter(2)[:-1]), b"Enter Order is 48 to 49 bytes long, not 47"),
        (packet(b"U?"), b"OUCH 4.2 has no message of type '?'"),
    ],
)
@pytest.mark.parametrize("durability", ["os", "fsync"])
async def test_bad_input_is_explained_after_what_came_before_is_answered(
    new_venue, bad, words, durability
):
    venue = await new_venue(journal={"durability": durability})
    client = await venue.soup("OUCHA", "ouch")
    client.writer.write(packet(b"U" + enter(1)) + bad + packet(b"U" + enter(3)))

    accepted, last = await client.rest()
    assert (gist(accepted[1:]), last) == ("A 1", b"+" + words)
    await venue.restart(snapshot=False)
    assert [bid["token"] for bid in (await venue.get("/api/symbols/XYZ"))["bids"]] == ["1"]


async def test_a_client_that_closes_its_sending_side_still_gets_its_answers(new_venue):
    venue = await new_venue(journal={"durability": "fsync"})
    client = await venue.soup("OUCHA", "ouch")
    client.send(*(enter(n) for n in range(500)))
    client.writer.write_eof()
    assert [gist(each[1:]) for each in await client.rest()] == [f"A {n}" for n in range(500)]


async def test_a_flood_takes_turns_with_everyone_else(venue):
    flooder, other = await venue.soup("OUCHA", "ouch"), await venue.soup("OUCHB", "ouch")
    flooder.send(*(enter(n) for n in range(4_000)))
    await hear(flooder)
    await ask(other, enter(1))
    await hear(flooder, 3_999)

    bids = (await venue.get("/api/symbols/XYZ"))["bids"]
    assert [bid["login"] for bid in bids].index("OUCHB") < 1_000


async def test_a_reader_that_stops_is_cut_off_and_loses_nothing(venue):
    count = 3_000
    venue.server.hub.sequencer.submit(Inbound("OUCHA", [enter(n) for n in range(count)]))
    with socket.socket() as stuck:
        stuck.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1_024)
        stuck.connect(venue.address("ouch"))
        await until(lambda: venue.server.hub.connections)
        (connection,) = venue.server.hub.connections
        ours = connection.transport.get_extra_info("socket")
        ours.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1_024)
        stuck.sendall(login_request("OUCHA", PASSWORD, 1))
        await until(connection.is_blocked)

        assert connection.transport.get_write_buffer_size() < 3 * BLOCK_BYTES
        assert await ask(await venue.soup("OUCHB", "ouch"), enter(1)) == ["A 1"]
        await venue.advance(11)
        assert await venue.metric(ended("stalled")) == 1

    again = await venue.soup("OUCHA", "ouch", sequence=2)
    assert await hear(again, count) == [f"A {n}" for n in range(count)]


async def test_a_replay_may_start_anywhere_in_a_stream_on_disk(venue):
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, *(enter(n) for n in range(2, 4_000)))
    for number in (2, 950, 951, 952, 1_900, 3_999):
        again = await venue.soup("OUCHA", "ouch", number)
        assert await hear(again, 4_000 - number) == [f"A {n}" for n in range(number, 4_000)]


async def test_tls_covers_the_listeners_that_it_names(new_venue, tmp_path):
    authority = trustme.CA()
    pem = str(tmp_path / "venue.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
    trusting = ssl.create_default_context()
    authority.configure_trust(trusting)
    venue = await new_venue(tls={"certificate": pem, "key": pem, "listeners": ["ouch", "admin"]})

    client = await SoupClient.connect(*venue.address("ouch"), ssl=trusting)
    await client.login("OUCHA", PASSWORD, 0)
    assert await ask(client, *(enter(n) for n in range(300))) == [f"A {n}" for n in range(300)]
    client.close()
    assert await (await venue.connect("ouch")).login("OUCHB", PASSWORD) is None
    assert await try_login(venue, "RASHA", listener="rash") == b"AC"
    async with venue.http.get(
        f"https://{venue.server.addresses['admin']}/readyz", ssl=trusting
    ) as r:
        assert r.status == 200
    with pytest.raises(aiohttp.ClientError):
        await venue.get("/readyz")
