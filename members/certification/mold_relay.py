"""The network between a MoldUDP64 receiver and the venue."""

import asyncio
import socket
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

from ...gateway.config.addresses import Endpoint
from ...protocols.errors import ProtocolError
from ...protocols.mold import packets
from ...protocols.words.entry import Entry, fault
from ...protocols.words.messages import Reader
from .frames import Fate, Frame, Kind
from .relay import Relay

MAX_DATAGRAM_BYTES = 1 << 16
_ANSWER = "answer to a re-request"


def is_answer(frame: Frame) -> bool:
    return frame.entry.place == _ANSWER


class MoldRelay(Relay):
    """The venue sends its live packets to `inlet`, and they go on to the client's `destination`."""

    def __init__(self, destination: Endpoint, on_frame: Callable[[Frame], None]) -> None:
        super().__init__(on_frame)
        self._destination = destination
        self._stack = ExitStack()
        self._inlet = self._listen(Endpoint("127.0.0.1", 0), self._take_live)
        self.inlet = Endpoint(*self._inlet.getsockname())

    async def open(self, address: Endpoint, venue: Endpoint) -> int:
        self._venue = venue
        self._asker = self._listen(Endpoint("127.0.0.1", 0), self._take_answer)
        self._front = self._listen(address, self._take_request)
        port: int = self._front.getsockname()[1]
        return port

    async def close(self) -> None:
        self._stack.close()

    def _listen(self, address: Endpoint, take: Callable[[bytes, Any], None]) -> socket.socket:
        opened = self._stack.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        opened.setblocking(False)
        opened.bind(tuple(address))

        def read() -> None:
            with suppress(OSError):  # UDP: what cannot be read or sent is lost
                take(*opened.recvfrom(MAX_DATAGRAM_BYTES))

        asyncio.get_running_loop().add_reader(opened.fileno(), read)
        self._stack.callback(asyncio.get_running_loop().remove_reader, opened.fileno())
        return opened

    def _take_live(self, datagram: bytes, source: Any) -> None:
        frame = _frame(datagram, False)
        self.next_number = max(self.next_number, frame.number + frame.count)
        if hasattr(self, "_front"):
            self._send(frame, tuple(self._destination))

    def _take_request(self, datagram: bytes, source: Any) -> None:
        self._requester = source
        self._judge(_frame(datagram, True))
        self._asker.sendto(datagram, tuple(self._venue))

    def _take_answer(self, datagram: bytes, source: Any) -> None:
        frame = _frame(datagram, False)
        frame.entry.at(_ANSWER)
        self._send(frame, self._requester)

    def _send(self, frame: Frame, target: Any) -> None:
        for _ in range({Fate.LOST: 0, Fate.DOUBLED: 2}.get(self._judge(frame), 1)):
            self._front.sendto(frame.raw, target)


def _frame(datagram: bytes, inbound: bool) -> Frame:
    try:
        if inbound and len(datagram) != packets.HEADER.size:
            raise ProtocolError(f"a re-request has 20 bytes, and this has {len(datagram)}")
        head, *messages = Reader("itch").mold_packet(datagram)
    except ProtocolError as error:
        return Frame(inbound, Kind.GARBLED, fault(str(error)), datagram, count=0)
    _, number, count = packets.HEADER.unpack(datagram[: packets.HEADER.size])
    entry = Entry(head.title, head.rows + [(each.place, each.title, "") for each in messages])
    if inbound:
        return Frame(True, Kind.RESEND_REQUEST, entry, datagram, number, count=count)
    kind = Kind.DATA if messages else Kind.HEARTBEAT
    return Frame(False, kind, entry, datagram, number, count=len(messages))
