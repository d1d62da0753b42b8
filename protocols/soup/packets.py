"""Soup packets, in both framings."""

from typing import Final

from ..errors import ProtocolError
from ..layout import Layout, kind, text

MAX_PACKET_BYTES: Final = 1_024

DEBUG: Final = b"+"
LOGIN_REQUEST: Final = b"L"
UNSEQUENCED: Final = b"U"
CLIENT_HEARTBEAT: Final = b"R"
LOGOUT: Final = b"O"
LOGIN_ACCEPTED: Final = b"A"
LOGIN_REJECTED: Final = b"J"
SEQUENCED: Final = b"S"
SERVER_HEARTBEAT: Final = b"H"
END_OF_SESSION: Final = b"Z"

NOT_AUTHORIZED: Final = b"A"
NO_SUCH_SESSION: Final = b"S"

_CREDENTIALS: Final = [kind("L"), text("username", 6), text("password", 10), text("session", 10)]

# The numbers are text because real clients pad them on either side.
LOGIN: Final = Layout(
    "Login Request", [*_CREDENTIALS, text("sequence", 20)], [text("heartbeat_timeout_ms", 5)]
)
SHORT_LOGIN: Final = Layout("SoupTCP 2.0 Login Request", [*_CREDENTIALS, text("sequence", 10)])
ACCEPTED: Final = Layout("Login Accepted", [kind("A"), text("session", 10), text("sequence", 20)])


def frame(packet: bytes) -> bytes:
    """A packet, which is a type byte and a payload, as SoupBinTCP sends it."""
    return len(packet).to_bytes(2, "big") + packet


class Splitter:
    """Cuts a byte stream into packets, wherever TCP happened to cut it."""

    def __init__(self, lines: bool = False, max_packet_bytes: int = MAX_PACKET_BYTES) -> None:
        self.lines = lines
        self._max_packet_bytes = max_packet_bytes
        self._data = b""
        self._start = 0

    def feed(self, data: bytes) -> None:
        self._data = self._data[self._start :] + data
        self._start = 0

    def has_fragment(self) -> bool:
        return self._start < len(self._data)

    def next_packet(self) -> bytes | None:
        """The next whole packet, or None until more is fed."""
        if self.lines:
            return self._next_line()
        data, start = self._data, self._start + 2
        if start > len(data):
            return None
        size: int = data[start - 2] * 256 + data[start - 1]
        if not 0 < size <= self._max_packet_bytes:
            raise ProtocolError(f"a Soup packet is 1 to {self._max_packet_bytes} bytes, not {size}")
        if start + size > len(data):
            return None
        self._start = start + size
        return data[start : start + size]

    def _next_line(self) -> bytes | None:
        while True:
            end: int = self._data.find(b"\n", self._start)
            if (len(self._data) if end < 0 else end) - self._start > self._max_packet_bytes:
                raise ProtocolError(f"a Soup line is at most {self._max_packet_bytes} bytes")
            if end < 0:
                return None
            line = self._data[self._start : end].removesuffix(b"\r")
            self._start = end + 1
            if line:
                return line
