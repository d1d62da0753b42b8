"""Bytes written in hexadecimal: plain, separated, or as a dump with offsets."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from ...protocols.errors import ProtocolError
from ...protocols.soup.packets import Splitter
from ...protocols.words import fix
from ...protocols.words.entry import Entry, fault
from ...protocols.words.messages import MAX_PACKET_BYTES, Reader

MAX_PAYLOAD_BYTES = 1 << 18

_DUMP_ROW = re.compile(r"(?:0x)?([0-9a-f]{4,8})(?::\s+|\s\s+)(\S.*)", re.IGNORECASE)
_MARKS = re.compile(r"0x|\\x|[\s:;,'\"\[\]{}-]", re.IGNORECASE)


def read_bytes(text: str) -> bytes | None:
    """None unless it is hex, with at most a label in front."""
    label, _, rest = text.strip().replace("\t", " ").partition(" ")
    for words in [text] if re.fullmatch(r"[0-9A-Fa-f]+", label) else [text, rest]:
        digits = _MARKS.sub("", words)
        if re.fullmatch(r"([0-9A-Fa-f]{2})+", digits):
            return bytes.fromhex(digits)
    return None


def is_dump_row(line: str) -> bool:
    row = _DUMP_ROW.fullmatch(line.strip())
    return bool(row and _row_bytes(row[2]))


def _payloads(lines: Iterable[str]) -> Iterator[tuple[int, bytes | None]]:
    """Each line's number and bytes. The rows of a dump come joined, and a blank line as none."""
    dump, first = b"", 0
    for number, line in enumerate(lines, 1):
        text = line.strip().removeprefix("\ufeff")
        row = _DUMP_ROW.fullmatch(text)
        offset = int(row[1], 16) if row else -1
        if dump and offset != len(dump):
            yield first, dump
            is_last_offset = text.lstrip("0").lower() == f"{len(dump):x}"
            dump = b""
            if is_last_offset:
                continue
        if row and offset == len(dump) < MAX_PAYLOAD_BYTES and (data := _row_bytes(row[2])):
            dump, first = dump + data, first if dump else number
        else:
            text = text.partition("#")[0]
            yield number, read_bytes(text) if text else b""
    if dump:
        yield first, dump


def _row_bytes(row: str) -> bytes:
    """The text column follows a gap, and can itself look like hex."""
    pairs = re.match(r"(?i)(?:[0-9a-f]{2}(?: |$)){8} ?(?:[0-9a-f]{2}(?: |$)){1,8}", row)
    return read_bytes(pairs[0] if pairs else re.split(r"\s\s", row)[0]) or b""


def read_hex(lines: Iterable[str], reader: Reader) -> Iterator[Entry]:
    """A line that is no whole payload is joined to the next, since long ones get wrapped."""
    pending, first = b"", 0
    for number, data in _payloads(lines):
        joined = _read_payload(pending + data, reader) if data and pending else []
        if _is_sound(joined):
            yield from (entry.at(f"line {first}") for entry in joined)
            pending = b""
            continue
        alone = _read_payload(data, reader) if data else []
        if data and not _is_sound(alone) and len(pending) < MAX_PAYLOAD_BYTES:
            pending, first = pending + data, first if pending else number
            continue
        yield from (entry.at(f"line {first}") for entry in _read_payload(pending, reader))
        pending = b""
        if data is None:
            alone = [fault("this is neither whole bytes in hex nor a FIX message")]
        yield from (entry.at(f"line {number}") for entry in alone)
    yield from (entry.at(f"line {first}") for entry in _read_payload(pending, reader))


def _is_sound(entries: list[Entry]) -> bool:
    return bool(entries) and not any(entry.is_fault for entry in entries)


def _read_payload(data: bytes, reader: Reader) -> list[Entry]:
    if not data:
        return []
    if data.startswith(b"8=FIX"):
        is_whole = re.search(rb"\x0110=[0-9]{3}\x01\s*\Z", data)
        return list(fix.read_log_line(data)) if is_whole else [fault("a FIX message is cut short")]
    bare = [reader.message(data)]
    readings = [bare]
    if packets := _blocks(data):
        readings = [[reader.soup_packet(packet) for packet in packets], bare]
        readings.append([reader.message(packet) for packet in packets])
    with suppress(ProtocolError):
        readings.insert(len(readings) if len(data) == 20 else 0, list(reader.mold_packet(data)))
    return next(filter(_is_sound, readings), readings[0])


def _blocks(data: bytes) -> list[bytes]:
    """The packets, if lengths of two bytes divide the data exactly."""
    splitter = Splitter(False, MAX_PACKET_BYTES)
    splitter.feed(data)
    try:
        packets = list(iter(splitter.next_packet, None))
    except ProtocolError:
        return []
    return packets if sum(2 + len(packet) for packet in packets) == len(data) else []
