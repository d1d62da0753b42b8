"""The data folder.

lock                      held by the running venue
2026-03-02/journal        the current day
2026-03-02/snapshot
2026-03-02/streams/
archive/2026-02-27/       earlier days, as they ended
"""

import fcntl
import os
import shutil
from datetime import date
from itertools import count
from pathlib import Path

from ..errors import DataError
from ..files import sync_path, write_at
from .journal import HEADER


class DayFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = path.name
        self.journal = path / "journal"
        self.snapshot = path / "snapshot"
        self.streams = path / "streams"

    @property
    def date(self) -> date:
        return date.fromisoformat(self.name)

    def snapshot_draft(self, process: int) -> Path:
        return self.path / f"snapshot.{process}.draft"

    def remove_drafts(self) -> None:
        for draft in self.path.glob("snapshot.*.draft"):
            draft.unlink()


def days_in(folder: Path) -> list[DayFolder]:
    return [DayFolder(path) for path in sorted(folder.glob("????-??-??")) if _is_date(path.name)]


def _is_date(name: str) -> bool:
    try:
        return date.fromisoformat(name).isoformat() == name
    except ValueError:
        return False


def _make_private(path: Path) -> None:
    """`mkdir(parents=True)` would give its mode to the last folder alone."""
    for folder in [*reversed(path.parents), path]:
        if not folder.is_dir():
            folder.mkdir(0o700, exist_ok=True)


def _lock_folder(descriptor: int) -> None:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if isinstance(error, BlockingIOError):  # any other says that folders have no locks here
            raise


class DataFolder:
    """Opening it takes the lock, which the system gives up if the process dies."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.archive = path / "archive"
        try:
            _make_private(path)
            # The folder too, since someone may take the file for a stale one and delete it.
            self._locks = [
                os.open(path / "lock", os.O_RDWR | os.O_CREAT, 0o600),
                os.open(path, os.O_RDONLY),
            ]
        except OSError as error:
            cause = f"{error.strerror} ({error.filename})"
            raise DataError(f"cannot use {path} as the data folder: {cause}") from None
        try:
            fcntl.flock(self._locks[0], fcntl.LOCK_EX | fcntl.LOCK_NB)
            _lock_folder(self._locks[1])
        except BlockingIOError:
            self.close()
            raise DataError(
                f"another venue is running on {path} and holds its lock; "
                "stop it, or give this one another --data-dir"
            ) from None

    def current(self) -> DayFolder | None:
        days = days_in(self.path)
        return days[-1] if days else None

    def create_day(self, day: str, first_frame: bytes) -> DayFolder:
        """The day appears whole, with its first record, or not at all."""
        draft = self.draft_day()
        write_at(draft.journal, 0, HEADER + first_frame)
        return self.publish_day(draft, day)

    def draft_day(self) -> DayFolder:
        draft = DayFolder(self.path / "next-day")
        shutil.rmtree(draft.path, ignore_errors=True)
        _make_private(draft.streams)
        return draft

    def publish_day(self, draft: DayFolder, day: str) -> DayFolder:
        sync_path(draft.journal)
        sync_path(draft.path)
        draft.path.rename(self.path / day)
        sync_path(self.path)
        sync_path(self.path.resolve().parent)
        return DayFolder(self.path / day)

    def archive_old_days(self) -> dict[str, DayFolder]:
        """Archive all but the current day. Returns where they went, by date.

        A date that was traded before keeps that session beside it, as `DATE.1` and so on.
        """
        archived = {}
        for day in days_in(self.path)[:-1]:
            _make_private(self.archive)
            place = self.archive / day.name
            if place.exists():
                others = (self.archive / f"{day.name}.{number}" for number in count(1))
                place.rename(next(other for other in others if not other.exists()))
            archived[day.name] = DayFolder(day.path.rename(place))
        return archived

    def close(self) -> None:
        for lock in self._locks:
            os.close(lock)
