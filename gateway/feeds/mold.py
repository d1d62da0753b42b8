"""The ITCH feed over MoldUDP64: the live packets, and the server that sends lost ones again."""

import asyncio
import socket
from collections import Counter
from contextlib import ExitStack
from ipaddress import ip_address

import structlog

from ...protocols.itch.layouts import SYSTEM_EVENT
from ...protocols.mold import packets
from ..config.addresses import Endpoint, parse_endpoint
from ..config.schema import Mold
from ..errors import ConfigError
from ..sequencer.sequencer import Sequencer
from ..streams import Cursor, Stream, UnreadableError

HEARTBEAT_S = 1.0
END_OF_SESSION_PACKETS = 3  # a heartbeat apart, before the next session begins
MESSAGES_PER_TURN = 512
FULL_RATE_REQUESTERS = 4  # all addresses together may ask this many times as much as one
MAX_PACKET_MESSAGES = packets.MAX_PAYLOAD_BYTES // (2 + SYSTEM_EVENT.size)

log = structlog.get_logger()


class MoldFeed:
    """The messages and their numbers are those of the Soup feed, and leave only once released."""

    def __init__(self, sequencer: Sequencer, config: Mold) -> None:
        self.lose_packets = 0  # a fault to inject: so many live data packets are not sent
        self._sequencer = sequencer
        self._config = config
        self._stack = ExitStack()
        self._sender: socket.socket | None = None
        self._streams: dict[str, Stream] = {}  # by session: this one, and the one before
        self._spoke_s = -HEARTBEAT_S
        self._pump_due = False
        self._failing = False
        self._requests: Counter[str] = Counter()  # by address, in the current second
        self._requests_second = 0
        self._answered = 0

    def start(self, address: Endpoint, new_day: bool) -> Endpoint:
        """Returns the bound address. A day that was begun before is not sent again."""
        family, _, _, _, place = socket.getaddrinfo(*address, type=socket.SOCK_DGRAM)[0]
        self._server = self._open_socket(family)
        self._server.bind(place)
        loop = asyncio.get_running_loop()
        loop.add_reader(self._server.fileno(), self._answer)
        self._stack.callback(loop.remove_reader, self._server.fileno())
        if self._config.destination is not None:
            self._open_sender(parse_endpoint(self._config.destination, "mold.destination"))
        self._follow(1 if new_day else 0)
        return Endpoint(address.host, self._server.getsockname()[1])

    def close(self) -> None:
        self._sender = None
        self._leave()
        self._stack.close()

    def poll(self) -> None:
        """Send a heartbeat if one is due, and see the day's end through."""
        if self._sender is None:
            if self._sequencer.venue.session != self._session:
                self._follow(1)
            return
        if self._cursor.is_behind() or self._sequencer.failure is not None:
            return
        ended = self._sequencer.venue.session != self._session
        due = self._sequencer.clock.elapsed_s() - self._spoke_s >= HEARTBEAT_S
        if not ended:
            if due:
                self._send(packets.header(self._session, self._cursor.number, 0))
        elif due or self._farewells == 0:
            self._end_session()

    def _end_session(self) -> None:
        if self._farewells == END_OF_SESSION_PACKETS:
            self._follow(1)
        else:
            self._farewells += 1
            self._send(packets.header(self._session, self._cursor.number, packets.END_OF_SESSION))

    def _follow(self, number: int) -> None:
        self._leave()
        venue = self._sequencer.venue
        stream = venue.publisher.feed_stream
        self._session, self._cursor, self._farewells = venue.session, Cursor(stream, number), 0
        self._streams = dict([*list(self._streams.items())[-1:], (venue.session, stream)])
        stream.readers.append(self._pump)
        self._pump()

    def _leave(self) -> None:
        """An ended day is kept for as long as it has a reader."""
        for stream in self._streams.values():
            if self._pump in stream.readers:
                stream.readers.remove(self._pump)

    def _pump(self) -> None:
        if self._pump_due or self._sender is None or not self._cursor.is_behind():
            return
        number = self._cursor.number
        try:
            messages = self._cursor.messages(MESSAGES_PER_TURN)
        except UnreadableError:  # receivers see a gap, and ask for it
            self._cursor, messages = Cursor(self._cursor.stream, 0), []
        while messages:
            packet, count = packets.fill(self._session, number, messages)
            if self.lose_packets > 0:
                self.lose_packets -= 1
            else:
                self._send(packet)
            number, messages = number + count, messages[count:]
        if self._cursor.is_behind():
            self._pump_due = True
            asyncio.get_running_loop().call_soon(self._pump_again)

    def _pump_again(self) -> None:
        self._pump_due = False
        self._pump()

    def _send(self, packet: bytes) -> None:
        """A packet that the system will not take is lost like any other, so nothing queues."""
        assert self._sender is not None
        self._spoke_s = self._sequencer.clock.elapsed_s()
        try:
            self._sender.sendto(packet, self._destination)
        except BlockingIOError:
            pass
        except OSError as error:
            if not self._failing:
                log.warning("cannot send to mold.destination", cause=error.strerror)
            self._failing = True
        else:
            self._failing = False

    def _answer(self) -> None:
        """One request for each turn of the event loop, and one packet for each request."""
        if self._sequencer.delay is not None:
            self._sequencer.delay.end_slot()
        try:
            request, source = self._server.recvfrom(packets.HEADER.size + 1)
            if len(request) != packets.HEADER.size:
                return
            session, number, count = packets.HEADER.unpack(request)
            name = session.decode("latin-1")
            stream = self._streams.get(name)
            if stream and count and 0 < number <= stream.released and self._admit(source[0]):
                messages = Cursor(stream, number).messages(min(count, MAX_PACKET_MESSAGES))
                self._server.sendto(packets.fill(name, number, messages)[0], source)
        except (OSError, UnreadableError):
            pass  # the requester asks again

    def _admit(self, address: str) -> bool:
        second, limit = int(self._sequencer.clock.elapsed_s()), self._config.requests_per_s
        if second != self._requests_second:
            self._requests_second, self._answered = second, 0
            self._requests.clear()
        if self._requests[address] >= limit or self._answered >= FULL_RATE_REQUESTERS * limit:
            return False
        self._requests[address] += 1
        self._answered += 1
        return True

    def _open_socket(self, family: int) -> socket.socket:
        opened = self._stack.enter_context(socket.socket(family, socket.SOCK_DGRAM))
        opened.setblocking(False)
        return opened

    def _open_sender(self, destination: Endpoint) -> None:
        self._destination = tuple(destination)
        self._sender = sender = self._open_socket(socket.AF_INET)
        if not ip_address(destination.host).is_multicast:
            return
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, self._config.ttl)
        if (interface := self._config.interface) is not None:
            try:
                sender.setsockopt(
                    socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(interface)
                )
            except OSError:
                raise ConfigError(f"mold.interface: this machine has no {interface}") from None
