"""No request stops the venue: not an extreme value, and not one that midnight overtakes."""

import asyncio
import json

import pytest

from contramid.gateway.admin.routes.market import MAX_AWAY_VENUES, QUOTES_PER_TURN
from contramid.gateway.venue.records import Inbound
from tests.support.orders import ask, enter
from tests.support.venue import PASSWORD

TO_MIDNIGHT_S = 14 * 3_600 + 1
EXTREMES = [
    *(
        sign * (2**bits + step)
        for bits in (31, 32, 40, 63, 64)
        for step in (-1, 0)
        for sign in (1, -1)
    ),
    *(0, 1, 10**11, 10**400, 1e308, 5e-324, 0.5, True, None, [], {}, [["A"]]),
    *("", " ", "\0", "\ud800", "é", "XYZ\n", "A" * 5_000, "NaN", "1e999999999", "1e-999999999"),
    *("0.0001", "199999.99", "200000", "-0"),
]
QUOTE = {"symbol": "XYZ", "venue": "N", "bid": "10", "bid_size": 100, "ask": "11", "ask_size": 100}
LOGIN = {"name": "NEW", "protocol": "ouch42", "firm": "NEWF", "password": PASSWORD}
LIMITS = [
    "max_messages_per_s",
    "max_order_shares",
    "max_order_dollars",
    "max_price_distance_percent",
]
BODIES = [
    ("/api/quotes", QUOTE),
    ("/api/phase", {"phase": "market"}),
    ("/api/symbols", {"symbol": "NEW", "tick": "0.01", "round_lot": 100}),
    ("/api/symbols/XYZ/price-test", {"active": True}),
    ("/api/symbols/XYZ/bands", {"lower": "1", "upper": "100"}),
    ("/api/trades/1/break", {"reason": "supervisory"}),
    ("/api/cancel", {"login": "OUCHB", "firm": "OBXX", "symbol": "XYZ", "side": "buy"}),
    ("/api/logins", LOGIN | dict.fromkeys([*LIMITS, "symbols"]) | {"firms": [], "allow_from": []}),
    ("/api/logins/FIXA/numbers", {"next_in": 1, "next_out": 1}),
    ("/api/faults", {"fault": "hold", "login": "OUCHB", "seconds": 1}),
    ("/api/faults", {"fault": "skip", "login": "FIXA", "numbers": 1}),
    ("/api/faults", {"fault": "lose", "packets": 1}),
]
PATHS = [
    *(f"GET /api/symbols/{{}}{end}" for end in ("", "/depth", "/trades")),
    *(f"POST /api/logins/{{}}/{end}" for end in ("kill", "disconnect", "numbers")),
    *("GET /api/logins/{}", "DELETE /api/logins/{}", "DELETE /api/symbols/{}"),
    *("POST /api/symbols/{}/halt", "POST /api/trades/{}/break"),
    *("GET /api/symbols/XYZ/depth?levels={}", "GET /api/rejects?limit={}"),
]


async def assert_sound(venue):
    """It trades, and the journal that all this left can be replayed."""
    await venue.restart(snapshot=False)
    assert await ask(await venue.soup("OUCHC", "ouch"), enter(1, stock="AAPL")) == ["A 1"]


@pytest.mark.parametrize(("path", "good"), BODIES)
async def test_an_extreme_field_is_taken_or_refused(venue, path, good):
    member = await venue.soup("OUCHA", "ouch")
    await venue.quote("10", "11")
    await ask(member, enter(1), enter(2, "S", 50), answers=4)
    for field in good:
        for index, value in enumerate(EXTREMES):
            fresh = {
                key: f"N{len(field)}{field[-1]}{index}".upper()
                for key in ("name", "symbol")
                if good.get(key) == "NEW"
            }
            body = good | fresh | {field: value}
            data = json.dumps([body] if good is QUOTE else body).encode()
            status, answer = await venue.request("POST", path, data)
            assert status in (200, 400, 404, 409), (field, value, answer)
            assert len(str(answer)) < 2_000
            if status == 200 and path == "/api/logins" and field in LIMITS:
                assert await ask(await venue.soup(body["name"], "ouch"), enter(1, shares=999_999))
    await assert_sound(venue)


async def test_an_extreme_path_or_query_is_refused(venue):
    for route in PATHS:
        for text in ("0", "-1", "9" * 18, "9" * 5_000, "%00", "%ff", "%ed%a0%80", "%0a", "%d9%a1"):
            method, path = route.format(text).split()
            assert (await venue.request(method, path))[0] in (400, 404), (route, text)
    await assert_sound(venue)


async def test_a_firm_or_symbol_that_cannot_exist_is_not_journalled(venue):
    records = venue.server.hub.sequencer.journal.records
    for firm in ("", "oaxx", "A" * 100_000):
        assert (await venue.request("POST", "/api/cancel", {"firm": firm}))[0] == 400
    for symbols in ([""], ["A" * 100_000], ["A"] * 70_000):
        assert (await venue.request("POST", "/api/logins", LOGIN | {"symbols": symbols}))[0] == 400
    assert venue.server.hub.sequencer.journal.records == records


async def post_across_midnight(venue, quotes):
    posting = asyncio.create_task(venue.request("POST", "/api/quotes", quotes))
    while not venue.venue.tally.quotes:
        await asyncio.sleep(0)
    await venue.advance(TO_MIDNIGHT_S)
    return await posting


async def test_a_batch_that_spans_midnight_stops_at_a_symbol_that_is_gone(venue):
    await venue.post("/api/symbols", {"symbol": "GONE"})
    assert (await venue.request("DELETE", "/api/symbols/GONE"))[0] == 200
    quotes = [QUOTE | {"symbol": "GONE"}] * (10 * QUOTES_PER_TURN)
    status, answer = await post_across_midnight(venue, quotes)

    done = venue.venue.tally.quotes
    assert (status, answer["error"]) == (
        409,
        f"the day ended after {done} quotes, and the rest were not applied: "
        f"quote {done}: the symbol 'GONE' is not listed",
    )
    await assert_sound(venue)


async def test_a_batch_that_is_good_on_both_days_is_applied_whole(venue):
    count = 10 * QUOTES_PER_TURN
    assert await post_across_midnight(venue, [QUOTE] * count) == (200, {"quotes": count})
    assert (await venue.get("/api/symbols/XYZ"))["nbbo"]["bid"] == "10.00"


async def test_two_batches_at_once_cannot_pass_the_limit_on_away_venues(venue):
    def batch(letter):
        venues = [QUOTE | {"venue": f"{letter}{n}"} for n in range(MAX_AWAY_VENUES - 1)]
        return venue.request("POST", "/api/quotes", [QUOTE] * (20 * QUOTES_PER_TURN) + venues)

    assert sorted(status for status, _ in await asyncio.gather(batch("A"), batch("B"))) == [
        200,
        400,
    ]
    assert len((await venue.get("/api/symbols/XYZ"))["away"]) == MAX_AWAY_VENUES


async def test_a_large_book_that_is_gone_by_its_turn_is_not_found(venue):
    await venue.post("/api/symbols", {"symbol": "GONE"})
    await venue.request("DELETE", "/api/symbols/GONE")
    venue.server.hub.sequencer.submit(
        Inbound("OUCHA", [enter(n, stock="GONE") for n in range(1_100)])
    )
    looks = [asyncio.create_task(venue.request("GET", "/api/symbols/GONE")) for _ in range(4)]
    await asyncio.wait(looks, return_when=asyncio.FIRST_COMPLETED)
    await venue.advance(TO_MIDNIGHT_S)
    assert {status for status, _ in await asyncio.gather(*looks)} == {200, 404}


async def test_what_was_done_to_a_removed_symbol_or_login_ends_with_it(venue):
    await venue.post("/api/symbols", {"symbol": "GONE"})
    await venue.post("/api/logins", LOGIN | {"protocol": "fix42"})
    for path in ("symbols/GONE", "logins/NEW"):
        assert (await venue.request("DELETE", f"/api/{path}"))[0] == 200
    acts = [
        ("/api/symbols/GONE/halt", None),
        ("/api/symbols/GONE/price-test", {"active": True}),
        ("/api/logins/NEW/kill", None),
        ("/api/logins/NEW/numbers", {"next_in": 5}),
        ("/api/cancel", {"login": "NEW", "symbol": "GONE"}),
    ]
    assert [(await venue.request("POST", *act))[0] for act in acts] == [200] * 5
    await venue.advance(TO_MIDNIGHT_S)
    assert [(await venue.request("POST", *act))[0] for act in acts] == [404] * 5
    await assert_sound(venue)
