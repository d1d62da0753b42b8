"""Streams: the numbered messages that a login or a feed was sent today, kept on disk.

A stream's file holds SoupBinTCP Sequenced Data packets, so a replay is a copy. Streams follow from
the journal and are synced only for a snapshot; recovery writes what came after it again.

A message is first *sent* into the current record, then *sealed* with that record, and *released*
to readers once the record is durable. Only sealed bytes reach the file, and all
that is read back from it is checked first.
"""

import errno
from bisect import bisect_right, insort
from collections.abc import Callable
from pathlib import Path
from typing import Any, Final

import structlog
from librt.strings import read_u16_be
from mypy_extensions import i64

from ..protocols.outbox import Outbox
from .errors import DataError, UnavailableError
from .files import SummedFile, check_header, crc32, header, sync_path

FORMAT: Final = 1
HEADER: Final = header("stream", FORMAT)
BLOCK_BYTES: Final = 1 << 16  # what is written to the file at once, read at once, and indexed
MAX_TAIL_BYTES: Final = 4 * BLOCK_BYTES  # of released messages in memory
_SHORTAGES: Final = (errno.EMFILE, errno.ENFILE, errno.ENOMEM)  # which say nothing of the file

log = structlog.get_logger()


class UnreadableError(DataError, UnavailableError):
    """A stream's file does not give what was written. That stops its reader, and no one else."""


class Stream(Outbox):
    def __init__(self, name: str, streams: "Streams") -> None:
        super().__init__()
        self.name = name
        self.size = 0  # sealed bytes
        self.crc = 0  # of those
        self.released = 0  # messages that readers may have
        self.released_size = 0
        self.readers: list[Callable[[], None]] = []  # told of each release
        self.file = SummedFile(HEADER)
        self._streams = streams
        self._tail = bytearray()  # what is not yet in the file
        self._latest = b""  # the last record's part of it, which is what most readers want next
        self._blocks: list[tuple[int, int, int]] = [(0, 0, 0)]  # count, size and crc so far
        # A block is at least a whole record, which may be huge. Seekers leave marks inside it.
        self._marks: list[tuple[int, int]] = [(1, 0)]  # a message's number and offset

    def on_first_message(self) -> None:
        self._streams.touched.append(self)

    def seal(self) -> None:
        data = self._latest = self.take()
        self._tail += data
        self.size += len(data)
        self.crc = crc32(data, self.crc)
        if self.size - self._blocks[-1][1] >= BLOCK_BYTES:
            self._blocks.append((self.count, self.size, self.crc))

    def release(self, count: int, size: int) -> None:
        """The newest messages stay in memory, since a reader may come for them a moment later."""
        earlier_size, self.released, self.released_size = self.released_size, count, size
        if self.readers:
            for reader in self.readers.copy():
                reader()
        tail_start = self.size - len(self._tail)
        if size - tail_start >= MAX_TAIL_BYTES:
            self._spill(size - tail_start)
        elif earlier_size - tail_start >= BLOCK_BYTES:
            self._spill(earlier_size - tail_start)

    def spill(self) -> None:
        """Move the whole tail from memory to the file."""
        self._spill(len(self._tail))

    def _spill(self, size: int) -> None:
        folder = self._streams.folder
        if size > 0 and folder is not None:
            self.file.append(folder / self.name, bytes(self._tail[:size]))
            del self._tail[:size]
            if len(self._tail) < len(self._latest):
                self._latest = b""

    def read(self, offset: int, end: int) -> bytes:
        if end == self.size and end - offset == len(self._latest):
            return self._latest
        tail_start = self.size - len(self._tail)
        if offset >= tail_start:
            return bytes(self._tail[offset - tail_start : end - tail_start])
        data = self._read_file(offset, min(end, tail_start))
        return data if end <= tail_start else data + self.read(tail_start, end)

    def _read_file(self, offset: int, end: int) -> bytes:
        assert self._streams.folder is not None
        path, damaged = self._streams.folder / self.name, self._streams.damaged
        try:
            return self.file.read(path, offset, end)
        except (DataError, OSError) as error:
            is_shortage = isinstance(error, OSError) and error.errno in _SHORTAGES
            if not is_shortage and self.name not in damaged:
                damaged.add(self.name)
                log.error("a stream's file is damaged", path=str(path), cause=str(error))
            raise UnreadableError(f"cannot read the stream {self.name} now: {error}") from None

    def block_before(self, number: int) -> tuple[int, int]:
        """A message's number and offset, at or not long before message `number`."""
        count, size, _ = self._blocks[bisect_right(self._blocks, (number, 0, 0)) - 1]
        mark = self._marks[bisect_right(self._marks, (number + 1, 0)) - 1]
        return mark if mark[0] > count else (count + 1, size)

    def mark(self, number: int, offset: int) -> None:
        insort(self._marks, (number, offset))

    def save(self) -> list[Any]:
        return [self.count, self.size, self.crc, self._blocks]

    def restore(self, saved: list[Any]) -> None:
        self.count, self.size, self.crc = saved[:3]
        self._blocks = [(count, size, crc) for count, size, crc in saved[3]]
        self.released, self.released_size = self.count, self.size

    def verify(self, path: Path) -> None:
        """Check a restored stream's file against the saved sums. It is not read before that."""
        self.file = SummedFile(HEADER)
        with path.open("rb") as file:
            check_header(path, file, "stream", FORMAT)
            for _, size, expected in [*self._blocks, (self.count, self.size, self.crc)]:
                start, end = len(HEADER) + self.file.size, len(HEADER) + size
                self.file.count_in(file.read(end - start))
                if self.file.size != size or self.file.crc != expected:
                    raise DataError(f"{path} is damaged between offset {start} and {end}")


class Cursor:
    """A reader's place in a stream: `number` is the next message that it gets."""

    def __init__(self, stream: Stream, number: int) -> None:
        """A number beyond the released messages, or 0, starts after them."""
        self.stream = stream
        self.number = stream.released + 1
        self._offset = stream.released_size
        if 0 < number < self.number:
            self.number, self._offset = stream.block_before(number)
            while self.number < number:
                if len(self.packets(number - self.number)) >= BLOCK_BYTES:
                    stream.mark(self.number, self._offset)

    def is_behind(self) -> bool:
        return self.number <= self.stream.released

    def packets(self, limit: int = BLOCK_BYTES) -> bytes:
        """Up to `limit` whole packets, and about a block at most."""
        stream = self.stream
        end = min(stream.released_size, self._offset + 2 * BLOCK_BYTES)
        data = stream.read(self._offset, end)
        if end == stream.released_size and stream.released - self.number < limit:
            self.number, self._offset = stream.released + 1, end
            return data
        size: i64 = 0
        while limit > 0 and size < min(len(data), BLOCK_BYTES):
            size += 2 + i64(read_u16_be(data, size))
            self.number += 1
            limit -= 1
        self._offset += size
        return data[:size]

    def messages(self, limit: int = BLOCK_BYTES) -> list[bytes]:
        """The same without their Soup framing."""
        data = self.packets(limit)
        messages = []
        start: i64 = 0
        while start < len(data):
            end = start + 2 + i64(read_u16_be(data, start))
            messages.append(data[start + 3 : end])
            start = end
        return messages


class Streams:
    """One day's streams. With no folder they stay in memory."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        self.by_name: dict[str, Stream] = {}
        self.touched: list[Stream] = []  # by the current record
        self.damaged: set[str] = set()  # found so, and not yet mended

    def has_readers(self) -> bool:
        return any(stream.readers for stream in self.by_name.values())

    def open(self, name: str) -> Stream:
        if name not in self.by_name:
            self.by_name[name] = Stream(name, self)
        return self.by_name[name]

    def seal(self) -> "Output":
        touched, self.touched = self.touched, []
        for stream in touched:
            stream.seal()
        return Output(touched)

    def spill(self) -> None:
        for stream in self.by_name.values():
            stream.spill()

    def sync(self) -> None:
        """Make what was spilled durable."""
        if self.folder is not None:
            for stream in self.by_name.values():
                if stream.size > 0:
                    sync_path(self.folder / stream.name)
            sync_path(self.folder)

    def save(self) -> dict[str, Any]:
        return {name: stream.save() for name, stream in self.by_name.items()}

    def restore(self, saved: dict[str, Any]) -> None:
        for name, state in saved.items():
            stream = self.open(name)
            stream.restore(state)
            if stream.size > 0 and self.folder is not None:
                stream.verify(self.folder / name)


class Output:
    """What one record put on the streams. `digest` sums every byte of those so far."""

    def __init__(self, touched: list[Stream]) -> None:
        self._ends = [(stream, stream.count, stream.size) for stream in touched]
        digest: i64 = 0
        for stream in touched:
            digest = (digest * 31 + i64(stream.crc)) & 0xFFFF_FFFF
        self.digest = int(digest)

    def release(self) -> None:
        for stream, count, size in self._ends:
            stream.release(count, size)
