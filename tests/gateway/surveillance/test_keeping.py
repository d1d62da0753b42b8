"""How alerts are coalesced, bounded, saved and shown."""

import shutil

import pytest

from contramid.gateway.errors import DataError
from contramid.gateway.store.disk import Disk
from contramid.gateway.surveillance.alert import Kind
from contramid.gateway.surveillance.alerts import MAX_ALERTS_PER_KIND, MAX_EVIDENCE, Alerts
from tests.support.venue import RunningVenue


def washes(count, symbol="XYZ"):
    return ("wash_trade", "OAXX", symbol, count)


async def crash(floor):
    """Go on from a copy of the data folder as it is now, which is what kill -9 leaves."""
    old = floor.venue
    floor.venue = RunningVenue(old.folder / "after", old.clock.now_ns())
    shutil.copytree(old.folder / "data", floor.venue.folder / "data")
    await floor.venue.start()
    old._stack.push_async_callback(floor.venue.stop)


async def test_repeats_add_to_one_alert_for_five_minutes(floor):
    for _ in range(200):
        floor.wash()
    floor.wash(stock="AAPL")
    await floor.venue.advance(301)
    floor.wash()
    assert await floor.found() == [washes(1), washes(1, "AAPL"), washes(200)]
    assert len((await floor.alerts())[-1]["evidence"]) == MAX_EVIDENCE
    assert [alert["id"] for alert in await floor.venue.get("/api/alerts?limit=2")] == [3, 2]


def test_a_flood_over_many_symbols_ends_in_one_alert_for_the_firm():
    alerts = Alerts(1_000, [])
    for number in [*range(2_000), 0]:
        alerts.report(Kind.WASH_TRADE, "ALFA", f"S{number}", 0)
    alerts.report(Kind.WASH_TRADE, "ALFA", "LATER", 1_001)
    later, many, *rest = alerts.newest_first()
    assert (later.symbol, many.symbol, many.count) == ("LATER", "*", 1_500)
    assert (len(rest), rest[-1].count) == (500, 2)


def test_a_flood_of_one_kind_pushes_out_only_its_own():
    alerts = Alerts(1, [])
    alerts.report(Kind.CMO_PROBING, "ALFA", "XYZ", 0)
    for number in range(3 * MAX_ALERTS_PER_KIND):
        alerts.report(Kind.WASH_TRADE, "ALFA", f"S{number % 1_500}", 10 * number)
    kept = alerts.newest_first()
    assert (len(kept), len(alerts.changed)) == (MAX_ALERTS_PER_KIND + 1,) * 2
    assert kept[-1].kind is Kind.CMO_PROBING


@pytest.mark.parametrize("snapshot", [True, False])
async def test_a_restart_keeps_alerts_and_raises_none_again(floor, snapshot):
    floor.wash()
    await floor.alerts()
    floor.wash()
    before = await floor.alerts()
    await floor.venue.restart(snapshot)
    assert await floor.alerts() == before
    assert await floor.venue.metric('contramid_alerts_total{kind="wash_trade"}') == 0
    floor.wash()
    assert await floor.found() == [washes(3)]


async def test_a_crash_loses_no_finding_and_doubles_none(floor):
    floor.wash()
    await floor.alerts()  # which is then saved
    floor.wash()
    floor.wash(stock="AAPL")  # which was not even looked at
    for _ in range(2):
        await crash(floor)
        assert await floor.found() == [washes(1, "AAPL"), washes(2)]


async def test_a_pattern_that_spans_a_crash_is_found(floor):
    for number in range(20):
        floor.cancel("A", floor.cmo("A"))
        if number == 10:
            await crash(floor)
    assert await floor.found() == [("cmo_probing", "OAXX", "XYZ", 1)]


async def test_alerts_outlive_the_day_and_a_torn_line(floor):
    floor.wash()
    await floor.venue.advance(86_400)
    await floor.venue.stop()
    with (floor.venue.folder / "data/alerts").open("ab") as file:
        file.write(b'{"through":[1,')
    await floor.venue.start()
    floor.wash()
    await floor.venue.restart(snapshot=False)
    assert await floor.found() == [washes(1), washes(1)]


async def test_a_later_format_is_refused_in_words(floor):
    await floor.venue.stop()
    (floor.venue.folder / "data/alerts").write_text("contramid alerts 2\n")
    with pytest.raises(DataError, match="has format 2"):
        await floor.venue.start()


async def test_a_failed_save_stops_no_trading_and_is_tried_again(floor):
    obstacle = floor.venue.folder / "data/alerts.draft"
    obstacle.mkdir()
    floor.wash()
    assert await floor.found() == [washes(1)]
    assert await floor.venue.metric("contramid_surveillance_errors_total") >= 1
    assert await floor.venue.metric("contramid_ready") == 1
    obstacle.rmdir()
    await floor.venue.restart()
    assert await floor.found() == [washes(1)]


async def test_nothing_is_seen_before_it_is_durable(new_floor):
    class SlowDisk(Disk):
        waiting = None

        def sync_later(self, descriptor, done):
            if self.waiting is None:
                super().sync_later(descriptor, done)
            else:
                self.waiting.append(done)

    disk = SlowDisk()
    floor = await new_floor(disk=disk, journal={"durability": "fsync"})
    disk.waiting = []
    floor.wash()
    assert await floor.found() == []
    while disk.waiting:
        disk.waiting.pop()(None)
    assert await floor.found() == [washes(1)]


async def test_counts_of_cmo_alerts_need_the_token(floor):
    floor.wash()
    for _ in range(20):
        floor.cancel("A", floor.cmo("A"))
    _, public = await floor.venue.request("GET", "/metrics", token=None)
    assert "cmo" not in public.lower()
    assert 'contramid_alerts_total{kind="wash_trade"} 1.0' in public
    assert await floor.venue.metric('contramid_alerts_total{kind="cmo_probing"}') == 1
