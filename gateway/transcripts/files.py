"""A transcript on disk: `LOGIN.new`, which grows, and `LOGIN.old`, which it replaces when full.

After the header, each page is its length and its CRC-32 (big-endian, four bytes each) and then a
`Page` in MessagePack. Nothing is synced, so a crash may leave a torn page, where reading ends.
"""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from struct import Struct as Packing

from msgspec import DecodeError, Struct, msgpack

from ..errors import DataError
from ..files import check_header, crc32, header, write_at
from .passages import Passage

FOLDER = "transcripts"
FORMAT = 1
HEADER = header("transcript", FORMAT)

_PREFIX = Packing(">II")


class Page(Struct, array_like=True):
    first: int  # passages are numbered from 1, across days and restarts
    protocol: str
    passages: list[Passage]


_decode = msgpack.Decoder(Page).decode


class TranscriptFiles:
    """No file stays open, since a venue may have more logins than descriptors."""

    def __init__(self, folder: Path, login: str) -> None:
        self.new = folder / f"{login}.new"
        self.old = folder / f"{login}.old"
        self._size: int | None = None  # of the new file, once it has been looked at
        self._next = 1

    def append(self, protocol: str, passages: list[Passage], most_bytes: int) -> None:
        size = self._resume() if self._size is None else self._size
        payload = msgpack.encode(Page(self._next, protocol, passages))
        data = _PREFIX.pack(len(payload), crc32(payload)) + payload
        self._size = None  # should the write fail
        if size and size + len(data) > most_bytes // 2:
            self.old.unlink(missing_ok=True)  # ext4 writes a file out at once if it replaces one
            self.new.replace(self.old)
            size = 0
        data = data if size else HEADER + data
        write_at(self.new, size, data)
        self._size, self._next = size + len(data), self._next + len(passages)

    def payloads(self) -> list[bytes]:
        """Every sound page, oldest first. Raises DataError for a file that is something else."""
        return [*_payloads(self.old), *_payloads(self.new)]

    def _resume(self) -> int:
        """Go on after the last sound page."""
        self.new.parent.mkdir(0o700, exist_ok=True)
        newest = _payloads(self.new)
        for page in pages_newest_first((newest or _payloads(self.old))[-1:]):
            self._next = page.first + len(page.passages)
        if not newest:
            self.new.unlink(missing_ok=True)
            return 0
        size = len(HEADER) + sum(_PREFIX.size + len(payload) for payload in newest)
        with self.new.open("r+b") as file:
            return file.truncate(size)


def pages_newest_first(payloads: list[bytes]) -> Iterator[Page]:
    try:
        yield from map(_decode, reversed(payloads))
    except DecodeError as error:
        raise DataError(f"a page of the transcript is damaged: {error}") from None


def _payloads(path: Path) -> list[bytes]:
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        return []
    if HEADER.startswith(data):
        return []
    file, payloads = BytesIO(data), []
    check_header(path, file, "transcript", FORMAT)
    while len(prefix := file.read(_PREFIX.size)) == _PREFIX.size:
        size, crc = _PREFIX.unpack(prefix)
        payload = file.read(size)
        if not payload or crc32(payload) != crc:
            break
        payloads.append(payload)
    return payloads
