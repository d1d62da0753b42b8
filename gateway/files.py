"""What all stored files share: a first line with their kind and format, and careful writing."""

import os
import re
from pathlib import Path
from typing import BinaryIO

from .errors import DataError


def header(kind: str, version: int) -> bytes:
    return f"contramid {kind} {version}\n".encode()


def check_header(path: Path, file: BinaryIO, kind: str, version: int) -> None:
    line = file.readline(64)
    if line == header(kind, version):
        return
    other = re.fullmatch(rf"contramid {kind} (\d+)\n".encode(), line)
    if other is None:
        raise DataError(f"{path} is damaged at offset 0, or is not a contramid {kind}")
    raise DataError(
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
