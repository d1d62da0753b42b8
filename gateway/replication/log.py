"""A day's journal as the sequencer sees it: appended to the stream, and copied to the folder."""

import os
from collections.abc import Callable
from pathlib import Path

from ..store.disk import Disk
from ..store.journal import Position, frame
from .writer import Writer


class ReplicatedLog:
    """The file gets only what JetStream has confirmed. It is a copy, so it is never waited for."""

    def __init__(self, path: Path | None, position: Position, disk: Disk) -> None:
        self.on_durable: Callable[[int], None] = lambda records: None
        self.on_failure: Callable[[BaseException], None] = lambda error: None
        self.writer: Writer | None = None  # while this venue leads
        self.confirmed = position
        self.records = position.records
        self.closed = path is None
        self._disk = disk
        self._descriptor = -1 if path is None else os.open(path, os.O_WRONLY)

    def position(self) -> Position:
        return self.confirmed if self.writer is None else self.writer.place().position

    def append(self, payload: bytes) -> None:
        assert self.writer is not None
        self.records += 1
        self.writer.add(frame(payload))

    def keep(self, frames: bytes, end: Position) -> None:
        self._disk.write(self._descriptor, self.confirmed.offset, frames)
        self.confirmed = end
        self.records = max(self.records, end.records)
        self.on_durable(end.records)

    def sync(self) -> None:
        """Confirmations come through the event loop, so there is no waiting for them here."""

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            os.close(self._descriptor)
