import gzip
import shutil

import pytest
from click.testing import CliRunner
from itch.parser import MessageParser

from contramid.cli.main import main
from tests.support.orders import ask, enter, whole_stream

DAY = "2026-03-02"


def run(folder, out):
    return CliRunner().invoke(main, ["feed", str(folder), str(out)])


def export(folder, out):
    files = {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    result = run(folder, out)
    assert result.exit_code == 0, result.output
    assert {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()} == files
    return out.read_bytes()


def framed(messages):
    return b"".join(len(message).to_bytes(2, "big") + message for message in messages)


@pytest.fixture
async def busy(venue):
    """A day with a snapshot half-way, after which a trade from before it is broken."""
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, *map(enter, range(2_000)))
    await ask(client, enter("sell", "S"), answers=3)
    await venue.restart()
    await ask(await venue.soup("OUCHA", "ouch"), *map(enter, range(2_000, 2_100)))
    await venue.post("/api/trades/1/break", {})
    return venue


async def test_a_running_day_reads_in_itchfeed(busy, tmp_path):
    feed = await whole_stream(busy, "FEED", "feed")
    assert gzip.decompress(export(busy.folder / "data", tmp_path / "day.gz")) == framed(feed)
    with gzip.open(tmp_path / "day.gz") as file:
        parsed = list(MessageParser().parse_file(file))
    assert [message.message_type for message in parsed] == [message[:1] for message in feed]
    assert (parsed[9].stock, parsed[9].shares, parsed[9].price) == (b"XYZ     ", 100, 10_0000)
    assert (parsed[9].timestamp, parsed[-1].match_number) == (36_000 * 10**9, 1)


@pytest.mark.parametrize("harm", ["torn", "stale", "damaged", "no-snapshot", "no-streams"])
async def test_a_killed_day_is_read_from_what_can_be_trusted(busy, tmp_path, harm):
    expected = framed(await whole_stream(busy, "FEED", "feed"))
    day = shutil.copytree(busy.folder / "data" / DAY, tmp_path / DAY)
    stream = day / "streams" / "feed"
    if harm == "torn":
        (day / "journal").write_bytes((day / "journal").read_bytes() + b"\0\0\1")
    elif harm == "stale":
        stream.write_bytes(stream.read_bytes() + b"\0\x02SA" * 50_000)
    elif harm == "damaged":
        stream.write_bytes(stream.read_bytes().replace(b"XYZ", b"ZYX"))
    elif harm == "no-snapshot":
        (day / "snapshot").unlink()
    else:
        shutil.rmtree(day / "streams")
    assert export(day, tmp_path / "out") == expected


async def test_an_archived_day_runs_to_its_last_message(busy, tmp_path):
    reader = await busy.soup("FEED", "feed", sequence=1)
    await busy.advance(86_400)
    *packets, end = await reader.rest()
    assert (packets[-1][12:], end) == (b"C", b"Z")
    archived = busy.folder / "data" / "archive" / DAY
    assert export(archived, tmp_path / "out") == framed(packet[1:] for packet in packets)


async def test_a_failure_is_explained_and_leaves_the_old_file(venue, tmp_path):
    data, out = venue.folder / "data", tmp_path / "out" / "day"
    assert "cannot write" in run(data, out).output
    out.parent.mkdir()
    out.write_bytes(b"old")
    assert "not a data folder" in run(out.parent, out).output
    assert "day's own folder" in run(data, data / DAY / "journal").output
    day = shutil.copytree(data / DAY, tmp_path / DAY)
    (day / "journal").write_bytes(b"contramid journal 1\n")
    assert "damaged" in run(day, out).output
    assert [(path.name, path.read_bytes()) for path in out.parent.iterdir()] == [("day", b"old")]
