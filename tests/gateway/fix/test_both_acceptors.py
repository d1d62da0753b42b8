"""What a member may count on, whichever acceptor it uses."""

import asyncio

import pytest

from contramid.protocols.fix.orders.causes import REJECT_LETTERS
from tests.support.fix import assert_match, limit_order, need_quickfix
from tests.support.fix_initiator import Initiator
from tests.support.fix_orders import ORDERS, REFUSALS, change, order_with
from tests.support.venue import login
from tests.support.waiting import until


async def is_away(venue):
    await until(lambda: not venue.server.hub.by_login.get("MEMBER"))


async def sell(venue, client, shares=100):
    contra = client("FIXB")
    await contra.log_on(venue.address("fix"), "141=Y")
    await contra.ask(limit_order(f"S{shares}", side=2, shares=shares), 2)
    await contra.log_out()


@pytest.mark.parametrize(("protocol", "version"), [("fix42", "FIX.4.2"), ("fix44", "FIX.4.4")])
async def test_orders_from_a_quickfix_initiator(venue_for, listener, client, protocol, version):
    need_quickfix()
    venue = await venue_for(protocol)
    await venue.quote("10.00", "11.00")
    async with Initiator("MEMBER", version, venue.address(listener)[1]) as member:
        for index, (fields, _, _) in enumerate(ORDERS):
            fields = fields.replace("20240102", "20260302")
            assert_match(await member.ask(order_with(fields, f"D{index}")), "150=0")
            if venue.venue.engine.account("MEMBER").find(b"D%d" % index):
                assert_match(await member.ask(change(f"G{index}", f"D{index}", 400)), "150=5")
                assert_match(await member.ask(f"35=F|11=F{index}|41=G{index}"), "150=4")
            else:
                assert_match(await member.messages(1), "150=4")
        for reason, cases in REFUSALS.items():
            (answer,) = await member.ask(order_with(cases[0], reason.value))
            assert answer[58][0] == REJECT_LETTERS[reason].decode()
        assert_match(await member.ask(order_with("44=|9140=C", "CMO")), "150=0|9140=C")
        await sell(venue, client)
        assert_match(await member.messages(1), "11=CMO|39=1|31=10.50|9882=k|9140=")
        await venue.post("/api/trades/1/break", {})
        assert_match(await member.messages(1), "19=1|32=100")
        assert_match(await member.ask("35=F|11=late|41=D0"), "35=9|102=0")
        assert_match(await member.ask("35=PQ|11=P|22202=1", 2), "35=PR|22203=1", "11=CMO|150=4")


@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_restart_keeps_the_numbers_and_the_reports(venue_for, listener, client, snapshot):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    (ack,) = await member.ask(limit_order("A"))
    assert_match(await member.ask("35=1|112=x"), "35=0|34=3")
    assert_match(await member.log_out(), "35=5|34=4")
    await is_away(venue)
    await venue.restart(snapshot)
    assert_match([await member.log_on(venue.address(listener))], "35=A|34=5")
    resent = await member.ask("35=2|7=2|16=4", 2)
    assert_match(resent, f"35=8|34=2|43=Y|17={ack[17]}|60={ack[60]}", "35=4|34=3|36=5")
    member.send(limit_order("A"))
    assert_match(await member.ask("35=F|11=B|41=A"), "34=6|150=4")


async def test_a_low_number_is_explained_and_the_operator_sets_it(venue_for, listener, client):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    await member.ask(limit_order("A"))
    await member.log_out()
    await is_away(venue)
    member.next_out = 1
    answer = await member.log_on(venue.address(listener))
    assert_match([answer], "35=5|58=MsgSeqNum too low, expecting 4 but received 1")
    assert await member.rest() == []
    await is_away(venue)
    await venue.post("/api/logins/MEMBER/numbers", {"next_in": 2, "next_out": 2})
    assert_match([await member.log_on(venue.address(listener))], "35=A|34=2")
    assert_match(await member.ask(limit_order("B")), "34=3|11=B")


async def test_cancels_on_disconnect_wait_even_through_a_reset(venue_for, listener, client):
    venue, member = await venue_for(cancel_on_disconnect=True), client("MEMBER")
    await member.log_on(venue.address(listener))
    await member.ask(limit_order("A"))
    await until(lambda: venue.venue.members["MEMBER"].entry.numbers.delivered == 1)
    member.close()
    await until(lambda: not venue.venue.engine.account("MEMBER").orders)
    assert_match([await member.log_on(venue.address(listener), "141=Y")], "35=A|34=1|141=Y")
    (cancel,) = await member.messages(1)
    assert_match([cancel], "34=2|11=A|150=4|97=Y")
    assert cancel[58].startswith("L ")
    assert_match(await member.ask(limit_order("B")), "34=3|11=B|97=")


async def test_a_wrong_password_cannot_reset_the_numbers(venue_for, listener, client):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    await member.ask(limit_order("A", extra="554=secret"))
    await member.log_out()
    await is_away(venue)
    assert await client("MEMBER").log_on(venue.address(listener), "141=Y", "wrong") is None
    assert_match([await member.log_on(venue.address(listener))], "35=A|34=4")
    assert_match(await member.ask("35=2|7=2|16=2"), "34=2|11=A")
    stored = [path for path in (venue.folder / "data").rglob("*") if path.is_file()]
    assert not any(b"secret" in path.read_bytes() for path in stored)


async def test_allow_from_is_enforced(venue_for, listener, client):
    others = [login("WIDE", "fix42", allow_from=["127.0.0.0/8"])]
    venue = await venue_for(others=others, allow_from=["127.0.0.2/32"])
    assert await client("MEMBER").log_on(venue.address(listener)) is None
    assert (await client("WIDE").log_on(venue.address(listener)))[35] == "A"


async def test_only_a_logon_opens_a_connection(venue_for, listener, client):
    venue = await venue_for()
    stranger = await client("MEMBER").connect(venue.address(listener))
    stranger.send("35=4|36=900", limit_order("A"))
    assert await stranger.rest() == []
    member = client("MEMBER")
    assert_match([await member.log_on(venue.address(listener))], "35=A|34=1")
    assert_match(await member.ask(limit_order("A")), "150=0")


@pytest.mark.parametrize(("strict", "answer"), [(False, "35=8|39=0"), (True, "35=3|371=999")])
async def test_unknown_tags(venue_for, listener, client, strict, answer):
    venue, member = await venue_for(strict=strict), client("MEMBER")
    await member.log_on(venue.address(listener))
    assert_match(await member.ask(limit_order("A", extra="999=x|58=\xa3")), answer)


async def test_a_login_may_reset_at_every_logon(venue_for, listener, client):
    venue = await venue_for(reset_on_logon=True)
    for name in "AB":
        member = client("MEMBER")
        assert_match([await member.log_on(venue.address(listener))], "35=A|34=1")
        assert_match(await member.ask(limit_order(name)), f"34=2|11={name}")
        await member.log_out()
        await is_away(venue)


async def test_a_message_above_the_limit_gets_a_logout(venue_for, listener, client):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    (logout,) = await member.ask(limit_order("A", extra="58=" + "x" * 9000))
    assert (logout[35], "above the limit of 8192" in logout[58]) == ("5", True)


async def test_a_drop_copy_sees_its_firm_on_any_login(venue_for, listener, client):
    others = [login("COPY", "fix44", "FBXX", drop_copy=True)]
    venue, copy = await venue_for(others=others), client("COPY", version="FIX.4.4")
    member = client("MEMBER")
    await copy.log_on(venue.address(listener))
    await member.log_on(venue.address(listener))
    await member.ask(limit_order("A"))
    await sell(venue, client)
    assert_match(await copy.messages(2), "57=FIXB|11=S100|150=0", "150=F|39=2|448=FBXX")


async def test_a_stop_sends_a_logout(venue_for, listener, client):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener))
    await venue.stop()
    assert_match(await member.rest(), "35=5|34=2|58=the venue is stopping")


async def test_each_day_starts_at_one(venue_for, listener, client):
    venue, member = await venue_for(), client("MEMBER")
    await member.log_on(venue.address(listener), heartbeat_s=0)
    await member.ask(limit_order("A"))
    await venue.advance(24 * 3600)
    assert_match(await member.rest(), "11=A|150=4", "35=5")
    member, answer = client("MEMBER"), None
    for _ in range(300):
        try:
            member.next_out = 1
            if answer := await member.log_on(venue.address(listener)):
                break
        except ConnectionRefusedError:
            await asyncio.sleep(0.05)  # QuickFIX is starting on the new day's store
    assert_match([answer], "35=A|34=1")
    assert_match(await member.ask(limit_order("A")), "34=2|150=0")
