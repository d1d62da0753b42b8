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
from datetime import date, timedelta
from pathlib import Path

from ..errors import DataError
from ..files import sync_path, write_at
from .journal import HEADER

_DAYS = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]"


class DayFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.journal = path / "journal"
        self.snapshot = path / "snapshot"
        self.streams = path / "streams"

    def snapshot_draft(self, process: int) -> Path:
        return self.path / f"snapshot.{process}.draft"

    def remove_drafts(self) -> None:
        for draft in self.path.glob("snapshot.*.draft"):
            draft.unlink()


def days_in(folder: Path) -> list[DayFolder]:
    return [DayFolder(path) for path in sorted(folder.glob(_DAYS))]


class DataFolder:
    """Opening it takes the lock, which the system gives up if the process dies."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.archive = path / "archive"
        try:
            path.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._lock = os.open(path / "lock", os.O_RDWR | os.O_CREAT, 0o600)
        except OSError as error:
            raise DataError(f"cannot use {path} as the data folder: {error.strerror}") from None
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(self._lock)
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
        draft.streams.mkdir(parents=True)
        return draft

    def publish_day(self, draft: DayFolder, day: str) -> DayFolder:
        sync_path(draft.journal)
        sync_path(draft.path)
        draft.path.rename(self.path / day)
        sync_path(self.path)
        sync_path(self.path.resolve().parent)
        return DayFolder(self.path / day)

    def archive_old_days(self, keep_days: int | None) -> None:
        """Archive all but the current day, and delete what is older than `keep_days`."""
        *old, current = days_in(self.path)
        for day in old:
            self.archive.mkdir(exist_ok=True)
            day.path.rename(self.archive / day.path.name)
        if keep_days is not None:
            today = date.fromisoformat(current.path.name)
            for day in days_in(self.archive):
                if today - date.fromisoformat(day.path.name) > timedelta(keep_days):
                    shutil.rmtree(day.path)

    def close(self) -> None:
        os.close(self._lock)
