"""Each kind of order and report. Every step ends with a report that closes its last order."""

from functools import partial

from ...engine.commands import Amend, Replace
from ...engine.reasons import BreakReason, RejectReason
from ...gateway.venue import records
from ..clients import InexpressibleError
from ..clients.dialects import dialect_for
from ..clients.syntax import parse_order
from ..testing.onlooker import order_words, token_text
from . import desk
from .checklist import SYMBOL, Plan, Step
from .exam import Exam, Stop
from .frames import Fate, Frame, Kind

BUY = "buy 100 XYZ 10.00"
BIG_BUY = "buy 1000 XYZ 10.00"
REPLACEMENT = "buy 200 XYZ 10.01"
SELL_UP = f"When it is closed, sell the shares that it bought at {desk.SALE_PRICE}."
COUNTED = "The size of the sale shows that the client"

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
    changes = [CANCEL] if plan.protocol.startswith("rash") else [CANCEL, REPLACE]
    return [*steps, *changes, REJECT, FILLS, LATE_CANCEL, HALT, BREAK]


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


async def _late_cancel(exam: Exam) -> None:
    entry, shares = await desk.take_order(exam, BIG_BUY), desk.two_sizes()[0]

    def overtake(frame: Frame) -> Fate:
        if frame.inbound and frame.kind is Kind.DATA and not exam.heard(Kind.DATA):
            desk.fill(exam, entry, shares)
        return Fate.PASSED

    exam.latest.clear()
    exam.relay.rule = overtake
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
HALT = Step(
    "halt",
    f"Send `{BUY}`. The venue then halts XYZ. Send a second such order, which is rejected. Cancel "
    "the first. The halt then ends: send a third, which the venue fills.",
    "The client cancelled during a halt, and traded after it.",
    _halt,
)
BREAK = Step(
    "break",
    f"Send `{BIG_BUY}`. The venue fills two parts, breaks one, and cancels the rest. When it is "
    f"closed, sell the shares that you still own at {desk.SALE_PRICE}.",
    f"{COUNTED} took the broken trade out of its position.",
    _break,
)
