"""A QuickFIX initiator with nothing set but its address, names and the stock dictionary."""

import re
import tomllib
from importlib.resources import files

import pytest

from contramid import PrivateVenue
from contramid.cli.demo.banner import stock_engine_lines
from tests.gateway.fix.standard import VERSIONS, data_request, is_away
from tests.support.fix import assert_match, limit_order
from tests.support.fix_initiator import StockInitiator

NOW = "60=20260302-15:00:00"
NO_PASSWORD = {"password": None, "allow_from": ["127.0.0.1/32"], "reset_at_one": True}


@pytest.mark.parametrize("protocol", VERSIONS)
async def test_each_message_type_without_one_reject(standard, listener, protocol):
    venue, _ = await standard(protocol, log_on=False, **NO_PASSWORD)
    await venue.quote("9.00", "11.00")
    port, is_44 = venue.address(listener)[1], protocol == "fix44"
    async with StockInitiator("MEMBER", VERSIONS[protocol], port) as member:
        ask = member.ask
        assert_match(await ask("35=g|335=S|263=1"), "35=h|340=2")
        assert_match(await ask(limit_order("A", shares=300, extra=f"50=DESK|{NOW}")), "57=DESK")
        assert_match(await ask(data_request(extra="265=1|")), "35=W|271=300")
        assert_match(await ask(data_request(symbols=["NOPE"], name="N")), "35=Y|281=0")
        answers = await ask(limit_order("B", side=2, extra=NOW), 4)
        assert_match(answers, "11=B|39=0", "11=A|39=1", "11=B|39=2", "35=X|268=2")
        await venue.post("/api/trades/1/break", {})
        assert [message[35] for message in await member.messages(4)] == [*"888X"]
        await ask(data_request(wanted=2), 0)
        change = f"35=G|11=C|41=A|21=1|55=XYZ|54=1|38=400|40=2|44=9.50|{NOW}"
        assert_match(await ask(change), "150=5")
        assert_match(await ask("35=H|11=C|55=XYZ|54=1"), "35=8|11=C|38=400")
        assert_match(await ask("35=H|11=NONE|55=XYZ|54=1"), "35=8|39=8")
        assert_match(await ask(f"35=F|11=D|41=C|55=XYZ|54=1|{NOW}"), "150=4")
        assert_match(await ask(f"35=F|11=E|41=C|55=XYZ|54=1|{NOW}"), "35=9")
        assert_match(await ask(limit_order("F", price="10.001", extra=NOW)), "150=8")
        assert_match(await ask(f"35=D|11=CMO|21=1|55=XYZ|54=1|38=100|40=P|9140=C|{NOW}"), "150=0")
        if is_44:
            assert_match(await ask("35=x|320=L|559=4"), "35=y|146=2")
            assert_match(await ask("35=AF|584=S|585=7"), "11=CMO|150=I")
            assert_match(await ask(f"35=q|11=Q|530=7|{NOW}", 2), "35=r|533=1", "11=CMO|150=4")
            assert_match(await ask("35=AF|584=S|585=7"), "911=0")
        await ask("35=1|112=PING", 0)
        assert_match(await ask("35=B|148=News|33=1|58=text"), "35=j|380=3")
        assert member.administrative == ["A", "0"]
    await is_away(venue)
    async with StockInitiator("MEMBER", VERSIONS[protocol], port) as member:  # its numbers are lost
        assert_match(await member.ask("35=g|335=S|263=0"), "35=h|34=2")


@pytest.mark.parametrize("listener", ["fix"])
async def test_an_engine_with_an_earlier_days_numbers_is_asked_to_reset(standard, tmp_path):
    port = (await standard(log_on=False, **NO_PASSWORD))[0].address("fix")[1]
    async with StockInitiator("MEMBER", "FIX.4.4", port, tmp_path / "store") as member:
        assert_match(await member.ask(limit_order("OLD", extra=NOW)), "34=2")
    venue, _ = await standard(log_on=False, **NO_PASSWORD)
    port = venue.address("fix")[1]
    async with StockInitiator("MEMBER", "FIX.4.4", port, tmp_path / "store") as member:
        assert_match(await member.ask(limit_order("NEW", extra=NOW)), "34=2|11=NEW")
    assert list(venue.venue.engine.account("MEMBER").orders) == [b"NEW"]


@pytest.mark.parametrize("protocol", VERSIONS)
async def test_the_fixture_has_a_login_for_it(protocol):
    with PrivateVenue() as venue:
        name, port = f"STOCK{protocol[-2:]}", venue.address("fix").port
        async with StockInitiator(name, VERSIONS[protocol], port) as member:
            assert_match(await member.ask(limit_order("A", extra=NOW)), "150=0")


async def test_the_demos_banner_gives_settings_that_work(new_venue):
    demo = tomllib.loads((files("contramid.gateway.config") / "demo.toml").read_text())
    venue = await new_venue(logins=demo["login"])
    address = venue.server.addresses["fix"]
    text = "\n".join(stock_engine_lines(venue.config, address))
    sessions = re.findall(r"BeginString=(\S+) +SenderCompID=(\S+)", text)
    assert [version for version, _ in sessions] == list(VERSIONS.values())
    for version, name in sessions:
        port = re.search(r"SocketConnectPort=(\d+)", text)[1]
        async with StockInitiator(name, version, port) as member:
            assert_match(await member.ask(limit_order("A", extra=NOW)), "150=0")
