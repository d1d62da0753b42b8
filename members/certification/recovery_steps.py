"""A network that splits messages, loses them, and drops the link with orders in flight."""

from ...gateway.findings.kinds import Kind as Finding
from ...protocols.fix import tags
from . import desk
from .checklist import Plan, Step
from .exam import Exam
from .frames import Fate, Frame, Kind, number_in
from .order_steps import BIG_BUY, BUY, COUNTED, SELL_UP, play_fills
from .relay import let_pass


def recovery_steps(plan: Plan) -> list[Step]:
    return [SPLIT, FIX_GAP if plan.is_fix else SOUP_GAP, LOST_ANSWER, LOST_ORDER]


def strike(exam: Exam, fate: Fate, inbound: bool = False, sparing: int = 0) -> list[Frame]:
    """Give one message about an order or the market this fate. The list then holds it."""
    struck: list[Frame] = []

    def rule(frame: Frame) -> Fate:
        nonlocal sparing
        if frame.inbound != inbound or frame.kind is not Kind.DATA:
            return Fate.PASSED
        if (sparing := sparing - 1) >= 0:
            return Fate.PASSED
        struck.append(frame)
        exam.relay.rule = let_pass
        return fate

    exam.relay.rule = rule
    return struck


def split_all(frame: Frame) -> Fate:
    return Fate.PASSED if frame.inbound else Fate.SPLIT


async def hear_return(exam: Exam, must_be_exact: bool = False) -> None:
    """The link has just been cut, and the client must go on from where it was."""
    due, before = exam.link.next_number, exam.logon
    logon = await exam.until(lambda: exam.logon is not before and exam.logon, "a new login")
    assert isinstance(logon, Frame)
    if logon.fields.get(tags.RESET_SEQ_NUM_FLAG) == b"Y":
        exam.fault(
            "the Logon after the cut reset the numbers (141=Y), which gives up whatever was in "
            "flight; keep them for the day, as QuickFIX does with ResetOnLogon=N"
        )
    elif not exam.plan.is_fix:
        asked = f"the login asked for message {logon.number}, and the next unread one was {due}"
        if logon.number == 0 or logon.number > due:
            exam.fault(f"{asked}, so the client never gets what it missed")
        elif must_be_exact and logon.number not in (1, due):
            exam.fault(f"{asked}, so the client has lost count")


async def _split(exam: Exam) -> None:
    exam.relay.rule = split_all
    await play_fills(exam)


async def _gap(exam: Exam) -> None:
    """The acceptance and one fill arrive, and the second fill does not."""
    is_fix, (first, second) = exam.plan.is_fix, desk.two_sizes()
    struck = strike(exam, Fate.LOST if is_fix else Fate.HALVED, sparing=2)
    entry = await desk.take_order(exam, BIG_BUY)
    desk.fill(exam, entry, first)
    desk.fill(exam, entry, second)
    desk.cancel(exam, entry)
    await exam.until(lambda: struck, "the second fill")
    if not is_fix:
        await hear_return(exam)
    await desk.take_sale(exam, first + second, f"its fills were {first} and then {second}")
    asked = [x for x in exam.line.frames if x.inbound and x.kind is Kind.RESEND_REQUEST]
    number = struck[0].number
    if is_fix and not any(number_in(x.fields, tags.BEGIN_SEQ_NO) <= number for x in asked):
        exam.fault(
            f"the venue's message {number} never arrived, and no Resend Request asked for it"
        )


async def _lost_answer(exam: Exam) -> None:
    struck, shares = strike(exam, Fate.CUT), desk.two_sizes()[0]
    entry = await desk.take_order(exam, BIG_BUY)
    await exam.until(lambda: struck, "the acceptance")
    exam.may_be_ignored = True
    desk.fill(exam, entry, shares)
    desk.cancel(exam, entry)
    await hear_return(exam)
    await desk.take_sale(exam, shares, f"a fill of {shares} was made while it was away")


async def _lost_order(exam: Exam) -> None:
    struck = strike(exam, Fate.CUT, inbound=True)
    await exam.until(lambda: struck, f"the order `{BUY}`")
    await hear_return(exam)
    desk.fill(exam, await desk.take_order(exam, BUY))


_FILLS = f"Send `{BIG_BUY}`. The venue fills two parts, and cancels the rest."
SPLIT = Step(
    "split",
    f"{_FILLS} Each message arrives in pieces. {SELL_UP}",
    f"{COUNTED} put the messages together again.",
    _split,
)
SOUP_GAP = Step(
    "gap",
    f"{_FILLS} The link is cut in the middle of a report: log in again where you were. {SELL_UP}",
    f"The login skipped no message. {COUNTED} counted each fill once.",
    _gap,
)
FIX_GAP = Step(
    "gap",
    f"{_FILLS} One report is lost: ask for it again. {SELL_UP}",
    f"A Resend Request covered the gap. {COUNTED} counted each fill once.",
    _gap,
)
LOST_ANSWER = Step(
    "lost-answer",
    f"Send `{BIG_BUY}`. It arrives, but the link is cut before its answer does, and a part is "
    f"filled meanwhile. Log in again where you were, and do not enter it twice. {SELL_UP}",
    f"The venue had the order once. {COUNTED} learnt what happened while it was away.",
    _lost_answer,
)
LOST_ORDER = Step(
    "lost-order",
    f"Send `{BUY}`. The link is cut before it arrives. Log in again where you were, and send it "
    "again. The venue fills it.",
    "The client saw that its order had no answer, and got it to the venue.",
    _lost_order,
    provokes=Finding.SEQUENCE_GAP,
)
