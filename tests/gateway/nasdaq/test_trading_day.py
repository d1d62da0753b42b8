"""The Opening and Halt Crosses, pauses, hours and midnight, through real sockets."""

from datetime import date, time

import pytest
from itch.parser import MessageParser

from contramid.gateway.config.load import parse_config
from contramid.gateway.errors import ConfigError
from contramid.gateway.sequencer.schedule import instant_ns
from contramid.protocols.itch.image import Image
from contramid.protocols.itch.layouts import MESSAGES as ITCH
from contramid.protocols.tape.layouts import MESSAGES as TAPE
from tests.support.orders import whole_stream
from tests.support.venue import document
from tests.support.wire_desk import expect

DAY_S = 86_400
TIERED = [{"symbol": "XYZ", "luld_tier": 1}]


async def feed(venue, letters):
    messages = map(ITCH.decode, await whole_stream(venue, "FEED", "feed"))
    return [each for each in messages if each["type"] in letters]


async def test_moo_loo_and_imbalance_only_on_every_protocol(new_floor, protocol):
    f = await new_floor(protocol, at="09:29:00", hours={"market_open": "09:31:01"})
    await f.a.enter(1, "B", 500, kind="open")
    await f.b.enter(1, "S", 100, "10.20", "open")
    await f.b.enter(2, "S", 500, "10.00", "opening io")
    await f.venue.advance(121)
    assert (
        await f.a.news() == await f.drop.news() == ["A 1", "E 1 100 11.0000 O", "E 1 400 11.0000 O"]
    )
    assert (await f.b.news())[2:] == ["E 1 100 11.0000 O", "E 2 400 11.0000 M", "C 2 C"]
    messages = await f.feed("SIQ")
    assert len([each for each in messages if each["type"] == "I"]) == 120 + 1
    expect(messages[-3:], "S event=Q", "I paired=500 cross_type=O", "Q shares=500 cross_type=O")
    expect(await f.tape(), "T shares=500 price=110000 conditions=@O")


async def test_the_halt_cross_on_every_protocol(new_floor, protocol):
    f = await new_floor(protocol)
    await f.venue.post("/api/symbols/XYZ/halt")
    await f.venue.post("/api/symbols/XYZ/reopen", {"seconds": 2})
    await f.a.enter(1, "B", 300, kind="halt")
    await f.a.enter(2, "B", 100, kind="cmo")
    await f.b.enter(1, "S", 100, "10.20")
    assert [each["type"] for each in (await f.venue.get("/api/symbols/XYZ"))["held"]] == [
        *["halt cross", "limit"]
    ]
    await f.venue.advance(2)
    assert await f.a.news() == ["A 1", "J 2", "E 1 100 10.5000 K", "C 1 C"]
    expect(
        (await f.feed("HIQA"))[-6:],
        *["H state=H", "H state=Q", *["I paired=100 imbalance=200 cross_type=H"] * 2],
        *["Q shares=100 price=105000 cross_type=H", "H state=T"],
    )
    expect(await f.tape(), "T shares=100 conditions=@5")


@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_pause_runs_by_itself_across_a_restart(new_floor, snapshot):
    f = await new_floor("ouch42", symbols=TIERED)
    await f.b.enter(1, "S", 100, "10.20")
    await f.a.enter(1, "B", 200, "10.90")
    await f.venue.advance(10)
    await f.restart(snapshot)
    assert (await f.venue.get("/api/symbols/XYZ"))["luld"]["limit_state"]
    await f.venue.advance(5)
    await f.b.enter(2, "S", 100, "10.80")
    await f.restart(snapshot)
    halt = (await f.venue.get("/api/symbols/XYZ"))["halt"]
    assert (halt["reason"], halt["quoting"], halt["orders_held"]) == ("luld", True, 1)
    await f.venue.advance(300)
    assert await f.b.news() == ["E 2 100 10.8000 K"]
    expect(
        await f.feed("RHJQ"),
        *["R luld_tier=1", "H state=T", "H state=P reason=LUDP", "H state=Q reason=LUDP"],
        *[
            "J reference=107100 lower=96900 upper=112455 extensions=0",
            "Q price=108000",
            "H state=T",
        ],
    )
    tape = map(TAPE.decode, await whole_stream(f.venue, "TAPE", "tape"))
    expect(
        [each for each in tape if each["type"] in "LH"],
        *["L lower=96900 upper=107100", "H state=P", "L lower=0 upper=0", "H state=Q"],
        *["H state=T", "L lower=102600 upper=113400"],
    )
    messages = await whole_stream(f.venue, "FEED", "feed")
    at = next(index for index, each in enumerate(messages) if each[:1] == b"J")
    assert MessageParser().get_message_type(messages[at]).upper_auction_collar_price == 11_2455
    assert (b"J" in glimpse(messages[: at + 1]), b"J" in glimpse(messages)) == (True, False)
    assert (await f.venue.request("POST", "/api/symbols/XYZ/bands", {"lower": "1"}))[0] == 409

    await f.venue.advance(DAY_S)
    luld = (await f.venue.get("/api/symbols/XYZ"))["luld"]
    assert (luld["prior_close"], luld["reference"]) == ("10.80", None)


def glimpse(messages):
    image = Image()
    for message in messages:
        image.apply(message)
    return [message[:1] for group in image.snapshot() for message in group]


async def test_a_circuit_breaker_is_on_the_feed_and_ends_with_the_day(new_venue):
    venue = await new_venue(market={"symbols": ["XYZ"]})
    await venue.post("/api/index-close", {"price": "5000.05"})
    await venue.post("/api/circuit-breaker", {"level": 3})
    await venue.restart()
    for path, body, words in [
        ("/api/circuit-breaker", {"level": 2}, "level 3 has tripped"),
        ("/api/symbols/XYZ/resume", None, "a circuit breaker has halted"),
    ]:
        status, answer = await venue.request("POST", path, body)
        assert (status, words in answer["error"]) == (409, True)
    expect(
        (await feed(venue, "VWH"))[1:],
        "V level_1=465005000000 level_2=435004000000 level_3=400004000000",
        *["W level=3", "H state=H reason=MWC3"],
    )
    assert {b"V", b"W"} <= set(glimpse(await whole_stream(venue, "FEED", "feed")))
    await venue.advance(DAY_S)
    expect(await feed(venue, "WH"), "H state=T")


@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_price_test_lasts_through_the_next_trading_day(new_venue, snapshot):
    friday = instant_ns(date(2026, 2, 27), time(10))
    venue = await new_venue(start_ns=friday, market={"symbols": ["XYZ"], "schedule": "exchange"})
    await venue.post("/api/symbols/XYZ/price-test", {"active": True})
    days = []
    for _ in range(5):
        days.append("".join(each["action"] for each in await feed(venue, "Y")))
        await venue.restart(snapshot)
        await venue.advance(DAY_S)
    assert days == ["01", "2", "2", "2", "0"]


async def test_a_price_test_can_be_triggered_again_on_its_second_day(new_venue):
    venue = await new_venue(market={"symbols": ["XYZ"]})
    for _ in range(2):
        await venue.post("/api/symbols/XYZ/price-test", {"active": True})
        today = await feed(venue, "Y")
        await venue.advance(DAY_S)
    expect(today + await feed(venue, "Y"), "Y action=2", "Y action=1", "Y action=2")


@pytest.mark.parametrize(
    ("day", "market_close", "system_close"),
    [(date(2026, 3, 2), 16, 20), (date(2026, 11, 27), 13, 17)],
)
async def test_nasdaqs_hours(new_venue, day, market_close, system_close):
    market = {"schedule": "exchange", "hours": {"system_open": "04:00", "system_close": "20:00"}}
    venue = await new_venue(start_ns=instant_ns(day, time(3)), market=market)
    for hour in (4, 9.5, market_close, system_close):
        seconds = (instant_ns(day, time()) - venue.clock.now_ns()) / 1e9 + hour * 3_600
        await venue.advance(seconds - 1)
        await venue.advance(1)
    hours = {each["event"]: each["timestamp"] / 3.6e12 for each in await feed(venue, "S")}
    assert hours == {"O": 3, "S": 4, "Q": 9.5, "M": market_close, "E": system_close}


async def test_other_hours_move_the_running_days_cut_offs(new_floor):
    f = await new_floor("ouch42", at="10:00:00")
    market = {"rulebook": "nasdaq", "schedule": "exchange", "hours": {"market_close": "10:04"}}
    await f.venue.restart(logins=[], market=market)
    assert f.venue.venue.market.closing.cross_ns == instant_ns(date(2026, 11, 27), time(10, 4))


@pytest.mark.parametrize(
    ("schedule", "hours", "words"),
    [
        ("manual", {"system_open": "04:00"}, "market.hours: remove it"),
        ("exchange", {"system_open": "4 am"}, "market.hours.system_open: write a time"),
        ("exchange", {"market_close": "18:00"}, "market_close <= system_close"),
    ],
)
def test_wrong_hours_are_refused(tmp_path, schedule, hours, words):
    with pytest.raises(ConfigError, match=words):
        parse_config(document(market={"schedule": schedule, "hours": hours}), tmp_path)
