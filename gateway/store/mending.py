"""Mending a running day's stream files from its journal, while trading goes on."""

import shutil
from pathlib import Path

import structlog

from ..fork import Child
from ..streams import Streams
from .folder import DayFolder
from .journal import JournalReader
from .recovery import begin, replay

RETRY_S = 60.0

log = structlog.get_logger()


class Mender:
    """A forked process replays the day into a scratch folder, and copies back what was lost."""

    def __init__(self, day: DayFolder, streams: Streams) -> None:
        self._day = day
        self._streams = streams
        self._scratch = day.path / "mending"
        self._child: Child | None = None
        self._names: list[str] = []  # of the streams in hand
        self._due_s = float("-inf")

    def poll(self, now_s: float) -> None:
        if self._child is not None:
            if (status := self._child.poll()) is not None:
                self._child = None
                self._finish(status == 0, now_s)
        elif self._streams.damaged and now_s >= self._due_s:
            self._names = sorted(self._streams.damaged)
            try:
                self._child = Child(self._mend)
            except OSError:
                self._finish(False, now_s)

    def abandon(self) -> None:
        if self._child is not None:
            self._child.kill()
            self._child = None
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _finish(self, is_mended: bool, now_s: float) -> None:
        self.abandon()
        if is_mended:
            self._streams.damaged.difference_update(self._names)
            log.info("streams were rebuilt from the journal", streams=self._names)
        else:
            self._due_s = now_s + RETRY_S
            fix = f"check the disk, and run `contramid journal verify {self._day.path}`"
            log.error("streams could not be rebuilt", streams=self._names, fix=fix)

    def _mend(self) -> None:
        shutil.rmtree(self._scratch, ignore_errors=True)
        self._scratch.mkdir(0o700)
        self._day.streams.mkdir(0o700, exist_ok=True)
        _write_streams(self._day.journal, self._scratch)
        for name in self._names:
            self._streams.by_name[name].file.mend(self._day.streams / name, self._scratch / name)


def _write_streams(journal: Path, folder: Path) -> None:
    streams, venue = Streams(folder), None
    with JournalReader(journal) as reader:
        for entry in reader.entries():
            venue = venue or begin(journal, entry, streams)
            replay(journal, venue, entry)
    streams.spill()
