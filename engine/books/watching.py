"""Where a resting order is noted, so that the rules find it without searching the book."""

from ..terms import Peg
from . import setters
from .book import Book
from .order import Order
from .ranks import ABSENT


def watch(book: Book, order: Order) -> None:
    terms, slot = order.entry.terms, order.slot
    assert slot is not None
    ladder, floating = book.side(order.buy), slot.queue.floating
    trades_now = terms.trade_now and order.shown_rank() != order.rank()
    if trades_now:
        ladder.trade_now.add(order, floating)
    has_discretion = order.has_discretion()
    if has_discretion:
        ladder.discretion.add(order, floating or terms.discretion_peg is not Peg.NONE)
    if trades_now or has_discretion:
        order.takes = True
        book.takers += 1
    if order.set_rank != ABSENT:
        ladder.setters[order.set_rank] = order
    if order.fixed:
        ladder.fixed_pegs.add(order, order.rank())
    if book.rulebook.melo and (terms.cmo or (order.opts_in() and order.held_until_ns == 0)):
        ladder.melos.on_the_book.add(order, floating)
    at_limit = (order.shown_rank() if order.displayed else order.rank()) == order.limit
    if (
        not (at_limit or floating)
        or (terms.peg is not Peg.NONE and terms.peg is not Peg.MIDPOINT)
        or terms.discretion_peg is not Peg.NONE
    ):
        book.followers.add(order)


def unwatch(book: Book, order: Order) -> None:
    if len(book.followers) > 0:
        book.followers.discard(order)
    if order.set_rank != ABSENT:
        setters.depose(book.side(order.buy), order.set_rank)
    if order.takes:
        order.takes = False
        book.takers -= 1
        book.side(order.buy).trade_now.discard(order)
        book.side(order.buy).discretion.discard(order)
    if order.fixed:
        book.side(order.buy).fixed_pegs.discard(order)
    if order.pegged and book.rulebook.melo:
        book.side(order.buy).melos.on_the_book.discard(order)
