"""The messages on a client's link, as certification sees and quotes them."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from time import monotonic

from ...protocols.errors import quoted
from ...protocols.fix import tags
from ...protocols.fix.message import parse
from ...protocols.soup import packets
from ...protocols.words import fix
from ...protocols.words.entry import Entry, fault
from ...protocols.words.messages import Reader

MAX_FRAME_BYTES = 8_192

_FIX_END = re.compile(rb"\x0110=[^\x01]{0,8}\x01")


class Kind(StrEnum):
    LOGIN = "login"  # from the venue, its acceptance
    HEARTBEAT = "heartbeat"
    TEST_REQUEST = "test request"
    RESEND_REQUEST = "resend request"
    LOGOUT = "logout"
    REFUSAL = "refusal"  # of a login, or of a message as such
    DATA = "data"  # a request about an order, or a report or a message of the feed
    GARBLED = "garbled"
    OTHER = "other"


class Fate(StrEnum):
    PASSED = ""
    SPLIT = "sent in three pieces"
    DOUBLED = "sent twice"
    LOST = "lost on purpose"
    CUT = "lost, as the link is cut"
    HALVED = "half sent, as the link is cut"


@dataclass
class Frame:
    inbound: bool  # from the client
    kind: Kind
    entry: Entry
    raw: bytes = field(repr=False)
    number: int = 0  # its own in the sequence, or the one that a Soup login or a request asks for
    fields: dict[int, bytes] = field(default_factory=dict, repr=False)  # of FIX
    count: int = 1  # of Mold messages
    fate: Fate = Fate.PASSED
    at_s: float = field(default_factory=monotonic)

    def __str__(self) -> str:
        """Its title, and whatever reason it gives."""
        reasons = [
            meaning or value
            for name, value, meaning in self.entry.rows
            if name.split()[-1] in ("text", "Text", "reason") or meaning.startswith("WRONG")
        ]
        return f"{self.entry.title}: {'; '.join(reasons)}" if reasons else self.entry.title


_SOUP_KINDS = {
    packets.LOGIN_REQUEST: Kind.LOGIN,
    packets.LOGIN_ACCEPTED: Kind.LOGIN,
    packets.LOGIN_REJECTED: Kind.REFUSAL,
    packets.CLIENT_HEARTBEAT: Kind.HEARTBEAT,
    packets.SERVER_HEARTBEAT: Kind.HEARTBEAT,
    packets.LOGOUT: Kind.LOGOUT,
    packets.END_OF_SESSION: Kind.LOGOUT,
    packets.UNSEQUENCED: Kind.DATA,
    packets.SEQUENCED: Kind.DATA,
}
_FIX_KINDS = {
    b"A": Kind.LOGIN,
    b"0": Kind.HEARTBEAT,
    b"1": Kind.TEST_REQUEST,
    b"2": Kind.RESEND_REQUEST,
    b"5": Kind.LOGOUT,
    **dict.fromkeys([b"3", b"j"], Kind.REFUSAL),
    **dict.fromkeys([b"D", b"F", b"G", b"8", b"9"], Kind.DATA),
}


class Cutter:
    """Cuts both directions of one connection into frames."""

    def __init__(self, protocol: str) -> None:
        self.rest = {True: b"", False: b""}  # by `inbound`
        self._protocol = protocol
        self._reader = Reader(protocol)
        self._lines: bool | None = None if protocol.startswith("rash") else False
        self._next_number = 0

    def feed(self, data: bytes, inbound: bool) -> list[Frame]:
        if self._lines is None:
            self._lines = data[:1] in (packets.LOGIN_REQUEST, packets.DEBUG)
        frames, rest = [], self.rest[inbound] + data
        while rest and (size := self._size(rest)):
            raw, rest = rest[: abs(size)], rest[abs(size) :]
            frames.append(self._read(raw, inbound) if size > 0 else self._garbled(raw, inbound))
        self.rest[inbound] = rest
        return frames

    def _size(self, data: bytes) -> int:
        """Of the first frame. 0 if it is not whole yet, and negative for bytes that make none."""
        if self._protocol.startswith("fix"):
            if not b"8=FIX".startswith(data[:5]):
                return -len(data)
            size = found.end() if (found := _FIX_END.search(data)) else 0
        elif self._lines:
            size = data.find(b"\n") + 1
        else:
            size = 2 + int.from_bytes(data[:2], "big")
            if len(data) >= 2 and not 2 < size <= MAX_FRAME_BYTES:
                return -len(data)
            size *= size <= len(data)
        return size or -len(data) * (len(data) > MAX_FRAME_BYTES)

    def _garbled(self, raw: bytes, inbound: bool) -> Frame:
        """Only its first bytes are quoted, since a password may follow."""
        if self._protocol.startswith("fix"):
            rule = "a FIX message runs from 8=FIX to tag 10, with the byte 0x01 after each field"
        else:
            rule = "a Soup packet begins with its length, in two bytes, big-endian"
        words = f"{len(raw):,} bytes that begin {quoted(raw[:3])} are no message; {rule}"
        return Frame(inbound, Kind.GARBLED, fault(words), raw)

    def _read(self, raw: bytes, inbound: bool) -> Frame:
        if self._protocol.startswith("fix"):
            return fix_frame(raw, inbound)
        packet = raw.removesuffix(b"\n").removesuffix(b"\r") if self._lines else raw[2:]
        letter = packet[:1]
        if self._lines and letter == packets.LOGIN_REQUEST:
            packet = packet.ljust(packets.SHORT_LOGIN.size)
        entry = self._reader.soup_packet(packet)
        frame = Frame(inbound, _SOUP_KINDS.get(letter, Kind.OTHER), entry, raw)
        if entry.is_fault and not (
            self._lines and frame.kind is Kind.DATA
        ):  # typed lines are short
            frame.kind = Kind.GARBLED
        elif letter == packets.DEBUG and not inbound:
            frame.kind = Kind.LOGOUT  # the venue's last words
        elif packet[:2] == b"UQ" and self._protocol == "ouch50":
            frame.kind = Kind.OTHER  # an Account Query
        elif frame.kind is Kind.LOGIN:
            text = next(value for name, value, _ in entry.rows if name == "sequence")
            frame.number = self._next_number = int(text) if text.isdecimal() else 0
        elif letter == packets.SEQUENCED:
            frame.number, self._next_number = self._next_number, self._next_number + 1
        return frame


def fix_frame(raw: bytes, inbound: bool) -> Frame:
    message, entry = parse(raw), fix.read_message(raw)
    if message is None or any(meaning.startswith("WRONG") for *_, meaning in entry.rows):
        return Frame(inbound, Kind.GARBLED, entry, raw)
    kind, fields = _FIX_KINDS.get(message.kind, Kind.OTHER), message.fields
    return Frame(inbound, kind, entry, raw, number_in(fields, tags.MSG_SEQ_NUM), fields)


def number_in(fields: dict[int, bytes], tag: int) -> int:
    text = fields.get(tag, b"")
    return int(text) if text.isdigit() and len(text) <= 18 else 0
