import asyncio
import socket

import pytest

from contramid.protocols.words.endings import Ending
from tests.support.fix import assert_match, limit_order
from tests.support.venue import login
from tests.support.waiting import until


@pytest.fixture
def log_on(client):
    async def log_on(venue, name="FIXA"):
        member = client(name, now_ns=venue.clock.now_ns)
        assert (await member.log_on(venue.address("fix")))[35] == "A"
        return member

    return log_on


async def test_a_split_at_any_byte_and_stray_bytes_change_nothing(venue, log_on):
    member = await log_on(venue)
    for byte in b"\n" + member.encode(limit_order("A", extra="354=7|355=\x0110=000")) + b"\r\n":
        member.writer.write(bytes([byte]))
        await asyncio.sleep(0)
    assert_match(await member.ask(limit_order("B"), 2), "11=A|34=2", "11=B|34=3")


async def test_a_second_connection_is_refused_and_harms_nothing(venue, log_on, client):
    member = await log_on(venue)
    assert await client("FIXA").log_on(venue.address("fix"), "141=Y") is None
    assert_match(await member.ask(limit_order("A")), "34=2")
    assert venue.server.hub.endings["fix", Ending.ALREADY_LOGGED_IN] == 1


@pytest.mark.parametrize(("name", "version"), [("FIXA", "FIX.4.4"), ("OUCHA", "FIX.4.2")])
async def test_a_login_speaks_one_protocol(venue, client, name, version):
    assert await client(name, version=version).log_on(venue.address("fix")) is None
    assert venue.server.hub.endings["fix", Ending.NOT_AUTHORIZED] == 1


async def test_a_silent_member_is_tested_and_then_dropped(venue, log_on):
    member = await log_on(venue)
    for seconds in 30, 6, 36:
        await venue.advance(seconds)
    assert_match(await member.rest(), "35=0|34=2", "35=1|34=3")
    assert venue.server.hub.endings["fix", Ending.IDLE] == 1


async def test_a_gap_that_is_never_filled_ends_the_connection(new_venue, log_on):
    member = await log_on(await new_venue(limits={"fix_holding_messages": 10}))
    member.next_out += 1
    member.send(*[limit_order(n) for n in range(11)])
    assert_match(await member.rest(), "35=2|7=2|16=0", "35=5")


@pytest.mark.parametrize("durability", ["os", "fsync"])
async def test_all_before_a_half_close_is_answered_in_order(new_venue, log_on, durability):
    member = await log_on(await new_venue(journal={"durability": durability}))
    member.send(*[text for n in range(100) for text in (limit_order(n), f"35=1|112={n}")])
    member.writer.write_eof()
    answers = await member.rest()
    assert [int(m[34]) for m in answers] == list(range(2, 202))
    assert [m.get(11) or m[112] for m in answers] == [str(n // 2) for n in range(200)]


async def test_a_reader_that_stops_is_cut_off_alone_and_loses_nothing(new_venue, log_on):
    venue = await new_venue(logins=[login("SLOW", "fix42")])
    slow, other = await log_on(venue, "SLOW"), await log_on(venue)
    (connection,) = venue.server.hub.by_login["SLOW"]
    connection.transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1)
    slow.writer.transport.pause_reading()
    slow.send(*[limit_order(n) for n in range(600)], *["35=2|7=1|16=0"] * 200)
    await until(lambda: connection.is_blocked() and slow.next_out == next_in(venue, "SLOW"))
    assert connection.transport.get_write_buffer_size() < 256 << 10
    assert_match(await other.ask(limit_order("A")), "150=0")
    await venue.advance(11)
    assert venue.server.hub.endings["fix", Ending.STALLED] == 1
    assert_match([await slow.log_on(venue.address("fix"))], "35=A|34=602")
    resent = await slow.ask("35=2|7=2|16=601", 600)
    assert [m[11] for m in resent] == [str(n) for n in range(600)]


def next_in(venue, name):
    return venue.venue.members[name].entry.numbers.next_in


async def test_a_failed_journal_closes_the_connection_and_sends_nothing(venue, log_on):
    member = await log_on(venue)
    venue.server.hub.sequencer.fail(OSError("no space left"))
    assert await member.rest() == []
