"""Carrying out a sweep: fills, self-match prevention, and CMOs that step aside."""

from ..books import setters
from ..books.book import Book
from ..books.market import Market
from ..books.order import Order, Slot
from ..books.ranks import ABSENT, price_of
from ..events import Executed, Liquidity, Prevented, Printed, SteppedAside
from ..reasons import CancelReason
from ..terms import Peg, SelfMatch
from .sweep import Outcome, Sweep


def execute(market: Market, sweep: Sweep) -> None:
    book = sweep.book
    for meeting in sweep.meetings:
        if meeting.outcome is Outcome.TRADE:
            _trade(market, sweep, meeting.slot, meeting.shares)
        elif meeting.outcome is Outcome.SELF_MATCH:
            slot, shares, price = meeting.slot, meeting.shares, price_of(meeting.slot.queue.rank)
            added, removed = _added(slot), _removed(sweep, slot)
            prevent(market, book, slot.order, sweep.taker, shares, price, added, removed)
        else:
            _step_aside(market, book, meeting.slot.order, sweep.taker)
    for meeting in sweep.meetings:
        market.replenish(book, meeting.slot.order)


def _trade(market: Market, sweep: Sweep, slot: Slot, shares: int) -> None:
    book, taker, resting = sweep.book, sweep.taker, slot.order
    price: int = price_of(slot.queue.rank)
    shown_price = price_of(slot.queue.shown_rank) if slot.shown_ref != 0 else 0
    match = market.next_match()
    market.events.append(fill(resting, shares, price, _added(slot), match))
    market.events.append(fill(taker, shares, price, _removed(sweep, slot), match))
    symbol = book.listing.symbol
    market.events.append(Printed(symbol, match, shares, price, slot.shown_ref, shown_price))
    book.side(resting.buy).take(slot, shares)
    if resting.set_rank != ABSENT:
        setters.depose_behind(book.side(resting.buy), resting.set_rank)
    if resting.leaves == 0:
        market.close(book, resting)
    else:
        book.note_cut(resting)
    market.release(book, taker, shares)


def fill(order: Order, shares: int, price: int, liquidity: Liquidity, match: int) -> Executed:
    order.leaves -= shares
    order.filled += shares
    order.value += shares * price
    return Executed(order, shares, price, liquidity, match)


def _step_aside(market: Market, book: Book, cmo: Order, incoming: Order) -> None:
    market.events.append(SteppedAside(cmo, price_of(cmo.rank()), incoming))
    if cmo.fixed:
        market.cancel(book, cmo, cmo.leaves, CancelReason.FIXED_PEG)
    else:
        market.lift(book, cmo)
        book.aside.append(cmo)


def prevent(
    market: Market,
    book: Book,
    resting: Order,
    taker: Order,
    shares: int,
    price: int,
    added: Liquidity,
    removed: Liquidity,
) -> None:
    """Apply the taker's self-match strategy, in place of a trade of `shares` at `price`."""
    strategy = taker.entry.terms.self_match
    losers: list[tuple[Order, Liquidity]] = []
    if strategy is not SelfMatch.CANCEL_NEWEST:
        losers.append((resting, added))
    if strategy is not SelfMatch.CANCEL_OLDEST:
        losers.append((taker, removed))
    for order, liquidity in losers:
        lost = shares if strategy is SelfMatch.DECREMENT else order.leaves
        order.leaves -= lost
        order.prevented += lost
        market.events.append(Prevented(order, lost, shares, price, liquidity))
        market.release(book, order, lost)


def _added(slot: Slot) -> Liquidity:
    if slot.shown_ref != 0:
        return Liquidity.ADDED
    if slot.order.displayed:
        return Liquidity.ADDED_RESERVE
    if slot.order.entry.terms.peg is Peg.MIDPOINT:
        return Liquidity.ADDED_MIDPOINT
    return Liquidity.ADDED_HIDDEN


def _removed(sweep: Sweep, slot: Slot) -> Liquidity:
    if slot.shown_ref == 0 and slot.queue.rank == sweep.nbbo.midpoint(slot.order.buy):
        return Liquidity.REMOVED_MIDPOINT
    return Liquidity.REMOVED
