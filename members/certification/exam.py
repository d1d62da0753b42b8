"""What every step has at hand: the venue, the wire, and a way to wait for the client."""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import TypeVar

from ...engine.commands import Command
from ...engine.events import Event
from ...gateway.server import Server
from ...gateway.venue.records import Record
from ...gateway.venue.venue import Venue
from ...protocols.fix import tags
from ...protocols.fix.orders.entry import FixEntry
from ..testing.onlooker import Request
from .checklist import Line, Plan
from .frames import Fate, Frame, Kind
from .mold_relay import MoldRelay
from .relay import Relay, StreamRelay, let_pass

POLL_S = 0.05
IGNORED_AFTER_POLLS = 20  # with no answer to a request
MAX_REQUESTS = 100  # that no step has asked for

T = TypeVar("T")


class Stop(Exception):
    """The client is no longer where the checklist expects it, so no later line can be judged."""


class Exam:
    """A step notes a `fault` and goes on where it can, and raises `Stop` where it cannot."""

    server: Server
    line: Line

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.requests: deque[Request] = deque(maxlen=MAX_REQUESTS)
        self.latest: dict[tuple[bool, Kind], Frame] = {}  # by `inbound` and kind, in this step
        self.logon: Frame | None = None  # the client's latest
        self.may_be_ignored = False  # the step has the client send what the venue must ignore
        self.on_frame: Callable[[Frame], None] = lambda frame: None
        self.ending = ""  # why no more can come from the client
        self._unanswered: deque[Frame] = deque(maxlen=MAX_REQUESTS)
        self._change = asyncio.Event()
        self.relay: Relay
        if plan.mold_to is not None:
            self.relay = MoldRelay(plan.mold_to, self._note)
        else:
            self.relay = self.link = StreamRelay(plan.protocol, self._note)
            self.link.on_end = self._note_end
            self.link.on_sent = self._change.set

    @property
    def venue(self) -> Venue:
        return self.server.hub.sequencer.venue

    def attend(self, server: Server) -> None:
        self.server = server
        self.venue.tap = self._tap

    def begin(self, line: Line) -> None:
        self.line, self.may_be_ignored, self.on_frame = line, False, lambda frame: None
        self.relay.rule = let_pass
        self.latest.clear()
        self._unanswered.clear()

    def submit(self, record: Record) -> list[Event]:
        self.server.hub.sequencer.submit(record)
        return self.venue.trail.events

    async def flush(self) -> None:
        """Wait until the client has been sent all that the venue has said so far."""
        member = self.venue.members.get(self.plan.login)

        def next_number() -> int:
            if member is None:
                return self.venue.publisher.feed_stream.count + 1
            if isinstance(member.entry, FixEntry):
                return member.entry.numbers.next_out
            return member.stream.count + 1

        await self.until(lambda: self.relay.next_number >= next_number(), "room on the link")

    def fault(self, words: str) -> None:
        self.line.fault(words)

    def end(self, why: str) -> None:
        self.ending = self.ending or why
        self._change.set()

    def heard(self, kind: Kind) -> Frame | None:
        return self.latest.get((True, kind))

    def said(self, kind: Kind) -> Frame | None:
        return self.latest.get((False, kind))

    async def until(self, condition: Callable[[], T | None], what: str) -> T:
        """Wait for something that the client must do, which `what` names."""
        found = await self.within(self.plan.timeout_s, condition)
        if not found:
            stray = self.link.stray_bytes if self.plan.mold_to is None else 0
            hint = f", only {stray} bytes that make no whole message" if stray else ""
            raise Stop(f"{what} did not come within {self.plan.timeout_s:g} s{hint}")
        return found

    async def within(self, seconds: float, condition: Callable[[], T | None]) -> T | None:
        """A stall of our own counts as one poll, so that it is not held against the client."""
        idle_polls = 0
        while not (found := condition()):
            if self.ending:
                raise Stop(self.ending)
            if idle_polls > IGNORED_AFTER_POLLS:
                raise Stop(f"the venue ignored the client's {self._unanswered[0]}")
            if seconds <= 0:
                return None
            self._change.clear()
            began_s = monotonic()
            with suppress(TimeoutError):
                async with asyncio.timeout(POLL_S):
                    await self._change.wait()
            seconds -= min(monotonic() - began_s, 2 * POLL_S)
            idle_polls = idle_polls + (not self._change.is_set()) if self._unanswered else 0
        return found

    def _tap(self, now_ns: int, command: Command, events: list[Event]) -> None:
        request = Request.of(command, events)
        if request is not None and request.owner == self.plan.login:
            self.requests.append(request)
            if self._unanswered:
                self._unanswered.popleft()
            self._change.set()

    def _note(self, frame: Frame) -> None:
        self.line.add(frame)
        self.latest[frame.inbound, frame.kind] = frame
        if frame.kind is Kind.GARBLED:
            self.end(f"the client sent what the venue cannot read ({frame})")
        elif frame.kind is Kind.REFUSAL and frame.inbound:
            self.fault(f"the client rejected a message of the venue's ({frame})")
        elif frame.kind in (Kind.REFUSAL, Kind.LOGOUT) and not self._is_goodbye(frame):
            self.end(f"the {'client' if frame.inbound else 'venue'} sent a {frame}")
        elif frame.inbound and frame.kind is Kind.LOGIN:
            self.logon = frame
        elif frame.inbound and self._needs_answer(frame):
            self._unanswered.append(frame)
        self.on_frame(frame)
        self._change.set()

    def _needs_answer(self, frame: Frame) -> bool:
        is_excused = self.may_be_ignored or frame.fields.get(tags.POSS_DUP_FLAG) == b"Y"
        return frame.kind is Kind.DATA and frame.fate is Fate.PASSED and not is_excused

    def _is_goodbye(self, frame: Frame) -> bool:
        return frame.kind is Kind.LOGOUT and self.line.step.name == "logout"

    def _note_end(self, by_client: bool) -> None:
        self.end(f"the {'client' if by_client else 'venue'} closed the connection")
