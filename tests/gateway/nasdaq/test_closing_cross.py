import pytest
from itch.parser import MessageParser

from contramid.gateway.audit.story import Story
from contramid.protocols.ouch import layouts42, layouts50
from tests.support.orders import whole_stream
from tests.support.wire_book import FeedBook
from tests.support.wire_desk import expect


async def cross(f):
    """A buys 500 at 11.00: 100 from a LOC, 100 shown, and 300 of an imbalance-only order."""
    await f.a.enter(1, "B", 500, kind="close")
    await f.b.enter(1, "S", 100, "10.20", "close")
    await f.b.enter(2, "S", 100, "11.00")
    await f.b.enter(3, "S", 400, "10.00", "io")
    await f.close()


async def test_moc_loc_and_io_on_every_protocol(new_floor, protocol):
    f = await new_floor(protocol)
    await cross(f)
    fills = [f"E 1 {shares} 11.0000 C" for shares in (100, 100, 300)]
    assert await f.a.news() == await f.drop.news() == ["A 1", *fills]
    assert (await f.b.news())[3:] == [
        *["E 1 100 11.0000 C", "E 2 100 11.0000 C", "E 3 300 11.0000 L", "C 3 C"]
    ]


async def test_the_feed_and_the_tape_show_one_print(new_floor):
    f = await new_floor("ouch42")
    await cross(f)
    expect(await f.a.messages(), "A price=2147483647 cross_type=C", *["E"] * 3)
    expect(
        (await f.feed("IQCEPS"))[-4:],
        "I paired=500 imbalance=0 direction=N reference_price=110000 near_price=110000"
        " far_price=110000 cross_type=C price_variation=L",
        "C ref=3 shares=100 printable=N price=110000 match=2",
        "Q shares=500 price=110000 match=4 cross_type=C",
        "S event=M",
    )
    expect(await f.tape(), "T match=4 shares=500 price=110000 conditions=@6")
    assert (f.venue.venue.tally.trades, f.venue.venue.tally.shares) == (3, 500)

    messages = await whole_stream(f.venue, "FEED", "feed")
    assert FeedBook(messages).orders == {}
    imbalance, _, trade = map(MessageParser().get_message_type, messages[-4:-1])
    assert (imbalance.paired_shares, imbalance.near_price) == (500, 11_0000)
    assert (trade.shares, trade.cross_price, trade.match_number) == (500, 11_0000, 4)
    story = "\n".join(Story(f.venue.folder / "data/2026-03-02/journal", 1, "A", "1").lines())
    assert story.count("closing cross") == 3


@pytest.mark.parametrize("match", [2, 4])
async def test_a_cross_is_broken_whole_and_later_trades_by_themselves(new_floor, match):
    f = await new_floor("ouch42")
    await cross(f)
    await f.a.enter(2, "B", 100, "10.30")
    await f.b.enter(4, "S", 100, "10.30")
    await f.restart(snapshot=True)
    await f.venue.post(f"/api/trades/{match}/break", {})
    for again in (1, 4):
        assert (await f.venue.request("POST", f"/api/trades/{again}/break", {}))[0] == 409
    await f.venue.post("/api/trades/5/break", {})
    expect(await f.a.messages(), *(f"B match={n}" for n in (1, 2, 3, 5)))
    expect(await f.feed("B"), "B match=4", "B match=5")
    expect((await f.tape())[2:], "B match=4", "B match=5")


async def test_a_cmo_joins_and_a_cmo_post_only_does_not(new_floor, protocol):
    f = await new_floor(protocol)
    await f.a.enter(1, "B", 100, kind="cmo+po")
    await f.a.enter(2, "B", 300, kind="cmo")
    await f.b.enter(1, "S", 200, kind="close")
    await f.close()
    rest = [] if protocol == "ouch42" else ["C 2 T"]  # a fixed CMO for system hours lives on
    assert await f.a.news() == ["A 1", "A 2", "E 2 200 10.5000 C", "C 1 T", *rest]


@pytest.mark.parametrize("snapshot", [True, False])
async def test_the_timetable_counts_back_from_an_early_close(new_floor, snapshot):
    f = await new_floor("ouch42", at="12:49:59")
    await f.a.enter(1, "S", 300, kind="close")
    await f.venue.advance(1)
    expect(await f.feed("I"), "I imbalance=300 direction=S reference_price=105000 near_price=0")
    await f.venue.advance(300)
    await f.restart(snapshot)
    await f.b.enter(1, "B", 100, kind="close")
    await f.b.enter(2, "B", 100, "10.90", "close")
    await f.venue.advance(300)
    expect(await f.b.messages(), "J reason=R", "A price=105000", "E shares=100 price=105000")
    assert len(await f.feed("I")) == 30 + 300 + 1


async def test_a_cancel_after_the_cut_off_gets_its_protocols_answer(new_floor, protocol):
    f = await new_floor(protocol, at="12:50:00")
    await f.a.enter(1, "B", 300, "10.20", "close")
    await f.a.cancel(1)
    if protocol.startswith("ouch"):
        layouts, name = (
            (layouts42, {"token": "1"}) if "42" in protocol else (layouts50, {"user_ref": 1})
        )
        await f.a.say(layouts.CANCEL.encode(name | {"shares": 100}))
        expect(await f.a.messages(), "A", "P", "I")
    elif protocol.startswith("fix"):
        await f.a.say("35=G|11=G|41=1|38=100")
        accepted, *refusals = await f.a.messages()
        assert (accepted[9355], accepted[59]) == ("C", "0" if protocol == "fix42" else "7")
        assert [(m[35], m[434], m[102], m[39]) for m in refusals] == [
            ("9", "1", "0", "0"),
            ("9", "2", "2", "0"),
        ]
    else:
        assert await f.a.news() == ["A 1"]
    await f.venue.advance(600)
    assert await f.a.news() == ["C 1 C"]
    expect(await f.feed("Q"), "Q shares=0 price=0 match=0")


@pytest.mark.parametrize("protocol", ["fix42", "fix44"])
async def test_a_fix_replace_stays_on_close(new_floor, protocol):
    f = await new_floor(protocol)
    await f.a.enter(1, "B", 100, "10.20", "close")
    await f.a.say("35=G|11=2|41=1|38=200|44=10.30")
    (order,) = (await f.venue.get("/api/symbols/XYZ"))["on_close"]
    assert (order["type"], order["shares"], order["limit"]) == ("loc", 200, "10.30")
