"""Compressed files, told by their first bytes and unpacked as they are read."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, cast

from .errors import InputError

MAX_LAYERS = 3  # a gzip inside a zip is two
BUFFER_BYTES = 1 << 16
ZIP = (b"PK\3\4", b"PK\5\6")
# What the libraries raise for damage. Bz2's is a plain OSError.
DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)

_ZSTD_STEP_BYTES = 512  # which unpack to 16 MiB at most


class _Zstd(io.RawIOBase):
    """The library's own reader takes a file that is cut short for a whole one."""

    def __init__(self, packed: io.BufferedReader) -> None:
        import zstandard  # slow to import, and seldom needed

        self._error = zstandard.ZstdError
        self._new_frame = zstandard.ZstdDecompressor().decompressobj
        self._frame = self._new_frame()
        self._packed = packed
        self._ready = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        filled = 0
        while filled < len(buffer) and (self._ready or self._unpack_more()):
            size = min(len(buffer) - filled, len(self._ready))
            buffer[filled : filled + size] = self._ready[:size]
            self._ready, filled = self._ready[size:], filled + size
        return filled

    def _unpack_more(self) -> bool:
        step = self._frame.unused_data or self._packed.read(_ZSTD_STEP_BYTES)
        if self._frame.eof:
            if not step:
                return False
            self._frame = self._new_frame()
        elif not step:
            raise EOFError
        try:
            self._ready = memoryview(self._frame.decompress(step))
        except self._error as error:
            raise OSError(str(error)) from None
        return True


_PACKINGS: tuple[tuple[tuple[bytes, ...], Callable[[io.BufferedReader], Any]], ...] = (
    ((b"\x1f\x8b",), gzip.open),
    ((b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18"), _Zstd),
    ((b"\xfd7zXZ\0",), lzma.open),
    (
        tuple(b"BZh%d%s" % (level, mark) for level in range(1, 10) for mark in (b"1AY", b"\x17rE")),
        bz2.open,
    ),
)


def unpack(data: io.BufferedReader, member: str | None, closing: ExitStack) -> io.BufferedReader:
    """`member` names a file in the outermost zip, which need not be done if it has only one."""
    for _ in range(MAX_LAYERS + 1):
        start = data.peek(8)
        if start.startswith(ZIP):
            inner, member = _open_member(data, member), None
        elif opener := next((each for marks, each in _PACKINGS if start.startswith(marks)), None):
            inner = opener(data)
        else:
            return data
        data = closing.enter_context(io.BufferedReader(cast(io.RawIOBase, inner), BUFFER_BYTES))
    raise InputError(f"it is packed more than {MAX_LAYERS} times over; unpack it first")


def members_of(archive: zipfile.ZipFile) -> list[str]:
    """Without folders, or the hidden files that macOS adds."""
    names = (each.filename for each in archive.infolist() if not each.is_dir())
    return [name for name in names if not name.rpartition("/")[2].startswith(".")]


def _open_member(data: io.BufferedReader, member: str | None) -> Any:
    if not data.seekable():
        raise InputError("a zip cannot be read from a pipe here; save it first")
    try:
        archive = zipfile.ZipFile(data)
        names = [member] if member else members_of(archive)
        if len(names) != 1:
            raise InputError(f"the zip holds {len(names)} files; unpack the one to be read")
        return archive.open(names[0])
    except (RuntimeError, ValueError, KeyError):
        raise InputError("the zip has a password, or an unusual method; unpack it first") from None
