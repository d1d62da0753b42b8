"""The operator's routes and the metrics."""

import pytest

from tests.support.orders import ask, enter, hear, whole_stream

GOOD = {"symbol": "XYZ", "venue": "N", "bid": "10.00", "bid_size": 100, "ask": "11.00"}


async def nbbo(venue):
    return (await venue.get("/api/symbols/XYZ"))["nbbo"]


@pytest.mark.parametrize("token", [None, "wrong", "test-toke", "tést"])
async def test_the_api_needs_the_token_and_health_does_not(venue, token):
    for method, path in [("GET", "/api/symbols/XYZ"), ("POST", "/api/phase"), ("GET", "/api/no")]:
        assert (await venue.request(method, path, token=token))[0] == 401
    for path in ("/healthz", "/readyz", "/metrics"):
        assert (await venue.request("GET", path, token=token))[0] == 200


async def test_quotes_make_the_nbbo_and_may_be_withdrawn_or_crossed(venue):
    await venue.post("/api/quotes", [GOOD, GOOD | {"venue": "P", "bid": 10.01, "ask": None}])
    assert await nbbo(venue) == {
        "bid": "10.01",
        "ask": "11.00",
        "midpoint": "10.505",
        "valid": True,
    }
    await venue.quote("11.50", "11.40", venue="P")
    assert await nbbo(venue) == {"bid": "11.50", "ask": "11.00", "midpoint": None, "valid": False}
    await venue.post("/api/quotes", [GOOD | {"ask": None}, {"symbol": "XYZ", "venue": "P"}])
    assert await nbbo(venue) == {"bid": "10.00", "ask": None, "midpoint": None, "valid": False}


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"symbol": "NOPE"}, "quote 1: the symbol 'NOPE' is not listed"),
        ({"bid": "ten"}, "quote 1: 'ten' is not a price"),
        ({"bid": "NaN"}, "is not a price"),
        ({"bid": "-1"}, "is not between 0 and"),
        ({"ask": "1e999999"}, "is not between 0 and"),
        ({"ask": "10.00001"}, "more than four decimals"),
        ({"ask_size": -1}, "$[1].ask_size"),
        ({"venue": "N\n"}, "$[1].venue"),
        ({"offer": "1"}, "unknown field `offer`"),
    ],
)
async def test_one_bad_quote_refuses_them_all_and_says_why(venue, bad, words):
    status, answer = await venue.request("POST", "/api/quotes", [GOOD, GOOD | bad])
    assert (status, words in answer["error"]) == (400, True), answer
    assert (await nbbo(venue))["bid"] is None


async def test_away_venues_and_bodies_have_limits(new_venue):
    venue = await new_venue(limits={"admin_body_bytes": 20_000})
    crowd = [GOOD | {"venue": f"V{n}"} for n in range(65)]
    assert (await venue.request("POST", "/api/quotes", crowd))[0] == 400
    assert (await venue.request("POST", "/api/quotes", b" " * 20_001))[0] == 413
    assert await venue.metric('contramid_admin_refusals_total{status="413"}') == 1


@pytest.mark.parametrize(
    ("path", "body", "status"),
    [
        ("/api/quotes", b"{not json", 400),
        ("/api/quotes", b'["\xff"]', 400),
        ("/api/phase", {"phase": "lunch"}, 400),
        ("/api/symbols/NOPE/halt", None, 404),
        ("/api/symbols/XYZ/bands", {"lower": "11", "upper": "10"}, 400),
        ("/api/trades/1/break", None, 404),
        ("/api/cancel", {"login": "NOBODY"}, 404),
        ("/api/logins/FEED/kill", None, 404),
        ("/api/logins/OUCHA/numbers", {"next_in": 5}, 409),
    ],
)
async def test_a_bad_request_gets_an_error_in_words_and_no_record(venue, path, body, status):
    records = venue.server.hub.sequencer.journal.records
    got, answer = await venue.request("POST", path, body)
    assert (got, list(answer)) == (status, ["error"])
    assert venue.server.hub.sequencer.journal.records == records


async def test_halts_and_phases(venue):
    client = await venue.soup("OUCHA", "ouch")
    await venue.quote("10.00", "11.00")
    await ask(client, enter(1, display="C"), enter(2))
    await venue.post("/api/symbols/XYZ/halt")
    assert await ask(client, enter(3), answers=2) == ["C 1 100 H", "J 3 H"]
    await venue.post("/api/symbols/XYZ/resume")
    await venue.post("/api/phase", {"phase": "closed"})
    assert await ask(client, enter(4), answers=3) == ["C 2 100 T", "S E", "J 4 C"]
    await venue.post("/api/phase", {"phase": "market"})
    assert await ask(client, enter(5), answers=2) == ["S S", "A 5"]


async def test_the_price_test_and_the_bands_move_orders(venue):
    client = await venue.soup("OUCHA", "ouch")
    await venue.quote("10.00", "11.00")
    await venue.post("/api/symbols/XYZ/price-test", {"active": True})
    await venue.post("/api/symbols/XYZ/bands", {"lower": "9.00", "upper": "9.50"})
    await ask(client, enter(1, "T", price="9.90", display="N"), enter(2, price="9.80"))

    view = await venue.get("/api/symbols/XYZ")
    assert (view["asks"][0]["price"], view["bids"][0]["price"]) == ("10.01", "9.50")
    assert (view["price_test"], view["bands"]) == (True, {"lower": "9.00", "upper": "9.50"})


@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_trade_can_be_broken_once_even_after_a_restart(venue, snapshot):
    await ask(await venue.soup("OUCHA", "ouch"), enter(1), enter(2, "S"), answers=4)
    await venue.restart(snapshot)

    client = await venue.soup("OUCHA", "ouch")
    await venue.post("/api/trades/1/break", {"reason": "erroneous"})
    assert await hear(client, 2) == ["B 1 1 E", "B 2 1 E"]
    assert (await whole_stream(venue, "FEED", "feed"))[-1][:1] == b"B"
    assert (await whole_stream(venue, "TAPE", "tape"))[-1][:1] == b"B"
    await venue.restart(snapshot)
    assert (await venue.request("POST", "/api/trades/1/break"))[0] == 409


async def test_a_mass_cancel_takes_what_matches(venue):
    first, second = await venue.soup("OUCHA", "ouch"), await venue.soup("OUCHB", "ouch")
    await ask(first, enter(1), enter(2, stock="AAPL"), enter(3, "S", price="12.00"))
    await ask(second, enter(1))
    await venue.post("/api/cancel", {"login": "OUCHA", "symbol": "XYZ", "side": "buy"})

    assert await hear(first) == ["C 1 100 S"]
    assert await venue.metric("contramid_open_orders") == 3


async def test_cmo_totals_need_the_token_and_name_no_symbol_or_member(venue):
    await venue.quote("10.00", "11.00")
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, enter(1, price="11.00", display="C"), enter(2, "S", 200, "10.40"))

    _, public = await venue.request("GET", "/metrics", token=None)
    private = await venue.get("/metrics")
    assert "cmo" not in public.lower()
    assert await venue.metric("contramid_cmo_steps_aside_total") == 1
    assert not any(name in private for name in ("XYZ", "OUCHA", "OAXX"))
