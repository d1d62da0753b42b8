"""Logging in and out, and staying alive in between."""

import secrets
import time

from ...gateway.listeners.faults import Skip
from ...gateway.listeners.fix import FixConnection
from ...protocols.fix import tags
from ...protocols.fix.orders.entry import FixEntry
from ...protocols.fix.values import Timestamps
from ...protocols.fix.wire import Envelope
from . import desk
from .checklist import Step
from .exam import Exam, Stop
from .frames import Frame, Kind, fix_frame, number_in
from .order_steps import BUY

SOUP_HEARTBEAT_S = 1
GRACE_S = 2.0  # for the network, and for an engine whose timer ticks once a second
TEST_ANSWER_S = 10.0


async def _login(exam: Exam) -> None:
    await exam.until(lambda: exam.said(Kind.LOGIN), "a login")


async def hear_heartbeats(exam: Exam) -> None:
    """An answer to a Test Request does not count: by then the venue had given up waiting."""
    assert exam.logon is not None
    interval_s, beats = SOUP_HEARTBEAT_S, list[Frame]()
    if exam.plan.is_fix:
        interval_s = number_in(exam.logon.fields, tags.HEART_BT_INT)
        if interval_s == 0:
            exam.fault("HeartBtInt (108) is 0, so neither side would notice a dead link")
            return

    def listen(frame: Frame) -> None:
        is_own = frame.kind is Kind.HEARTBEAT and tags.TEST_REQ_ID not in frame.fields
        if frame.inbound and (is_own or frame.kind is Kind.TEST_REQUEST) and len(beats) < 2:
            beats.append(frame)

    exam.on_frame, allowed_s = listen, interval_s * (2 if exam.plan.is_fix else 1) + GRACE_S
    for heard in range(1 if exam.plan.is_fix else 2):
        if not await exam.within(allowed_s, lambda: beats[heard:] or exam.requests):  # noqa: B023
            exam.fault(f"no heartbeat came in {allowed_s:g} s, and one is due every {interval_s} s")
            return
        if exam.requests:
            raise Stop(f"only heartbeats were due, and the client sent {exam.requests[0]}")


async def _heartbeats(exam: Exam) -> None:
    entry = await desk.take_order(exam, BUY)
    await hear_heartbeats(exam)
    desk.cancel(exam, entry)


async def _test_request(exam: Exam) -> None:
    """The venue passes over one of its numbers, and the request goes out under that."""
    entry, login = await desk.take_order(exam, BUY), exam.plan.login
    session = exam.venue.members[login].entry
    assert isinstance(session, FixEntry)
    await exam.flush()
    name, now = secrets.token_hex(4).encode(), Timestamps().write(time.time_ns())
    envelope = Envelope(session.version, exam.server.config.market.comp_id.encode(), login.encode())
    request = envelope.seal(b"35=1\x01112=%b\x01" % name, session.numbers.next_out, now)
    exam.server.hub.faults.inject(Skip(login))
    exam.link.insert(fix_frame(request, False))
    for connection in exam.server.hub.by_login.get(login, ()):
        if isinstance(connection, FixConnection):
            connection.fix_watch.said(request)  # or the client would seem to have missed a gap

    def is_answered() -> bool:
        beats = [x for x in exam.line.frames if x.inbound and x.kind is Kind.HEARTBEAT]
        return any(beat.fields.get(tags.TEST_REQ_ID) == name for beat in beats)

    if not await exam.within(min(TEST_ANSWER_S, exam.plan.timeout_s), is_answered):
        exam.fault(f"no Heartbeat came with the Test Request's TestReqID, 112={name.decode()}")
    desk.cancel(exam, entry)


async def hear_logout(exam: Exam) -> None:
    await exam.until(lambda: exam.heard(Kind.LOGOUT) or exam.requests, "a logout")
    if exam.requests:
        raise Stop(f"a logout was due, and the client sent {exam.requests[0]}")
    await exam.within(GRACE_S, lambda: exam.ending)  # so that the venue's answer reaches it


LOGIN = Step("login", "Connect and log in.", "The venue accepted the login.", _login)
HEARTBEATS = Step(
    "heartbeats",
    f"Send `{BUY}`, and then nothing but heartbeats until the venue cancels it.",
    "An idle client sent heartbeats unprompted, and in time.",
    _heartbeats,
)
TEST_REQUEST = Step(
    "test-request",
    f"Send `{BUY}`. Answer the venue's Test Request, and it cancels the order.",
    "A Heartbeat came back with the request's TestReqID.",
    _test_request,
)
LOGOUT = Step("logout", "Log out.", "The client logged out before it closed the link.", hear_logout)
