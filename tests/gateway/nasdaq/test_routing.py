import pytest

from contramid.protocols.ouch import layouts50
from tests.support.wire_desk import expect

routing = pytest.mark.parametrize("protocol", ["ouch50", "rash", "rash10", "fix42", "fix44"])


@routing
@pytest.mark.parametrize("rulebook", ["psx", "nasdaq"])
async def test_a_routed_fill_is_reported_but_never_printed(new_floor, protocol, rulebook):
    f = await new_floor(protocol, rulebook=rulebook)
    await f.b.enter(1, "S", 100, "11.01")
    await f.a.enter(1, "B", 200, "11.01", route="SCAN")
    news = ["A 1", "E 1 100 11.0000 X", "E 1 100 11.0100 R"]
    assert await f.a.news() == await f.drop.news() == news
    expect(await f.feed("ECP"), "E match=2")
    expect(await f.tape(), "T match=2 price=110100")
    assert (f.venue.venue.tally.trades, f.venue.venue.tally.shares) == (1, 100)

    for match in (1, 2):
        await f.venue.post(f"/api/trades/{match}/break", {})
    assert (len(await f.a.messages()), len(await f.b.messages())) == (2, 3)
    expect(await f.feed("B"), "B match=2")
    await f.venue.restart(snapshot=rulebook == "psx")
    assert (await f.venue.get("/api/symbols/XYZ"))["nbbo"]["ask"] is None


@routing
@pytest.mark.parametrize("rulebook", ["psx", "nasdaq"])
async def test_which_orders_and_routes_are_taken(new_floor, protocol, rulebook):
    f = await new_floor(protocol, rulebook=rulebook)
    await f.a.enter(1, "B", 100, "10.20", route="AWAY")
    await f.a.enter(2, "B", 100, kind="cmo+po", route="STGY")
    await f.a.enter(3, "B", 100, "11.00", route="INET")
    await f.a.cancel(3)
    await f.a.enter(4, "B", 100, kind="cmo", route="PSTG")
    await f.venue.quote("10.40", "10.40")
    cmo = ["J 4"] if rulebook == "psx" else ["A 4", "E 4 100 10.4000 X"]
    assert await f.a.news() == ["J 1", "J 2", "A 3", "C 3 U", *cmo]


@pytest.mark.parametrize(("protocol", "echo"), [("fix42", "SKIP"), ("fix44", None)])
async def test_a_fix_replace_keeps_its_route(new_floor, protocol, echo):
    f = await new_floor(protocol)
    await f.a.enter(1, "B", 100, "10.20", route="SKIP")
    await f.a.say("35=G|11=2|41=1|38=100|44=11.00")
    *_, fill = await f.a.messages()
    assert (fill[11], fill[9882], fill.get(76)) == ("2", "X", echo)


async def test_an_ouch_5_replace_keeps_its_route(new_floor):
    f = await new_floor("ouch50")
    await f.a.enter(1, "B", 100, "10.20", route="SKIP")
    fields = {"previous_user_ref": 1, "user_ref": 2, "shares": 100, "price": 11_0000}
    await f.a.say(layouts50.REPLACE.encode(fields | {"time_in_force": "5"}))
    expect(await f.a.messages(), "A route=SKIP", "U", "E liquidity=X")
