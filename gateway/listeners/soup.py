"""Connections over Soup: OUCH and RASH order entry, the ITCH feed and the tape."""

from mypy_extensions import mypyc_attr

from ...protocols.errors import ProtocolError
from ...protocols.rash.layouts import V10, V11
from ...protocols.soup import packets, server
from ...protocols.words.endings import Ending
from ..config.schema import Login
from ..findings.soup_watch import SoupWatch
from ..streams import Cursor, Stream
from ..venue.records import Inbound
from .connection import Connection
from .hub import Hub

HEARTBEAT_S = 1.0

_NOT_NOW = (
    Ending.NO_SUCH_SESSION,
    Ending.UNAVAILABLE,
    Ending.TOO_MANY_CONNECTIONS,
    Ending.FLOODING,
    Ending.DISK_SHARE,
)


@mypyc_attr(allow_interpreted_subclasses=True)
class SoupConnection(Connection):
    """A reader of one stream."""

    def __init__(self, hub: Hub, listener: str) -> None:
        super().__init__(hub, listener)
        self._soup = server.SoupServer(listener == "rash", hub.limits.soup_packet_bytes)
        self.watch = self.soup_watch = SoupWatch(hub.clock, self._soup)
        self._cursor: Cursor | None = None

    def open_stream(self, login: Login) -> Stream | None:
        """The stream that the login reads, or None with the connection ended."""
        raise NotImplementedError

    def start(self, stream: Stream, number: int) -> int:
        """Take the place that the login asked for. Returns the number of its first message."""
        self._cursor = Cursor(stream, number)
        return self._cursor.number

    def handle(self, login: Login, messages: list[bytes]) -> None:
        raise ProtocolError(f"the {self.listener} listener takes no messages")

    def feed(self, data: bytes) -> None:
        self._soup.feed(data)

    def take_turn(self, budget: int) -> bool:
        while budget > 0 and self.is_open():
            event = self._soup.next_event(budget)
            if event is None:
                return False
            if isinstance(event, list):
                budget -= len(event) or 1
                if not event:
                    self.soup_watch.heard_packet()
                elif self.login is not None:
                    self.handle(self.login, event)
            elif isinstance(event, server.Login):
                self._log_in(event)
            else:
                self.soup_watch.heard_packet()
                self.end(Ending.LOGOUT)
        return self.is_open()

    def send_block(self) -> bool:
        cursor = self._cursor
        if cursor is None or not cursor.is_behind():
            return False
        number = cursor.number
        if self._soup.lines:
            data = b"".join(self._soup.frame(packets.SEQUENCED + m) for m in cursor.messages())
        else:
            data = cursor.packets()
        self.write_stream(data)
        self.soup_watch.delivered(data, number, cursor.number)
        return cursor.is_behind()

    def write(self, data: bytes) -> None:
        if self.write_stream(data):
            self.soup_watch.said(data)

    def keep_alive(self, now_s: float) -> None:
        if now_s - self.heard_s > self.hub.limits.idle_timeout_s:
            self.end(Ending.IDLE)
        elif now_s - self.spoke_s >= HEARTBEAT_S and not self.is_blocked():
            self.write(self._soup.heartbeat())

    def farewell(self, ending: Ending, words: str) -> bytes:
        if ending in (Ending.LOGOUT, Ending.CLOSED_BY_PEER):
            return b""
        if ending is Ending.END_OF_DAY:
            return self._soup.end_of_session()
        if self.login is not None:
            return self._soup.debug(words)
        # Real clients take anything before the answer to their login as a failure.
        if ending in _NOT_NOW:
            return self._soup.reject(packets.NO_SUCH_SESSION)
        if ending in (Ending.NOT_AUTHORIZED, Ending.LOCKED_OUT):
            return self._soup.reject(packets.NOT_AUTHORIZED)
        return b""

    def _log_in(self, request: server.Login) -> None:
        self.soup_watch.heard_login(request)
        login = self.authenticate(request.username, request.password)
        if login is None:
            return
        session = self.sequencer.venue.session
        if request.session not in ("", session):
            self.end(Ending.NO_SUCH_SESSION, name=login.name)
        elif stream := self.open_stream(login):
            number = self.start(stream, request.sequence)
            self.follow(login, stream)
            # A snapshot has no sequence, and a standby may be behind what the leader sent.
            if self.listener != "glimpse" and not self.sequencer.is_following:
                self.soup_watch.started(request.sequence, stream)
            self.write(self._soup.accept(session, number))
            self.pump()


@mypyc_attr(allow_interpreted_subclasses=True)
class OrderConnection(SoupConnection):
    def open_stream(self, login: Login) -> Stream:
        # The old connection may be dead without our knowing, and must not keep its member out.
        for old in list(self.hub.by_login.get(login.name, ())):
            old.end(Ending.REPLACED)
        return self.sequencer.venue.members[login.name].stream

    def handle(self, login: Login, messages: list[bytes]) -> None:
        if self._soup.lines:
            version = V10 if login.protocol == "rash10" else V11
            messages = [version.padded(message) for message in messages]
        self.soup_watch.heard_messages(messages)
        fault = self.sequencer.submit(Inbound(login.name, messages))
        if fault is not None:
            raise ProtocolError(fault)


@mypyc_attr(allow_interpreted_subclasses=True)
class FeedConnection(SoupConnection):
    def open_stream(self, login: Login) -> Stream | None:
        if len(self.hub.by_login.get(login.name, ())) >= self.hub.limits.connections_per_feed_login:
            words = "the login has too many connections"
            self.end(Ending.TOO_MANY_CONNECTIONS, words, name=login.name)
            return None
        publisher = self.sequencer.venue.publisher
        return publisher.tape_stream if self.listener == "tape" else publisher.feed_stream
