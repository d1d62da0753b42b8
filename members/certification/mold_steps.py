"""Lost MoldUDP64 packets. A re-request is all that a receiver ever puts on the wire."""

from collections.abc import Awaitable, Callable
from functools import partial
from time import monotonic

from ...protocols.errors import quoted
from . import desk
from .checklist import Step
from .exam import Exam, Stop
from .frames import Fate, Frame, Kind
from .mold_relay import is_answer

JOIN_PAUSE_S = 0.3


class _Loss:
    """Loses live packets, and follows the client's requests until it has had all their messages."""

    def __init__(self, exam: Exam, lost_answers: int = 0) -> None:
        self.missing: set[int] = set()
        self.first_asked = 0
        self._exam = exam
        self._lost_answers = lost_answers
        self._lost: set[int] = set()
        self._first = exam.venue.publisher.feed_stream.count + 1
        self.live_fate = Fate.PASSED
        exam.relay.rule = self._rule

    async def publish(self, packets: int, is_lost: bool) -> None:
        """Each order of the house's makes one message, in a packet of its own."""
        stream = self._exam.venue.publisher.feed_stream
        for _ in range(packets):
            if is_lost:
                self._lost.add(stream.count + 1)
                self.missing.add(stream.count + 1)
            desk.house_order(self._exam, "buy 100 XYZ 9.00")
            await self._exam.flush()

    async def repaired(self) -> None:
        first = min(self.missing, default=0)
        await self._exam.until(lambda: not self.missing, f"a re-request for message {first}")

    def _rule(self, frame: Frame) -> Fate:
        numbers = range(frame.number, frame.number + frame.count)
        if frame.inbound:
            self._check(frame)
        elif not is_answer(frame):
            return Fate.LOST if frame.count and frame.number in self._lost else self.live_fate
        elif self.missing.intersection(numbers):
            if (lost_answers := self._lost_answers) > 0:
                self._lost_answers = lost_answers - 1
                return Fate.LOST
            self.missing.difference_update(numbers)
        return Fate.PASSED

    def _check(self, request: Frame) -> None:
        exam, number = self._exam, request.number
        if request.kind is Kind.GARBLED:
            return
        self.first_asked = self.first_asked or number
        if request.raw[:10] != exam.venue.session.encode():
            session = quoted(request.raw[:10])
            exam.end(f"a re-request names the session {session}, not the packets' own")
        elif number == 0 or request.count == 0:
            exam.end("a re-request asks for message 0, or for no messages")
        elif number >= self._first and number not in self._lost and exam.line.step is not JOIN:
            exam.fault(f"the client asked for message {number}, which it had not missed")


async def _join(exam: Exam) -> None:
    """Nothing says when a receiver has begun to listen, so gaps come until it asks about one."""
    loss, deadline_s = _Loss(exam), monotonic() + exam.plan.timeout_s
    while not await exam.within(JOIN_PAUSE_S, lambda: loss.first_asked):
        if monotonic() > deadline_s:
            raise Stop(f"no re-request came within {exam.plan.timeout_s:g} s")
        await loss.publish(1, True)
        await loss.publish(1, False)
    loss.missing -= set(range(min(loss.first_asked, exam.relay.next_number)))
    await loss.repaired()


async def _lose(
    exam: Exam,
    before: Callable[[Exam], Awaitable[None]] | None = None,
    lost: int = 1,
    following: int = 1,
    lost_answers: int = 0,
    live_fate: Fate = Fate.PASSED,
) -> None:
    loss = _Loss(exam, lost_answers)
    loss.live_fate = live_fate
    if before is not None:
        await before(exam)
    await loss.publish(1, False)
    await loss.publish(lost, True)
    await loss.publish(following, False)
    await loss.repaired()


async def _be_quiet(exam: Exam) -> None:
    await exam.until(lambda: exam.said(Kind.HEARTBEAT), "the venue's heartbeat")


_ASK = "A packet is then lost: ask for its message."
_COUNTED = "The re-request named the missing message, so the client had kept count."


def news_step(name: str, words: str, act: Callable[[Exam], Awaitable[None]]) -> Step:
    return Step(name, f"Read {words}. {_ASK}", _COUNTED, partial(_lose, before=act))


JOIN = Step(
    "join",
    "Listen for the live packets. Every other one is lost until you ask for a missing message.",
    "The client read a packet's header, and sent a re-request that the venue could answer.",
    _join,
)
HEARTBEATS = news_step("heartbeats", "a heartbeat, which holds no message", _be_quiet)
LOSSES = [
    Step(
        "lost-packets",
        "Three packets in a row are lost. Ask for all their messages.",
        "The re-requests covered the whole gap.",
        partial(_lose, lost=3),
    ),
    Step(
        "lost-last",
        "A packet is lost, and only a heartbeat follows it. Ask for its message.",
        "The client found the gap from a heartbeat's number.",
        partial(_lose, following=0),
    ),
    Step(
        "lost-answer",
        "A packet is lost, and so is the answer to your re-request. Ask again.",
        "The client asked again by itself.",
        partial(_lose, lost_answers=1),
    ),
    Step(
        "doubled",
        f"Each packet arrives twice. {_ASK}",
        _COUNTED,
        partial(_lose, live_fate=Fate.DOUBLED),
    ),
]
