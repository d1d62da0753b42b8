"""The journal file's format, and reading it.

    header   "contramid journal 1\\n"
    frame    length, CRC-32 of the payload, CRC-32 of those eight bytes (each u32, big-endian)
    payload  MessagePack: [time in ns, digest of the output, record]
    padding  zeros up to a multiple of 64 KiB, in an open day's journal only

The length has a sum of its own so that damage to it is not mistaken for a torn tail. The format
is that of the frames. The records name their own edition, since they also travel without a header.
"""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Final, NamedTuple

import msgspec
from librt.strings import BytesWriter, read_u32_be, write_u32_be
from mypy_extensions import u32

from ..errors import DataError
from ..files import check_header, crc32, header
from ..venue.records import Record

FORMAT: Final = 1
HEADER: Final = header("journal", FORMAT)

PADDING_BYTES: Final = 1 << 16

_HEAD_BYTES: Final = 12
_CHUNK_BYTES: Final = 1 << 20

encode_entry: Final = msgspec.msgpack.Encoder().encode
decode_entry: Final = msgspec.msgpack.Decoder(tuple[int, int, Record]).decode


class Position(NamedTuple):
    """A place between two frames: its offset, and the count and CRC of the frames before it."""

    records: int = 0
    offset: int = len(HEADER)
    crc: int = 0

    def after(self, frames: bytes, records: int) -> "Position":
        return Position(self.records + records, self.offset + len(frames), crc32(frames, self.crc))


class Entry(NamedTuple):
    offset: int
    time_ns: int
    digest: int
    record: Record


def frame(payload: bytes) -> bytes:
    data = BytesWriter()
    write_u32_be(data, u32(len(payload)))
    write_u32_be(data, u32(crc32(payload)))
    write_u32_be(data, u32(crc32(data.getvalue())))
    data.write(payload)
    return data.getvalue()


def entries_in(frames: bytes, offset: int) -> Iterator[Entry]:
    """The records of whole frames that are known to be sound, and begin at `offset`."""
    start = 0
    while start < len(frames):
        end = start + _HEAD_BYTES + int(read_u32_be(frames, start))
        yield _entry("the journal", offset + start, frames[start + _HEAD_BYTES : end])
        start = end


def _entry(source: Path | str, offset: int, payload: bytes) -> Entry:
    try:
        return Entry(offset, *decode_entry(payload))
    except msgspec.DecodeError as error:
        raise DataError(
            f"{source} has a record at offset {offset} that this release cannot read "
            f"({error}); run the release that wrote it, or a later one"
        ) from None


class JournalReader:
    """Reads up to the end or a torn tail, and raises DataError at damage anywhere else.

    A venue may be writing the journal meanwhile. Nothing is read beyond the size that it had at
    first, and it is not mapped into memory, since the venue may cut its padding off.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.position = Position()
        with path.open("rb") as file:
            check_header(path, file, "journal", FORMAT)
            self._descriptor = os.dup(file.fileno())
        self._size = self._tail_end = os.fstat(self._descriptor).st_size
        self._chunk, self._chunk_offset = b"", 0

    def __enter__(self) -> "JournalReader":
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        os.close(self._descriptor)

    def tail(self) -> bytes:
        """What follows the last whole record, other than padding, once `entries` has ended."""
        return self._read(self.position.offset, max(0, self._tail_end - self.position.offset))

    def skip_to(self, position: Position) -> None:
        """Check all before a snapshot's position, without decoding it."""
        crc = 0
        for start in range(len(HEADER), position.offset, _CHUNK_BYTES):
            crc = crc32(self._read(start, min(_CHUNK_BYTES, position.offset - start)), crc)
        if crc == position.crc and position.offset <= self._size:
            self.position = position
            return
        for _ in self.entries():
            pass
        raise DataError(
            f"{self.path} is damaged or cut short at offset {self.position.offset}: "
            f"it does not hold the {position.records} records that its snapshot was taken after"
        )

    def entries(self) -> Iterator[Entry]:
        records, offset, crc = self.position
        while data := self._frame_at(offset) or self._frame_after_all(offset):
            entry = _entry(self.path, offset, data[_HEAD_BYTES:])
            records, offset, crc = records + 1, offset + len(data), crc32(data, crc)
            self.position = Position(records, offset, crc)
            yield entry

    def _frame_after_all(self, offset: int) -> bytes:
        """Where there was no frame: the one that has been written since, or nothing at the end."""
        end = self._end_of_writing(offset)
        self._tail_end = end if self._size % PADDING_BYTES == 0 else self._size
        # Skip the bad record's own payload where we can: a member may have put a frame in it.
        start = offset + (self._frame_size_at(offset) or 1)
        is_followed = any(self._frame_at(at) for at in range(start, end))
        self._chunk = b""  # records are written in order, so if a later one was seen, it is there
        data = self._frame_at(offset)
        if is_followed and not data:
            raise DataError(f"{self.path} is damaged at offset {offset}; restore it from a copy")
        return data

    def _end_of_writing(self, offset: int) -> int:
        """From where on there are only zeros."""
        for start in reversed(range(offset, self._size, _CHUNK_BYTES)):
            if written := self._read(start, _CHUNK_BYTES).rstrip(b"\0"):
                return start + len(written)
        return offset

    def _frame_size_at(self, offset: int) -> int:
        """0 unless a sound length stands there."""
        head = self._read(offset, _HEAD_BYTES)
        if len(head) < _HEAD_BYTES or crc32(head[:8]) != read_u32_be(head, 8):
            return 0
        return _HEAD_BYTES + int(read_u32_be(head, 0))

    def _frame_at(self, offset: int) -> bytes:
        """Nothing unless a whole frame stands there."""
        size = self._frame_size_at(offset)
        data = self._read(offset, size)
        is_whole = 0 < size == len(data) and crc32(data[_HEAD_BYTES:]) == read_u32_be(data, 4)
        return data if is_whole else b""

    def _read(self, offset: int, size: int) -> bytes:
        size, start = max(0, min(size, self._size - offset)), offset - self._chunk_offset
        if start < 0 or start + size > len(self._chunk):
            self._chunk = os.pread(self._descriptor, max(size, _CHUNK_BYTES), offset)
            self._chunk_offset, start = offset, 0
        return self._chunk[start : start + size]
