"""The venue's side of an order step: it takes the client's requests, and trades with them."""

import random

from ...engine.books.order import Order
from ...engine.commands import Cancel, Enter
from ...engine.events import Cancelled, Executed, Rejected
from ...engine.terms import Side
from ...gateway.prices import parse_price
from ...gateway.venue import house, records
from ..clients.syntax import parse_order
from ..testing.onlooker import Request, order_words, token_text
from .checklist import SYMBOL
from .exam import Exam, Stop

SALE_PRICE = "10.05"
# No two choices of these add up alike, so a wrong total tells which fill was lost or doubled.
FILL_SIZES = (100, 200, 400)


def quote(exam: Exam, bid: str = "9.90", ask: str = "10.10") -> None:
    away = records.AwayQuote(SYMBOL, "N", parse_price(bid), 100, parse_price(ask), 100)
    exam.submit(records.Quotes([away]))


def two_sizes() -> list[int]:
    """Drawn afresh, so that a client can know its position only from its reports."""
    return random.sample(FILL_SIZES, 2)


async def next_request(exam: Exam, what: str) -> Request:
    await exam.until(lambda: exam.requests, what)
    return exam.requests.popleft()


async def take_order(exam: Exam, words: str, is_rejected: bool = False) -> Enter:
    request = await next_request(exam, f"the order `{words}`")
    entry = request.new_order
    if entry is None:
        raise Stop(f"the order `{words}` was due, and the client sent {request}")
    if order_words(entry) != order_words(parse_order(words)):
        exam.fault(f"the order `{words}` was due, and the venue read `{request}`")
    if not is_rejected:
        check_taken(request)
    return entry


def check_taken(request: Request) -> None:
    for event in request.events:
        if isinstance(event, Rejected):
            raise Stop(f"the venue rejected `{request}`: {event.cause.words}")


async def take_cancel(exam: Exam, entry: Enter, leaves: int = 0) -> None:
    wanted = Request(Cancel(entry.owner, entry.token, leaves), [])
    request = await next_request(exam, str(wanted))
    if str(request) != str(wanted) or not any(isinstance(x, Cancelled) for x in request.events):
        raise Stop(f"{wanted} was due, and the client sent {request}")


async def take_sale(exam: Exam, shares: int, history: str) -> None:
    """The client sells what it believes it bought, which puts that belief on the wire."""
    what = "the sale of what the client bought"
    request = await next_request(exam, what)
    while (entry := request.new_order) is None or entry.side is Side.BUY:
        if not exam.may_be_ignored:
            raise Stop(f"{what} was due, and the client sent {request}")
        if entry is not None:
            exam.fault(
                f"the order came again under the new token {token_text(entry.token)!r}, so the "
                "venue had it twice; send an unanswered order again under its own token"
            )
            cancel(exam, entry)
        request = await next_request(exam, what)
    check_taken(request)
    if entry.shares != shares:
        exam.fault(f"the client sold {entry.shares} shares, but it owned {shares}: {history}")
    fill(exam, entry)


def fill(exam: Exam, entry: Enter, shares: int | None = None) -> int:
    """Returns the match number."""
    order = _open(exam, entry)
    if order is None or not order.rests():
        raise Stop(f"`{order_words(entry)}` did not rest, so the venue cannot trade with it")
    book = exam.venue.market.books[entry.symbol]
    events = exam.submit(house.contra(book, order, shares or order.leaves))
    return next((event.match for event in events if isinstance(event, Executed)), 0)


def cancel(exam: Exam, entry: Enter) -> None:
    exam.submit(records.CancelOrder(entry.owner, entry.token))


def house_order(exam: Exam, words: str) -> bytes:
    """Returns its token."""
    order = parse_order(words)
    record = records.HouseOrder(order.symbol, order.side, order.shares, order.limit, order.terms)
    token = house.entry_of(record, exam.venue.market).token
    exam.submit(record)
    return token


def clear_house(exam: Exam) -> None:
    exam.submit(records.MassCancel(house.HOUSE))


def _open(exam: Exam, entry: Enter) -> Order | None:
    return exam.venue.members[entry.owner].account.orders.get(entry.token)
