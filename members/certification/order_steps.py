"""Each kind of order and report. Every step ends with a report that closes its last order."""

from functools import partial

from ...engine.commands import Amend, Enter, Replace
from ...engine.reasons import BreakReason, RejectReason
from ...gateway.findings.kinds import Kind as Finding
from ...gateway.venue import records
from ..clients import InexpressibleError
from ..clients.dialects import dialect_for
from ..clients.syntax import parse_order
from ..testing.onlooker import order_words, token_text
from . import desk
from .checklist import SYMBOL, Plan, Step
from .exam import Exam, Stop
from .frames import Fate, Frame, Kind
from .relay import let_pass

BUY = "buy 100 XYZ 10.00"
BIG_BUY = "buy 1000 XYZ 10.00"
THROUGH = "buy 1000 XYZ 10.20"
REPLACEMENT = "buy 200 XYZ 10.01"
SELL_UP = f"When it is closed, sell what it bought, with a limit of {desk.SALE_PRICE}."
COUNTED = "By the size of its sale, the client"

# By the step's name: the order, and what it is in plain words.
KINDS = {
    "limit": (BUY, "a limit order"),
    "short": ("short 100 XYZ 10.05", "a short sale, with its shares located"),
    "ioc": ("buy 200 XYZ 10.05 ioc", "an immediate-or-cancel order"),
    "market": ("buy 100 XYZ market", "a market order"),
    "hidden": ("buy 100 XYZ 10.00 hidden", "a non-displayed order"),
    "post-only": ("buy 100 XYZ 10.00 post-only", "a post-only order"),
    "reserve": ("buy 300 XYZ 10.00 floor=100", "a reserve order that shows 100 shares"),
    "midpoint": ("buy 100 XYZ 10.05 midpoint", "a midpoint peg with a limit"),
    "cmo": ("buy 100 XYZ 10.05 cmo", "a Contra Midpoint Only order with a limit"),
}


def order_steps(plan: Plan) -> list[Step]:
    steps = [
        Step(
            name,
            f"Send `{words}`, {plain}. The venue {'half ' * (name == 'ioc')}fills it.",
            "The venue read the order as it is written here, and took it.",
            partial(_kind, words),
        )
        for name, (words, plain) in KINDS.items()
        if _can_express(plan.protocol, words)
    ]
    steps += [CANCEL, REPLACE, REJECT, FILLS, RESTATED, LATE_CANCEL, TOO_LATE, HALT, BREAK]
    if not plan.protocol.startswith("ouch"):
        steps.remove(RESTATED)  # only OUCH tells of a new price
    if plan.protocol.startswith("rash"):
        steps.remove(REPLACE)
    return steps


def _can_express(protocol: str, words: str) -> bool:
    try:
        dialect_for(protocol, lambda: 0).enter("1", parse_order(words))
    except InexpressibleError:
        return False
    return True


async def _kind(words: str, exam: Exam) -> None:
    is_immediate = words.endswith(("ioc", "market"))
    if is_immediate:
        desk.house_order(exam, "sell 100 XYZ 10.05 hidden")
    entry = await desk.take_order(exam, words)
    if is_immediate:
        desk.cancel(exam, entry)  # in case it was sent as an order that rests
        desk.clear_house(exam)
    else:
        desk.fill(exam, entry)


async def _cancel(exam: Exam) -> None:
    await desk.take_cancel(exam, await desk.take_order(exam, BUY))


async def _replace(exam: Exam) -> None:
    old = await desk.take_order(exam, BUY)
    what = f"a replace of {token_text(old.token)!r} by {REPLACEMENT}"
    request = await desk.next_request(exam, what)
    desk.check_taken(request)
    if not isinstance(request.command, Replace | Amend):
        raise Stop(f"{what} was due, and the client sent {request}")
    if order_words(request.command.order) != REPLACEMENT:
        exam.fault(f"{what} was due, and the venue read {request}")
    await desk.take_cancel(exam, request.command.order)


async def _reject(exam: Exam) -> None:
    exam.submit(records.RejectNext(exam.plan.login, RejectReason.RESTRICTED_SYMBOL))
    await desk.take_order(exam, BUY, is_rejected=True)
    desk.fill(exam, await desk.take_order(exam, BUY))


async def play_fills(exam: Exam) -> None:
    entry, (first, second) = await desk.take_order(exam, BIG_BUY), desk.two_sizes()
    desk.fill(exam, entry, first)
    desk.fill(exam, entry, second)
    desk.cancel(exam, entry)
    await desk.take_sale(exam, first + second, f"it was told of fills of {first} and {second}")


async def _restated(exam: Exam) -> None:
    entry, shares = await desk.take_order(exam, THROUGH), desk.two_sizes()[0]
    desk.quote(exam, ask="10.15")
    desk.fill(exam, entry, shares)
    desk.cancel(exam, entry)
    desk.quote(exam)
    await desk.take_sale(exam, shares, f"a fill of {shares} came after the order's new price")


def _overtake(exam: Exam, entry: Enter, shares: int | None) -> None:
    """Fill the order while the client's next request is on its way."""

    def rule(frame: Frame) -> Fate:
        if frame.inbound and frame.kind is Kind.DATA:
            exam.relay.rule = let_pass
            try:
                desk.fill(exam, entry, shares)
            except Stop as stop:
                exam.end(str(stop))
        return Fate.PASSED

    exam.relay.rule = rule


async def _too_late(exam: Exam) -> None:
    entry = await desk.take_order(exam, BIG_BUY)
    exam.may_be_ignored = True
    _overtake(exam, entry, None)
    await desk.take_sale(exam, entry.shares, "the order was filled before the cancel arrived")


async def _late_cancel(exam: Exam) -> None:
    entry, shares = await desk.take_order(exam, BIG_BUY), desk.two_sizes()[0]
    _overtake(exam, entry, shares)
    await desk.take_cancel(exam, entry)
    await desk.take_sale(exam, shares, f"a fill of {shares} came before the cancel's answer")


async def _halt(exam: Exam) -> None:
    resting = await desk.take_order(exam, BUY)
    exam.submit(records.Halt(SYMBOL, True))
    await desk.take_order(exam, BUY, is_rejected=True)
    await desk.take_cancel(exam, resting)
    exam.submit(records.Halt(SYMBOL, False))
    desk.fill(exam, await desk.take_order(exam, BUY))


async def _break(exam: Exam) -> None:
    entry, (broken, kept) = await desk.take_order(exam, BIG_BUY), desk.two_sizes()
    match = desk.fill(exam, entry, broken)
    desk.fill(exam, entry, kept)
    await exam.server.hub.sequencer.durable()
    if match:
        exam.submit(records.BreakTrade(match, BreakReason.ERRONEOUS))
    desk.cancel(exam, entry)
    await desk.take_sale(exam, kept, f"of its fills of {broken} and {kept}, the first was broken")


CANCEL = Step(
    "cancel",
    f"Send `{BUY}`. When it is accepted, cancel it.",
    "The cancel named the open order, and took all of it.",
    _cancel,
)
REPLACE = Step(
    "replace",
    f"Send `{BUY}`. When it is accepted, replace it by 200 shares at 10.01. Then cancel it.",
    "The replace was taken, and the cancel named the order by its new token.",
    _replace,
)
REJECT = Step(
    "reject",
    f"Send `{BUY}`. The venue rejects it. Send it again as a new order, which the venue fills.",
    "The client went on after a reject, and did not use the rejected order's token again.",
    _reject,
)
FILLS = Step(
    "fills",
    f"Send `{BIG_BUY}`. The venue fills two parts, and cancels the rest unasked. {SELL_UP}",
    f"{COUNTED} added up its fills, and knew of a cancel that it had not asked for.",
    play_fills,
)
LATE_CANCEL = Step(
    "late-cancel",
    f"Send `{BIG_BUY}`. When it is accepted, cancel it. A fill overtakes the cancel. {SELL_UP}",
    f"{COUNTED} counted a fill that came while its cancel was under way.",
    _late_cancel,
)
TOO_LATE = Step(
    "too-late",
    f"Send `{BIG_BUY}`. When it is accepted, cancel it. It fills whole before the cancel arrives, "
    f"which FIX refuses and the other protocols leave unanswered. {SELL_UP}",
    f"{COUNTED} did not take a cancel that came too late for done, or wait for ever on it.",
    _too_late,
)
RESTATED = Step(
    "restated",
    f"Send `{THROUGH}`. An away offer holds it at 10.10, and then moves, so it is restated. The "
    f"venue fills a part, and cancels the rest. {SELL_UP}",
    f"{COUNTED} followed its order through a price that it had not asked for.",
    _restated,
)
HALT = Step(
    "halt",
    f"Send `{BUY}`. The venue then halts XYZ. Send a second such order, which is rejected. Cancel "
    "the first. The halt then ends: send a third, which the venue fills.",
    "The client cancelled during a halt, and traded after it.",
    _halt,
    provokes=Finding.REJECTED,
)
BREAK = Step(
    "break",
    f"Send `{BIG_BUY}`. The venue fills two parts, breaks one, and cancels the rest. When it is "
    f"closed, sell what you still own, with a limit of {desk.SALE_PRICE}.",
    f"{COUNTED} took the broken trade out of its position.",
    _break,
)
