"""A halt from its start to its end: a plain resume, or a quoting period and the Halt Cross."""

from typing import Final

from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import price_of
from ..books.status import Halt
from ..crosses import halt_cross
from ..events import CollarSet, HaltChanged, Repriced
from ..reasons import CancelReason
from ..recorded.sweep import catch_up
from ..rules.arrival import arrive
from ..rules.movers import oldest_first
from ..rules.settling import settle
from ..terms import MAX_PRICE, MINUTE_NS, NO_PRICE, SECOND_NS, Peg, Stop
from . import bands

PAUSE_NS: Final = 5 * MINUTE_NS  # and each extension of it
QUOTING_NS: Final = 5 * MINUTE_NS  # at the end of a halt that ends by itself
COLLAR_PERCENT: Final = 5
LOW_COLLAR: Final = 1_500


def stop(market: Market, book: Book, halt: Halt) -> None:
    """Begin a halt, or put this one in the place of another."""
    book.halted, book.halt = True, halt
    market.events.append(HaltChanged(book.listing.symbol, True, halt.reason))
    bands.lift(market, book)
    market.cancel_each(
        [order for order in book.pegs if order.entry.terms.peg is Peg.MIDPOINT], CancelReason.HALTED
    )
    _quote_if_due(market, book)


def pause(market: Market, book: Book, band: int) -> None:
    """The symbol has stayed in a limit state at `band`."""
    halt = Halt(Stop.LULD, market.now_ns + PAUSE_NS)
    halt.reference = band
    halt.lower, halt.upper = bands.lower_of(book) or 1, bands.upper_of(book)
    down = band == bands.lower_of(book)
    stop(market, book, halt)
    if halt.quoting:
        _widen_collar(market, book, down)


def take_orders(market: Market, book: Book, until_ns: int) -> None:
    """Begin the quoting period, or move its end."""
    halt = book.halt
    halt.until_ns = until_ns
    if not halt.quoting:
        halt.quoting = True
        market.events.append(HaltChanged(book.listing.symbol, True, halt.reason, quoting=True))
    market.timers.wake_at(book.listing.symbol, next_step_ns(market, book))


def next_step_ns(market: Market, book: Book) -> int:
    """When a halted symbol next has something to do. 0 if it waits for the operator."""
    halt, now_ns = book.halt, int(market.now_ns)
    if halt.quoting:
        return now_ns + SECOND_NS - (now_ns - halt.until_ns) % SECOND_NS
    if halt.until_ns != 0 and book.rulebook.closing_cross:
        return halt.until_ns - QUOTING_NS
    return halt.until_ns


def wake(market: Market, book: Book) -> None:
    halt = book.halt
    if halt.until_ns == market.now_ns:
        price = halt_cross.free_price(book) if halt.quoting and halt.reason is Stop.LULD else 0
        if price == NO_PRICE or halt.lower <= price <= halt.upper:
            resume(market, book)
            return
        halt.until_ns += PAUSE_NS
        halt.extensions += 1
        _widen_collar(market, book, price < halt.lower)
    if halt.quoting and (halt.until_ns - market.now_ns) % SECOND_NS == 0:
        market.events.append(halt_cross.imbalance(book))
    _quote_if_due(market, book)


def resume(market: Market, book: Book) -> None:
    """The orders that were taken meanwhile cross if they still may, and then arrive in turn."""
    halt = book.halt
    price = halt_cross.run(market, book) if halt.quoting else NO_PRICE
    market.cancel_each([order for order in book.held if order.is_for_cross()], CancelReason.CROSS)
    held, book.held = oldest_first(list(book.held)), set()
    book.halted, book.halt = False, Halt()
    market.events.append(HaltChanged(book.listing.symbol, False))
    bands.open_at(market, book, price, halt.reference)
    book.pegs.difference_update(held)  # or settling would price them before their turn
    book.upset = True
    catch_up(market, book)
    settle(market, book)
    for order in held:
        _release(market, book, order)


def _release(market: Market, book: Book, order: Order) -> None:
    if order.pegged:
        book.pegs.add(order)
    is_new = order.displayed and order.last_shown < order.ref and order.entry.terms.peg is Peg.NONE
    arrive(market, book, order, iso=False)
    if is_new and order.rests() and order.shown_rank() != order.limit:  # it was accepted at that
        price, shown_price = price_of(order.rank()), price_of(order.shown_rank())
        market.events.append(Repriced(order, price, shown_price, order.last_shown))
    settle(market, book)


def _quote_if_due(market: Market, book: Book) -> None:
    next_ns = next_step_ns(market, book)
    if book.halt.until_ns != 0 and next_ns <= market.now_ns:
        take_orders(market, book, book.halt.until_ns)
    else:
        market.timers.wake_at(book.listing.symbol, next_ns)


def _widen_collar(market: Market, book: Book, down: bool) -> None:
    halt = book.halt
    step = (
        halt.reference * COLLAR_PERCENT // 100 if halt.reference > bands.LOW_PRICE else LOW_COLLAR
    )
    if down:
        halt.lower = max(halt.lower - step, 1)
    else:
        halt.upper = min(halt.upper + step, MAX_PRICE)
    market.events.append(
        CollarSet(book.listing.symbol, halt.reference, halt.lower, halt.upper, halt.extensions)
    )
