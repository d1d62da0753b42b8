"""The one place where users' files are opened, unpacked and decoded."""

import codecs
import io
import os
import re
import sys
import tomllib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryDirectory
from typing import IO, Any, TextIO, cast
from weakref import WeakValueDictionary

from ..protocols.words import entry
from .errors import InputError
from .unpacking import BUFFER_BYTES, DAMAGE, unpack

MAX_TEXT_CHARACTERS = 16_000_000  # of a file that is read whole, or one line of a log
MAX_NESTING = 32  # of tables and arrays in TOML
MAX_PIPED_BYTES = 64 << 30

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RAW_BYTE = re.compile("[\udc80-\udcff]")
# Found before parsing, since the parser's memory grows with the square of a key's parts.
_LONG_KEY = re.compile(
    rf"""(?:^|[{{,])[ \t[]{{0,99}}+(?:(?:[\w-]++|"[^"\n]{{0,99}}+"|'[^'\n]{{0,99}}+')"""
    rf"[ \t]*+\.[ \t]*+){{{MAX_NESTING}}}",
    re.MULTILINE,
)
_LATEST_OPENED: WeakValueDictionary[Path, io.BufferedReader] = WeakValueDictionary()


def printable(text: object) -> str:
    """With control characters, and a file name's bytes that are not UTF-8, written like \\x1b."""
    return entry.printable(_RAW_BYTE.sub(lambda byte: f"\\x{ord(byte[0]) & 0xFF:02x}", str(text)))


@contextmanager
def open_bytes(
    path: Path, member: str | None = None, name: str = ""
) -> Iterator[io.BufferedReader]:
    """The file's content, unpacked. Errors call it `name`, if that is given."""
    name = name or printable(path)
    try:
        with ExitStack() as closing:
            stored = closing.enter_context(cast(io.BufferedReader, path.open("rb", BUFFER_BYTES)))
            _LATEST_OPENED[path] = stored
            try:
                data = unpack(stored, member, closing)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            yield data
    except UnicodeError:
        raise InputError(f"{name} is not UTF-8 or UTF-16 text; save it as UTF-8") from None
    except DAMAGE as error:
        if isinstance(error, OSError) and error.errno:
            raise InputError(f"cannot read {name}: {error.strerror}") from None
        raise InputError(f"{name} is a damaged or unfinished compressed file") from None


def share_read(path: Path) -> float:
    """How far its latest reader has come through the stored bytes, from 0 to 1."""
    stored = _LATEST_OPENED.get(path)
    if stored is None or stored.closed:
        return 1.0
    return min(1.0, stored.tell() / max(1, os.fstat(stored.fileno()).st_size))


def as_text(data: io.BufferedReader, errors: str = "strict") -> io.TextIOWrapper:
    return io.TextIOWrapper(data, _encoding(data.peek(4)[:4]), errors)


def read_text(path: Path) -> str:
    with open_bytes(path) as data:
        text = as_text(data).read(MAX_TEXT_CHARACTERS + 1)
    if len(text) > MAX_TEXT_CHARACTERS:
        raise InputError(f"{printable(path)} is longer than {MAX_TEXT_CHARACTERS:,} characters")
    return text


def lines_of(text: TextIO, name: str, limit: int = MAX_TEXT_CHARACTERS) -> Iterator[str]:
    number = 0
    while line := text.readline(limit + 1):
        number += 1
        if len(line) > limit and line[-1] != "\n":
            raise InputError(f"{name}, line {number}: it is longer than {limit:,} characters")
        yield line


def rereadable(path: Path) -> Path:
    """The path, or for a pipe or `-` a copy on disk that lasts as long as the process."""
    try:
        if str(path) == "-":
            return _copy(sys.stdin.buffer)
        if path.is_fifo():
            with path.open("rb") as pipe:
                return _copy(pipe)
    except OSError as error:
        raise InputError(f"cannot read or copy {printable(path)}: {error.strerror}") from None
    return path


@cache
def _scratch() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="contramid-")


def _copy(pipe: IO[bytes]) -> Path:
    with NamedTemporaryFile(dir=_scratch().name, delete=False) as copy:
        while chunk := pipe.read(BUFFER_BYTES):
            if copy.tell() + copy.write(chunk) > MAX_PIPED_BYTES:
                raise InputError(f"a pipe may bring {MAX_PIPED_BYTES >> 30} GiB; give a file")
    return Path(copy.name)


def parse_toml(text: str) -> dict[str, Any]:
    """Raises InputError for any bad text. `tomllib` has other errors besides its own."""
    too_deep = InputError(f"a value is nested too deeply; the limit is {MAX_NESTING} levels")
    if _LONG_KEY.search(text):
        raise too_deep
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(printable(error)) from None
    except ValueError:
        raise InputError("a number is too long") from None
    except RecursionError:
        raise too_deep from None
    level: list[Any] = [document]
    for _ in range(MAX_NESTING + 1):
        inner = (each.values() if isinstance(each, dict) else each for each in level)
        level = [each for values in inner for each in values if isinstance(each, dict | list)]
    if level:
        raise too_deep
    return document


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if len(start) == 4 and start.count(0) == 2:  # UTF-16 with no mark
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"
