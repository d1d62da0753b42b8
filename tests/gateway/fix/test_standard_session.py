"""The session layer for a standard login, on both acceptors."""

import re
import time

import pytest

from contramid.protocols.words.endings import Ending
from tests.gateway.fix.standard import StandardClient, data_request, is_away
from tests.support.fix import assert_match, limit_order

NAMES = "50=DESK|115=FUND|116=PM|"
RETURNED = "57=DESK|128=FUND|129=PM"
HOUR_NS = 3600 * 10**9


async def test_names_come_back_on_administrative_messages(standard, listener):
    venue, member = await standard("fix42", log_on=False)
    logon = await member.log_on(venue.address(listener), NAMES + "57=VENUE")
    assert_match([logon], f"35=A|{RETURNED}|50=VENUE")
    assert_match(await member.ask("35=1|112=x|50=OTHER"), "35=0|57=OTHER|128=")
    assert_match(await member.ask("35=2|7=1|16=1"), f"35=4|{RETURNED}")
    (reject,) = await member.ask(f"35=1|{NAMES}")
    assert_match([reject], f"35=3|371=112|{RETURNED}")
    assert_match(await member.log_out(), f"35=5|{RETURNED}")


async def test_an_answer_goes_to_who_asked_and_a_fill_to_who_ordered(standard, listener):
    venue, member = await standard()
    assert_match(await member.news(limit_order("A", shares=300, extra=NAMES)), RETURNED)
    await venue.restart()
    await member.log_on(venue.address(listener))
    assert_match(
        await member.news(limit_order("B", side=2, extra="50=SELLER"), limit_order("C", side=2)),
        *("11=B|57=SELLER|128=", f"11=A|150=F|{RETURNED}", "11=B|150=F|57=SELLER"),
        *("11=C|57=", f"11=A|150=F|{RETURNED}", "11=C|150=F|57="),
    )
    asks = ["35=H|11=A|55=XYZ|54=1", data_request(wanted=0), data_request(depth=-1), "35=F|11=X"]
    asks += ["35=F|11=Y|41=NONE", "35=F|11=Z|41=A"]
    answers = await member.news(*(f"{ask}|50=RISK|115=FUND" for ask in asks))
    assert_match(answers, *(f"35={kind}|57=RISK|128=FUND|129=" for kind in "8WY398"))


async def test_a_drop_copy_is_refused_by_name(standard):
    _, member = await standard(drop_copy=True)
    assert_match(await member.ask(data_request(extra=NAMES)), f"35=j|{RETURNED}")


async def test_a_name_that_cannot_come_back_is_rejected(standard):
    _, member = await standard()
    assert_match(await member.news(limit_order("A", extra="50=" + "x" * 65)), "35=3|371=50|57=")


async def test_the_nasdaq_dialect_returns_no_names(venue_for, listener, client):
    venue, member = await venue_for(), client("MEMBER")
    assert_match([await member.log_on(venue.address(listener), NAMES)], "35=A|57=|128=")
    assert_match(await member.ask(limit_order("A", extra=NAMES)), "35=8|57=|128=|129=")


async def away_after_an_order(venue, member):
    await member.ask(limit_order("A"))
    await member.log_out()
    await is_away(venue)


async def test_a_low_789_brings_a_resend(standard, listener):
    venue, member = await standard()
    await away_after_an_order(venue, member)
    assert_match([await member.log_on(venue.address(listener), "789=2")], "35=A|34=4|789=5")
    assert_match(await member.news(), "35=8|34=2|43=Y|11=A", "35=4|34=3|123=Y|36=5")


async def test_the_right_789_brings_nothing_and_a_high_one_a_logout(standard, listener):
    venue, member = await standard()
    await away_after_an_order(venue, member)
    logout = await member.log_on(venue.address(listener), "789=9")
    assert_match([logout], "35=5|34=4")
    assert re.match("NextExpectedMsgSeqNum.* too high, expecting 4", logout[58])
    assert await member.rest() == []
    await is_away(venue)
    member.next_out = 4
    assert_match([await member.log_on(venue.address(listener), "789=5")], "35=A|34=5")
    assert await member.news() == []


FAULTY = {
    "tag 52": {"now_ns": lambda: time.time_ns() - HOUR_NS, "version": "FIX.4.4"},
    "BeginString (8) must be FIX.4.4": {"version": "FIX.4.2"},
}


@pytest.mark.parametrize("words", FAULTY)
async def test_only_the_right_password_is_told_what_ails_its_logon(
    standard, listener, client, words
):
    venue, member = await standard(log_on=False)
    address, faulty = venue.address(listener), client("MEMBER", StandardClient, **FAULTY[words])
    assert await faulty.log_on(address, "141=Y", password="wrong") is None
    logout = await faulty.log_on(address, "141=Y")
    assert (logout[8], logout[35], words in logout[58]) == (faulty.version, "5", True)
    assert await faulty.rest() == []
    await is_away(venue)
    assert (await member.log_on(address))[35] == "A"
    assert_match(await member.news(limit_order("A")), "150=0")


@pytest.mark.parametrize("words", FAULTY)
async def test_the_nasdaq_dialect_closes_without_a_word(venue_for, listener, client, words):
    venue = await venue_for("fix44")
    assert await client("MEMBER", **FAULTY[words]).log_on(venue.address(listener)) is None


async def test_with_reset_at_one_a_member_may_keep_its_numbers_or_forget_them(standard, listener):
    venue, member = await standard(reset_at_one=True)
    await away_after_an_order(venue, member)
    assert_match([await member.log_on(venue.address(listener))], "35=A|34=4")
    await member.log_out()
    await is_away(venue)
    member.next_out = 1
    assert_match([await member.log_on(venue.address(listener))], "35=A|34=1")
    assert_match(await member.news("35=F|11=B|41=A"), "34=2|150=4")


async def test_a_long_reason_for_a_logout_is_cut_to_63_bytes(venue_for, listener, client):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    (connection,) = venue.server.hub.by_login["MEMBER"]
    connection.end(Ending.OPERATOR, "words " * 20)
    assert len((await member.message())[58]) == 63
