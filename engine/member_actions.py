"""What a member may do: enter, cancel, replace, amend and Trade Now."""

from . import causes
from .books.book import Book
from .books.market import Market
from .books.nbbo import Nbbo
from .books.order import Order
from .books.ranks import price_of
from .causes import Cause
from .commands import Amend, Cancel, Enter, Replace, TradeNow
from .crosses import scheduled
from .events import Accepted, Amended, Cancelled, CancelRefused, Rejected, Replaced
from .reasons import CancelReason
from .rules import melo
from .rules.admission import refusal
from .rules.arrival import arrive
from .rules.settling import settle
from .rules.sweep import Role
from .rules.takers import sweep_by
from .rules.trading import execute
from .terms import MAX_SHARES, Peg, Pool, Side, TimeInForce


def enter(market: Market, entry: Enter) -> None:
    book = market.book(entry.symbol)
    if book is None:
        market.events.append(Rejected(entry, causes.NOT_LISTED))
        return
    reason = refusal(market, book, entry)
    if reason is not None:
        market.events.append(Rejected(entry, reason))
        return
    order = Order(entry, market.next_ref())
    accepted = Accepted(order)
    market.events.append(accepted)
    _admit(market, book, order, accepted, None)


def cancel(market: Market, command: Cancel) -> None:
    order = market.account(command.owner).orders.get(command.token)
    if order is None or not 0 <= command.leaves < order.leaves:
        return
    if market.has_locked_in(order):
        market.events.append(CancelRefused(order, command.leaves))
    else:
        book = market.book(order.entry.symbol)
        assert book is not None
        market.cancel(book, order, order.leaves - command.leaves, CancelReason.REQUESTED)
        if command.cause is not None:
            _blame(market, command.cause)
        settle(market, book)


def replace(market: Market, command: Replace) -> None:
    entry = command.order
    old = market.account(entry.owner).orders.get(command.token)
    if old is None:
        return
    book = market.books[old.entry.symbol]
    frozen = _freeze(market, old, book.refuses_orders())
    reason = frozen or _change_refusal(old, entry) or refusal(market, book, entry)
    if reason is None:
        order = Order(entry, market.next_ref())
        order.chain = old.chain
        if entry.terms.display is old.entry.terms.display:  # a replace on the feed keeps the firm
            order.last_shown = old.last_shown
        order.filled, order.value, order.prevented = old.filled, old.value, old.prevented
        replaced = Replaced(order, old.entry)
        market.events.append(replaced)
        nbbo = book.nbbo()  # CMOs still rest at the midpoint that the old order helped to set
        market.lift(book, old)
        market.close(book, old)
        market.account(entry.owner).renamed[order.chain] = order
        _admit(market, book, order, replaced, nbbo)
    elif command.cancel_if_invalid and frozen is None:
        cancel(market, Cancel(entry.owner, command.token, 0, reason))
    else:
        market.events.append(Rejected(entry, reason))


def amend(market: Market, command: Amend) -> None:
    entry = command.order
    orders = market.account(entry.owner).orders
    order = orders.get(command.token)
    if order is None:
        return
    previous, book = order.entry, market.books[order.entry.symbol]
    cut = order.leaves - entry.shares
    newly_short = book.price_test and entry.side is Side.SHORT and previous.side is not Side.SHORT
    loses_place = cut < 0 or newly_short
    reason = _freeze(market, order, book.refuses_orders() and loses_place) or _change_refusal(
        order, entry
    )
    if reason is not None:
        market.events.append(Rejected(entry, reason))
        return
    nbbo = book.nbbo()
    order.entry = _amended(previous, entry)
    orders[entry.token] = orders.pop(command.token)
    market.account(entry.owner).renamed[order.chain] = order
    order.leaves = entry.shares
    market.events.append(Amended(order, previous))
    market.release(book, order, max(cut, 0))
    if loses_place:
        market.lift(book, order)
        order.stamp = book.next_stamp()
        _join_pool(market, book, order, False, nbbo)
    book.moved = book.moved or entry.side is not previous.side
    settle(market, book)


def trade_now(market: Market, command: TradeNow) -> None:
    order = market.account(command.owner).orders.get(command.token)
    if order is None:
        return
    book = market.books[order.entry.symbol]
    sweep = None if book.halted else sweep_by(book, order, Role.TRADE_NOW)
    if sweep is not None:
        execute(market, sweep)
        settle(market, book)


def _admit(market: Market, book: Book, order: Order, accepted: Accepted, nbbo: Nbbo | None) -> None:
    terms = order.entry.terms
    if terms.time_in_force is TimeInForce.TIMED and not order.is_for_cross():
        order.expires_ns = market.now_ns + terms.lifetime_ns
    order.stamp = book.next_stamp()  # its place among waiting pegs, if it has no price yet
    market.open(book, order)
    _join_pool(market, book, order, terms.iso, nbbo)
    if order.displayed and order.rests() and terms.peg is Peg.NONE:
        accepted.price = price_of(order.rank())
        accepted.complying = order.complying
    elif order.is_for_cross():
        accepted.price = price_of(order.limit)
    settle(market, book)


def _join_pool(market: Market, book: Book, order: Order, iso: bool, nbbo: Nbbo | None) -> None:
    pool = order.entry.terms.pool
    if book.halted and (pool is Pool.CONTINUOUS or pool is Pool.HALT_CROSS):
        book.held.add(order)
    elif pool is Pool.CONTINUOUS:
        if order.pegged and book.rulebook.melo and order.opts_in():
            melo.hold(market, order)
        arrive(market, book, order, iso, nbbo)
    elif order.is_melo():
        melo.enter(book, order)
    else:
        scheduled.enter(market, book, order)


def _blame(market: Market, cause: Cause) -> None:
    """The command's first event is the cancel that an invalid replace has brought."""
    event = market.events[0]
    assert isinstance(event, Cancelled)
    event.cause = cause


def _freeze(market: Market, order: Order, halted: bool) -> Cause | None:
    """Why an open order must stay just as it is."""
    if halted:
        return causes.HALTED
    return causes.CUT_OFF if market.has_locked_in(order) else None


def _change_refusal(old: Order, entry: Enter) -> Cause | None:
    if entry.symbol != old.entry.symbol:
        return causes.OTHER_SYMBOL
    if (entry.side is Side.BUY) != old.buy:
        return causes.OTHER_SIDE
    if entry.shares <= 0:
        return causes.FILLED_ALREADY if old.filled or old.prevented else causes.SHARES
    if entry.shares > MAX_SHARES - old.filled:
        return causes.CHAIN_TOO_LARGE if old.filled else causes.SHARES
    return None


def _amended(old: Enter, new: Enter) -> Enter:
    return Enter(
        old.owner,
        new.token,
        old.firm,
        old.symbol,
        new.side,
        new.shares,
        old.limit,
        old.terms,
        new.memo,
    )
