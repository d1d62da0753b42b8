"""Following a record. Its orders have passed another market's rules, so ours admit, price and
match them only where a member is concerned. With no member, the book is the record's, even where
that is off the tick, crossed, or out of price-time order."""

from typing import Final

from mypy_extensions import i64

from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import ABSENT
from ..commands import Enter
from ..events import Accepted
from ..pauses.controls import awaits_operator, is_breaker_on, join_breaker
from ..pauses.halts import resume
from ..reasons import CancelReason
from ..rules.settling import settle
from ..rules.sweep import Meeting, Outcome
from ..rules.trading import execute
from ..terms import Display, Side, Terms, TimeInForce
from .commands import (
    RECORD,
    RECORD_FIRM,
    RecordedAdd,
    RecordedClear,
    RecordedCommand,
    RecordedCut,
    RecordedFill,
    RecordedPrint,
    RecordedSweep,
)
from .sweep import RecordSweep, recorded_from, take_members

_SHOWN: Final = Terms()
_UNSEEN: Final = Terms(display=Display.HIDDEN)
_INCOMING: Final = Terms(time_in_force=TimeInForce.IOC)


def follow(market: Market, command: RecordedCommand) -> None:
    book = market.books[command.symbol]
    if isinstance(command, RecordedAdd):
        _add(market, book, command)
    elif isinstance(command, RecordedCut):
        _cut(market, book, _find(market, command.token), command.leaves)
    elif isinstance(command, RecordedSweep):
        _sweep(market, book, command)
    elif isinstance(command, RecordedPrint):
        _print(market, book, command)
    elif isinstance(command, RecordedClear):
        for order in recorded_from(book.bids, ABSENT) + recorded_from(book.asks, ABSENT):
            _cut(market, book, order, 0)
    elif awaits_operator(book):
        _resume(market, book)
    settle(market, book)


def _resume(market: Market, book: Book) -> None:
    if is_breaker_on(market):
        book.halted = False  # so that it joins the market's halt, and reopens with the rest
        join_breaker(market, book)
    else:
        resume(market, book)


def _add(market: Market, book: Book, add: RecordedAdd) -> None:
    old = _find(market, add.replaces) if add.replaces else None
    _cut(market, book, _find(market, add.token), 0)
    _cut(market, book, old, 0)
    order = _open(market, book, add.token, add.buy, add.shares, add.price, _SHOWN)
    if old is not None and old.buy == order.buy:
        order.last_shown = old.last_shown  # so that the feed has a replace
    if add.members_rest:
        take_members(market, book, order)
    if order.leaves > 0:
        market.post(book, order, order.limit, order.limit)


def _sweep(market: Market, book: Book, sweep: RecordedSweep) -> None:
    """Whoever gets the shares, the recorded orders end with no more than the record leaves them."""
    fills = sweep.fills
    targets = [_find(market, fill.token) for fill in fills]
    if not book.halted:
        prices = [fill.price for fill in fills]
        limit = min(prices) if sweep.buy else max(prices)
        shares = sum([fill.shares for fill in fills])
        taker = _open(market, book, b"incoming", not sweep.buy, shares, limit, _INCOMING)
        is_contested = sweep.members_rest and book.side(sweep.buy).has_member(-taker.limit)
        meetings = None if is_contested else _as_recorded(sweep.buy, fills, targets)
        _take(market, book, taker, targets, meetings)
    for target, fill in zip(targets, fills, strict=True):
        _cut(market, book, target, fill.leaves)


def _as_recorded(
    buy: bool, fills: list[RecordedFill], targets: list[Order | None]
) -> list[Meeting] | None:
    """The record's own fills, or None if a member has taken shares that they need."""
    meetings = []
    needed: dict[Order, int] = {}
    for target, fill in zip(targets, fills, strict=True):
        if target is None or target.slot is None or target.buy != buy:
            return None
        needed[target] = needed.get(target, 0) + fill.shares
        if needed[target] > target.leaves:
            return None
        meetings.append(Meeting(target.slot, Outcome.TRADE, fill.shares))
    return meetings


def _take(
    market: Market,
    book: Book,
    taker: Order,
    targets: list[Order | None],
    meetings: list[Meeting] | None,
) -> None:
    if meetings is None:
        resting = {each for each in targets if each is not None}
        behind: i64 = max([0] + [each.stamp for each in resting if each.limit == -taker.limit])
        sweep = RecordSweep(market, taker, taker.limit, resting, behind)
    else:
        sweep = RecordSweep(market, taker, ABSENT, set())
        sweep.meetings = meetings
    execute(market, sweep)
    _cut(market, book, taker, 0)


def _print(market: Market, book: Book, trade: RecordedPrint) -> None:
    """The unseen order rests for this command alone, and gets what members ahead of it leave."""
    if book.halted:
        return
    known = trade.buy if trade.buy is not None else _resting_side(book, trade.price)
    buy = known is not False
    taker = _open(market, book, b"incoming", not buy, trade.shares, trade.price, _INCOMING)
    if known is not None and trade.members_rest:
        reach = taker.limit - 1 if trade.is_oldest else taker.limit
        execute(market, RecordSweep(market, taker, reach, set()))
    if taker.leaves > 0:
        unseen = _open(market, book, b"unseen", buy, taker.leaves, trade.price, _UNSEEN)
        market.post(book, unseen, unseen.limit, ABSENT)
        assert unseen.slot is not None
        _take(market, book, taker, [], [Meeting(unseen.slot, Outcome.TRADE, taker.leaves)])


def _resting_side(book: Book, price: int) -> bool | None:
    """A trade below the midpoint was of a resting buy. At the midpoint there is no telling."""
    nbbo = book.nbbo()
    twice_midpoint = nbbo.bid - nbbo.ask
    return 2 * price < twice_midpoint if nbbo.valid and 2 * price != twice_midpoint else None


def _open(
    market: Market, book: Book, token: bytes, buy: bool, shares: int, price: int, terms: Terms
) -> Order:
    side = Side.BUY if buy else Side.SELL
    entry = Enter(RECORD, token, RECORD_FIRM, book.listing.symbol, side, shares, price, terms)
    order = Order(entry, market.next_ref())
    order.stamp = book.next_stamp()
    market.events.append(Accepted(order))
    market.open(book, order)
    return order


def _cut(market: Market, book: Book, order: Order | None, leaves: int) -> None:
    if order is not None and order.leaves > leaves:
        market.cancel(book, order, order.leaves - leaves, CancelReason.REQUESTED)


def _find(market: Market, token: bytes) -> Order | None:
    return market.account(RECORD).orders.get(token)
