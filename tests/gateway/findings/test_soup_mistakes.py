"""Ordinary mistakes in OUCH, RASH and Soup, over real sockets."""

import pytest

from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.rash import layouts as rash
from tests.support.orders import ask, cancel, enter, hear, replace
from tests.support.soup import login_request, packet
from tests.support.venue import login
from tests.support.waiting import until


def enter50(number, **fields):
    order = {"user_ref": number, "side": "B", "shares": 100, "stock": "XYZ", "price": 100_000}
    return layouts50.ENTER.encode(order | fields)


def replace50(previous, number, **fields):
    order = {"previous_user_ref": previous, "user_ref": number, "shares": 100, "price": 100_000}
    return layouts50.REPLACE.encode(order | fields)


def enter_rash(token, **fields):
    order = {"token": token, "side": "B", "shares": 100, "stock": "XYZ", "price": 100_000}
    return rash.V11.enter.encode(order | {"time_in_force": 99_999} | fields)


def modify(token, side, shares):
    return layouts42.MODIFY.encode({"token": token, "side": side, "shares": shares})


CANCEL_50 = layouts50.CANCEL.encode({"user_ref": 77, "shares": 0})
MASS_CANCEL = layouts50.MASS_CANCEL.encode({"user_ref": 9, "firm": "ELSE", "stock": ""})
MISTAKES = {
    "ouch42": [
        ([enter("T1"), enter("T1")], "reused_token", "'T1'"),
        ([enter("T1"), replace("T1", "T1")], "reused_token", "Replace Order"),
        ([cancel("NOPE")], "unknown_order", "'NOPE'"),
        ([replace("NOPE", "T2")], "unknown_order", "'NOPE'"),
        ([layouts42.TRADE_NOW.encode({"token": "NOPE"})], "unknown_order", "'NOPE'"),
        ([enter("T1"), replace("T1", "T2", price="398.001")], "invalid_replace", "398.001"),
        ([enter("T1"), replace("T1", "T2", price="0")], "invalid_replace", "price"),
        ([enter("T1"), replace("T1", "T2", shares=0)], "invalid_replace", "0 shares"),
        ([enter("T1"), cancel("T1"), cancel("T1")], "too_late", "'T1'"),
        ([enter("T1"), cancel("T1", 100)], "no_effect", "leaves 100 shares"),
        ([enter("T1"), modify("T1", "S", 50)], "no_effect", "side 'S'"),
        ([enter("T1", stock="NOPE")], "rejected", "'NOPE'"),
        ([enter("T1", min_shares=100)], "not_applied", "IOC"),
        ([enter("T1", capacity="?")], "not_applied", "'?'"),
        ([enter("T1")[:-5]], "protocol_error", "Enter Order"),
        ([b"Z123"], "protocol_error", "Z"),
    ],
    "ouch50": [
        ([enter50(5), enter50(4)], "reused_token", "UserRefNum 4"),
        ([CANCEL_50], "unknown_order", "UserRefNum 77"),
        ([enter50(1), replace50(1, 2, display="?")], "invalid_replace", "display"),
        ([enter50(1), replace50(1, 2, price=100_001)], "invalid_replace", "10.0001"),
        ([enter50(1, shares=0)], "rejected", "UserRefNum 1"),
        ([enter50(1, min_shares=100)], "not_applied", "IOC"),
        ([MASS_CANCEL], "rejected", "firm"),
    ],
    "rash": [
        ([enter_rash("T1"), enter_rash("T1")], "reused_token", "'T1'"),
        ([rash.CANCEL.encode({"token": "NOPE", "shares": 0})], "unknown_order", "'NOPE'"),
        ([enter_rash("T1", route="ZZZZ")], "rejected", "'T1'"),
    ],
}


@pytest.mark.parametrize(
    ("protocol", "messages", "kind", "quoted"),
    [
        pytest.param(protocol, *row, id=f"{protocol}-{row[1]}-{row[2]}")
        for protocol, rows in MISTAKES.items()
        for row in rows
    ],
)
async def test_a_request(new_venue, found, protocol, messages, kind, quoted):
    venue = await new_venue(logins=[login("MEMBER", protocol)])
    (await venue.soup("MEMBER", protocol[:4])).send(*messages)
    finding = await found(venue, "MEMBER", kind, quoted)
    lines = await venue.get("/api/logins/MEMBER/messages")
    assert [line["text"] for line in lines if line["findings"]] == [finding["message"]]


LOGIN = login_request("OUCHA", "secret")


@pytest.mark.parametrize(
    ("data", "kind", "quoted"),
    [
        (login_request("OUCHA", "hunter2"), "login_refused", "password"),
        (login_request("OUCHA", "secret", session="CM19990101"), "login_refused", "session"),
        (login_request("OUCHA", "secret", 50), "login_sequence", "50"),
        (LOGIN[1::-1] + LOGIN[2:], "bad_framing", "12032"),
        (packet(LOGIN[2:-4]), "protocol_error", "Login Request"),
        (LOGIN + LOGIN, "protocol_error", "type 'L'"),
        (LOGIN + packet(enter("T1").replace(b"O", b"Q", 1)), "protocol_error", "type 'Q'"),
    ],
)
async def test_a_session(venue, found, data, kind, quoted):
    (await venue.connect("ouch")).writer.write(data)
    await found(venue, "OUCHA", kind, quoted)
    await venue.restart()
    stored = b"".join(path.read_bytes() for path in (venue.folder / "data/transcripts").iterdir())
    assert b"secret" not in stored
    assert b"hunter2" not in stored


async def test_an_order_sent_without_its_packet_type(venue, found):
    (await venue.connect("ouch")).writer.write(LOGIN + packet(enter("T1")))
    await found(venue, "OUCHA", "bad_framing", "Logout Request")


async def pass_time(venue, seconds):
    """Twice, since a poll that follows a stall of the venue judges no silence."""
    await venue.advance(0)
    await venue.advance(seconds)
    await venue.advance(0)


async def test_silence_counts_once(venue, found):
    await venue.soup("OUCHA", "ouch")
    await pass_time(venue, 4)
    assert await venue.get("/api/logins/OUCHA/findings") == []
    await pass_time(venue, 2)
    await pass_time(venue, 6)
    await found(venue, "OUCHA", "missed_heartbeats", "5 s")


async def test_a_length_that_is_too_large(venue, found):
    member = await venue.soup("OUCHA", "ouch")
    member.writer.write(packet(b"U" + enter("T1") + b"..")[:-2])
    await until(lambda: next(iter(venue.server.hub.connections)).watch.has_fragment())
    await pass_time(venue, 4)
    await found(venue, "OUCHA", "bad_framing", "length")


async def drop(venue, name):
    await venue.post("/api/faults", {"fault": "drop", "login": name})


async def test_a_login_that_skips_what_it_missed(venue, found):
    await ask(await venue.soup("OUCHA", "ouch"), enter("T1"))
    await drop(venue, "OUCHA")
    await ask(await venue.soup("OUCHB", "ouch"), enter("T1", "S"))
    await venue.soup("OUCHA", "ouch", sequence=0)
    await found(venue, "OUCHA", "gap_not_requested", "3 to 3")


async def test_a_cancel_is_too_late_only_once_the_fill_must_have_arrived(venue, found):
    member = await venue.soup("OUCHA", "ouch")
    await ask(member, enter("T1"))
    await ask(await venue.soup("OUCHB", "ouch"), enter("T1", "S"))
    await ask(member, cancel("T1"), replace("T1", "T2"), cancel("T2"), enter("T3"), answers=2)
    assert await venue.get("/api/logins/OUCHA/findings") == []
    await pass_time(venue, 0)
    await pass_time(venue, 2)
    member.send(cancel("T1"))
    await found(venue, "OUCHA", "too_late", "'T1'")


async def test_a_cancel_that_came_with_its_order_cannot_know_of_the_fill(venue):
    member = await venue.soup("OUCHA", "ouch")
    await ask(await venue.soup("OUCHB", "ouch"), enter("T1", "S"))
    await pass_time(venue, 0)
    await pass_time(venue, 2)
    await ask(member, enter("T1"), cancel("T1"), enter("T2"), answers=3)
    assert await venue.get("/api/logins/OUCHA/findings") == []


async def test_a_fill_that_the_answer_delay_holds_has_not_arrived(venue):
    await venue.restart(market={"answer_delay_s": 0.3})
    member = await venue.soup("OUCHA", "ouch")
    member.send(enter("T1", time_in_force=0))
    stream = venue.venue.members["OUCHA"].stream
    await until(lambda: stream.size > stream.released_size)
    for seconds in (0, 2):
        venue.clock.advance(seconds)
        venue.server.poll()
    member.send(cancel("T1"), enter("T2"))
    await until(lambda: venue.venue.members["OUCHA"].answered == 2)
    assert await venue.get("/api/logins/OUCHA/findings") == []


@pytest.mark.parametrize("sequence", [1, 2])
async def test_resending_after_a_broken_link_is_no_mistake(venue, found, sequence):
    await ask(await venue.soup("OUCHA", "ouch"), enter("T1"))
    await drop(venue, "OUCHA")
    member = await venue.soup("OUCHA", "ouch", sequence)
    member.send(enter("T1"), enter("T2"))
    assert (await hear(member, 4 - sequence))[-1] == "A T2"
    assert await venue.get("/api/logins/OUCHA/findings") == []
    member.send(enter("T1"))
    await found(venue, "OUCHA", "reused_token", "'T1'")


async def test_a_client_that_restarts_its_tokens(venue, found):
    await ask(await venue.soup("OUCHA", "ouch"), enter("T1"))
    await drop(venue, "OUCHA")
    (await venue.soup("OUCHA", "ouch", 1)).send(enter("T1", shares=200))
    await found(venue, "OUCHA", "reused_token", "'T1'")
