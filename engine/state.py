"""The whole core into its stored form, and back."""

import msgspec

from . import stored
from .books.book import Book
from .books.ladder import Ladder
from .books.market import Market
from .books.order import Order, Queue
from .books.status import Halt, Luld, Second
from .books.watching import watch
from .commands import Enter, Quote
from .crosses import scheduled
from .engine import Engine
from .pauses import halts, luld
from .rulebook import RULEBOOKS
from .rules import melo
from .terms import Phase, Terms, cross_of


def save(engine: Engine) -> stored.Market:
    market = engine.market
    terms: dict[Terms, int] = {}
    orders = [order for account in market.accounts.values() for order in account.orders.values()]
    orders.sort(key=lambda order: order.ref)
    rows = [_save_order(order, terms.setdefault(order.entry.terms, len(terms))) for order in orders]
    return stored.Market(
        rulebook=market.rulebook.name,
        choices=market.choices,
        edition=market.edition.number,
        phase=market.phase,
        now_ns=market.now_ns,
        peg_wait_ns=market.peg_wait_ns,
        melo_holding_ns=market.melo_holding_ns,
        close_ns=market.closing.cross_ns,
        open_ns=market.opening.cross_ns,
        breaker_level=market.breaker_level,
        breaker_ends_ns=market.breaker_ends_ns,
        last_ref=market.last_ref,
        last_match=market.last_match,
        broken=sorted(market.broken),
        terms=list(terms),
        orders=rows,
        books=[_save_book(book) for book in market.books.values()],
    )


def restore(decoded: object) -> Engine:
    """From what `save` gave, or from the plain lists and dicts that its bytes decode to."""
    saved = msgspec.convert(decoded, stored.Market)
    engine = Engine()
    market = engine.market
    market.rulebook = RULEBOOKS[saved.rulebook]
    market.choices = saved.choices
    market.edition.number = saved.edition
    market.phase = saved.phase
    market.now_ns = saved.now_ns
    market.peg_wait_ns = saved.peg_wait_ns
    market.melo_holding_ns = saved.melo_holding_ns
    market.opening.cross_ns, market.closing.cross_ns = saved.open_ns, saved.close_ns
    market.breaker_level, market.breaker_ends_ns = saved.breaker_level, saved.breaker_ends_ns
    market.last_ref = saved.last_ref
    market.last_match = saved.last_match
    market.broken = set(saved.broken)
    orders = {row.ref: _restore_order(row, saved.terms) for row in saved.orders}
    for book in saved.books:
        _restore_book(market, book, orders)
    for order in orders.values():
        _reopen(market, order)
    scheduled.schedule(market)
    return engine


def _save_order(order: Order, terms: int) -> stored.Order:
    e = order.entry
    return stored.Order(
        order.ref,
        stored.Entry(e.owner, e.token, e.firm, e.symbol, e.side, e.shares, e.limit),
        stored.Details(terms, e.memo),
        stored.Totals(order.chain, order.leaves, order.filled, order.value, order.prevented),
        stored.Marks(
            order.collar,
            order.stamp,
            order.carried,
            order.last_shown,
            order.complying,
            order.set_rank,
        ),
        stored.Limits(order.expires_ns, order.waits_until_ns, order.held_until_ns, order.limit),
    )


def _restore_order(row: stored.Order, all_terms: list[Terms]) -> Order:
    e, totals, marks, limits = row.entry, row.totals, row.marks, row.limits
    terms, memo = all_terms[row.details.terms], row.details.memo
    entry = Enter(e.owner, e.token, e.firm, e.symbol, e.side, e.shares, e.limit, terms, memo)
    order = Order(entry, row.ref)
    order.chain, order.leaves, order.filled = totals.chain, totals.leaves, totals.filled
    order.value, order.prevented = totals.value, totals.prevented
    order.collar, order.stamp, order.carried = marks.collar, marks.stamp, marks.carried
    order.last_shown, order.complying = marks.last_shown, marks.complying
    order.set_rank = marks.set_rank
    order.expires_ns, order.waits_until_ns = limits.expires_ns, limits.waits_until_ns
    order.held_until_ns, order.limit = limits.held_until_ns, limits.limit
    return order


def _reopen(market: Market, order: Order) -> None:
    book = market.books[order.entry.symbol]
    market.open(book, order)
    if order.filled > 0:  # its fills may be broken, and their tokens are not stored
        market.account(order.entry.owner).renamed[order.chain] = order
    if order.waits_until_ns != 0 or order.held_until_ns != 0:
        market.set_timers(order)
    if order.rests():
        watch(book, order)
    elif (cross := cross_of(order.entry.terms.pool)) is not None:
        book.orders_for(cross).add(order)
    elif order.is_melo():
        melo.line_up(book, order)
    elif order not in book.held:
        book.waiting.add(order)


def _save_book(book: Book) -> stored.Book:
    quotes = book.away.quotes
    return stored.Book(
        listing=book.listing,
        halted=book.halted,
        price_test=book.price_test,
        stamps=book.stamps,
        reference_prices=book.reference_prices.copy(),
        away=[stored.AwayQuote(q.venue, q.bid, q.bid_size, q.ask, q.ask_size) for q in quotes],
        bids=_save_ladder(book.bids),
        asks=_save_ladder(book.asks),
        price_test_carried=book.price_test_carried,
        opening_prices=book.opening_prices.copy(),
        held=sorted([order.ref for order in book.held]),
        halt=_save_halt(book.halt) if book.halted else None,
        luld=_save_luld(book.luld) if book.listing.luld_tier != 0 else None,
    )


def _save_halt(h: Halt) -> stored.Halt:
    return stored.Halt(h.reason, h.until_ns, h.quoting, h.reference, h.lower, h.upper, h.extensions)


def _save_luld(state: Luld) -> stored.Luld:
    return stored.Luld(
        prior_close=state.prior_close,
        last_price=state.last_price,
        reference=state.reference,
        reference_ns=state.reference_ns,
        window=[(second.start_ns, second.trades, second.prices) for second in state.window],
        limit_band=state.limit_band,
        limit_ns=state.limit_ns,
    )


def _restore_status(market: Market, book: Book, saved: stored.Book) -> None:
    if (h := saved.halt) is not None:
        halt = book.halt = Halt(h.reason, h.until_ns)
        halt.quoting, halt.extensions = h.quoting, h.extensions
        halt.reference, halt.lower, halt.upper = h.reference, h.lower, h.upper
        market.timers.wake_at(book.listing.symbol, halts.next_step_ns(market, book))
    if (was := saved.luld) is not None:
        market.has_luld, state = True, book.luld
        state.prior_close, state.last_price = was.prior_close, was.last_price
        state.reference, state.reference_ns = was.reference, was.reference_ns
        state.limit_band, state.limit_ns = was.limit_band, was.limit_ns
        for start_ns, trades, prices in was.window:
            state.add(Second(start_ns, trades, prices))
        market.timers.wake_at(book.listing.symbol, luld.next_review_ns(market, book))


def _restore_book(market: Market, saved: stored.Book, orders: dict[int, Order]) -> None:
    symbol = saved.listing.symbol
    book = market.books[symbol] = Book(saved.listing, market.rulebook, market.edition)
    book.market_hours = market.phase is Phase.MARKET
    book.halted = saved.halted
    book.price_test = saved.price_test
    book.stamps = saved.stamps
    book.reference_prices = saved.reference_prices.copy()
    book.price_test_carried = saved.price_test_carried
    book.opening_prices = saved.opening_prices.copy()
    book.held = {orders[ref] for ref in saved.held}
    _restore_status(market, book, saved)
    book.moved = True
    for q in saved.away:
        book.away.update(Quote(symbol, q.venue, q.bid, q.bid_size, q.ask, q.ask_size))
    _restore_ladder(book.bids, saved.bids, orders)
    _restore_ladder(book.asks, saved.asks, orders)


def _save_ladder(ladder: Ladder) -> stored.Ladder:
    queues = [
        stored.Queue(
            stored.QueueKind(queue.rank, queue.is_displayed(), queue.floating),
            stored.QueueMarks(queue.ceiling, queue.carried, queue.shown_rank),
            [stored.Slot(slot.order.ref, slot.shares, slot.shown_ref) for slot in queue.slots()],
        )
        for queue in reversed(ladder.queues)
    ]
    return stored.Ladder(ladder.band, queues)


def _restore_ladder(ladder: Ladder, saved: stored.Ladder, orders: dict[int, Order]) -> None:
    ladder.band = saved.band
    # The worst price first, so that each joins the cheap end of the ladder.
    rows = sorted(saved.queues, key=lambda row: (row.kind.rank, row.kind.displayed))
    for row in rows:
        queue = Queue(row.kind.rank, row.kind.displayed, row.kind.floating)
        queue.ceiling, queue.carried = row.marks.ceiling, row.marks.carried
        queue.shown_rank = row.marks.shown_rank
        ladder.join(queue)
        for each in row.slots:
            order = orders[each.ref]
            slot = ladder.add(order, queue, each.shares, each.shown_ref)
            if order.displayed and each.shown_ref == 0:
                order.reserve = slot
            else:
                slot.older, order.slot = order.slot, slot
