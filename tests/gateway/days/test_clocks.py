"""A machine whose clock steps, leaps, or is wrong from the start."""

import subprocess
from datetime import date, time

import pytest
from structlog.testing import capture_logs

from contramid.engine.terms import SECOND_NS
from contramid.gateway.errors import DataError
from contramid.gateway.sequencer.clock import ManualClock
from contramid.gateway.sequencer.schedule import instant_ns
from contramid.gateway.sequencer.trading_time import TradingTime
from tests.support.orders import ask, enter, hear, whole_stream
from tests.support.venue import MONDAY_AT_TEN, RunningVenue, login

HOUR_S, DAY_S, YEAR_S = 3_600, 86_400, 365 * 86_400


def step(venue, seconds):
    venue.clock.step(seconds)
    venue.server.poll()


def archive(venue):
    return sorted(path.name for path in (venue.folder / "data/archive").glob("*"))


def warnings(logs):
    return [line["event"] for line in logs if line["log_level"] in ("warning", "error")]


async def lives_one_second(venue, token):
    client = await venue.soup("OUCHA", "ouch")
    assert await ask(client, enter(token, time_in_force=1)) == [f"A {token}"]
    await venue.advance(0.999)
    assert len((await venue.get("/api/symbols/XYZ"))["bids"]) == 1
    await venue.advance(0.001)
    assert await hear(client) == [f"C {token} 100 T"]


@pytest.mark.parametrize("seconds", [0.5, HOUR_S, YEAR_S, 60 * YEAR_S])
async def test_after_a_step_back_orders_expire_on_time(venue, seconds):
    client = await venue.soup("OUCHB", "ouch")
    await ask(client, enter(1, stock="AAPL", time_in_force=2))
    with capture_logs() as logs:
        step(venue, -seconds)
    await lives_one_second(venue, 1)
    await venue.advance(1)
    assert await hear(client) == ["C 1 100 T"]
    assert warnings(logs)[:1] == ["the clock stepped back"] * (seconds > 1)
    assert await venue.metric("contramid_clock_steps_total") == (seconds > 1)
    assert await venue.metric("contramid_clock_lead_seconds") == seconds


async def test_after_a_step_back_throttles_and_heartbeats_go_on(new_venue):
    venue = await new_venue(logins=[login("OUCHA", "ouch42", max_messages_per_s=1)])
    client = await venue.soup("OUCHA", "ouch")
    assert [each[0] for each in await ask(client, enter(1), enter(2))] == ["A", "J"]
    step(venue, -HOUR_S)
    await venue.advance(1)
    assert await client.packet() == b"H"
    assert await ask(client, enter(3)) == ["A 3"]


async def test_an_idle_venue_gives_its_lead_up(venue):
    step(venue, -HOUR_S)
    await venue.advance(HOUR_S / 2)
    assert await venue.metric("contramid_clock_lead_seconds") == HOUR_S / 2 + 2
    await venue.advance(HOUR_S)
    assert await venue.metric("contramid_clock_lead_seconds") == 0


@pytest.mark.parametrize("seconds", [HOUR_S, DAY_S, YEAR_S, 9_000 * YEAR_S])
async def test_a_leap_that_does_not_last_changes_nothing(new_venue, seconds):
    venue = await new_venue(journal={"keep_days": 1})
    await venue.advance(DAY_S)
    client = await venue.soup("OUCHB", "ouch")
    await ask(client, enter(1, stock="AAPL", time_in_force=60))
    with capture_logs() as logs:
        venue.clock.step(seconds)
        assert await ask(client, enter(2, stock="AAPL")) == ["A 2"]  # before any poll
        await venue.advance(1)
        step(venue, -seconds)
    assert warnings(logs) == ["the clock leapt ahead", "the clock stepped back"]
    assert venue.venue.now_ns == MONDAY_AT_TEN + DAY_S * SECOND_NS
    assert len((await venue.get("/api/symbols/AAPL"))["bids"]) == 2
    assert (venue.venue.date, archive(venue)) == ("2026-03-03", ["2026-03-02"])
    assert await venue.metric("contramid_clock_lead_seconds") == 0
    await venue.restart()
    await lives_one_second(venue, 1)


@pytest.mark.parametrize(
    ("seconds", "doubt_s", "day"),
    [(DAY_S, 3, "2026-03-03"), (YEAR_S, 600, "2027-03-02"), (300 * YEAR_S, 600, "2026-03-02")],
)
async def test_a_leap_that_lasts_is_followed_unless_it_is_absurd(venue, seconds, doubt_s, day):
    step(venue, seconds)
    await venue.advance(doubt_s - 1)
    assert venue.venue.date == "2026-03-02"
    await venue.advance(1)
    await venue.advance(0)
    assert venue.venue.date == day
    await lives_one_second(venue, 1)


@pytest.mark.parametrize("restarts", [True, False])
async def test_days_that_a_wrong_clock_began_erase_nothing_and_can_be_left(new_venue, restarts):
    venue = await new_venue(journal={"keep_days": 4})
    for _ in range(2):
        await venue.advance(DAY_S)
    await venue.post("/api/logins/OUCHB/kill")
    with capture_logs() as logs:
        venue.clock.step(YEAR_S)
        await venue.restart()
        await venue.advance(DAY_S)
        venue.clock.step(-YEAR_S - DAY_S)
        await (venue.restart() if restarts else venue.advance(0))
    assert archive(venue) == ["2026-03-02", "2026-03-03", "2026-03-04", "2027-03-04"]
    assert any(event.startswith("the date has leapt") for event in warnings(logs))
    await lives_one_second(venue, 1)

    await venue.stop()
    [command] = [line["command"] for line in logs if "command" in line]
    subprocess.run(["sh", "-c", command], check=True)
    await venue.start()
    assert venue.venue.date == "2026-03-05"
    assert archive(venue) == ["2026-03-02", "2026-03-03", "2026-03-04"]
    assert len(list((venue.folder / "data").glob("wrong-clock-*/2027-*/journal"))) == 2
    assert await ask(await venue.soup("OUCHB", "ouch"), enter(1)) == ["J 1 a"]
    await lives_one_second(venue, 1)


async def test_a_date_that_is_traded_twice_keeps_both_sessions(venue):
    await venue.advance(DAY_S)
    await venue.stop()
    (venue.folder / "data/2026-03-03").rename(venue.folder / "aside")
    venue.clock.step(-DAY_S)
    await venue.start()
    assert venue.venue.date == "2026-03-02"
    await venue.advance(DAY_S)
    assert archive(venue) == ["2026-03-02", "2026-03-02.1"]


@pytest.mark.parametrize("seconds", [HOUR_S, 56 * YEAR_S, 100 * YEAR_S])
async def test_a_restart_on_a_clock_that_is_behind_keeps_the_timers(venue, seconds):
    venue.clock.step(-seconds)
    with capture_logs() as logs:
        await venue.restart()
    assert "the clock is behind the journal" in warnings(logs)
    await lives_one_second(venue, 1)


@pytest.mark.parametrize("year", [-5_000, 1970, 2263, 12_000])
async def test_no_day_is_begun_in_an_absurd_year(tmp_path, year):
    venue = RunningVenue(tmp_path, round((year - 1969.5) * 365.2425) * DAY_S * SECOND_NS)
    with pytest.raises(DataError, match=f"the year is {year}; set it"):
        await venue.start()
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["lock"]


async def test_a_restart_in_an_absurd_year_leaves_the_day_open(venue):
    await ask(await venue.soup("OUCHA", "ouch"), enter(1))
    venue.clock.step(500 * YEAR_S)
    with pytest.raises(DataError, match="the year is 2525"):
        await venue.restart()
    venue.clock.step(-500 * YEAR_S)
    await venue.start()
    assert len((await venue.get("/api/symbols/XYZ"))["bids"]) == 1


@pytest.mark.parametrize(("day", "hours"), [(date(2026, 3, 8), 23), (date(2026, 11, 1), 25)])
async def test_a_daylight_saving_day_is_traded_to_its_last_second(new_venue, day, hours):
    venue = await new_venue(start_ns=instant_ns(day, time()))
    with capture_logs() as logs:
        await venue.advance(2 * HOUR_S - 0.5)
        await lives_one_second(venue, 1)  # across the change
        await venue.advance((hours - 2) * HOUR_S - 2.5)
        await lives_one_second(venue, 2)
        last = (await whole_stream(venue, "OUCHA"))[-1]
        assert int.from_bytes(last[1:9]) == (hours * HOUR_S - 1) * SECOND_NS
        await venue.advance(1)
    assert archive(venue) == [day.isoformat()]
    assert not any("clock" in event for event in warnings(logs))


def test_a_pause_between_two_readings_is_not_a_step():
    class Paused(ManualClock):
        pause_s = 0

        def now_ns(self):
            self.advance(self.pause_s)
            self.pause_s = 0
            return super().now_ns()

    clock = Paused(MONDAY_AT_TEN)
    trading = TradingTime(clock)
    clock.pause_s = 5
    trading.poll(MONDAY_AT_TEN, has_timer=True)
    assert (trading.steps, trading.lead_ns) == (0, 0)
