"""Snapshots, which spare a restart the whole day's replay.

header   "contramid snapshot 2\\n"
sum      CRC-32 of the payload (u32, big-endian)
payload  MessagePack: the journal position, the streams' ends, and the venue

The format is the latest edition that the writer knew, so no release takes up state that it does not
understand.
"""

import os
from pathlib import Path
from typing import Any

import msgspec
import structlog

from ...engine.editions import CURRENT, FIRST
from ..errors import DataError
from ..files import check_header, crc32, header, sync_path, write_at
from ..fork import Child
from ..venue import state
from ..venue.venue import Venue
from .folder import DayFolder
from .journal import Position

FORMAT = CURRENT
HEADER = header("snapshot", FORMAT)
_FORMATS = {header("snapshot", number): number for number in range(FIRST, FORMAT + 1)}

log = structlog.get_logger()


def read_snapshot(path: Path) -> dict[str, Any]:
    """The payload, and under "format" the file's format."""
    with path.open("rb") as file:
        number = _FORMATS.get(file.readline(len(HEADER)), FORMAT)
        file.seek(0)
        check_header(path, file, "snapshot", number)
        crc, payload = int.from_bytes(file.read(4), "big"), file.read()
    if not payload or crc32(payload) != crc:
        raise DataError(f"{path} is damaged at or after offset {len(HEADER)}")
    saved: dict[str, Any] = msgspec.msgpack.decode(payload)
    return saved | {"format": number}


def is_outdated(saved: dict[str, Any]) -> bool:
    """An earlier release left out whatever only later rules need, which a replay would gather."""
    return bool(saved["format"] < FORMAT)


def write_snapshot(day: DayFolder, venue: Venue, position: Position) -> None:
    venue.streams.spill()
    draft = day.snapshot_draft(os.getpid())
    _write_draft(draft, day, venue, position)
    _publish(draft, day)


class BackgroundSnapshot:
    """A snapshot written by a forked copy of the process, so that members wait only for the fork.

    Only the parent gives the file its name, so a child that outlives a crash changes nothing.
    """

    def __init__(self, day: DayFolder, venue: Venue, position: Position) -> None:
        self.position = position
        self.stream_sizes = {name: each.size for name, each in venue.streams.by_name.items()}
        self.is_published = False
        self._day = day
        venue.streams.spill()
        self._child = Child(
            lambda: _write_draft(day.snapshot_draft(os.getpid()), day, venue, position)
        )

    def finish(self) -> bool:
        """Publish the snapshot if the child has ended. False while it runs."""
        status = self._child.poll()
        if status is None:
            return False
        draft = self._day.snapshot_draft(self._child.pid)
        try:
            if status != 0:
                raise OSError(f"its process ended with status {status}")
            # No sync: after a power cut either snapshot, the old or this one, is good.
            draft.replace(self._day.snapshot)
            self.is_published = True
        except OSError as error:
            log.error("snapshot failed; the next restart will be slower", cause=str(error))
            draft.unlink(missing_ok=True)
        return True

    def abandon(self) -> None:
        self._child.kill()
        self._day.snapshot_draft(self._child.pid).unlink(missing_ok=True)


def _write_draft(draft: Path, day: DayFolder, venue: Venue, position: Position) -> None:
    saved = {"position": position, "streams": venue.streams.save(), "venue": state.save(venue)}
    payload = msgspec.msgpack.encode(saved)
    draft.unlink(missing_ok=True)
    write_at(draft, 0, HEADER + crc32(payload).to_bytes(4, "big"))
    write_at(draft, len(HEADER) + 4, payload)
    # All that the snapshot stands on must be on disk before it is.
    sync_path(day.journal)
    venue.streams.sync()
    sync_path(draft)


def _publish(draft: Path, day: DayFolder) -> None:
    draft.replace(day.snapshot)
    sync_path(day.path)
