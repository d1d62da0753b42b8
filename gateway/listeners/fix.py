"""Connections over FIX: the socket and the journal around `protocols.fix.connection`."""

import asyncio
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial

from msgspec.structs import replace
from mypy_extensions import mypyc_attr

from ...engine.terms import SECOND_NS
from ...protocols.errors import ProtocolError
from ...protocols.fix.dictionary import STANDARD, Dictionary
from ...protocols.fix.session import connection as fix
from ...protocols.fix.session.host import Admission, Host
from ...protocols.fix.session.numbers import NumberedEntry
from ...protocols.fix.session.validation import CLOCK_TOLERANCE_NS
from ...protocols.words.endings import Ending
from ..config.schema import Login
from ..errors import UnavailableError
from ..findings.fix_watch import FixWatch
from ..streams import Cursor, Stream
from ..venue.records import Inbound, Note, Record
from .access import HashedLogin
from .connection import Connection
from .hub import Hub

LULL_S = 0.002  # after which what was sent is noted; sooner would put a sync before every order

_ENDINGS = {fix.End.MEMBER: Ending.LOGOUT, fix.End.SILENCE: Ending.IDLE}
_dictionary = cache(Dictionary)


class Seat:
    """A FIX login's place in the trading day on which it logged on."""

    def __init__(self, hub: Hub, login: Login) -> None:
        self.login = login
        self._sequencer = hub.sequencer
        self._venue = hub.sequencer.venue
        member = self._venue.members[login.name]
        assert isinstance(member.entry, NumberedEntry)
        self.entry = member.entry
        self.stream: Stream = member.stream
        self._cursor = Cursor(self.stream, 0)
        self._block: list[bytes] = []  # what the cursor last passed

    def submit(self, messages: list[bytes]) -> None:
        fault = self._journal(Inbound(self.login.name, messages))
        if fault is not None:
            raise ProtocolError(fault)

    def note(self, data: bytes) -> None:
        self._journal(Note(self.login.name, data))

    def read(self, position: int, count: int) -> list[bytes]:
        if position > self.stream.released:
            return []
        if not self._cursor.number - len(self._block) <= position < self._cursor.number:
            if position != self._cursor.number:
                self._cursor = Cursor(self.stream, position)
            self._block = self._cursor.messages()
        start = len(self._block) - (self._cursor.number - position)
        return self._block[start : start + count]

    def _journal(self, record: Record) -> str | None:
        if self._sequencer.venue is not self._venue or self._sequencer.journal.closed:
            raise UnavailableError("the connection's trading day is over")
        return self._sequencer.submit(record)


class FollowerSeat(Seat):
    """A drop copy's place on a venue that cannot journal. Its numbers last for one connection."""

    def __init__(self, hub: Hub, login: Login) -> None:
        super().__init__(hub, replace(login, reset_on_logon=True))
        entry = self.entry
        self.entry = NumberedEntry(entry.profile, entry.day, entry.orders, entry.out, entry.version)

    def submit(self, messages: list[bytes]) -> None:
        raise ProtocolError("a drop copy takes no requests")

    def note(self, data: bytes) -> None:
        self.entry.note(data)


def is_told_why(login: Login | None) -> bool:
    """Whether a faulty Logon gets a Logout. Only a password shows that no stranger sent it."""
    if login is None or login.dialect != STANDARD:
        return False
    return bool(login.password or (isinstance(login, HashedLogin) and login.password_hash))


def take_seat(connection: Connection, name: str, password: str, version: str) -> Seat | None:
    """The seat that a Logon wins, or None with the connection ended.

    A login that `is_told_why` is seated in spite of a wrong version, to be sent its Logout.
    """
    login = connection.authenticate(name, password)
    if login is None:
        return None
    seat = (FollowerSeat if connection.hub.sequencer.is_following else Seat)(connection.hub, login)
    if version != seat.entry.version and not is_told_why(login):
        detail = f"BeginString (8) must be {seat.entry.version}"
        connection.end(Ending.NOT_AUTHORIZED, detail, name=login.name)
    elif connection.hub.by_login.get(login.name):
        connection.end(Ending.ALREADY_LOGGED_IN, name=login.name)
    else:
        connection.follow(login, seat.stream)
        return seat
    return None


def check_share(connection: Connection) -> None:
    """Market data is kept like any report, so a subscriber can use up its share of the disk."""
    hub, login = connection.hub, connection.login
    member = None if login is None else hub.sequencer.venue.members.get(login.name)
    if member and member.is_subscribed() and (ending := hub.allowances.recount(member)):
        connection.end(ending)


class _Host(Host):
    seat: Seat

    def __init__(self, connection: Connection) -> None:
        self.connection: Connection | None = connection  # until it is lost
        self._access = connection.hub.access
        self._utc_ns: Callable[[], int] = connection.hub.clock.now_ns

    def utc_ns(self) -> int:
        return self._utc_ns()

    def choose_clock(self, stated_ns: int) -> None:
        """A test may move the venue's clock, while a member's real engine keeps the real time."""
        if abs(stated_ns - self._utc_ns()) > CLOCK_TOLERANCE_NS:
            self._utc_ns = time.time_ns

    def explains(self, name: bytes) -> bool:
        return is_told_why(self._access.find(name.decode("latin-1")))

    def admit(self, name: bytes, password: bytes, version: bytes) -> Admission:
        words = (word.decode("latin-1") for word in (name, password, version))
        seat = None if self.connection is None else take_seat(self.connection, *words)
        if seat is None:
            raise ProtocolError("the Logon was refused")
        self.seat = seat
        login = seat.login
        dictionary = _dictionary(seat.entry.version, login.dialect) if login.strict else None
        return Admission(seat.entry, dictionary, login.reset_on_logon, login.reset_at_one)

    def submit(self, messages: list[bytes]) -> None:
        self.seat.submit(messages)

    def note(self, data: bytes) -> None:
        self.seat.note(data)

    def read(self, position: int, count: int) -> list[bytes]:
        return self.seat.read(position, count)


@mypyc_attr(allow_interpreted_subclasses=True)
class FixConnection(Connection):
    def __init__(self, hub: Hub, listener: str) -> None:
        super().__init__(hub, listener)
        self._host = _Host(self)
        self._fix = fix.Connection(
            self._host,
            hub.config.market.comp_id,
            hub.limits.fix_message_bytes,
            hub.limits.fix_holding_messages,
        )
        self.watch = self.fix_watch = FixWatch(hub.clock, self._fix.framer)
        self._marked = 0
        self._is_acting = False
        self._lull: asyncio.TimerHandle | None = None
        self._has_sent = False  # since the lull timer was set

    def feed(self, data: bytes) -> None:
        self._fix.feed(data)

    def take_turn(self, budget: int) -> bool:
        with self._acting():
            more = self._fix.take_turn(budget, self._steady_ns())
            self.fix_watch.heard()
        self._end_if_over()
        return more and self.ending is None

    def send_block(self) -> bool:
        data = self._fix.pull(self._steady_ns())
        if data:
            self.write(data)
            self.fix_watch.said(data)
            self._has_sent = True
            if self._lull is None:
                self._await_lull()
        return self._fix.may_have_more()

    def keep_alive(self, now_s: float) -> None:
        if not self.transport.is_reading():
            self._fix.heard_ns = self._steady_ns()  # the silence is ours
        with suppress(UnavailableError), self._acting():
            self._fix.tick(self._steady_ns())
        self._end_if_over()
        check_share(self)

    def farewell(self, ending: Ending, words: str) -> bytes:
        """A Logout takes a number, so it goes out as any other message does."""
        with suppress(UnavailableError), self._acting():
            if ending is Ending.CLOSED_BY_PEER:
                self._fix.hang_up()
            else:
                self._fix.log_out(words)
        return b""

    def pump(self) -> None:
        if not self._is_acting:
            super().pump()

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._note_delivered()
        self._host.connection = None  # or its buffers would wait for the garbage collector

    @contextmanager
    def _acting(self) -> Iterator[None]:
        """The journal may release at once, but nothing is sent until the numbers are all given."""
        was_acting, self._is_acting = self._is_acting, True
        try:
            yield
            if self._fix.mark() > self._marked:
                self._marked = self._fix.mark()
                self.sequencer.when_durable(partial(self._release, self._marked))
        finally:
            self._is_acting = was_acting
            self.pump()

    def _release(self, mark: int) -> None:
        self._fix.release(mark)
        self.pump()

    def _end_if_over(self) -> None:
        if self._fix.end is not None and not self._fix.awaits_logout:
            self.end(_ENDINGS.get(self._fix.end, Ending.PROTOCOL_ERROR), self._fix.end_reason)

    def _await_lull(self) -> None:
        if self._has_sent:
            self._has_sent = False
            self._lull = asyncio.get_running_loop().call_later(LULL_S, self._await_lull)
        else:
            self._lull = None
            self._note_delivered()

    def _note_delivered(self) -> None:
        with suppress(UnavailableError):
            self._fix.note_delivered()

    def _steady_ns(self) -> int:
        return int(self.clock.elapsed_s() * SECOND_NS)
