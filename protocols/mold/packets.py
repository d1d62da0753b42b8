"""MoldUDP64 packets. A re-request and a downstream packet begin with the same header."""

from typing import Final, NamedTuple

from ..errors import ProtocolError
from ..layout import Layout, binary, text
from ..writer import Writer

HEADER: Final = Layout(
    "MoldUDP64 header", [text("session", 10), binary("sequence", 8), binary("count", 2)]
)
END_OF_SESSION: Final = 0xFFFF  # in place of the count
MAX_PAYLOAD_BYTES: Final = 1_400  # fits an Ethernet frame, with room for a tunnel


class Packet(NamedTuple):
    """With no messages it is a heartbeat, and `sequence` is the next number to be used."""

    session: str
    sequence: int
    messages: list[bytes]
    ends_session: bool = False


def header(session: str, sequence: int, count: int) -> bytes:
    out = Writer().begin(HEADER).text(session.encode().ljust(10))
    return out.binary(sequence).binary(count).written()


def fill(session: str, sequence: int, messages: list[bytes]) -> tuple[bytes, int]:
    """A packet of the first messages that fit, and how many those are."""
    blocks: list[bytes] = []
    room = MAX_PAYLOAD_BYTES
    for message in messages:
        room -= 2 + len(message)
        if room < 0:
            break
        blocks.append(len(message).to_bytes(2, "big") + message)
    return header(session, sequence, len(blocks)) + b"".join(blocks), len(blocks)


def read_packet(datagram: bytes) -> Packet:
    fields = HEADER.decode(datagram[: HEADER.size])
    ended = fields["count"] == END_OF_SESSION
    messages: list[bytes] = []
    end = HEADER.size
    for _ in range(0 if ended else fields["count"]):
        start = end + 2
        end = start + int.from_bytes(datagram[end:start], "big")
        if end > len(datagram):
            raise ProtocolError(f"a MoldUDP64 packet ends inside message {len(messages) + 1}")
        messages.append(datagram[start:end])
    if end != len(datagram):
        raise ProtocolError(f"a MoldUDP64 packet has {len(datagram) - end} bytes after its end")
    return Packet(fields["session"], fields["sequence"], messages, ended)
