"""What follows every command, until nothing changes. No other command sees the middle of it."""

from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import price_of
from ..events import Resubmitted
from ..reasons import CancelReason
from . import fixed_pegs, melo, pricing
from .arrival import arrive
from .movers import find_movers, find_stranded, oldest_first
from .sweep import Role, Sweep
from .trading import execute


def settle(market: Market, book: Book) -> None:
    while not book.halted and not _is_plain(book):
        movers = find_movers(book)
        if movers or book.aside:
            _reenter(market, book, movers)
            continue
        sweep = _next_sweep(book, Role.TRADE_NOW) or _next_sweep(book, Role.DISCRETION)
        if sweep is not None:
            execute(market, sweep)
            continue
        if book.dormant:
            melo.wake(market, book)
        if not (book.ripe and melo.match(market, book)):
            return


def _reenter(market: Market, book: Book, movers: list[Order]) -> None:
    # Lifting such an order could bring its range back within the collar, and posting it could
    # send the range out again, for ever.
    for order in [each for each in movers if pricing.is_range_beyond_collar(book, each)]:
        market.cancel(book, order, order.leaves, CancelReason.COLLAR)
    for order in movers:  # all of them first, so that none trades at a stale price
        if order.fixed and order.leaves > 0:
            market.cancel(book, order, order.leaves, CancelReason.FIXED_PEG)
        else:
            market.lift(book, order)
    stranded = find_stranded(book)
    for order in stranded:
        market.lift(book, order)
    for order in oldest_first(movers + stranded) if stranded else movers:
        if order.leaves > 0:
            arrive(market, book, order, iso=False)
    aside, book.aside = book.aside, []
    for order in oldest_first(aside):
        if book.rulebook.resubmits_cmo:
            market.renumber(order)
            market.events.append(Resubmitted(order, price_of(pricing.wanted(book, order))))
        arrive(market, book, order, iso=False)


def sweep_by(book: Book, order: Order, role: Role) -> Sweep | None:
    """What a resting order would take by Trade Now or by its discretion, if anything."""
    if role is Role.TRADE_NOW:
        reach = pricing.taking_limit(book, order, order.rank())
    else:
        reach = pricing.discretion(book, order)
    if book.side(not order.buy).best() + reach < 0:
        return None
    if order.fixed and not fixed_pegs.may_trade(book, order, book.nbbo()):
        return None
    sweep = Sweep(book, order, role, reach, reach, book.nbbo())
    return sweep if sweep.meetings else None


def _is_plain(book: Book) -> bool:
    """Whether the book holds only orders at their limits, with nothing in their way."""
    return (
        len(book.pegs) + len(book.followers) + len(book.takers) == 0
        and not (book.price_test or book.upset)
        and book.bids.best() <= book.away_limit(True)
        and book.asks.best() <= book.away_limit(False)
    )


def _next_sweep(book: Book, role: Role) -> Sweep | None:
    """On each side the best-ranked order that can take is ready. The older of those goes first."""
    if not book.takers:
        return None
    buy, sell = _ready(book, role, True), _ready(book, role, False)
    if buy is None or sell is None:
        return buy or sell
    return buy if buy.taker.timestamp() < sell.taker.timestamp() else sell


def _ready(book: Book, role: Role, buy: bool) -> Sweep | None:
    ready: Sweep | None = None
    for order in book.takers:
        if order.buy != buy or not _has_role(order, role):
            continue
        if ready is None or _outranks(order, ready.taker):
            ready = sweep_by(book, order, role) or ready
    return ready


def _has_role(order: Order, role: Role) -> bool:
    if role is Role.DISCRETION:
        return order.has_discretion()
    return order.entry.terms.trade_now and order.shown_rank() != order.rank()


def _outranks(order: Order, other: Order) -> bool:
    if order.rank() != other.rank():
        return order.rank() > other.rank()
    return order.timestamp() < other.timestamp()
