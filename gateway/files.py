"""What all stored files share: a first line with their kind and format, and careful writing."""

import os
import re
from array import array
from pathlib import Path
from typing import BinaryIO, Final

from zlib_ng import zlib_ng

from .errors import DataError

PAGE_BYTES: Final = 1 << 14

crc32: Final = zlib_ng.crc32  # zlib's sum, by the processor's own instructions


class OtherFormatError(DataError):
    """The file is of the right kind, but of a format that this release does not read."""


def header(kind: str, version: int) -> bytes:
    return f"contramid {kind} {version}\n".encode()


def check_header(path: Path, file: BinaryIO, kind: str, version: int) -> None:
    line = file.readline(64)
    if line == header(kind, version):
        return
    other = re.fullmatch(rf"contramid {kind} (\d+)\n".encode(), line)
    if other is None:
        raise DataError(f"{path} is damaged at offset 0, or is not a contramid {kind}")
    raise OtherFormatError(
        f"{path} has format {int(other[1])} and this release reads format {version}; "
        "run the release that wrote it, or a later one"
    )


def write_all(descriptor: int, offset: int, data: bytes) -> None:
    written = os.pwrite(descriptor, data, offset)
    while written < len(data):
        written += os.pwrite(descriptor, data[written:], offset + written)


def write_at(path: Path, offset: int, data: bytes) -> None:
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT, 0o600)
    try:
        write_all(descriptor, offset, data)
    finally:
        os.close(descriptor)


def sync_path(path: Path) -> None:
    """Make a file, or the names in a folder, durable."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


class SummedFile:
    """A file that only grows, with its sums in memory, so that a read gives only what was written.

    Offsets count from the end of the header. Each call takes the path, since the folder may move.
    """

    def __init__(self, head: bytes) -> None:
        self.size = 0
        self.crc = 0
        self._head = head
        self._sums = array("I")  # of all that comes before each page

    def append(self, path: Path, data: bytes) -> None:
        if self.size == 0:
            write_at(path, 0, self._head)
        write_at(path, len(self._head) + self.size, data)
        self.count_in(data)

    def count_in(self, data: bytes) -> None:
        """Take note of the file's next bytes."""
        rest = memoryview(data)
        while rest:
            if self.size % PAGE_BYTES == 0:
                self._sums.append(self.crc)
            part = rest[: PAGE_BYTES - self.size % PAGE_BYTES]
            self.crc, rest = crc32(part, self.crc), rest[len(part) :]
            self.size += len(part)

    def read(self, path: Path, offset: int, end: int) -> bytes:
        """Raises DataError unless the pages that hold these bytes are as they were written."""
        first, after = offset // PAGE_BYTES, -(-end // PAGE_BYTES)
        start, stop = first * PAGE_BYTES, min(after * PAGE_BYTES, self.size)
        with path.open("rb", buffering=0) as file:
            data = os.pread(file.fileno(), stop - start, len(self._head) + start)
        expected = self._sums[after] if after < len(self._sums) else self.crc
        if len(data) < stop - start or crc32(data, self._sums[first]) != expected:
            fault = "cut short" if len(data) < stop - start else "damaged"
            start, stop = len(self._head) + start, len(self._head) + stop
            raise DataError(f"{path} is {fault} between offset {start} and {stop}")
        return data[offset - start : end - start]

    def mend(self, path: Path, copy: Path) -> None:
        """Write the lost pages again from a copy, which must match the same sums."""
        write_at(path, 0, self._head)
        for start in range(0, self.size, PAGE_BYTES):
            end = min(start + PAGE_BYTES, self.size)
            try:
                self.read(path, start, end)
            except (DataError, OSError):
                write_at(path, len(self._head) + start, self.read(copy, start, end))
        sync_path(path)
