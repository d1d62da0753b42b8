"""Resting orders that take: by Trade Now, or within their discretionary range."""

from ..books.book import Book
from ..books.order import Order
from . import fixed_pegs, pricing
from .allocation import plan
from .sweep import Role, Sweep


def next_sweep(book: Book) -> Sweep | None:
    if book.takers == 0:
        return None
    return _older_sweep(book, Role.TRADE_NOW) or _older_sweep(book, Role.DISCRETION)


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
    sweep = plan(book, order, role, reach, reach, book.nbbo(), order.displayed)
    return sweep if sweep.meetings else None


def _older_sweep(book: Book, role: Role) -> Sweep | None:
    """On each side the best-ranked order that can take is ready. The older of those goes first."""
    buy, sell = _ready(book, role, True), _ready(book, role, False)
    if buy is None or sell is None:
        return buy or sell
    return buy if buy.taker.is_older_than(sell.taker) else sell


def _ready(book: Book, role: Role, buy: bool) -> Sweep | None:
    ladder, contra = book.side(buy), book.side(not buy)
    needed = -contra.best()
    if not contra.queues or needed > min(book.band(buy), book.away_limit(buy)):
        return None
    if role is Role.DISCRETION:
        lineup = ladder.discretion.lined_up(book.nbbo(), lambda each: pricing.range_end(book, each))
    elif needed <= ladder.best():
        lineup = ladder.trade_now.lined_up(book.nbbo(), lambda each: each.rank())
    else:
        return None
    place = lineup.first(needed)
    while place is not None:
        sweep = sweep_by(book, place.order, role)
        if sweep is not None:
            return sweep
        place = lineup.first(needed, place)
    return None
