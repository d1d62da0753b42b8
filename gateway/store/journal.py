"""The journal file's format, and reading it.

    header   "contramid journal 1\\n"
    frame    length, CRC-32 of the payload, CRC-32 of those eight bytes (each u32, big-endian)
    payload  MessagePack: [time in ns, digest of the output, record]

The length has a sum of its own so that damage to it is not mistaken for a torn tail. The format
is that of the frames. The records name their own edition, since they also travel without a header.
"""

import mmap
from collections.abc import Iterator
from pathlib import Path
from struct import Struct
from typing import Final, NamedTuple

import msgspec
from zlib_ng.zlib_ng import crc32

from ..errors import DataError
from ..files import check_header, header
from ..venue.records import Record

FORMAT: Final = 1
HEADER: Final = header("journal", FORMAT)

_SUMMED: Final = Struct(">II")
_FRAME: Final = Struct(">III")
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
    summed = _SUMMED.pack(len(payload), crc32(payload))
    return b"".join([summed, crc32(summed).to_bytes(4, "big"), payload])


def entries_in(frames: bytes, offset: int) -> Iterator[Entry]:
    """The records of whole frames that are known to be sound, and begin at `offset`."""
    start = 0
    while start < len(frames):
        end = start + _FRAME.size + _SUMMED.unpack_from(frames, start)[0]
        yield _entry("the journal", offset + start, frames[start + _FRAME.size : end])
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
    """Reads up to the end or a torn tail, and raises DataError at damage anywhere else."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.position = Position()
        with path.open("rb") as file:
            check_header(path, file, "journal", FORMAT)
            self._data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)

    def __enter__(self) -> "JournalReader":
        return self

    def __exit__(self, *_: object) -> None:
        self._data.close()

    def tail(self) -> bytes:
        """What follows the last whole record, once `entries` has ended."""
        return self._data[self.position.offset :]

    def skip_to(self, position: Position) -> None:
        """Check all before a snapshot's position, without decoding it."""
        crc = 0
        with self.path.open("rb", buffering=0) as file:
            file.seek(len(HEADER))
            for start in range(len(HEADER), position.offset, _CHUNK_BYTES):
                crc = crc32(file.read(min(_CHUNK_BYTES, position.offset - start)), crc)
        if crc == position.crc and position.offset <= len(self._data):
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
        while (payload := self._payload_at(offset)) is not None:
            entry = _entry(self.path, offset, payload)
            end = offset + _FRAME.size + len(payload)
            records, offset, crc = records + 1, end, crc32(self._data[offset:end], crc)
            self.position = Position(records, offset, crc)
            yield entry
        if self._has_record_after(offset):
            raise DataError(f"{self.path} is damaged at offset {offset}; restore it from a copy")

    def _length_at(self, offset: int) -> int | None:
        if offset + _FRAME.size > len(self._data):
            return None
        length, _, frame_crc = _FRAME.unpack_from(self._data, offset)
        return length if crc32(self._data[offset : offset + _SUMMED.size]) == frame_crc else None

    def _payload_at(self, offset: int) -> bytes | None:
        length = self._length_at(offset)
        if length is None:
            return None
        payload = self._data[offset + _FRAME.size : offset + _FRAME.size + length]
        whole = (
            len(payload) == length and crc32(payload) == _SUMMED.unpack_from(self._data, offset)[1]
        )
        return payload if whole else None

    def _has_record_after(self, offset: int) -> bool:
        # Skip the bad record's own payload where we can: a member may have put a frame in it.
        length = self._length_at(offset)
        start = offset + 1 if length is None else offset + _FRAME.size + length
        return any(self._payload_at(at) is not None for at in range(start, len(self._data)))
