"""Bringing a day back from its snapshot and its journal."""

import os
from itertools import islice
from pathlib import Path

import structlog

from ..errors import DataError
from ..files import sync_path, write_at
from ..streams import Output, Streams
from ..venue import state
from ..venue.records import OpenDay
from ..venue.trail import Watcher, unwatched
from ..venue.venue import Venue
from .folder import DayFolder
from .journal import Entry, JournalReader, Position
from .snapshots import is_outdated, read_snapshot

CHUNK_BYTES = 1 << 20

log = structlog.get_logger()


def recover(day: DayFolder, watch: Watcher = unwatched) -> tuple[Venue, Position]:
    """The venue as of the journal's last whole record, and where the next record goes."""
    if not day.journal.is_file():
        raise DataError(f"{day.journal} is missing; restore it from a copy")
    day.remove_drafts()
    day.streams.mkdir(0o700, exist_ok=True)
    with JournalReader(day.journal) as reader:
        venue = None
        if day.snapshot.exists():
            venue, position = restore(day)
            reader.skip_to(position)
        _secure(day.journal, reader.position.offset)
        for entry in reader.entries():
            venue = venue or begin(day.journal, entry, Streams(day.streams))
            replay(day.journal, venue, entry)
            watch(venue.date, reader.position.records, entry.time_ns, venue.trail.events)
        tail = reader.tail()
    if venue is None:
        raise DataError(f"{day.journal} is damaged at offset {reader.position.offset}")
    if day.journal.stat().st_size > reader.position.offset:
        _cut(day.journal, reader.position.offset, tail)
    return venue, reader.position


def restore(day: DayFolder) -> tuple[Venue, Position]:
    streams = Streams(day.streams)
    try:
        saved = read_snapshot(day.snapshot)
        position = Position(*saved["position"])
        if is_outdated(saved) and (venue := _rebuild(day, position)):
            return venue, position
        streams.restore(saved["streams"])
    except (DataError, FileNotFoundError) as error:
        fix = f"delete {day.snapshot} to have the day rebuilt from its journal"
        raise DataError(f"{error}; {fix}") from None
    return state.restore(saved["venue"], streams), position


def _rebuild(day: DayFolder, position: Position) -> Venue | None:
    """The venue at an outdated snapshot's position, by replay. None if that snapshot must do."""
    log.info("replaying the day, since an earlier release took its snapshot", day=day.path.name)
    venue = None
    try:
        with JournalReader(day.journal) as reader:
            for entry in islice(reader.entries(), position.records):
                venue = venue or begin(day.journal, entry, Streams(day.streams))
                replay(day.journal, venue, entry)
    except OSError:
        raise
    except Exception as error:
        log.warning("the day does not replay, so it starts from the snapshot", cause=str(error))
        return None
    return venue


def begin(path: Path, first: Entry, streams: Streams) -> Venue:
    if not isinstance(first.record, OpenDay):
        raise DataError(f"{path} does not open a day at offset {first.offset}")
    return Venue(first.record.date, first.record.start_ns, first.record.end_ns, streams)


def replay(path: Path, venue: Venue, entry: Entry) -> None:
    reapply(path, venue, entry).release()


def reapply(path: Path, venue: Venue, entry: Entry) -> Output:
    """Apply a record again. Its output must be what members were told the first time."""
    venue.apply(entry.time_ns, entry.record)
    output = venue.streams.seal()
    if output.digest != entry.digest:
        raise DataError(
            f"replaying {path} diverges at offset {entry.offset}: this release would tell members "
            "something other than they were told, which is a fault in it. To go on, start the "
            "release that wrote the journal, stop it with SIGTERM, and then start this one"
        )
    return output


def _secure(path: Path, offset: int) -> None:
    """Make durable what a killed process left, before anyone is told of it.

    It is written again first. After a failed fsync Linux keeps the pages but marks them clean, so
    they read well, and yet no later fsync would put them on the disk.
    """
    with path.open("rb") as file:
        file.seek(offset)
        while chunk := file.read(CHUNK_BYTES):
            write_at(path, offset, chunk)
            offset += len(chunk)
    sync_path(path)


def _cut(path: Path, offset: int, tail: bytes) -> None:
    """Take off the padding and the torn tail, whichever there are."""
    if tail:
        _keep_tail(path, offset, tail)
    os.truncate(path, offset)
    sync_path(path)


def _keep_tail(path: Path, offset: int, tail: bytes) -> None:
    kept = path.with_name(f"torn-{offset}")
    write_at(kept, 0, tail)
    log.warning(
        "cut a torn tail from the journal",
        path=str(path),
        offset=offset,
        bytes=len(tail),
        kept=str(kept),
    )
