"""Replaying a stored journal without touching it, whether or not its venue is running."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ...engine.commands import Command
from ...engine.events import Event
from ..errors import DataError
from ..store.folder import DayFolder, days_in
from ..store.journal import Entry, JournalReader
from ..store.recovery import begin
from ..streams import Streams
from ..venue.venue import Venue


class Applied(NamedTuple):
    command: Command
    events: list[Event]


class Replayed(NamedTuple):
    number: int  # from 1
    entry: Entry
    applied: list[Applied]
    fault: str | None  # why a member's message ended its connection


def find_journal(path: Path) -> Path:
    """The journal of a data folder's current day or of a day's folder, or the file itself."""
    if path.is_file():
        return path
    for day in [DayFolder(path), *reversed(days_in(path))]:
        if day.journal.is_file():
            return day.journal
    raise DataError(f"{path} is not a data folder, a day's folder or a journal")


class JournalReplay:
    """Iterate to replay. What members were sent goes to a temporary folder, not to memory."""

    venue: Venue  # from the first record on

    def __init__(self, path: Path) -> None:
        self.path = find_journal(path)
        self.diverged_at: int | None = None  # the offset of the first record with other output
        self.tail_bytes = 0
        self._is_lost = False  # a record could not be applied, so no later one is
        self._applied: list[Applied] = []

    def __iter__(self) -> Iterator[Replayed]:
        number = 0
        with self._open() as reader, TemporaryDirectory(prefix="contramid-") as scratch:
            for number, entry in enumerate(reader.entries(), start=1):
                if number == 1:
                    self.venue = begin(self.path, entry, Streams(Path(scratch)))
                    self.venue.tap = self.tap
                yield self._apply(number, entry)
            self.tail_bytes = len(reader.tail())
        if number == 0:
            raise DataError(f"{self.path} is damaged: it has no whole record")

    def tap(self, now_ns: int, command: Command, events: list[Event]) -> None:
        """Called just after each command, while the books still show its effect."""
        self._applied.append(Applied(command, events))

    def divergence(self) -> str:
        return (
            f"{self.path} diverges at offset {self.diverged_at}: from there this release does not "
            "tell members what they were told. The records are as they came, but their commands "
            "and events may be wrong or missing. Use the release that wrote it"
        )

    def _apply(self, number: int, entry: Entry) -> Replayed:
        self._applied = []
        if self._is_lost:
            return Replayed(number, entry, [], None)
        try:
            fault = self.venue.apply(entry.time_ns, entry.record)
        except OSError:
            raise
        except Exception:  # such as the break of a trade that this replay never made
            self._is_lost, self.diverged_at = True, self.diverged_at or entry.offset
            return Replayed(number, entry, [], None)
        output = self.venue.streams.seal()
        output.release()
        if output.digest != entry.digest and self.diverged_at is None:
            self.diverged_at = entry.offset
        return Replayed(number, entry, self._applied, fault)

    def _open(self) -> JournalReader:
        try:
            return JournalReader(self.path)
        except OSError as error:
            raise DataError(f"cannot read {self.path}: {error.strerror}") from None
