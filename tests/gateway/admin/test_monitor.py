"""The routes that only look."""

import os
import shutil
import subprocess

import msgspec
import pytest

from contramid.gateway.admin.views import state
from contramid.gateway.admin.views.depth import MAX_SLOTS
from contramid.gateway.venue.records import Inbound
from tests.support.orders import ask, enter


def level(price, shown=0, hidden=0, cmo=0, partial=False):
    return {"price": price, "shown": shown, "hidden": hidden, "cmo": cmo, "partial": partial}


async def test_depth_tells_shown_hidden_and_cmo_shares_apart(venue):
    await venue.quote("10.00", "11.00")
    orders = [
        enter(1, "B", 100, "11.00", display="C"),
        enter(2, "B", 200, "11.00", display="M"),
        enter(3, "B", 300, "10.00"),
        enter(4, "B", 400, "10.00", display="N"),
        enter(5, "B", 500, "9.00"),
    ]
    await ask(await venue.soup("OUCHA", "ouch"), *orders)
    depth = await venue.get("/api/symbols/XYZ/depth?levels=2")
    assert depth["bids"] == [level("10.50", hidden=200, cmo=100), level("10.00", 300, 400)]
    assert (depth["asks"], depth["nbbo"]["midpoint"]) == ([], "10.50")


async def test_a_large_book_is_cut_short_for_depth_and_built_elsewhere_whole(venue, monkeypatch):
    orders = [enter(token) for token in range(MAX_SLOTS + 1)]
    venue.server.hub.sequencer.submit(Inbound("OUCHA", orders))
    depth = await venue.get("/api/symbols/XYZ/depth")
    assert depth["bids"] == [level("10.00", 100 * MAX_SLOTS, partial=True)]

    market, build = venue.venue.market, state.symbol_view
    expected = msgspec.to_builtins(build(market.books["XYZ"], market.phase))
    monkeypatch.setattr(state, "symbol_view", lambda *a: build(*a) | {"process": os.getpid()})
    answer = await venue.get("/api/symbols/XYZ")
    assert answer.pop("process") != os.getpid()
    assert (len(answer["bids"]), answer) == (MAX_SLOTS + 1, expected)

    monkeypatch.setattr(state, "symbol_view", None)
    assert (await venue.request("GET", "/api/symbols/XYZ"))[0] == 503


async def test_trades_name_both_sides_and_show_a_break(venue):
    await venue.quote("10.00", "11.00")
    await ask(await venue.soup("OUCHA", "ouch"), enter(1, "B", 200, "11.00", display="C"))
    await ask(await venue.soup("OUCHB", "ouch"), enter(1, "S"), enter(2, "S"), answers=4)
    await venue.post("/api/trades/1/break")
    latest, first = await venue.get("/api/symbols/XYZ/trades")
    assert (latest["match"], latest["broken"]) == (2, False)
    assert first == {
        "time": "2026-03-02T15:00:00.000000Z",
        "match": 1,
        "shares": 100,
        "price": "10.50",
        "broken": True,
        "buyer": {"login": "OUCHA", "firm": "OAXX", "type": "cmo"},
        "seller": {"login": "OUCHB", "firm": "OBXX", "type": "limit"},
    }


async def test_a_login_has_its_own_rejects_and_disconnects_in_words(venue):
    await (await venue.connect("ouch")).login("OUCHA", "wrong")
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, enter(1, stock="NOPE"))
    await ask(await venue.soup("OUCHB", "ouch"), *(enter(n, shares=0) for n in range(300)))
    client.send(b"?")
    await client.rest()

    view = await venue.get("/api/logins/OUCHA")
    assert [(r["token"], r["words"]) for r in view["rejects"]] == [
        ("1", "the symbol is not listed")
    ]
    assert [each["reason"] for each in view["disconnects"]] == ["protocol_error", "not_authorized"]
    assert "password" in view["disconnects"][1]["words"]
    assert await venue.get("/api/disconnects") == view["disconnects"]
    assert [each["token"] for each in await venue.get("/api/rejects?limit=2")] == ["299", "298"]
    assert [each["login"] for each in await venue.get("/api/connections")] == ["OUCHB"]


@pytest.mark.parametrize("query", ["limit=0", "limit=201", "limit=x", "limit=²"])
async def test_a_bad_limit_is_refused(venue, query):
    answer = {"error": "limit must be a number from 1 to 200"}
    assert await venue.request("GET", f"/api/rejects?{query}") == (400, answer)


async def test_status_says_why_the_venue_stopped(venue):
    assert (await venue.get("/api/status"))["ready"]
    venue.server.hub.sequencer.fail(OSError("disk full"))
    status = await venue.get("/api/status")
    assert (status["ready"], status["cause"]) == (False, "OSError: disk full")


async def test_the_quote_age_counts_from_the_start_and_then_from_each_quote(venue):
    await venue.advance(7)
    assert await venue.metric("contramid_quote_age_seconds") == 7
    await venue.quote("10.00", "11.00")
    await venue.advance(2)
    assert await venue.metric("contramid_quote_age_seconds") == 2


@pytest.mark.skipif(shutil.which("promtool") is None, reason="promtool is not installed")
@pytest.mark.parametrize("token", [None, "test-token"])
async def test_promtool_finds_no_fault_in_the_metrics(venue, token):
    await ask(await venue.soup("OUCHA", "ouch"), enter(1))
    await venue.request("GET", "/api/no")
    _, text = await venue.request("GET", "/metrics", token=token)
    check = subprocess.run(
        ["promtool", "check", "metrics"], input=text.encode(), capture_output=True
    )
    assert (check.returncode, check.stderr) == (0, b"")
