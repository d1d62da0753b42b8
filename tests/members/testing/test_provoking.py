"""Fills, cancels, rejects and house orders on demand, and the symbols that answer by themselves."""

import asyncio
import json
import socket

import msgspec
import pytest
from click.testing import CliRunner

from contramid import PrivateVenue
from contramid.cli.main import main
from contramid.engine.reasons import RejectReason
from contramid.gateway.errors import UserError
from contramid.gateway.venue import state
from contramid.members.clients import InexpressibleError
from contramid.protocols.ouch import layouts42
from contramid.protocols.soup.packets import frame

LOGINS = ["OUCH42", "OUCH50", "RASH", "FIX42", "FIX44"]
ANSWERS = {"ZFILL": "fills", "ZPART": "fills-in-parts", "ZREST": "rests", "ZREJ": "rejects"}
SYMBOLS = ["XYZ", *({"symbol": name, "answers": how} for name, how in ANSWERS.items())]


@pytest.fixture(params=["psx"])
def venue(request):
    with PrivateVenue({"market": {"symbols": SYMBOLS, "rulebook": request.param}}) as venue:
        yield venue


async def told(venue, client):
    await venue.settle()
    return [(each.kind, each.shares, each.price) for each in client.take_reports()]


def test_a_plain_socket_is_filled_with_no_asyncio(venue):
    order = {"token": "T1", "side": "B", "shares": 100, "stock": "XYZ", "price": 100_000}
    with socket.create_connection(venue.address("ouch"), timeout=10) as link:
        link.sendall(frame(b"LOUCH42" + b"secret".ljust(20) + b"0".rjust(20)))
        link.sendall(frame(b"U" + layouts42.ENTER.encode(order | {"time_in_force": 99_999})))
        trade = {"match": 1, "shares": 40, "price": "10.00"}
        assert venue.fill("ouch42", "T1", 40) == {"token": "H2", "leaves": 0, "trades": [trade]}
        assert [(x["token"], x["leaves"]) for x in venue.orders("OUCH42")] == [("T1", 60)]


@pytest.mark.parametrize("login", LOGINS)
async def test_each_protocol_is_told_and_a_restart_forgets_nothing(venue, login):
    async with venue.client(login) as client:
        token = await client.enter("buy 300 XYZ 10.00")
        await client.enter("buy 200 XYZ 9.00")
        await told(venue, client)
        venue.fill(login, token, 100)
        venue.cancel(login)
        venue.house("sell 500 XYZ 10.50 floor=100")
        venue.reject_next(login, "halted")
        assert await told(venue, client) == [("executed", 100, 100_000), ("cancelled", 200, 0)]
        book = venue.get("/api/symbols/XYZ")
        venue.restart()
        assert venue.get("/api/symbols/XYZ") == book
        await client.enter("buy 100 XYZ 10.50")
        await client.enter("buy 100 XYZ 10.50")
        assert [x[0] for x in await told(venue, client)] == ["rejected", "accepted", "executed"]


@pytest.mark.parametrize("venue", ["psx", "nasdaq"], indirect=True)
@pytest.mark.parametrize("peg", ["midpoint", "cmo", "mppo"])
@pytest.mark.parametrize(("side", "limit"), [("buy", 9), ("sell", 12)])
async def test_a_peg_whose_limit_is_behind_the_away_quote_is_filled(venue, peg, side, limit):
    async with venue.client("FIX44") as client:
        for symbol in ("ZFILL", "XYZ"):
            venue.quote(symbol, "10.00", "11.00")
            await client.enter(f"{side} 100 {symbol} {limit}.00 {peg}")
        await client.answered()
        venue.fill("FIX44")
        fills = [each for each in await told(venue, client) if each[0] == "executed"]
        assert fills == [("executed", 100, limit * 10_000)] * 2


async def test_every_reason_can_be_asked_for(venue):
    for login in LOGINS:
        async with venue.client(login) as client:
            for reason in RejectReason:
                venue.reject_next(login, reason)
                await client.enter("buy 100 XYZ 10.00")
                await client.answered()
            assert [each.kind for each in client.take_reports()] == ["rejected"] * len(RejectReason)


@pytest.mark.parametrize("venue", ["psx", "nasdaq"], indirect=True)
async def test_each_kind_of_resting_order_can_be_filled(venue):
    venue.quote("XYZ", "10.00", "10.01")
    prices = dict.fromkeys(["midpoint", "cmo", "mppo", "cmo+po"], 100_050)
    prices |= {"10.00 floor=100": 100_000, "10.00 hidden": 100_000, "10.00 post-only": 100_000}
    async with venue.client("OUCH50") as client:
        for side, away in (("buy", 90_000), ("short", 110_000)):
            behind = {f"{away / 10_000}": away}
            for words, price in (
                prices if side == "buy" else {"cmo": 100_050}
            ).items() | behind.items():
                await client.enter(f"{side} 300 XYZ {words}")
                await told(venue, client)
                venue.fill("OUCH50")
                fills = [x for x in await told(venue, client) if x[0] == "executed"]
                assert (sum(x[1] for x in fills), {x[2] for x in fills}) == (300, {price}), words


async def test_a_fill_that_cannot_be_had_says_why(venue):
    async with venue.client("OUCH50") as client:
        await client.enter("buy 100 XYZ 10.00")
        await client.enter("buy 300 XYZ 10.00")
        await client.enter("sell 300 XYZ 11.00 hidden min=200")
        await told(venue, client)
        for token, shares, words in [
            ("2", None, "100 shares stand ahead"),
            ("1", 101, "only 100 shares open"),
            ("3", 100, "a minimum quantity"),
            ("1", 0, ">= 1"),
        ]:
            with pytest.raises(UserError, match=words):
                venue.fill("OUCH50", token, shares)
        with pytest.raises(UserError, match="no open order with the token '9'"):
            venue.wait_for_order("OUCH50", "9", timeout_s=0)
        assert await told(venue, client) == []
        assert [x["shares"] for x in venue.fill("OUCH50", "2", 50, True)["trades"]] == [100, 50]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"symbol": "NONE"}, "not listed"),
        ({"price": "10.001"}, "rejected"),
        ({"terms": {"hiden": True}}, "unknown field"),
        ({"terms": {"min_shares": 1 << 53}}, "rejected"),
        ({"terms": {"max_floor": 1 << 70}}, "max_floor"),
        ({"terms": {"discretion": "-1"}}, "rejected"),
    ],
)
def test_a_bad_house_order_harms_nothing(venue, change, words):
    order = {"side": "buy", "shares": 100, "symbol": "XYZ", "price": "10"}
    with pytest.raises(UserError, match=words):
        venue.post("/api/house/orders", order | change)
    venue.restart()
    assert venue.post("/api/house/orders", order)["leaves"] == 100


@pytest.mark.parametrize("venue", ["psx", "nasdaq"], indirect=True)
@pytest.mark.parametrize("login", ["OUCH42", "FIX44"])
async def test_the_symbols_that_fill_fill_every_kind_of_order(venue, login):
    kinds = ["25.00", "0.5", "25 ioc", "25 fok", "25 hidden", "25 post-only", "25 floor=100"]
    kinds += ["market", "cmo", "25 cmo", "mppo", "midpoint ioc", "primary-peg", "market-peg"]
    async with venue.client(login) as client:
        for symbol, parts in (("ZFILL", [500]), ("ZPART", [100, 100, 300])):
            for order in [f"{side} 500 {symbol} {x}" for side in ("buy", "short") for x in kinds]:
                try:
                    await client.enter(order)
                except InexpressibleError:
                    continue
                reports = [x[:2] for x in await told(venue, client) if x[0] != "restated"]
                if "floor" not in order:  # which trades as it is shown
                    assert reports == [("accepted", 500), *(("executed", x) for x in parts)], order
                assert not client.open_orders, order
            book = venue.get(f"/api/symbols/{symbol}")
            assert book["bids"] + book["asks"] + book["away"] + book["waiting"] == []


async def test_the_other_symbols_and_odd_orders(venue):
    async with venue.client("OUCH50") as client:
        for order, kinds in [
            ("buy 100 ZREST 10.00", ["accepted"]),
            ("buy 100 ZREST cmo", ["accepted"]),
            ("buy 100 ZREJ 10.00", ["rejected"]),
            ("buy 2 ZPART 10.00", ["accepted", "executed", "executed"]),
            ("buy 500 ZPART 10.00 hidden min=200", ["accepted", "executed", "executed"]),
            ("buy 4000000000 ZPART 10.00 ioc", ["rejected"]),
            ("buy 0 ZPART 10.00 ioc", ["rejected"]),
            ("buy 100 ZFILL 10.001 ioc", ["rejected"]),
        ]:
            await client.enter(order)
            assert [x[0] for x in await told(venue, client)] == kinds, order
        venue.advance(5)
        venue.restart()
        assert [x["type"] for x in venue.orders("OUCH50")] == ["cmo", "limit"]


async def test_the_commands(venue):
    def admin(line):
        reach = ["--url", str(venue.address("admin")), "--token", venue.config.admin.token]
        result = CliRunner().invoke(main, ["admin", *reach, *line.split()])
        assert result.exit_code == 0, result.output
        return result.output

    async with venue.client("FIX42") as client:
        token = await client.enter("sell 300 XYZ 10.00")
        await told(venue, client)
        assert token in await asyncio.to_thread(admin, "orders FIX42")
        for line in [
            f"fill FIX42 {token} --shares 100",
            "house buy 50 XYZ 10.00 ioc",
            "house buy 100 XYZ 9.00",
            "house-cancel",
            "cancel-order FIX42",
            "reject-next FIX42 --reason halted",
        ]:
            await asyncio.to_thread(admin, line)
        await client.enter("buy 1 XYZ 1")
        reports = [x[:2] for x in await told(venue, client)]
        assert reports == [("executed", 100), ("executed", 50), ("cancelled", 150), ("rejected", 0)]
        assert venue.get("/api/symbols/XYZ")["bids"] == []


async def test_a_fill_does_not_share_a_price_out_in_silence():
    symbols = [{"symbol": "XYZ", "allocation": "pro-rata"}]
    with PrivateVenue({"market": {"symbols": symbols}}) as venue:
        async with venue.client("OUCH50") as client:
            await client.enter("buy 100 XYZ 10.00")
            await client.enter("buy 900 XYZ 10.00")
            await told(venue, client)
            with pytest.raises(UserError, match="900 shares stand ahead"):
                venue.fill("OUCH50", "1")
            venue.fill("OUCH50", "1", through=True)
            assert venue.orders("OUCH50") == []


async def test_the_journal_and_a_snapshot_hold_all_of_it(venue):
    async with venue.client("RASH") as client:
        for order in ("buy 300 ZPART 10.00 ioc", "buy 300 XYZ 10.00"):
            await client.enter(order)
        await told(venue, client)
    venue.fill("RASH", shares=100)
    venue.house("sell 100 XYZ primary-peg offset=-0.01")
    venue.cancel("RASH")
    venue.reject_next("RASH", "halted")
    running = venue._server.hub.sequencer.venue
    saved = msgspec.msgpack.decode(msgspec.msgpack.encode(state.save(running)))
    assert state.restore(saved, running.streams).members["RASH"].risk.reject_next == "halted"
    dump = CliRunner().invoke(main, ["journal", "dump", str(venue._folder)])
    kinds = [json.loads(line)["record"]["type"] for line in dump.stdout.splitlines()]
    wanted = ["HouseOrder", "HouseOrder", "CancelOrder", "RejectNext"]
    assert (dump.exit_code, [kind for kind in kinds if kind in wanted]) == (0, wanted)


@pytest.mark.parametrize("login", [*LOGINS, "STOCK44"])
async def test_a_reject_that_was_asked_for_is_no_finding(venue, login):
    async with venue.client(login) as client:
        venue.reject_next(login, "halted")
        for symbol in ("XYZ", "ZREJ", "NOPE"):
            await client.enter(f"buy 100 {symbol} 10.00")
        assert [x[0] for x in await told(venue, client)] == ["rejected"] * 3
        assert [(x["cause"], x["count"]) for x in venue.findings(login)] == [("symbol", 1)]


async def test_a_symbol_that_the_login_may_not_trade_is_still_a_finding():
    login = {"name": "A", "protocol": "ouch42", "firm": "ALFA", "symbols": ["XYZ"]}
    with PrivateVenue({"market": {"symbols": SYMBOLS}, "login": [login]}) as venue:
        async with venue.client("A") as client:
            venue.reject_next("A")
            await client.enter("buy 100 XYZ 10.00")
            await client.enter("buy 100 ZREST 10.00")
            await told(venue, client)
            assert [(x["cause"], x["count"]) for x in venue.findings("A")] == [
                ("restricted_symbol", 1)
            ]


@pytest.mark.parametrize(("login", "form"), [("OUCH50", int), ("OUCH42", lambda x: x.encode())])
async def test_a_token_may_be_given_as_the_client_has_it(venue, login, form):
    async with venue.client(login) as client:
        token = await client.enter("buy 100 XYZ 10.00")
        assert venue.fill(login, form(token), 40)["trades"][0]["shares"] == 40


def test_a_midpoint_peg_of_the_houses_is_hidden_without_being_told_so(venue):
    venue.quote("XYZ", "10.00", "11.00")
    order = {"side": "buy", "shares": 100, "symbol": "XYZ", "terms": {"peg": "midpoint"}}
    venue.post("/api/house/orders", order)
    [bid] = venue.get("/api/symbols/XYZ")["bids"]
    assert (bid["price"], bid["shown_price"]) == ("10.50", None)
