"""A restart brings everything back, and a folder that cannot be trusted stops the start."""

import asyncio
import os
import re
import shutil

import pytest
from structlog.testing import capture_logs

from contramid.gateway.errors import ConfigError, DataError
from contramid.gateway.store import journal
from contramid.gateway.venue.records import Inbound
from tests.support.orders import ask, cancel, enter, hear, replace, whole_stream
from tests.support.venue import PASSWORD, TOKEN, login

either_way = pytest.mark.parametrize("snapshot", [True, False], ids=["snapshot", "replay"])


def day_folder(venue):
    return venue.folder / "data" / "2026-03-02"


def flip(path, offset):
    data = bytearray(path.read_bytes())
    data[offset] ^= 0x40
    path.write_bytes(data)


def frame_offsets(path):
    with journal.JournalReader(path) as reader:
        return [entry.offset for entry in reader.entries()]


async def trade_a_little(venue):
    await venue.quote("10.00", "11.00")
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, enter(1, price="11.00", display="C"), enter(2), enter(3))
    await ask(client, replace(2, 4, 300))
    await ask(client, enter(5, "S", 50, "10.50"), answers=3)
    await ask(client, cancel(3, 40))


async def stopped_without_snapshot(venue):
    await trade_a_little(venue)
    await venue.stop()
    (day_folder(venue) / "snapshot").unlink()
    return day_folder(venue) / "journal"


@either_way
async def test_books_and_streams_come_back_byte_for_byte(venue, snapshot):
    async def everything():
        readers = [("OUCHA", "ouch"), ("FEED", "feed"), ("TAPE", "tape")]
        streams = [await whole_stream(venue, *reader) for reader in readers]
        return streams, await venue.get("/api/symbols/XYZ"), await venue.get("/api/symbols/AAPL")

    await trade_a_little(venue)
    await venue.post("/api/symbols/AAPL/halt")
    before = await everything()
    venue.clock.advance(60)
    await venue.restart(snapshot)

    assert await everything() == before
    assert before[2]["state"] == "halted"


@either_way
async def test_priority_survives_and_resent_orders_are_not_taken_twice(venue, snapshot):
    await trade_a_little(venue)
    await venue.restart(snapshot)

    client = await venue.soup("OUCHA", "ouch")
    client.send(enter(1), enter(2), enter(5), replace(3, 4))
    seller = await venue.soup("OUCHB", "ouch")
    client.send(enter(6, price="9.00"))
    assert await hear(client) == ["A 6"]
    seller.send(enter(1, "S", 50), enter(2, "S", 100))
    assert await hear(client, 3) == ["E 1 50 105000", "E 3 40 100000", "E 4 60 100000"]


@either_way
async def test_waiting_pegs_and_timers_keep_their_deadlines(venue, snapshot):
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, enter(1, display="C"), enter(2, time_in_force=5))
    await venue.advance(0.6)
    await venue.restart(snapshot)

    client = await venue.soup("OUCHA", "ouch")
    await venue.advance(0.3)
    assert [order["token"] for order in (await venue.get("/api/symbols/XYZ"))["waiting"]] == ["1"]
    await venue.advance(0.1)
    assert await hear(client) == ["C 1 100 Z"]
    await venue.advance(4)
    assert await hear(client) == ["C 2 100 T"]


async def test_a_background_snapshot_spares_the_replay_of_what_it_covers(new_venue, tmp_path):
    venue = await new_venue(journal={"snapshot_commands": 100})
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, *(enter(n) for n in range(3_000)))
    async with asyncio.timeout(20):
        while not (day_folder(venue) / "snapshot").exists():
            await asyncio.sleep(0.01)
    await ask(client, enter("last"))
    before = await whole_stream(venue, "OUCHA")
    shutil.copytree(
        venue.folder / "data", tmp_path / "crashed", ignore=shutil.ignore_patterns("*.draft")
    )
    await venue.stop()
    shutil.rmtree(venue.folder / "data")
    (tmp_path / "crashed").rename(venue.folder / "data")

    await venue.start()
    assert await whole_stream(venue, "OUCHA") == before


async def test_a_torn_tail_is_cut_wherever_it_tore(venue):
    path = await stopped_without_snapshot(venue)
    whole, last = path.read_bytes(), frame_offsets(path)[-1]

    tails = [whole[last:end] for end in range(last + 1, len(whole), 7)] + [bytes(4_096)]
    for tail in tails:
        path.write_bytes(whole[:last] + tail)
        await venue.start()
        bids = (await venue.get("/api/symbols/XYZ"))["bids"]
        await venue.stop()
        (day_folder(venue) / "snapshot").unlink()

        assert [(bid["token"], bid["shares"]) for bid in bids] == [
            ("1", 50),
            ("3", 100),
            ("4", 300),
        ]
        assert path.read_bytes() == whole[:last]
        assert (day_folder(venue) / f"torn-{last}").read_bytes().startswith(tail)


@either_way
async def test_damage_before_the_tail_stops_the_start(venue, snapshot):
    await trade_a_little(venue)
    await venue.stop()
    if not snapshot:
        (day_folder(venue) / "snapshot").unlink()
    path = day_folder(venue) / "journal"
    start, end = frame_offsets(path)[2:4]

    for offset in [*range(start, start + 13), end - 1]:
        flip(path, offset)
        damaged = path.read_bytes()
        with pytest.raises(DataError, match=re.escape(f"{path} is damaged at offset {start}")):
            await venue.start()
        assert path.read_bytes() == damaged
        flip(path, offset)


async def test_a_journal_shorter_than_its_snapshot_stops_the_start(venue):
    await trade_a_little(venue)
    await venue.stop()
    path = day_folder(venue) / "journal"
    last = frame_offsets(path)[-1]
    os.truncate(path, last)

    with pytest.raises(DataError, match=f"cut short at offset {last}"):
        await venue.start()


@pytest.mark.parametrize("name", ["snapshot", "streams/login-OUCHA", "streams/feed"])
async def test_a_damaged_snapshot_or_stream_is_named_and_can_be_rebuilt(venue, name):
    await trade_a_little(venue)
    before = await whole_stream(venue, "OUCHA"), await whole_stream(venue, "FEED", "feed")
    await venue.stop()
    flip(day_folder(venue) / name, 100)

    with pytest.raises(DataError, match=rf"{name} is damaged .*offset \d+.*delete .*snapshot"):
        await venue.start()
    (day_folder(venue) / "snapshot").unlink()
    await venue.start()
    assert (await whole_stream(venue, "OUCHA"), await whole_stream(venue, "FEED", "feed")) == before


@pytest.mark.parametrize("name", ["journal", "snapshot", "streams/feed"])
async def test_a_later_format_is_refused(venue, name):
    await venue.stop()
    path = day_folder(venue) / name
    path.write_bytes(re.sub(rb" \d\n", b" 9\n", path.read_bytes(), count=1))

    with pytest.raises(DataError, match="has format 9 and this release reads format"):
        await venue.start()


async def test_a_replay_that_would_tell_members_something_else_is_not_served(venue):
    path = await stopped_without_snapshot(venue)
    with journal.JournalReader(path) as reader:
        *_, last = reader.entries()
    told = (day_folder(venue) / "streams" / "login-OUCHA").read_bytes()
    # As if a later release read the same record differently.
    other = journal.encode_entry((last.time_ns, last.digest, Inbound("OUCHA", [cancel(3, 30)])))
    path.write_bytes(path.read_bytes()[: last.offset] + journal.frame(other))

    with pytest.raises(DataError, match=f"diverges at offset {last.offset}"):
        await venue.start()
    assert (day_folder(venue) / "streams" / "login-OUCHA").read_bytes() == told


async def test_a_second_venue_on_the_folder_is_refused(venue):
    twin = type(venue)(venue.folder)
    with pytest.raises(DataError, match="another venue is running"):
        await twin.start()
    assert await venue.get("/readyz") == "ready\n"


async def test_a_restart_takes_new_settings_without_rewriting_the_past(venue):
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, enter(1, shares=500), enter(2, stock="NEW"))
    before = await whole_stream(venue, "OUCHA")

    logins = [login("OUCHA", "ouch42", max_order_shares=100), login("LATE", "ouch42")]
    await venue.restart(logins=logins, market={"symbols": ["NEW", "XYZ"]})
    await venue.restart(snapshot=False)

    assert await whole_stream(venue, "OUCHA") == before
    client = await venue.soup("OUCHA", "ouch")
    assert await ask(client, enter(3, shares=500), enter(4, stock="NEW")) == ["J 3 m", "A 4"]
    assert await hear(await venue.soup("LATE", "ouch", sequence=1)) == ["S S"]


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"logins": [login("OUCHA", "rash")]}, "login OUCHA: protocol"),
        ({"market": {"symbols": [{"symbol": "XYZ", "round_lot": 10}]}}, "round lot of XYZ"),
    ],
)
async def test_a_change_that_would_alter_the_day_waits_for_tomorrow(venue, changes, key):
    with pytest.raises(ConfigError, match=f"{key} cannot change"):
        await venue.restart(**changes)
    venue.clock.advance(86_400)
    await venue.start(**changes)
    assert venue.venue.date == "2026-03-03"


async def test_no_secret_is_stored_or_logged(new_venue):
    with capture_logs() as lines:
        venue = await new_venue()
        await trade_a_little(venue)
        await (await venue.connect("ouch")).login(PASSWORD, "mistyped")
        await (await venue.connect("ouch")).login("OUCHA", "mistyped")
        await venue.stop()

    files = [path.read_bytes() for path in venue.folder.rglob("*") if path.is_file()]
    log = repr(lines).encode()
    assert b"not_authorized" in log
    for secret in (PASSWORD, TOKEN, "mistyped"):
        assert secret.encode() not in b"".join([*files, log]).lower()
