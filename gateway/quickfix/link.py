"""The venue's end of a link: one logged-on QuickFIX session, as a connection of the hub."""

from ...protocols.errors import ProtocolError
from ...protocols.fix.message import parse
from ...protocols.fix.session.numbers import mirror_note, restart_note
from ...protocols.fix.wire import SOH, Framer, without_secrets
from ...protocols.words.endings import Ending
from ..findings.fix_watch import FixWatch
from ..listeners.connection import Connection
from ..listeners.fix import Seat, check_share, take_seat
from ..listeners.hub import Hub
from . import frames

REPORTS_PER_FRAME = 256
LISTENER = "quickfix"


class Link(Connection):
    watch: FixWatch

    def __init__(self, hub: Hub, day: str) -> None:
        super().__init__(hub, LISTENER)
        # Or the process could not tell of the last reports as it sends them.
        self.reads_to_the_end = True
        self._framer = Framer(hub.limits.fix_message_bytes)
        self.watch = FixWatch(hub.clock, self._framer)
        self._day = day
        self._frames = frames.FrameReader()
        self._seat: Seat | None = None
        self._position = 0  # of the next report, once the member is welcome
        self._operator_notes = 0
        self._is_reset = False
        self._counted = 0
        self._is_refused_aloud = False

    def feed(self, data: bytes) -> None:
        self._frames.feed(data)
        while self.ending is not None and (frame := self._frames.next()) is not None:
            if isinstance(frame, frames.Wire):
                self._overhear(frame)

    def take_turn(self, budget: int) -> bool:
        self._heed_operator()
        requests: list[bytes] = []
        frame = None
        while self.ending is None and len(requests) < budget:
            frame = self._frames.next()
            if isinstance(frame, frames.Wire):
                self._overhear(frame)
                continue
            if not isinstance(frame, frames.Request):
                break
            requests.append(self._checked(frame.message))
        if requests and self._seat is not None:
            self._seat.submit(requests)
        if isinstance(frame, frames.Hello):
            self._log_on(frame)
        elif isinstance(frame, frames.Knock):
            self._turn_away(frame)
        elif isinstance(frame, frames.Aligned) and self._seat is not None:
            self._align(self._seat, frame)
        elif isinstance(frame, frames.Progress) and self._seat is not None:
            self._seat.note(mirror_note(frame.next_in, frame.next_out, frame.delivered))
        elif isinstance(frame, frames.Stored):
            self._counted += frame.size
            self.charge(frame.size)
        elif isinstance(frame, frames.Goodbye):
            self.end(Ending.LOGOUT if frame.is_logout else Ending.CLOSED_BY_PEER, frame.words)
        return frame is not None and self.ending is None

    def send_block(self) -> bool:
        seat = self._seat
        if seat is None or self._position == 0:
            return False
        bodies = seat.read(self._position, REPORTS_PER_FRAME)
        for index in range(min(len(bodies), seat.entry.numbers.carried + 1 - self._position)):
            bodies[index] = bodies[index].replace(SOH, b"\x0197=Y\x01", 1)
        if bodies:
            self._position += len(bodies)
            self.write(frames.encode(frames.Reports(bodies)))
        return self._position <= seat.stream.released

    def keep_alive(self, now_s: float) -> None:
        self._heed_operator()  # QuickFIX sees to the heartbeats
        check_share(self)

    def _heed_operator(self) -> None:
        """QuickFIX is given new numbers only at a Logon."""
        if self._seat and self._seat.entry.numbers.operator_notes != self._operator_notes:
            self.end(Ending.OPERATOR, "the operator set the sequence numbers")

    def farewell(self, ending: Ending, words: str) -> bytes:
        return frames.encode(frames.Goodbye(words, self._is_refused_aloud, self._counted))

    def _overhear(self, wire: frames.Wire) -> None:
        for is_inbound, raw in wire.messages:
            if is_inbound:
                self._framer.judge(raw)
                self.watch.heard()
            else:
                self.watch.said(raw)

    def _checked(self, raw: bytes) -> bytes:
        if len(raw) > self.hub.limits.fix_message_bytes:
            limit = self.hub.limits.fix_message_bytes
            raise ProtocolError(f"a message is above the limit of {limit} bytes")
        message = parse(raw)
        if message is None:
            raise ProtocolError("a message is garbled")
        return without_secrets(message).raw

    def _turn_away(self, knock: frames.Knock) -> None:
        self.address = knock.address
        login, comp_id = self.hub.access.find(knock.name), self.hub.config.market.comp_id
        name = login.name if login else None
        if not knock.is_logon:
            self.end(Ending.PROTOCOL_ERROR, "the first message must be a Logon", name=name)
        elif knock.target != comp_id:
            self.end(Ending.PROTOCOL_ERROR, f"TargetCompID (56) must be {comp_id}", name=name)
        elif knock.is_taken:
            self.end(Ending.ALREADY_LOGGED_IN, name=name)
        elif denial := self.hub.access.misdirection(LISTENER, knock.name):
            self.deny(denial, knock.name)
        else:
            words = f"BeginString (8) is {knock.version!r}, which is not the login's version"
            self.end(Ending.NOT_AUTHORIZED, words, name=name)

    def _log_on(self, hello: frames.Hello) -> None:
        self.address = hello.address
        if self._day != self.hub.sequencer.venue.date:
            self.end(Ending.END_OF_DAY)
            return
        seat = self._seat = take_seat(self, hello.name, hello.password, hello.version)
        if seat is None:
            return
        if hello.objection:
            self._is_refused_aloud = True
            self.end(Ending.PROTOCOL_ERROR, hello.objection)
            return
        login, numbers = seat.login, seat.entry.numbers
        self._operator_notes = numbers.operator_notes
        self._is_reset = (
            hello.asks_reset or login.reset_on_logon or (login.reset_at_one and hello.is_first)
        )
        unsent = seat.stream.count - numbers.delivered
        welcome = frames.Welcome(
            next_in=1 if self._is_reset else numbers.next_in,
            next_out=numbers.mirrored_out or max(numbers.next_out - unsent, 1),
            new_next_out=1 if self._is_reset else numbers.operator_out,
        )
        self.write(frames.encode(welcome))

    def _align(self, seat: Seat, aligned: frames.Aligned) -> None:
        numbers = seat.entry.numbers
        delivered, stored = numbers.delivered, aligned.stored
        while stored and (bodies := seat.read(delivered + 1, 1)):
            delivered += 1
            stored -= not frames.is_administrative(bodies[0])
        if self._is_reset:
            seat.note(restart_note(1, 1))
        seat.note(mirror_note(numbers.next_in, aligned.next_out, delivered))
        progress = frames.Progress(numbers.next_in, aligned.next_out, delivered)
        self.hub.sequencer.when_durable(lambda: self._open(progress))

    def _open(self, progress: frames.Progress) -> None:
        self.write(frames.encode(progress))
        self._position = progress.delivered + 1
        self.pump()
