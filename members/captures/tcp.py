"""One direction of a captured TCP connection: put back in order, and cut into messages."""

from collections.abc import Iterator

from ...protocols.errors import ProtocolError
from ...protocols.fix.wire import Framer
from ...protocols.soup import packets
from ...protocols.words import fix
from ...protocols.words.entry import Entry, fault
from ...protocols.words.messages import Reader

MAX_HELD_SEGMENTS = 512  # past a gap; with more, the gap is taken to be missing from the capture
MAX_MESSAGE_BYTES = 1 << 16
_MAX_SOUP_BYTES = 8_192
_WRAP = 1 << 32
_SOUP_TYPES = b"+LUROAJSHZ"


class Stream:
    def __init__(self, first: int, reader: Reader) -> None:
        self.first = first  # the sequence number of the first byte
        self.unread_bytes = 0  # that are in no protocol known here
        self._reader = reader
        self._next = 0
        self._held: dict[int, bytes] = {}
        self._start = b""  # too little yet to tell the protocol by
        self._cutter: Framer | packets.Splitter | None = None
        self._uncut_bytes = 0

    def take(self, sequence: int, data: bytes) -> Iterator[Entry]:
        ahead = (sequence - self.first - self._next + _WRAP // 2) % _WRAP - _WRAP // 2
        offset = self._next + ahead
        if len(data) > len(self._held.get(offset, b"")):
            self._held[offset] = data
        yield from self._drain(MAX_HELD_SEGMENTS)

    def finish(self) -> Iterator[Entry]:
        yield from self._drain(0)
        if self._uncut_bytes > 0:
            yield fault("the capture ends inside a message")

    def _drain(self, room: int) -> Iterator[Entry]:
        while self._held and ((offset := min(self._held)) <= self._next or len(self._held) > room):
            if offset > self._next:
                if self._cutter is not None:
                    yield fault(f"the capture lacks {offset - self._next} bytes here")
                self._next, self._cutter, self._uncut_bytes = offset, None, 0
            data = self._held.pop(offset)[self._next - offset :]
            self._next += len(data)
            yield from self._read(data)

    def _read(self, data: bytes) -> Iterator[Entry]:
        if self._cutter is None:
            data, self._start = self._start + data, b""
            if b"8=FIX".startswith(data) or len(data) < 2 or (len(data) == 2 and data[0] < 32):
                self._start = data
                return
            self._cutter = _cutter_for(data)
        if self._cutter is None:
            self.unread_bytes += len(data)
            return
        self._cutter.feed(data)
        try:
            if isinstance(self._cutter, Framer):
                yield from _fix_messages(self._cutter)
            else:
                yield from self._soup_packets(self._cutter, len(data))
        except ProtocolError as error:
            self._cutter, self._uncut_bytes = None, 0
            yield fault(str(error))

    def _soup_packets(self, splitter: packets.Splitter, fed: int) -> Iterator[Entry]:
        self._uncut_bytes += fed
        for packet in iter(splitter.next_packet, None):
            self._uncut_bytes = 0 if splitter.lines else self._uncut_bytes - 2 - len(packet)
            yield self._reader.soup_packet(packet)


def _fix_messages(framer: Framer) -> Iterator[Entry]:
    for message in iter(framer.next, None):
        yield fix.read_message(message.raw)
    if framer.garbled:
        yield fault(f"{framer.garbled} FIX frames have a wrong BodyLength or CheckSum")
        framer.garbled = 0


def _cutter_for(data: bytes) -> Framer | packets.Splitter | None:
    """A capture can begin anywhere, so each segment is tried until one starts a message."""
    if 0 < int.from_bytes(data[:2]) <= _MAX_SOUP_BYTES and data[2] in _SOUP_TYPES and data[0] != 10:
        return packets.Splitter(False, _MAX_SOUP_BYTES)
    if b"8=FIX" in data:
        return Framer(MAX_MESSAGE_BYTES)
    line = data.partition(b"\n")[0].removesuffix(b"\r")
    if (line[:1], len(line)) in ((b"L", 37), (b"L", 47), (b"A", 21), (b"A", 31)):
        return packets.Splitter(True, _MAX_SOUP_BYTES)
    return None
