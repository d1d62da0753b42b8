"""Faults on demand, and that a client can recover from each."""

import asyncio
import socket
import struct

import pytest

from contramid.gateway.store.journal import JournalReader
from contramid.gateway.venue.records import OperatorAction
from tests.support.fix import assert_match, limit_order, need_quickfix
from tests.support.fix_client import FixClient
from tests.support.orders import ask, enter, hear
from tests.support.venue import login
from tests.support.waiting import until


async def cause(venue, fault, **body):
    await venue.post("/api/faults", {"fault": fault, **body})


async def unanswered(venue, client, token):
    orders = venue.venue.tally.orders
    client.send(enter(token))
    await until(lambda: venue.venue.tally.orders > orders)


def journalled(venue):
    with JournalReader(next(venue.folder.glob("data/*/journal"))) as reader:
        records = [entry.record for entry in reader.entries()]
    return [(each.action, each.login) for each in records if isinstance(each, OperatorAction)]


async def test_held_reports_come_late_while_heartbeats_and_others_go_on(venue):
    client, other = await venue.soup("OUCHA", "ouch"), await venue.soup("OUCHB", "ouch")
    await cause(venue, "hold", login="OUCHA", seconds=5)
    await unanswered(venue, client, 1)
    assert await ask(other, enter(1)) == ["A 1"]
    await venue.advance(4)
    assert await client.packet() == b"H"
    await venue.advance(1)
    assert await hear(client) == ["A 1"]


async def test_a_drop_says_nothing_and_the_next_login_has_what_was_held(venue):
    client = await venue.soup("OUCHA", "ouch")
    await cause(venue, "hold", login="oucha", seconds=60)
    await unanswered(venue, client, 1)
    await cause(venue, "drop", login="OUCHA")
    assert await client.rest() == []
    assert await hear(await venue.soup("OUCHA", "ouch", client.next_number)) == ["A 1"]

    await venue.post("/api/logins/OUCHA/disconnect")
    actions = ["fault: hold reports for 60 s", "fault: drop the link", "disconnect"]
    assert journalled(venue) == [(action, "OUCHA") for action in actions]
    await venue.restart(snapshot=False)


async def test_a_logout_ends_a_hold(venue):
    client = FixClient("FIXA")
    await client.log_on(venue.address("fix"))
    await cause(venue, "hold", login="FIXA", seconds=60)
    client.send(limit_order("one"))
    assert_match(await client.log_out(), "35=8|34=2|11=one", "35=5|34=3")
    client.close()


async def test_skipped_fix_numbers_make_a_gap_that_a_resend_fills(venue):
    client = FixClient("FIXA")
    await client.log_on(venue.address("fix"))
    await cause(venue, "skip", login="FIXA", numbers=2)
    assert_match(await client.ask(limit_order("one")), "35=8|34=4")
    again = await client.ask("35=2|7=2|16=0", 2)
    assert_match(again, "35=4|34=2|123=Y|36=4", "35=8|34=4|43=Y|11=one")
    client.close()


async def test_lost_mold_packets_leave_a_gap(new_venue):
    with socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(10)
        venue = await new_venue(listen={"mold": 0}, mold={"destination": receiver.getsockname()[1]})
        client = await venue.soup("OUCHA", "ouch")
        first = venue.venue.publisher.feed_stream.count + 1
        await cause(venue, "lose", packets=2)
        for token in range(3):
            await ask(client, enter(token))
        number = count = 0
        while number < first or count == 0:
            packet = await asyncio.to_thread(receiver.recv, 2_000)
            number, count = struct.unpack_from(">QH", packet, 10)
    assert number == first + 2


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"fault": "drop", "login": "OUCHA"}, "OUCHA is not connected"),
        ({"fault": "drop", "login": "NOBODY"}, "there is no login"),
        ({"fault": "skip", "login": "OUCHA"}, "not a FIX login"),
        ({"fault": "hold", "login": "OUCHA", "seconds": -1}, "$.seconds"),
        ({"fault": "lose"}, "set listen.mold"),
        ({"fault": "fire"}, "$.fault"),
    ],
)
async def test_a_fault_that_cannot_be_had_says_why(venue, body, words):
    status, answer = await venue.request("POST", "/api/faults", body)
    assert (status, words in answer["error"], journalled(venue)) == (400, True, []), answer


async def test_the_quickfix_acceptor_can_hold_and_drop_but_not_skip(new_venue):
    need_quickfix()
    member = login("MEMBER", "fix42", acceptor="quickfix", allow_from=["127.0.0.1/32"])
    venue = await new_venue(logins=[member], listen={"quickfix": 0})
    client = FixClient("MEMBER")
    await client.log_on(venue.address("quickfix"))
    await client.ask(limit_order("one"))
    await cause(venue, "hold", login="MEMBER", seconds=60)
    client.send(limit_order("two"))
    await until(lambda: venue.venue.tally.orders == 2)
    await cause(venue, "drop", login="MEMBER")
    assert_match(await client.rest(), "35=5")
    client.close()
    status, _ = await venue.request("POST", "/api/faults", {"fault": "skip", "login": "MEMBER"})
    assert status == 400
