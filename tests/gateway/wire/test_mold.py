import pytest

from contramid.gateway.config.load import parse_config
from contramid.gateway.errors import ConfigError
from tests.support.orders import ask, enter, whole_stream
from tests.support.venue import document
from tests.support.wire_disk import HeldDisk

MONDAY, TUESDAY = "CM20260302", "CM20260303"
OPENING = 9  # three system events, and three messages for each of two symbols


def messages_of(packets, first=1):
    """The messages, having checked that the packets number them with no gap."""
    messages = []
    for _, number, _, held in packets:
        assert number == first + len(messages)
        messages += held
    return messages


async def test_the_packets_carry_the_soup_feed(new_venue, receiver):
    venue = await new_venue(**receiver.tables())
    await ask(await venue.soup("OUCHA", "ouch"), *map(enter, range(200)))
    assert messages_of(receiver.packets()) == await whole_stream(venue, "FEED", "feed")


async def test_an_idle_feed_beats_each_second_and_uses_no_number(new_venue, receiver):
    venue = await new_venue(**receiver.tables())
    assert len(messages_of(receiver.packets())) == OPENING
    for _ in range(3):
        await venue.advance(0.75)
        assert receiver.packets() == []
        await venue.advance(0.25)
        assert receiver.packets() == [(MONDAY, OPENING + 1, 0, [])]
    await ask(await venue.soup("OUCHA", "ouch"), enter(1))
    assert [packet[1:3] for packet in receiver.packets()] == [(OPENING + 1, 1)]


async def test_lost_packets_can_be_asked_for_again(new_venue, receiver, new_receiver):
    venue, requester = await new_venue(**receiver.tables()), new_receiver()
    messages = messages_of(receiver.packets())
    venue.server.mold.lose_packets = 1_000
    await ask(await venue.soup("OUCHA", "ouch"), *map(enter, range(3_000)))
    await venue.advance(1)
    assert receiver.packets() == [(MONDAY, OPENING + 3_001, 0, [])]
    while missing := OPENING + 3_000 - len(messages):
        requester.request(venue, len(messages) + 1, missing)
        messages += messages_of([await requester.answer()], len(messages) + 1)
    assert messages == await whole_stream(venue, "FEED", "feed")
    assert receiver.packets() == []


async def test_bad_requests_get_no_answer(new_venue, receiver):
    venue = await new_venue(listen={"mold": 0})
    good = receiver.request(venue, OPENING, 0xFFFF)
    assert (await receiver.answer())[1:3] == (OPENING, 1)
    for datagram in (b"", good[:-1], good + b"\0", bytes(2_000)):
        receiver.socket.sendto(datagram, venue.address("mold"))
    for request in [(0, 1), (1, 0), (OPENING + 1, 1), (2**64 - 1, 1), (1, 1, TUESDAY)]:
        receiver.request(venue, *request)
    receiver.request(venue, 2, 3)
    assert (await receiver.answer())[1:3] == (2, 3)


async def test_requests_are_limited_each_second(new_venue, receiver):
    venue = await new_venue(listen={"mold": 0}, mold={"requests_per_s": 2})
    for number in (1, 2, 3):
        receiver.request(venue, number, 1)
    for _ in range(3):
        await venue.get("/healthz")
    assert [packet[1] for packet in receiver.packets()] == [1, 2]
    await venue.advance(1)
    receiver.request(venue, 4, 1)
    assert (await receiver.answer())[1] == 4


async def test_nothing_is_sent_or_resent_before_it_is_durable(new_venue, receiver):
    disk = HeldDisk()
    venue = await new_venue(disk=disk, journal={"durability": "fsync"}, **receiver.tables())
    receiver.packets()
    await disk.hold(venue, enter(1))
    venue.clock.advance(1)
    venue.server.poll()
    assert receiver.packets() == [(MONDAY, OPENING + 1, 0, [])]
    receiver.request(venue, OPENING, 2)
    assert (await receiver.answer())[1:3] == (OPENING, 1)
    disk.let_go()
    assert [packet[1:3] for packet in receiver.packets()] == [(OPENING + 1, 1)]


@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_restart_does_not_send_the_day_again(new_venue, receiver, snapshot):
    venue = await new_venue(**receiver.tables())
    await ask(await venue.soup("OUCHA", "ouch"), enter(1))
    sent = messages_of(receiver.packets())
    await venue.restart(snapshot)
    await venue.advance(0)
    assert receiver.packets() == [(MONDAY, OPENING + 2, 0, [])]
    receiver.request(venue, 1, 100)
    assert (await receiver.answer())[3] == sent


async def test_the_session_ends_with_the_day_and_the_next_begins(new_venue, receiver):
    venue = await new_venue(**receiver.tables())
    monday = messages_of(receiver.packets())
    await venue.advance(14 * 3_600)
    *last, end = receiver.packets()
    monday += messages_of(last, OPENING + 1)
    assert monday[-1][11:] == b"C"
    assert end == (MONDAY, len(monday) + 1, 0xFFFF, [])
    for _ in range(2):
        await venue.advance(1)
        assert receiver.packets() == [end]
    await venue.advance(1)
    tuesday = receiver.packets()
    assert {packet[0] for packet in tuesday} == {TUESDAY}
    assert messages_of(tuesday) == await whole_stream(venue, "FEED", "feed")
    receiver.request(venue, 1, 100, MONDAY)
    assert await receiver.answer() == (MONDAY, 1, len(monday), monday)


@pytest.mark.parametrize(
    ("listen", "mold", "words"),
    [
        ({}, {"destination": "127.0.0.1:9"}, "set listen.mold"),
        ({"mold": 0}, {"destination": "localhost:9"}, "IPv4 address and a port"),
        ({"mold": 0}, {"destination": 0}, "IPv4 address and a port"),
        ({"mold": 9}, {"destination": 9}, "another port"),
        ({"mold": 0}, {"interface": "eth0"}, "mold.interface"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, listen, mold, words):
    with pytest.raises(ConfigError, match=words):
        parse_config(document(listen=listen, mold=mold), tmp_path)
