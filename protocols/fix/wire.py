"""Frames. A body is a message from tag 35 on, without the rest of its header."""

from typing import Final

from librt.strings import read_i64_le
from mypy_extensions import i64

from ..errors import ProtocolError
from . import tags
from .message import Message, parse, read_unsigned
from .values import Fields

FIX42: Final = "FIX.4.2"
FIX44: Final = "FIX.4.4"
SOH: Final = b"\x01"
MAX_SCRAPS: Final = 16  # that a framer keeps for whoever listens
MAX_SCRAP_BYTES: Final = 1_024

_START: Final = b"8=FIX"
_START_WORD: Final[i64] = int.from_bytes(_START, "little")
_START_MASK: Final[i64] = 256 ** len(_START) - 1
_MAX_PREAMBLE_BYTES: Final = 48  # tags 8 and 9
_TRAILER_BYTES: Final = 7
_REPORT: Final = b"35=8\x01"  # how most bodies start
_EQUALS: Final = 61
_ZERO: Final = 48
_SECRETS: Final = (tags.RAW_DATA_LENGTH, tags.RAW_DATA, tags.PASSWORD, tags.NEW_PASSWORD)

_LANES: Final[i64] = 0x00FF_00FF_00FF_00FF
_TRAILERS: Final = [b"10=%03d\x01" % total for total in range(256)]


def checksum(data: bytes, start: i64, end: i64) -> i64:
    """The sum of those bytes modulo 256, taken eight at a time in four lanes."""
    lanes: i64 = 0
    while start + 8 <= end:
        word = read_i64_le(data, start)
        lanes = (lanes + (word & _LANES) + (word >> 8 & _LANES)) & _LANES
        start += 8
    total = lanes + (lanes >> 16) + (lanes >> 32) + (lanes >> 48)
    while start < end:
        total += data[start]
        start += 1
    return total & 0xFF


def frame(version: bytes, content: bytes) -> bytes:
    """Put tags 8, 9 and 10 around all the other fields."""
    return _with_trailer(b"8=%b\x019=%d\x01%b" % (version, len(content), content))


def _with_trailer(head: bytes) -> bytes:
    return head + _TRAILERS[checksum(head, 0, len(head))]


def without_secrets(message: Message) -> Message:
    """The message as it may be journalled. Some engines put the password on every message."""
    has_password = message.has(tags.PASSWORD) or message.has(tags.RAW_DATA)
    if not (has_password or message.has(tags.NEW_PASSWORD)):
        return message
    kept = [
        at for at in range(2, int(message.field_count()) - 1) if message.tag_at(at) not in _SECRETS
    ]
    content = b"".join([b"%d=%b\x01" % (message.tag_at(at), message.value_at(at)) for at in kept])
    raw = frame(message.value(tags.BEGIN_STRING), content)
    cleaned = parse(raw)
    if cleaned is None:
        raise ProtocolError("a data field's length does not fit its value")
    return cleaned


class Envelope:
    """Turns the bodies that one party sends to another into whole messages."""

    def __init__(self, version: str, sender: bytes, target: bytes) -> None:
        self._version: Final = b"8=%b\x019=" % version.encode()
        self._parties: Final = b"49=%b\x0156=%b\x0134=" % (sender, target)
        self._fields: Final = Fields()

    def seal(self, body: bytes, number: int, time: bytes, header: bytes = b"") -> bytes:
        """`header` is any further header fields."""
        kind = _REPORT if body.startswith(_REPORT) else body[: body.index(SOH, 3) + 1]
        size = len(body) + len(self._parties) + _width(number) + len(time) + len(header)
        out = self._fields.begin(b"").number(self._version, size + len(b"|52=|")).add(kind)
        out.number(self._parties, number).text(b"52=", time).add(header).add(body[len(kind) :])
        return _with_trailer(out.written())


def _width(number: int) -> int:
    if number < 0:
        return 1 + _width(-number)
    width, limit = 1, 10
    while number >= limit:
        width, limit = width + 1, limit * 10
    return width


class Framer:
    """Cuts a stream into messages, skipping stray bytes and counting the frames that are garbled.

    A garbled frame is dropped as far as its stated length goes. If that takes in the start of the
    next frame, the gap in the numbers brings that one back.
    """

    def __init__(self, max_bytes: int) -> None:
        self.garbled = 0
        self.seen: list[bytes] | None = None  # all that it has cut since `listen`, in order
        self.scraps: list[bytes] = []  # those of them that were dropped
        self.is_notable = False  # one of them is no order or cancel, or has a watched tag
        self.watched_tags: list[int] = []
        self._is_in_scrap = False  # so stray bytes are the rest of what was dropped last
        self._max_bytes = max_bytes
        self._buffer = b""
        self._at = 0

    def feed(self, data: bytes) -> None:
        self._buffer = self._buffer[self._at :] + data if self._at < len(self._buffer) else data
        self._at = 0

    def listen(self) -> None:
        self.seen, self.scraps, self.is_notable = [], [], False

    def judge(self, raw: bytes) -> None:
        """For whoever listens, take a frame that another engine has cut."""
        self._buffer, self._at = raw, len(raw)
        end: int = len(raw) - _TRAILER_BYTES
        head = raw.split(SOH, 2)
        length = b"9=%d" % (len(head[-1]) - _TRAILER_BYTES)
        is_sound = len(head) == 3 and end > 0 and b"9=" + head[1][2:].lstrip(b"0") == length
        message = _checked(raw, 0, end) if is_sound else None
        if message is None:
            self._drop(0, -1)
        else:
            self._see(message)

    def has_fragment(self) -> bool:
        return self._buffer.startswith(_START, self._at)

    def next(self) -> Message | None:
        """The next sound message, or None until more is fed."""
        buffer = self._buffer
        while self._at < len(buffer):
            start: int = _find_start(buffer, self._at)
            if start != self._at and not self._is_in_scrap:
                self._skip(start)
            if start < 0:
                self._at = max(self._at, len(buffer) - len(_START) + 1)
                return None
            self._at = start
            end: int = self._body_end(start)
            if end == 0 or end + _TRAILER_BYTES > len(buffer):
                return None
            message = _checked(buffer, start, end) if end > 0 else None
            if message is not None:
                self._at, self._is_in_scrap = end + _TRAILER_BYTES, False
                self._see(message)
                return message
            self.garbled += 1
            self._drop(start, buffer.find(_START, start + 1))
            self._at = max(end, start + 1)
        return None

    def _see(self, message: Message) -> None:
        if self.seen is not None:
            self.seen.append(message.raw)
            if message.kind != b"D" and message.kind != b"F" and message.kind != b"G":
                self.is_notable = True
            for tag in self.watched_tags:
                if message.has(tag):
                    self.is_notable = True

    def _skip(self, end: int) -> None:
        if end >= 0 or not _START.startswith(self._buffer[self._at : self._at + len(_START)]):
            self._drop(self._at, end)

    def _drop(self, start: int, end: int) -> None:
        self._is_in_scrap = True
        if self.seen is not None and len(self.scraps) < MAX_SCRAPS:
            most = start + MAX_SCRAP_BYTES
            self.scraps.append(self._buffer[start : most if end < 0 else min(end, most)])
            self.seen.append(self.scraps[-1])

    def _body_end(self, start: i64) -> i64:
        """Where tag 10 should start: 0 if that is not known yet, and -1 if tag 9 is garbled."""
        buffer = self._buffer
        size: i64 = len(buffer)
        length_at: i64 = 0
        at = start + 1
        while at < size and at < start + _MAX_PREAMBLE_BYTES:
            if buffer[at] == 1 and length_at:
                is_tag_9 = buffer[length_at] == _ZERO + 9 and buffer[length_at + 1] == _EQUALS
                if not is_tag_9:
                    return -1
                length = read_unsigned(buffer, length_at + 2, at)
                if length > self._max_bytes:
                    raise ProtocolError(
                        f"BodyLength {length} is above the limit of {self._max_bytes} bytes"
                    )
                return length if length < 0 else at + 1 + length
            if buffer[at] == 1:
                length_at = at + 1
            elif buffer[at] == _EQUALS and at > start + 1 and not length_at:
                return -1  # a stray start, with the real one behind it
            at += 1
        return 0 if at == size else -1


def _find_start(buffer: bytes, at: i64) -> int:
    """It is nearly always right there, and looking is cheaper than a search."""
    if at + 8 <= len(buffer) and read_i64_le(buffer, at) & _START_MASK == _START_WORD:
        return at
    return buffer.find(_START, at)


def _checked(buffer: bytes, start: i64, end: i64) -> Message | None:
    stated = read_unsigned(buffer, end + 3, end + 6)
    if stated != checksum(buffer, start, end) or buffer[end - 1] != 1:
        return None
    message = parse(buffer[int(start) : int(end) + _TRAILER_BYTES])
    if message is None or message.field_count() < 4:
        return None
    in_order = message.tag_at(2) == tags.MSG_TYPE and message.tag_at(-1) == tags.CHECK_SUM
    return message if in_order and len(message.kind) > 0 else None
