"""Files that are cut short, changed or removed, under a running venue or between starts."""

import os
import random
import shutil

import pytest
from structlog.testing import capture_logs

from contramid.gateway.errors import DataError
from contramid.gateway.files import PAGE_BYTES, SummedFile
from contramid.gateway.store.folder import DataFolder
from tests.support.fix_client import FixClient
from tests.support.orders import ask, enter, whole_stream
from tests.support.venue import login
from tests.support.waiting import until
from tests.support.wire_mold import Receiver


def flip(path, offset=60):
    data = bytearray(path.read_bytes())
    data[offset] ^= 0x10
    path.write_bytes(data)


HARMS = {
    "flipped": flip,
    "cut": lambda path: os.truncate(path, 70),
    "emptied": lambda path: os.truncate(path, 0),
    "removed": os.unlink,
}
harms = pytest.mark.parametrize("harm", HARMS.values(), ids=HARMS)


@pytest.fixture
async def busy(new_venue):
    """All of its streams are in their files."""
    copy = login("COPY", "fix42", "OAXX", drop_copy=True)
    venue = await new_venue(logins=[copy], listen={"mold": 0})
    await ask(await venue.soup("OUCHA", "ouch"), *map(enter, range(20)))
    await ask(await venue.soup("OUCHB", "ouch"), enter(1, "S"), answers=2)
    venue.venue.streams.spill()
    return venue


def stream_file(venue, name):
    return venue.venue.streams.folder / name


async def mended(venue):
    await until(lambda: not venue.venue.streams.damaged)


def test_a_summed_file_gives_what_was_written_or_nothing(tmp_path):
    rng, file, path, written = random.Random(1), SummedFile(b"head\n"), tmp_path / "file", b""
    for size in (1, PAGE_BYTES - 1, PAGE_BYTES, 7, 3 * PAGE_BYTES):
        file.append(path, data := rng.randbytes(size))
        written += data
        assert file.read(path, 0, len(written)) == written
    shutil.copy(path, tmp_path / "copy")
    for _ in range(100):
        start, bad, last = sorted(rng.choices(range(len(written)), k=3))
        assert file.read(path, start, last + 1) == written[start : last + 1]
        flip(path, 5 + bad)
        with pytest.raises(DataError, match="is damaged between offset"):
            file.read(path, start, last + 1)
        flip(path, 5 + bad)
    os.truncate(path, PAGE_BYTES)
    file.mend(path, tmp_path / "copy")
    assert path.read_bytes() == b"head\n" + written


@harms
@pytest.mark.parametrize(
    ("name", "listener", "file"), [("OUCHA", "ouch", "login-OUCHA"), ("FEED", "feed", "feed")]
)
async def test_a_soup_replay_is_refused_until_the_stream_is_rebuilt(
    busy, harm, name, listener, file
):
    told, path = await whole_stream(busy, name, listener), stream_file(busy, file)
    whole = path.read_bytes()
    harm(path)
    with capture_logs() as logs:
        client = await busy.soup(name, listener, sequence=1)
        assert await client.rest() == [b"+its stored messages cannot be read; log in again soon"]
    assert [line["path"] for line in logs if line["log_level"] == "error"] == [str(path)]
    await mended(busy)
    assert (await whole_stream(busy, name, listener), path.read_bytes()) == (told, whole)
    assert await busy.metric("contramid_ready") == 1


@harms
async def test_a_login_in_the_middle_of_the_damage_is_rejected(busy, harm):
    harm(stream_file(busy, "login-OUCHA"))
    assert await (await busy.connect("ouch")).login("OUCHA", "secret", 5) == b"JS"


@harms
async def test_a_fix_resend_has_nothing_false(busy, harm):
    client = FixClient("COPY", now_ns=busy.clock.now_ns)
    busy.on_stop(client.close)
    await client.log_on(busy.address("fix"))
    told = [report[17] for report in await client.ask("35=2|7=1|16=21", 21)]
    await client.log_out()
    await client.log_on(busy.address("fix"))
    harm(stream_file(busy, "login-COPY"))
    client.send("35=2|7=1|16=21")
    assert [each for each in await client.rest() if each[35] != "5"] == []
    await mended(busy)
    await client.log_on(busy.address("fix"))
    assert [report[17] for report in await client.ask("35=2|7=1|16=21", 21)] == told


@harms
async def test_glimpse_and_mold_have_nothing_false(busy, harm):
    feed, receiver = await whole_stream(busy, "FEED", "feed"), Receiver()
    busy.on_stop(receiver.socket.close)
    with capture_logs() as logs:
        harm(stream_file(busy, "feed"))
        receiver.request(busy, 1, 5)
        await until(lambda: logs)
    assert receiver.packets() == []
    await mended(busy)
    receiver.request(busy, 1, 5)
    assert (await receiver.answer())[3] == feed[:5]

    harm(stream_file(busy, "feed"))
    assert [each[:1] for each in await (await busy.soup("FEED", "glimpse")).rest()] == [b"+"]
    await mended(busy)
    assert await (await busy.soup("FEED", "glimpse")).message() == feed[0]


@harms
async def test_a_break_waits_for_the_ledger_to_be_rebuilt(busy, harm):
    harm(stream_file(busy, "trades"))
    status, answer = await busy.request("POST", "/api/trades/1/break", {"reason": "erroneous"})
    assert (status, "streams/trades" in answer["error"]) == (503, True)
    await mended(busy)
    await busy.post("/api/trades/1/break", {"reason": "erroneous"})


@harms
async def test_a_feed_file_comes_from_the_journal(busy, harm, cli, tmp_path):
    await busy.restart()
    await cli("feed", busy.folder / "data", tmp_path / "before")
    harm(stream_file(busy, "feed"))
    await cli("feed", busy.folder / "data", tmp_path / "after")
    assert (tmp_path / "after").read_bytes() == (tmp_path / "before").read_bytes() != b""


async def test_a_stream_that_cannot_be_rebuilt_stays_refused(busy):
    flip(stream_file(busy, "login-OUCHA"))
    flip(journal := busy.folder / "data/2026-03-02/journal")
    with capture_logs() as logs:
        await (await busy.soup("OUCHA", "ouch", sequence=1)).rest()
        await until(lambda: "could not be rebuilt" in str(logs))
    assert await busy.metric("contramid_damaged_streams") == 1
    flip(journal)
    await busy.restart()
    assert len(await whole_stream(busy, "OUCHA")) == 22


@pytest.mark.parametrize("harm", ["cut", "emptied", "removed"])
async def test_a_venue_that_loses_its_journal_stops_taking_orders(busy, harm):
    HARMS[harm](busy.folder / "data/2026-03-02/journal")
    busy.clock.advance(1)
    busy.server.poll()
    status, words = await busy.request("GET", "/readyz")
    assert (status, "journal was removed or cut short" in str(words)) == (503, True)


@pytest.mark.parametrize("content", [b"", b"\0" * 99, b"contramid ale", b"contramid alerts 1\n[[{"])
async def test_a_damaged_alerts_file_is_a_warning(venue, content):
    await venue.stop()
    (venue.folder / "data/alerts").write_bytes(content)
    with capture_logs() as logs:
        await venue.start()
    [warning] = [line for line in logs if line["log_level"] == "warning"]
    assert "data/alerts" in str(warning)
    assert await venue.get("/api/alerts") == []


@pytest.mark.parametrize("name", ["roster", "2026-03-02/journal", "2026-03-02/snapshot"])
@pytest.mark.parametrize("harm", ["cut", "emptied", "flipped"])
async def test_a_start_names_a_damaged_file(busy, name, harm):
    await busy.post("/api/logins", login("NEW", "ouch42"))
    await busy.stop()
    HARMS[harm](busy.folder / "data" / name)
    with pytest.raises(DataError, match=name):
        await busy.start()


async def test_strays_and_drafts_are_no_days(venue):
    await venue.stop()
    for name in ("9999-99-99", "archive/0000-00-00", "next-day/streams", "archive/deleting/x"):
        (venue.folder / "data" / name).mkdir(parents=True)
    await venue.start(journal={"keep_days": 0})
    await venue.advance(86_400)
    assert venue.venue.date == "2026-03-03"
    assert [path.name for path in (venue.folder / "data/archive").iterdir()] == ["0000-00-00"]


async def test_deleting_the_lock_file_lets_no_second_venue_in(venue):
    (venue.folder / "data/lock").unlink()
    with pytest.raises(DataError, match="another venue is running"):
        DataFolder(venue.folder / "data")


async def test_all_that_the_venue_makes_is_private(busy):
    mask = os.umask(0)
    try:
        await busy.post("/api/logins", login("NEW", "ouch42"))
        await busy.advance(86_400)
        await busy.stop()
        shutil.rmtree(busy.folder / "data/2026-03-03/streams")
        await busy.restart(snapshot=False)
        DataFolder(busy.folder / "deep/down").close()
    finally:
        os.umask(mask)
    for path in busy.folder.rglob("*"):
        assert path.stat().st_mode & 0o777 == (0o700 if path.is_dir() else 0o600), path
