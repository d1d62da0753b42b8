"""Telling what kind of input a file is, and reading it."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path

from ...gateway.text_files import as_text, lines_of, open_bytes, printable, rereadable
from ...protocols.itch.layouts import MESSAGES as ITCH
from ...protocols.words import fix
from ...protocols.words.entry import Entry, fault
from ...protocols.words.messages import Reader
from . import capture
from .hex import is_dump_row, read_hex


def read_file(path: Path, protocol: str | None) -> Iterator[Entry]:
    name, path = printable(path), rereadable(path)
    with open_bytes(path, name=name) as data:
        start = data.peek(4)[:4]
        if start in capture.MAGICS:
            yield from capture.read_capture(data, start, protocol)
            return
        if start[:1] == b"\x00" and start[2:3] != b"\x00":  # a length, and then a type
            yield from read_binary_file(data, Reader(protocol))
            return
        is_log = _is_fix_log(_lines(data, name))
    with open_bytes(path, name=name) as data:
        yield from _read(_lines(data, name), is_log, protocol)


def _lines(data: io.BufferedReader, name: str) -> Iterator[str]:
    return lines_of(as_text(data, "surrogateescape"), name)  # a FIX field may hold any byte


def read_lines(lines: Sequence[str], protocol: str | None) -> Iterator[Entry]:
    return _read(lines, _is_fix_log(lines), protocol)


def _is_fix_log(lines: Iterable[str]) -> bool:
    return any("8=FIX" in line and not is_dump_row(line) for line in lines)


def _read(lines: Iterable[str], is_log: bool, protocol: str | None) -> Iterator[Entry]:
    """A FIX log, whose other lines are passed over, or else hex."""
    if not is_log:
        yield from read_hex(lines, Reader(protocol))
        return
    for number, line in enumerate(lines, 1):
        entries = list(fix.read_log_line(line.encode(errors="surrogateescape")))
        if not entries and "8=FIX" in line:
            entries = [fault("a FIX message has no separator between its fields")]
        yield from (entry.at(f"line {number}") for entry in entries)


def read_binary_file(data: io.BufferedReader, reader: Reader) -> Iterator[Entry]:
    """A BinaryFILE. A saved SoupBinTCP stream is framed alike, and is read too."""
    is_soup = None
    for number in count(1):
        length = data.read(2)
        if not length:
            return
        size = int.from_bytes(length)
        if size == 0 and (layout := ITCH.layouts.get(data.peek(1)[:1])):
            size = layout.size  # some tools write no lengths
        message = data.read(size)
        if len(length) < 2 or len(message) < size:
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
