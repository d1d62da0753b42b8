"""The feed's checklists. A reader says little, so each step ends by making it name its place."""

from collections.abc import Awaitable, Callable
from functools import partial

from ...engine.reasons import BreakReason
from ...engine.terms import Phase
from ...gateway.venue import records
from . import desk, mold_steps
from .checklist import SYMBOL, Plan, Step
from .exam import Exam
from .frames import Fate
from .recovery_steps import hear_return, split_all, strike
from .session_steps import LOGIN, hear_heartbeats, hear_logout

Act = Callable[[Exam], Awaitable[None]]


async def _messages(exam: Exam) -> None:
    for order in (
        "buy 300 XYZ 10.00",
        "sell 100 XYZ 10.05 attributed",
        "sell 100 XYZ 10.00 ioc",
        "buy 100 XYZ 10.01 hidden",
        "sell 100 XYZ 10.01 ioc",
    ):
        desk.house_order(exam, order)
    exam.submit(records.PriceTest(SYMBOL, True))
    exam.submit(records.PriceTest(SYMBOL, False))
    desk.clear_house(exam)


async def _halt(exam: Exam) -> None:
    exam.submit(records.Halt(SYMBOL, True))
    exam.submit(records.Halt(SYMBOL, False))


async def _break(exam: Exam) -> None:
    desk.house_order(exam, "buy 100 XYZ 10.00")
    desk.house_order(exam, "sell 100 XYZ 10.00")
    await exam.server.hub.sequencer.durable()
    exam.submit(records.BreakTrade(exam.venue.market.last_match, BreakReason.ERRONEOUS))


_NEWS: dict[str, tuple[str, Act]] = {
    "messages": ("orders added, executed and deleted, a hidden trade and a price test", _messages),
    "halt": ("a halt and its end", _halt),
    "break": ("a trade and its break", _break),
}


def feed_steps(plan: Plan) -> list[Step]:
    if plan.protocol == "mold":
        news = [mold_steps.news_step(name, *each) for name, each in _NEWS.items()]
        return [mold_steps.JOIN, mold_steps.HEARTBEATS, *news, *mold_steps.LOSSES]
    news = [
        Step(name, f"Read {words}. {_AGAIN}", _COUNTED, partial(_read, act))
        for name, (words, act) in _NEWS.items()
    ]
    return [LOGIN, HEARTBEATS, *news, SPLIT, GAP, LOGOUT]


async def _read(act: Act, exam: Exam) -> None:
    await act(exam)
    await exam.flush()
    exam.link.cut()
    await _hear_return(exam)


async def _hear_return(exam: Exam) -> None:
    exam.latest.clear()
    await hear_return(exam, must_be_exact=True)
    await LOGIN.play(exam)


async def _split(exam: Exam) -> None:
    exam.relay.rule = split_all
    await _read(_break, exam)


async def _gap(exam: Exam) -> None:
    struck = strike(exam, Fate.HALVED, sparing=2)
    await _messages(exam)
    await exam.until(lambda: struck, "room on the link")
    await _hear_return(exam)


async def _logout(exam: Exam) -> None:
    exam.submit(records.ChangePhase(Phase.CLOSED))
    await hear_logout(exam)


_AGAIN = "The link is then cut: log in again for the next message, or for the first."
_COUNTED = "The client stayed connected, and by its next login it had counted every message."
HEARTBEATS = Step(
    "heartbeats",
    "Send a heartbeat every second.",
    "An idle client sent heartbeats in time.",
    hear_heartbeats,
)
SPLIT = Step("split", f"Read messages that arrive in pieces. {_AGAIN}", _COUNTED, _split)
GAP = Step(
    "gap",
    "The link is cut in the middle of a message. Log in again for that one, or for the first.",
    "The login skipped no message.",
    _gap,
)
LOGOUT = Step(
    "logout",
    "When the System Event `E` says that the system hours have ended, log out.",
    "The client logged out before it closed the link.",
    _logout,
)
