"""Reading a transcript: passages are cut into messages, and findings join those they are about."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, takewhile
from typing import Literal, TypedDict

from ...protocols.soup import packets
from ...protocols.words.one_line import in_one_line, order_names
from ..surveillance.alert import timestamp
from .files import pages_newest_first
from .passages import Form, Passage

LINES_PER_PASSAGE = 1 << 16  # at most, so that an id is the passage's number and a place in it
NO_MESSAGE = "(no message)"

FIX_END = re.compile(rb"(?<=\x0110=\d{3}\x01)(?=8=FIX)")
_FIX_NUMBER = re.compile(rb"\x0134=(\d+)\x01")

Direction = Literal["in", "out"]


class FindingInPlace(TypedDict):
    kind: str
    words: str


class MessageRow(TypedDict):
    id: int
    time: str
    direction: Direction
    text: str
    findings: list[FindingInPlace]


@dataclass
class Line:
    """`raw` is a Soup packet or a FIX message, or empty for a finding that is about neither."""

    id: int
    time_ns: int
    direction: Direction
    protocol: str
    raw: bytes
    number: int = 0  # of a Soup sequenced message
    findings: list[tuple[str, str]] = field(default_factory=list)  # kinds and words

    @property
    def text(self) -> str:
        text = in_one_line(self.protocol, self.raw) if self.raw else NO_MESSAGE
        return f"#{self.number} {text}" if self.number else text

    def view(self) -> MessageRow:
        return {
            "id": self.id,
            "time": timestamp(self.time_ns),
            "direction": self.direction,
            "text": self.text,
            "findings": [{"kind": kind, "words": words} for kind, words in self.findings],
        }


def read_lines(
    payloads: list[bytes], limit: int, after: int | None = None, order: str | None = None
) -> list[Line]:
    """The latest lines, or with `after` the first that follow that id. Oldest first."""
    lines = _newest_first(payloads)
    if order is not None:
        lines = iter(_about(order, list(lines)))
    if after is None:
        return list(islice(lines, limit))[::-1]
    return list(takewhile(lambda line: line.id > after, lines))[::-1][:limit]


def _newest_first(payloads: list[bytes]) -> Iterator[Line]:
    """A finding comes after its message, so going backwards it waits for that to turn up."""
    waiting: dict[bytes, list[tuple[str, str]]] = {}
    for page in pages_newest_first(payloads):
        for serial, passage in reversed(list(enumerate(page.passages, page.first))):
            time_ns, form, parts, _ = passage
            if form is not Form.FINDING:
                for line in reversed(_cut(serial, page.protocol, passage)):
                    if waiting and line.direction == "in":
                        line.findings = waiting.pop(_key(page.protocol, line.raw), [])
                    yield line
                continue
            finding = (parts[0].decode(), parts[1].decode())
            if parts[2]:
                waiting.setdefault(_key(page.protocol, parts[2]), []).insert(0, finding)
            else:
                first = serial * LINES_PER_PASSAGE
                yield Line(first, time_ns, "in", page.protocol, b"", findings=[finding])


def _key(protocol: str, raw: bytes) -> bytes:
    """A FIX message is known by its number, since the venue may have had it in another form."""
    number = _FIX_NUMBER.search(raw) if protocol.startswith("fix") else None
    return raw if number is None else number[0]


def _cut(serial: int, protocol: str, passage: Passage) -> list[Line]:
    time_ns, form, parts, number = passage
    if form is Form.MESSAGES_IN:
        parts = [packets.UNSEQUENCED + part for part in parts]
    elif form is not Form.PACKETS_IN and protocol.startswith("fix"):
        parts = FIX_END.split(parts[0])
    elif form is not Form.PACKETS_IN:
        splitter = packets.Splitter(form is Form.LINES_OUT, 0xFFFF)
        splitter.feed(parts[0])
        parts = list(iter(splitter.next_packet, None))
    direction: Direction = "in" if form in (Form.PACKETS_IN, Form.MESSAGES_IN) else "out"
    first = serial * LINES_PER_PASSAGE
    return [
        Line(first + index, time_ns, direction, protocol, raw, number and number + index)
        for index, raw in enumerate(parts)
    ]


def _about(order: str, lines: list[Line]) -> list[Line]:
    """The lines that name the order, or one that it replaced or was replaced by."""
    named = [(line, order_names(line.protocol, line.raw)) for line in lines]
    wanted = {order}
    for _, names in [*named, *reversed(named)]:
        if not wanted.isdisjoint(names):
            wanted.update(names)
    return [line for line, names in named if not wanted.isdisjoint(names)]
