"""Schedules, and the roll from one trading day to the next."""

from datetime import UTC, date, datetime, time

import pytest

from contramid.engine.terms import SECOND_NS, Phase
from contramid.gateway.sequencer.schedule import date_of, day_bounds_ns, instant_ns, scheduled_phase
from tests.support.orders import ask, enter, gist, hear, whole_stream
from tests.support.venue import PASSWORD

DAY_S = 86_400


@pytest.mark.parametrize(
    ("utc", "phase"),
    [
        ("2026-03-06 12:59:59", Phase.CLOSED),
        ("2026-03-06 13:00:00", Phase.PRE),
        ("2026-03-06 14:29:59", Phase.PRE),
        ("2026-03-06 14:30:00", Phase.MARKET),
        ("2026-03-06 20:59:59", Phase.MARKET),
        ("2026-03-06 21:00:00", Phase.POST),
        ("2026-03-06 22:00:00", Phase.CLOSED),
        ("2026-03-07 16:00:00", Phase.CLOSED),  # Saturday
        ("2026-03-09 13:30:00", Phase.MARKET),  # daylight saving has begun
        ("2026-03-09 20:00:00", Phase.POST),
        ("2026-04-03 16:00:00", Phase.CLOSED),  # Good Friday
        ("2026-07-03 16:00:00", Phase.CLOSED),  # Independence Day, observed
        ("2026-10-12 16:00:00", Phase.MARKET),  # Columbus Day is not a market holiday
        ("2026-11-27 17:59:59", Phase.MARKET),  # the day after Thanksgiving closes at one
        ("2026-11-27 18:00:00", Phase.POST),
        ("2026-11-27 19:00:00", Phase.CLOSED),
    ],
)
def test_the_exchange_schedule_follows_eastern_time_and_the_calendar(utc, phase):
    now_ns = int(datetime.fromisoformat(utc).replace(tzinfo=UTC).timestamp()) * SECOND_NS
    assert scheduled_phase("exchange", date_of(now_ns), now_ns) is phase
    assert scheduled_phase("always-open", date_of(now_ns), now_ns) is Phase.MARKET


@pytest.mark.parametrize(("day", "hours"), [("2026-03-08", 23), ("2026-11-01", 25)])
def test_a_day_runs_from_midnight_to_midnight(day, hours):
    start_ns, end_ns = day_bounds_ns(date.fromisoformat(day))
    assert end_ns - start_ns == hours * 3_600 * SECOND_NS


async def test_a_whole_exchange_day(new_venue):
    venue = await new_venue(
        start_ns=instant_ns(date(2026, 3, 2), time(7)),
        market={"schedule": "exchange"},
        limits={"idle_timeout_s": DAY_S},
    )
    await venue.quote("10.00", "11.00")
    client = await venue.soup("OUCHA", "ouch")
    assert await ask(client, enter(1)) == ["J 1 C"]
    await venue.advance(3_600)
    assert await ask(client, enter(2), enter(3, display="C")) == ["A 2", "J 3 C"]
    await venue.advance(5_400)
    assert await ask(client, enter(4, display="C"), enter(5, time_in_force=99_998)) == [
        "A 4",
        "A 5",
    ]
    assert (await venue.request("POST", "/api/phase", {"phase": "post"}))[0] == 409
    await venue.advance(6.5 * 3_600)
    assert await hear(client, 2) == ["C 4 100 T", "C 5 100 T"]
    await venue.advance(3_600)
    assert await hear(client, 2) == ["C 2 100 T", "S E"]

    feed = await whole_stream(venue, "FEED", "feed")
    assert bytes(message[-1] for message in feed if message[:1] == b"S") == b"OSQME"


@pytest.mark.parametrize("durability", ["os", "fsync"])
async def test_the_day_rolls_over_by_itself(new_venue, durability):
    venue = await new_venue(journal={"durability": durability})
    client, feed = await venue.soup("OUCHA", "ouch"), await venue.soup("FEED", "feed")
    await ask(client, enter(1))
    await venue.post("/api/symbols/AAPL/halt")
    await venue.post("/api/logins/OUCHB/kill")
    await venue.advance(DAY_S)

    cancelled, ended, last = await client.rest()
    assert (gist(cancelled[1:]), gist(ended[1:]), last) == ("C 1 100 T", "S E", b"Z")
    assert [packet[-1:] for packet in (await feed.rest())[-4:]] == [b"M", b"E", b"C", b"Z"]
    assert await (await venue.connect("ouch")).login("OUCHA", PASSWORD, 1, "CM20260302") == b"JS"

    client = await venue.connect("ouch")
    assert (await client.login("OUCHA", PASSWORD, 1)).split() == [b"ACM20260303", b"1"]
    assert await ask(client, enter(1), enter(2, stock="AAPL"), answers=3) == ["S S", "A 1", "J 2 H"]
    assert [bid["ref"] for bid in (await venue.get("/api/symbols/XYZ"))["bids"]] == [1]
    assert await ask(await venue.soup("OUCHB", "ouch"), enter(1)) == ["J 1 a"]


async def test_a_start_on_a_later_day_ends_the_old_one_first(venue):
    await ask(await venue.soup("OUCHA", "ouch"), enter(1))
    venue.clock.advance(10 * DAY_S)
    await venue.restart(snapshot=False)

    assert (venue.venue.date, (await venue.get("/api/symbols/XYZ"))["bids"]) == ("2026-03-12", [])
    stream = venue.folder / "data/archive/2026-03-02/streams/login-OUCHA"
    assert gist(stream.read_bytes()[-10:]) == "S E"


async def test_a_clock_set_back_moves_neither_the_day_nor_its_timestamps(venue):
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, enter(1))
    await venue.advance(-DAY_S)
    await ask(client, enter(2))
    await venue.restart()

    times = {message[1:9] for message in await whole_stream(venue, "OUCHA")}
    assert (venue.venue.date, times) == ("2026-03-02", {(36_000 * SECOND_NS).to_bytes(8)})


@pytest.mark.parametrize(("keep_days", "kept"), [(None, [2, 3, 4, 5]), (2, [4, 5]), (0, [])])
async def test_old_days_are_kept_as_long_as_the_setting_says(new_venue, keep_days, kept):
    venue = await new_venue(journal={"keep_days": keep_days})
    for _ in range(4):
        await venue.advance(DAY_S)

    archived = sorted(path.name for path in (venue.folder / "data/archive").iterdir())
    assert archived == [f"2026-03-0{day}" for day in kept]
