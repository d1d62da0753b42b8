"""With `fsync` an open day's journal has zeros after its records, which mislead no reader."""

import errno
import os
import shutil

import pytest
from structlog.testing import capture_logs

from contramid.gateway.audit.replay import JournalReplay
from contramid.gateway.errors import DataError
from contramid.gateway.store import disk
from contramid.gateway.store.journal import PADDING_BYTES, JournalReader
from tests.support.orders import ask, enter


@pytest.fixture
async def venue(new_venue):
    venue = await new_venue(journal={"durability": "fsync"})
    venue.client = await venue.soup("OUCHA", "ouch")
    for token in (1, 2, 3):
        await ask(venue.client, enter(token))
    venue.journal = venue.folder / "data/2026-03-02/journal"
    return venue


def offsets(path):
    """Of each record, and of their end."""
    with JournalReader(path) as reader:
        return [*(entry.offset for entry in reader.entries()), reader.position.offset]


async def crash(venue):
    data, copy = venue.folder / "data", venue.folder / "crashed"
    shutil.copytree(data, copy)
    await venue.stop()
    shutil.rmtree(data)
    copy.rename(data)


def overwrite(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)


async def bids(venue):
    return [bid["token"] for bid in (await venue.get("/api/symbols/XYZ"))["bids"]]


async def test_records_go_into_the_padding_and_it_is_no_torn_tail(venue):
    assert offsets(venue.journal)[-1] < venue.journal.stat().st_size == PADDING_BYTES
    replay = JournalReplay(venue.journal)
    assert len(list(replay)) == venue.server.hub.sequencer.journal.records
    assert (replay.tail_bytes, replay.diverged_at) == (0, None)


async def test_more_is_written_when_it_is_used_up(venue):
    await ask(venue.client, *(enter(token) for token in range(4, 1_500)))
    for token in ("a", "b"):
        await ask(venue.client, enter(token))
    assert PADDING_BYTES < offsets(venue.journal)[-1] < 2 * PADDING_BYTES
    assert venue.journal.stat().st_size == 2 * PADDING_BYTES


@pytest.mark.parametrize("ending", ["stop", "midnight", "crash and midnight"])
async def test_a_closed_day_has_none(venue, ending):
    if ending == "stop":
        await venue.stop()
    elif ending == "midnight":
        await venue.advance(86_400)
    else:
        await crash(venue)
        venue.clock.advance(86_400)
        await venue.start()
    (path,) = venue.folder.glob("data/**/2026-03-02/journal")
    assert path.stat().st_size == offsets(path)[-1]


async def test_a_start_after_a_crash_has_nothing_to_say_of_it(venue):
    await crash(venue)
    with capture_logs() as lines:
        await venue.start()
    assert await bids(venue) == ["1", "2", "3"]
    assert [line for line in lines if line["log_level"] != "info"] == []
    assert not list(venue.journal.parent.glob("torn-*"))


@pytest.mark.parametrize("kept", [5, 12, 40])
async def test_a_record_that_tore_in_the_padding_is_cut_and_kept(venue, kept):
    await crash(venue)
    last, end = offsets(venue.journal)[-2:]
    torn = venue.journal.read_bytes()[last : last + kept]
    overwrite(venue.journal, last + kept, bytes(end - last - kept))
    await venue.start()
    assert await bids(venue) == ["1", "2"]
    assert (venue.journal.parent / f"torn-{last}").read_bytes() == torn.rstrip(b"\0")


async def test_zeros_before_a_record_are_damage(venue):
    await crash(venue)
    start, end = offsets(venue.journal)[-3:-1]
    overwrite(venue.journal, start, bytes(end - start))
    with pytest.raises(DataError, match=f"damaged at offset {start}"):
        await venue.start()


async def test_a_reader_is_not_upset_by_records_that_replace_the_zeros_it_has_read(venue):
    with JournalReader(venue.journal) as reader:
        entries = reader.entries()
        seen = [next(entries).offset]
        for token in (4, 5, 6):
            await ask(venue.client, enter(token))
        seen += [entry.offset for entry in entries]
        assert (seen, reader.tail()) == (offsets(venue.journal)[:-1], b"")


async def test_a_reader_outlives_the_padding(venue):
    with JournalReader(venue.journal) as reader:
        await venue.stop()
        seen = [entry.offset for entry in reader.entries()]
        assert (seen, reader.tail()) == (offsets(venue.journal)[:-1], b"")


async def test_orders_go_on_if_there_is_no_room_for_it(new_venue):
    class Tight(disk.Disk):
        def write(self, descriptor, offset, data):
            if not any(data):
                super().write(descriptor, offset, data[:100])
                raise OSError(errno.ENOSPC, "No space left on device")
            super().write(descriptor, offset, data)

    venue = await new_venue(disk=Tight(), journal={"durability": "fsync"})
    client = await venue.soup("OUCHA", "ouch")
    assert [await ask(client, enter(token)) for token in (1, 2)] == [["A 1"], ["A 2"]]


async def test_a_last_sync_does_not_hide_the_failure_of_the_one_before(monkeypatch):
    """The failure is still on its way to the event loop, and Linux will not tell of it again."""
    outcomes = iter([lambda: os.fsync(1 << 20), lambda: None])
    monkeypatch.setattr(disk, "_sync_data", lambda descriptor: next(outcomes)())
    real = disk.Disk()
    real.sync_later(0, lambda error: None)
    with pytest.raises(OSError, match="Bad file descriptor"):
        real.sync(0)
    real.close()
