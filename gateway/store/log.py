"""Appending to the journal, and learning when it is durable."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Final, Protocol

from ..files import crc32
from .disk import Disk
from .journal import PADDING_BYTES, Position, frame

LIGHT_SYNC_BYTES: Final = 1_024  # a busier venue would spend more on padding than it saved


class Log(Protocol):
    """All that the sequencer knows of a day's journal, wherever it is kept."""

    records: int  # appended, whether durable or not
    closed: bool
    on_durable: Callable[[int], None]
    on_failure: Callable[[BaseException], None]

    def position(self) -> Position: ...

    def append(self, payload: bytes) -> None: ...

    def sync(self) -> None: ...

    def close(self) -> None: ...


class FileLog:
    """With `fsync`, one sync is under way at a time, and the next covers all that came meanwhile.

    `on_durable` gets the number of durable records. After `on_failure` the log is of no more use:
    a failed fsync may have dropped the pages, so a later one that succeeds would prove nothing.

    A sync of a file that has grown must also commit its new size. While syncs are light, zeros are
    therefore written ahead of the records, and cut off again when the log is closed.
    """

    def __init__(self, path: Path, position: Position, disk: Disk, fsync: bool) -> None:
        self.path = path
        self.on_durable: Callable[[int], None] = lambda records: None
        self.on_failure: Callable[[BaseException], None] = lambda error: None
        self.records, self._offset, self._crc = position
        self._durable = self.records
        self._sync_offset = self._offset  # what the last sync covered
        self._padding_end = 0
        self._disk = disk
        self._fsync = fsync
        self._syncing = False
        self.closed = False
        self._descriptor = os.open(path, os.O_WRONLY)

    def position(self) -> Position:
        return Position(self.records, self._offset, self._crc)

    def append(self, payload: bytes) -> None:
        data = frame(payload)
        try:
            self._disk.write(self._descriptor, self._offset, data)
        except OSError as error:
            self.on_failure(error)
            return
        self.records += 1
        self._offset += len(data)
        self._crc = crc32(data, self._crc)
        if not self._fsync:
            self._confirm(self.records)
        elif not self._syncing:
            self._start_sync()

    def sync(self) -> None:
        """Wait until every record is durable, whatever the mode."""
        try:
            self._disk.sync(self._descriptor)
        except OSError as error:
            self.on_failure(error)
        else:
            self._confirm(self.records)

    def close(self) -> None:
        """Call `sync` first, so that none is under way."""
        self.closed = True
        with suppress(OSError):  # padding that stays is harmless
            if self._offset < os.fstat(self._descriptor).st_size <= self._padding_end:
                os.truncate(self._descriptor, self._offset)
                self._disk.sync(self._descriptor)
        os.close(self._descriptor)

    def _start_sync(self) -> None:
        if self._padding_end <= self._offset <= self._sync_offset + LIGHT_SYNC_BYTES:
            self._pad()
        self._syncing, self._sync_offset = True, self._offset
        records = self.records
        self._disk.sync_later(self._descriptor, lambda error: self._synced(records, error))

    def _pad(self) -> None:
        size = PADDING_BYTES - self._offset % PADDING_BYTES
        self._padding_end = self._offset + size
        with suppress(OSError):  # on a disk that is nearly full, records may still fit
            self._disk.write(self._descriptor, self._offset, bytes(size))

    def _synced(self, records: int, error: BaseException | None) -> None:
        if self.closed:
            return
        if error is not None:
            self.on_failure(error)
            return
        self._syncing = False
        if self.records > max(records, self._durable):
            self._start_sync()
        self._confirm(records)

    def _confirm(self, records: int) -> None:
        if records > self._durable:
            self._durable = records
            self.on_durable(records)
