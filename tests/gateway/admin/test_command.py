"""`contramid admin` against a running venue."""

import asyncio
import json
import shlex

import pytest
from aiohttp import web
from click.testing import CliRunner
from structlog.testing import capture_logs

from contramid.cli.main import main
from contramid.cli.printing import as_text
from contramid.gateway.admin.app import AdminApp
from tests.support.orders import ask, enter, hear
from tests.support.venue import TOKEN


@pytest.fixture
def admin(venue):
    async def run(line, status=0, typed=None):
        where = ["--url", str(venue.server.addresses["admin"]), "--token", TOKEN]
        arguments = ["admin", *where, *shlex.split(line)]
        with capture_logs():  # the venue's, which would land in the command's output
            result = await asyncio.to_thread(CliRunner().invoke, main, arguments, typed)
        assert result.exit_code == status, result.output
        return result.output if status else result.stdout

    return run


async def test_a_day_at_the_desk_uses_every_route(venue, admin, monkeypatch):
    used, resolve = set(), web.UrlDispatcher.resolve

    async def noting(router, request):
        match = await resolve(router, request)
        used.add((request.method, match.route.resource.canonical))
        return match

    monkeypatch.setattr(web.UrlDispatcher, "resolve", noting)
    await admin("add-symbol new --round-lot 10")
    await admin(
        "add-login ZED --protocol ouch42 --firm zed --set max_order_shares=500", 0, "secret"
    )
    await admin("quote new 10.00 11.00")
    client = await venue.soup("ZED", "ouch")
    orders = [enter(1, stock="NEW"), enter(2, "S", 40, stock="NEW"), enter(3, shares=501)]
    await ask(client, *orders, answers=5)
    for line, words in [
        ("status", "phase market"),
        ("symbols", "XYZ AAPL NEW"),
        ("book new", "ZED ZED 1 buy limit"),
        ("depth new", "PRICE SHOWN HIDDEN CMO PARTIAL 10.00 60 0 0 no"),
        ("trades new", "1 40 10.00 no login ZED, firm ZED, type limit"),
        ("logins", "ZED ouch42 ZED 127.0.0.1 1 1 no"),
        ("login zed", "the size is above the login's limit"),
        ("fees", "no fees on 2026-03-02"),
        ("rejects", "max_shares"),
        ("connections", "ZED ZED ouch42 ouch"),
        ("alerts", "wash_trade ZED NEW traded with itself"),
        ("alerts", 'match 1 traded 40 shares at 10.00 between ZED\'s order 1 ("1", buy 100'),
    ]:
        assert words in " ".join((await admin(line)).split())
    assert json.loads(await admin("alerts --json")) == await venue.get("/api/alerts")

    await admin("fault hold zed 60")
    await admin("break 1 --reason consent")
    await admin("cancel --firm zed --side buy")
    await admin("fault hold zed 0")
    assert await hear(client, 3) == ["B 1 1 C", "B 2 1 C", "C 1 60 S"]
    for line in ("halt new", "price-test new on", "bands new 9 12", "phase post", "kill zed"):
        assert await admin(line) == "done\n"
    book = await venue.get("/api/symbols/NEW")
    assert [book[key] for key in ("state", "price_test", "phase")] == ["halted", True, "post"]
    assert (book["bands"]["upper"], (await venue.get("/api/logins/ZED"))["killed"]) == (
        "12.00",
        True,
    )
    for line in ("numbers FIXA --next-out 7", "fault skip FIXA 2", "disconnect zed"):
        await admin(line)
    assert (await venue.get("/api/logins/FIXA"))["next_out"] == 9
    assert "the operator dropped" in await admin("disconnects")
    assert "has no Halt Cross" in await admin("reopen new", 1)
    assert "has no luld_tier" in await admin("prior-close new 2.50", 1)
    assert "Market Hours only" in await admin("circuit-breaker 1", 1)
    for line in ("index-close 5000", "circuit-breaker off"):
        assert await admin(line) == "done\n"
    for line in ("resume new", "revive zed", "remove-login zed", "remove-symbol new"):
        await admin(line)

    other = await venue.soup("OUCHA", "ouch")
    await ask(other, enter("T1"))
    assert "T1" in await admin("orders oucha")
    for line in ("fill oucha --shares 10", "cancel-order oucha", "reject-next oucha"):
        await admin(line)
    assert await hear(other, 2) == ["E T1 10 100000", "C T1 90 S"]
    assert "leaves 100" in " ".join((await admin("house sell 100 XYZ 10.40")).split())
    assert await admin("house-cancel") == "done\n"
    assert await admin("findings oucha") == "none\n"
    assert "Enter Order" in await admin("messages oucha")

    server = venue.server
    app = AdminApp(server.hub, server.metrics, server.roster, server.surveillance).app
    routes = {(route.method, route.resource.canonical) for route in app.router.routes()}
    unused = {path for method, path in routes - used if method != "HEAD" and "/api/" in path}
    assert unused == {"/api/play", "/api/play/steps"}  # they are for `contramid play`


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("halt NOPE", "404: the symbol 'NOPE' is not listed"),
        ("halt 'A#B'", "the symbol 'A#B' is not listed"),
        ("cancel", "or --all"),
        ("numbers FIXA", "give --next-in"),
        ("fault lose", "set listen.mold"),
        ("fault drop OUCHA", "OUCHA is not connected"),
        ("add-login A --protocol itch --password x --set colour=red", "unknown field `colour`"),
    ],
)
async def test_a_mistake_gets_one_line_that_names_it(admin, line, words):
    [output] = (await admin(line, 1)).splitlines()
    assert words in output


def test_a_members_text_cannot_steer_the_terminal():
    assert as_text([{"symbol": "\x1b[2J\n"}]) == "SYMBOL\n\\x1b[2J\\n"
