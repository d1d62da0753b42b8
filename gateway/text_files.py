"""The one place where users' files are opened, unpacked and decoded."""

import codecs
import gzip
import io
import tomllib
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from .errors import InputError

_GZIP = b"\x1f\x8b"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def open_text(path: Path) -> Iterator[tuple[TextIO, BinaryIO]]:
    """The file's text, gzipped or not, and the file on disk, whose position shows progress."""
    try:
        with path.open("rb") as stored:
            data = gzip.GzipFile(fileobj=stored) if stored.peek(2)[:2] == _GZIP else stored
            yield io.TextIOWrapper(data, encoding=_encoding(data.peek(4)[:4])), stored
    except UnicodeError:
        raise InputError(f"{path} is not UTF-8 or UTF-16 text; save it as UTF-8") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path} is a damaged or unfinished gzip file") from None
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_text(path: Path) -> str:
    with open_text(path) as (text, _):
        return text.read()


def parse_toml(text: str) -> dict[str, Any]:
    """Raises InputError for any bad text. `tomllib` has other errors besides its own."""
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(str(error)) from None
    except (ValueError, RecursionError):
        raise InputError("a number is too long, or a value is nested too deeply") from None


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if len(start) == 4 and start.count(0) == 2:  # UTF-16 with no mark
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"
