"""A receiver of MoldUDP64, which asks again for whatever it misses."""

import asyncio
import socket
from contextlib import ExitStack, suppress
from ipaddress import ip_address

from ....gateway.config.addresses import Endpoint
from ....protocols.errors import ProtocolError
from ....protocols.mold import packets
from .link import HangUp, Link, Owner, Route

ASK_AGAIN_S = 0.1
MAX_HELD_PACKETS = 1_000  # past a gap; any more are dropped, and asked for in their turn
MAX_ASKED_MESSAGES = 1_000
MAX_DATAGRAM_BYTES = 1 << 16


class MoldLink(Link):
    """Live packets come to `live`, and the route's addresses answer re-requests."""

    def __init__(
        self, route: Route, owner: Owner, live: Endpoint, interface: str, first: int, session: str
    ) -> None:
        super().__init__(route, owner)
        self.next_in = first
        self._live = live
        self._interface = interface
        self._session = session
        self._last_session = ""
        self._newest = first  # the number after the last message that is known to exist
        self._held: dict[int, list[bytes]] = {}
        self._asked = 0
        self._silent_s = 0.0

    async def visit(self, address: Endpoint) -> None:
        loop = asyncio.get_running_loop()
        family, *_, place = (await loop.getaddrinfo(*address, type=socket.SOCK_DGRAM))[0]
        self._failure: Exception | None = None
        with ExitStack() as stack:
            self._asker = stack.enter_context(socket.socket(family, socket.SOCK_DGRAM))
            self._asker.connect(place)
            live = stack.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
            self._join(live)
            for each in (live, self._asker):
                each.setblocking(False)
                loop.add_reader(each.fileno(), self._receive, each)
                stack.callback(loop.remove_reader, each.fileno())
            await self._chase()

    def _join(self, live: socket.socket) -> None:
        group = socket.gethostbyname(self._live.host)
        if ip_address(group).is_multicast:
            live.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            membership = socket.inet_aton(group) + socket.inet_aton(self._interface)
            live.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        live.bind((group, self._live.port))

    async def _chase(self) -> None:
        """Ask on a timer too, since a request or its answer can be lost like any packet."""
        self._silent_s = 0.0
        if self._session and not self._logins:  # a snapshot has just named it
            self._come_up()
            self.owner._wake()
        while self._silent_s < self.route.timeout_s:
            before = self.next_in
            await asyncio.sleep(ASK_AGAIN_S)
            if self._failure is not None:
                raise self._failure
            if self.next_in == before:
                self._silent_s += ASK_AGAIN_S
                if self._newest > before:
                    self._ask()
        if self._newest > self.next_in:
            raise HangUp(f"the request for message {self.next_in} got no answer")
        raise HangUp(f"no packet came to {self._live}; is it the venue's mold.destination?")

    def _receive(self, source: socket.socket) -> None:
        try:
            packet = packets.read_packet(source.recv(MAX_DATAGRAM_BYTES))
        except (OSError, ProtocolError):
            return  # anyone can send a datagram
        try:
            if packet.session != self._last_session and self._failure is None:
                self._take(packet)
        except Exception as error:
            self._failure = error
        self.owner._wake()

    def _take(self, packet: packets.Packet) -> None:
        if self._session not in ("", packet.session):
            self._last_session, self.next_in, self._newest, self._asked = self._session, 1, 1, 0
            self._held.clear()
            self.owner._begin_day()
        self._session, before = packet.session, self.next_in
        if not self.is_up:
            self._come_up()
        self._newest = max(self._newest, packet.sequence + len(packet.messages))
        if packet.sequence <= self.next_in:
            self._deliver(packet.sequence, packet.messages)
            for first in sorted(self._held):
                if first <= self.next_in:
                    self._deliver(first, self._held.pop(first))
        elif packet.messages and len(self._held) < MAX_HELD_PACKETS:
            self._held[packet.sequence] = packet.messages
        if self.next_in > before or self.next_in == self._newest:
            self._silent_s = 0.0
        if self._asked < self.next_in < self._newest:
            self._ask()

    def _deliver(self, first: int, messages: list[bytes]) -> None:
        for message in messages[self.next_in - first :]:
            self.next_in += 1
            self.owner._take(message)

    def _ask(self) -> None:
        self._asked = self.next_in
        count = min(self._newest - self.next_in, MAX_ASKED_MESSAGES)
        with suppress(OSError):
            self._asker.send(packets.header(self._session, self.next_in, count))
