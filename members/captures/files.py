"""Telling what kind of input a file is, and reading it."""

import io
from collections.abc import Iterable, Iterator
from itertools import chain, count, islice
from pathlib import Path
from typing import BinaryIO, cast

from ...gateway.text_files import open_text
from ...protocols.words import fix
from ...protocols.words.entry import Entry, fault
from ...protocols.words.messages import Reader
from . import capture
from .hex import is_dump_row, read_hex

SNIFF_LINES = 1_000


def read_file(path: Path, protocol: str | None) -> Iterator[Entry]:
    with open_text(path) as (text, _):
        data = cast(io.BufferedReader, text.buffer)
        start = data.peek(4)[:4]
        is_wide = not text.encoding.startswith("utf-8")
        if start in capture.MAGICS:
            yield from capture.read_capture(data, start, protocol)
        elif start[:1] == b"\x00" and start[2:3] != b"\x00":  # a length, and then a type
            yield from read_binary_file(data, Reader(protocol))
        else:
            if not is_wide:  # a FIX field may hold any byte
                cast(io.TextIOWrapper, text).reconfigure(errors="surrogateescape")
            yield from read_lines(text, protocol)


def read_lines(lines: Iterable[str], protocol: str | None) -> Iterator[Entry]:
    """A FIX log, whose other lines are passed over, or else hex."""
    rest = iter(lines)
    first = list(islice(rest, SNIFF_LINES))
    if not any("8=FIX" in line and not is_dump_row(line) for line in first):
        yield from read_hex(chain(first, rest), Reader(protocol))
        return
    for number, line in enumerate(chain(first, rest), 1):
        entries = list(fix.read_log_line(line.encode(errors="surrogateescape")))
        if not entries and "8=FIX" in line:
            entries = [fault("a FIX message has no separator between its fields")]
        yield from (entry.at(f"line {number}") for entry in entries)


def read_binary_file(data: BinaryIO, reader: Reader) -> Iterator[Entry]:
    """A BinaryFILE. A saved SoupBinTCP stream is framed alike, and is read too."""
    is_soup = None
    for number in count(1):
        length = data.read(2)
        if not length:
            return
        message = data.read(int.from_bytes(length))
        if len(length) < 2 or len(message) < int.from_bytes(length):
            yield fault(f"the file ends inside message {number}")
            return
        if not message:
            yield Entry("End of session")
            continue
        if is_soup is None:
            is_soup = (
                reader.message(message).is_fault and not Reader(None).soup_packet(message).is_fault
            )
        yield reader.soup_packet(message) if is_soup else reader.message(message).at(f"#{number}")
