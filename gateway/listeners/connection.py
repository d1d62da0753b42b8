"""What every member connection does, whatever it speaks: take turns, keep pace, and end well.

Input is handled in short turns, with reading paused in between, so a flood delays
others by about a turn. Output is pulled from the login's stream a block at a time, and only
while the socket takes it, so a slow reader or a long replay costs no memory.
"""

import asyncio
from typing import cast

import structlog
from mypy_extensions import mypyc_attr

from ...protocols.errors import ProtocolError
from ...protocols.words.endings import ENDING_WORDS, Ending
from ..config.schema import Login
from ..errors import UnavailableError
from ..findings.watch import Watch
from ..sequencer.sequencer import MAX_BACKLOG
from ..streams import Stream, UnreadableError
from ..venue.member import Member
from .access import Denial
from .disconnect import Disconnect
from .hub import Hub, enters_orders
from .turns import MAX_MESSAGES_ALONE

REFUSAL_S = 0.05  # what each refusal of a stranger takes, so that its time does not tell the cause
_REFUSALS = (Ending.NOT_AUTHORIZED, Ending.LOCKED_OUT, Ending.PROTOCOL_ERROR)
_ORDINARY = (Ending.CLOSED_BY_PEER, Ending.LOGOUT, Ending.END_OF_DAY, Ending.SHUTDOWN)

log = structlog.get_logger()


@mypyc_attr(allow_interpreted_subclasses=True)
class Connection:
    """A protocol sets `watch`, and fills in the first five methods.

    It is an `asyncio.Protocol` in all but its base, which a compiled class cannot have.
    """

    transport: asyncio.Transport
    watch: Watch

    def __init__(self, hub: Hub, listener: str) -> None:
        self.hub = hub
        self.clock = hub.clock
        self.sequencer = hub.sequencer
        self.listener = listener
        self.reads_to_the_end = False  # if so, `feed` goes on after the ending
        self.login: Login | None = None
        self.address = ""
        self.ending: Ending | None = None
        self.opened_s = self.heard_s = self.spoke_s = hub.clock.elapsed_s()
        self._allowances = hub.allowances
        self._turns = hub.turns
        self._is_trader = False
        self._message_s = 0.0  # how long one of its messages lately took
        self._stream: Stream | None = None
        self._member: Member | None = None
        self._blocked_s: float | None = None  # since when the socket has taken nothing
        self._farewell: bytes | None = None  # to send when the stream is drained
        self._closed_s: float | None = None
        self._held_until_s: float | None = None
        self._reading = True
        self._pump_due = False

    def feed(self, data: bytes) -> None:
        raise NotImplementedError

    def take_turn(self, budget: int) -> bool:
        """Handle up to `budget` messages of what was fed. True if there may be more."""
        raise NotImplementedError

    def send_block(self) -> bool:
        """Write the next block of the followed stream, if any. True if more is released."""
        raise NotImplementedError

    def keep_alive(self, now_s: float) -> None:
        """Heartbeats, and the timeouts of a connection that is logged in."""
        raise NotImplementedError

    def farewell(self, ending: Ending, words: str) -> bytes:
        """The last bytes, which tell the member why as far as the protocol can."""
        raise NotImplementedError

    def as_protocol(self) -> asyncio.Protocol:
        return cast(asyncio.Protocol, self)

    def is_open(self) -> bool:
        # Not inline: compiled code would take a second test's answer from the first.
        return self.ending is None

    def authenticate(self, name: str, password: str) -> Login | None:
        """The login, or None with the connection ended."""
        hub = self.hub
        found = hub.access.check(self.listener, name, password, self.address)
        if isinstance(found, Denial):
            self.deny(found, name)
        elif refusal := hub.refusal(found):
            self.end(refusal, name=found.name)
        else:
            return found
        return None

    def deny(self, denial: Denial, name: str) -> None:
        known = self.hub.access.find(name)  # an unknown name may be a mistyped password
        self.end(denial.ending, denial.words, name=known.name if known else None, wrong=denial.part)

    def follow(self, login: Login, stream: Stream) -> None:
        """The member is in. From now on `send_block` is called whenever the stream has more."""
        self.login, self._stream = login, stream
        self._member = self.sequencer.venue.members.get(login.name)
        self._is_trader = enters_orders(login)
        self.hub.attach(self, login)
        self._name(login.name)
        self.watch.admit(self._member)
        stream.readers.append(self.pump)
        log.info("logged in", listener=self.listener, login=login.name, address=self.address)

    def charge(self, inbound: int, outbound: int = 0, closed: int = 0) -> None:
        """Count what the member made the venue write, and cut it off beyond its allowance."""
        if self._member is not None and inbound > 0:
            ending = self._allowances.charge(self._member, inbound, outbound, closed)
            if ending is not None:
                self.end(ending)

    def write(self, data: bytes) -> None:
        """A protocol adds what its transcript needs."""
        self.write_stream(data)

    def write_stream(self, data: bytes) -> bool:
        if not data or self._closed_s is not None:
            return False
        self.spoke_s = self.clock.elapsed_s()
        self.transport.write(data)
        return True

    def is_blocked(self) -> bool:
        return self._blocked_s is not None

    def hold(self, seconds: float) -> None:
        """A fault on demand: send nothing of the stream for a while, or until the end."""
        self._held_until_s = self.clock.elapsed_s() + seconds if seconds else None
        self.pump()

    def pump(self) -> None:
        if self._held_until_s is not None and self.ending is None:
            return
        if self._blocked_s is not None or self._closed_s is not None or self._pump_due:
            return
        try:
            has_more = self._stream is not None and self.send_block()
        except UnreadableError:
            if self.ending is None:
                self.end(
                    Ending.UNAVAILABLE, "its stored messages cannot be read; log in again soon"
                )
                return
            if self.ending is not Ending.UNAVAILABLE:
                self.abort(self.ending)  # its farewell would say that all was delivered
                return
            has_more = False
        if has_more:
            self._pump_due = True
            asyncio.get_running_loop().call_soon(self._pump_again)
        elif self._farewell is not None:
            self.write(self._farewell)
            self._close()

    def end(self, ending: Ending, detail: str = "", **facts: object) -> None:
        """Take nothing more, deliver what is owed, say why, and close."""
        if self.ending is not None:
            return
        self._record(ending, detail, facts)
        self._set_reading(False)
        last = self.farewell(ending, detail or ENDING_WORDS[ending])
        if self.login is None and ending in _REFUSALS:
            wait_s = self.heard_s + REFUSAL_S - self.clock.elapsed_s()
            asyncio.get_running_loop().call_later(wait_s, self._finish, last)
        elif self.sequencer.failure is None:
            self.sequencer.when_durable(lambda: self._finish(last))
        else:
            self._finish(last)
        self.hub.detach(self)

    def abort(self, ending: Ending) -> None:
        """Close at once, with no farewell."""
        if self.ending is None:
            self._record(ending, "", {})
        self._close()
        self.transport.abort()
        self.hub.detach(self)
        self.hub.forget(self)

    def poll(self, now_s: float) -> None:
        if self._held_until_s is not None and now_s >= self._held_until_s:
            self.hold(0)
        limits = self.hub.limits
        stuck_s = self._closed_s if self._blocked_s is None else self._blocked_s
        if stuck_s is not None and now_s - stuck_s > limits.stall_timeout_s:
            self.abort(Ending.STALLED)
        elif self.ending is not None:
            if self.sequencer.failure is not None and not self.sequencer.is_following:
                self._close()  # what it waited for will never be durable
        elif self.login is None:
            if now_s - self.opened_s > limits.login_timeout_s:
                self.end(Ending.LOGIN_TIMEOUT)
        else:
            if not self._reading:
                self.heard_s = now_s  # the silence is ours
            if not self.hub.was_deaf:
                is_delivering = self._held_until_s is None and not self.is_blocked()
                self.watch.poll(now_s, now_s - self.heard_s, is_delivering, self._reading)
            self.keep_alive(now_s)

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        self.address = (transport.get_extra_info("peername") or ("",))[0]
        if not self.hub.admit(self):
            self.abort(Ending.TOO_MANY_CONNECTIONS)

    def data_received(self, data: bytes) -> None:
        if self.ending is None:
            self.heard_s = self.clock.elapsed_s()
            self.feed(data)
            if self._reading:
                self._turn()
        elif self.reads_to_the_end:
            self.feed(data)

    def eof_received(self) -> bool:
        """Stay open to answer what came before the end, which TLS cannot."""
        self.end(Ending.CLOSED_BY_PEER)
        return self.transport.get_extra_info("sslcontext") is None

    def connection_lost(self, exc: Exception | None) -> None:
        if self.ending is None:
            self._record(Ending.CLOSED_BY_PEER, "", {})
        self._close()
        self.hub.detach(self)
        self.hub.forget(self)

    def pause_writing(self) -> None:
        self._blocked_s = self.clock.elapsed_s()

    def resume_writing(self) -> None:
        self._blocked_s = None
        self.pump()

    def _turn(self) -> None:
        if self.ending is not None:
            return
        sequencer = self.sequencer
        if sequencer.delay is not None and self._member is None:
            sequencer.delay.end_slot()  # a login is answered with no record
        if sequencer.backlog() >= MAX_BACKLOG:
            self._set_reading(False)
            sequencer.when_durable(self._turn_soon)
            return
        try:
            more = self._take_timed_turn()
        except ProtocolError as error:
            self.end(Ending.PROTOCOL_ERROR, str(error))
        except UnavailableError:
            self.end(Ending.UNAVAILABLE)
        else:
            self._set_reading(not more and self.is_open())
            if more:
                self._turn_soon()

    def _take_timed_turn(self) -> bool:
        if self._is_trader and self._turns.traders == 1:
            return self._take_examined_turn(MAX_MESSAGES_ALONE)
        budget, began_s = self._turns.size(self._message_s), self.clock.elapsed_s()
        more = self._take_examined_turn(budget)
        message_s = (self.clock.elapsed_s() - began_s) / budget
        # A turn that was not full shows only the least. Under an answer delay turns are not timed,
        # or the length of one would tell how much work the last had been.
        if (more or message_s > self._message_s) and self.sequencer.delay is None:
            self._message_s = message_s
        return more

    def _take_examined_turn(self, budget: int) -> bool:
        venue = self.sequencer.venue
        venue.examine = self.watch.examine
        try:
            return self._take_counted_turn(budget)
        finally:
            venue.examine = None

    def _take_counted_turn(self, budget: int) -> bool:
        member, sequencer = self._member, self.sequencer
        before = sequencer.entry_bytes
        if member is None:  # a reader of a feed, or a FIX Logon, which is journalled
            try:
                return self.take_turn(budget)
            finally:
                self.charge(sequencer.entry_bytes - before)
        size, orders = member.stream.size, len(member.account.orders)
        try:
            return self.take_turn(budget)
        finally:  # a turn that ends in an error has written too
            closed = max(orders - len(member.account.orders), 0)
            self.charge(sequencer.entry_bytes - before, member.stream.size - size, closed)

    def _turn_soon(self) -> None:
        self._turns.wait(self._turn)

    def _set_reading(self, reading: bool) -> None:
        reading = reading or (self.reads_to_the_end and self.ending is not None)
        if reading != self._reading and self._closed_s is None:
            self._reading = reading
            if reading:
                self.transport.resume_reading()
            else:
                self.transport.pause_reading()

    def _pump_again(self) -> None:
        self._pump_due = False
        self.pump()

    def _finish(self, last: bytes) -> None:
        self._farewell = last
        self.pump()

    def _close(self) -> None:
        if self._closed_s is None:
            self._closed_s = self.clock.elapsed_s()
            if self._stream is not None:
                self._stream.readers.remove(self.pump)
            self.transport.close()
            self.watch.close()

    def _name(self, name: str) -> None:
        """From here on the connection is in that login's transcript, if there is such a login."""
        login = self.hub.access.find(name) if self.watch.dossier is None else None
        if login is not None:
            self.watch.open(self.hub.dossiers.of(login))

    def _record(self, ending: Ending, detail: str, facts: dict[str, object]) -> None:
        self.ending = ending
        name = self.login.name if self.login else cast(str | None, facts.get("name"))
        words, now_ns = detail or ENDING_WORDS[ending], self.clock.now_ns()
        self._name(name or self.watch.named())
        self.watch.ended(ending, words)
        self.hub.note_ending(Disconnect(now_ns, name, self.listener, self.address, ending, words))
        (log.info if ending in _ORDINARY else log.warning)(
            "connection ended",
            listener=self.listener,
            login=self.login.name if self.login else None,
            address=self.address,
            reason=ending.value,
            detail=words,
            **facts,
        )
