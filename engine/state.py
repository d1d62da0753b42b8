"""The whole core as plain lists and dicts, and back. This is the stored form: add, never change.

Orders are rows, since a book may hold a million, and name their terms by index.
"""

from dataclasses import asdict
from typing import Any

from .books.book import Book
from .books.ladder import Ladder
from .books.market import Market, watch
from .books.order import Order, Queue
from .commands import Enter, Quote
from .crosses import cross
from .editions import FIRST
from .engine import Engine
from .rulebook import RULEBOOKS
from .rules import melo
from .terms import Display, Listing, Peg, Phase, Pool, SelfMatch, Side, Terms, TimeInForce

Saved = dict[str, Any]


def save(engine: Engine) -> Saved:
    market = engine.market
    terms: dict[Terms, int] = {}
    orders = [order for account in market.accounts.values() for order in account.orders.values()]
    orders.sort(key=lambda order: order.ref)
    rows = [_order_row(order, terms.setdefault(order.entry.terms, len(terms))) for order in orders]
    return {
        "rulebook": market.rulebook.name,
        "edition": market.edition.number,
        "phase": market.phase,
        "now_ns": market.now_ns,
        "peg_wait_ns": market.peg_wait_ns,
        "melo_holding_ns": market.melo_holding_ns,
        "close_ns": market.close_ns,
        "last_ref": market.last_ref,
        "last_match": market.last_match,
        "broken": sorted(market.broken),
        "terms": [asdict(each) for each in terms],
        "orders": rows,
        "books": [_save_book(book) for book in market.books.values()],
    }


def restore(saved: Saved) -> Engine:
    engine = Engine()
    market = engine.market
    market.rulebook = RULEBOOKS[saved["rulebook"]]
    market.edition.number = saved.get("edition", FIRST)
    market.phase = Phase(saved["phase"])
    market.now_ns = saved["now_ns"]
    market.peg_wait_ns = saved["peg_wait_ns"]
    market.melo_holding_ns = saved["melo_holding_ns"]
    market.close_ns = saved["close_ns"]
    market.last_ref = saved["last_ref"]
    market.last_match = saved["last_match"]
    market.broken = set(saved["broken"])
    terms = [_restore_terms(fields) for fields in saved["terms"]]
    orders = {row[0]: _restore_order(row, terms) for row in saved["orders"]}
    for book in saved["books"]:
        _restore_book(market, book, orders)
    for order in orders.values():
        _reopen(market, order)
    cross.schedule(market)
    return engine


def _order_row(order: Order, terms: int) -> list[Any]:
    entry = order.entry
    return [
        order.ref,
        [entry.owner, entry.token, entry.firm, entry.symbol, entry.side, entry.shares, entry.limit],
        [terms, entry.memo],
        [order.chain, order.leaves, order.filled, order.value, order.prevented],
        [order.collar, order.stamp, order.carried, order.last_shown, order.complying],
        [order.expires_ns, order.waits_until_ns, order.held_until_ns, order.limit],
    ]


def _restore_order(row: list[Any], terms: list[Terms]) -> Order:
    owner, token, firm, symbol, side, shares, limit = row[1]
    index, memo = row[2]
    entry = Enter(owner, token, firm, symbol, Side(side), shares, limit, terms[index], memo)
    order = Order(entry, row[0])
    order.chain, order.leaves, order.filled, order.value, order.prevented = row[3]
    order.collar, order.stamp, order.carried, order.last_shown, order.complying = row[4]
    order.expires_ns, order.waits_until_ns, order.held_until_ns, order.limit = row[5]
    return order


def _restore_terms(fields: Saved) -> Terms:
    words: Saved = {
        "time_in_force": TimeInForce(fields["time_in_force"]),
        "display": Display(fields["display"]),
        "peg": Peg(fields["peg"]),
        "discretion_peg": Peg(fields["discretion_peg"]),
        "self_match": SelfMatch(fields["self_match"]),
        "pool": Pool(fields["pool"]),
    }
    return Terms(**(fields | words))


def _reopen(market: Market, order: Order) -> None:
    book = market.books[order.entry.symbol]
    market.open(book, order)
    if order.waits_until_ns != 0 or order.held_until_ns != 0:
        market.set_timers(order)
    if order.rests():
        watch(book, order)
    elif order.is_for_cross():
        book.on_close.add(order)
    elif not order.is_melo():
        book.waiting.add(order)
    elif order.held_until_ns == melo.DORMANT:
        book.dormant.add(order)
    elif order.held_until_ns == 0:
        book.ripe.add(order)


def _save_book(book: Book) -> Saved:
    return {
        "listing": asdict(book.listing),
        "halted": book.halted,
        "price_test": book.price_test,
        "stamps": book.stamps,
        "reference_prices": book.reference_prices.copy(),
        "away": [[q.venue, q.bid, q.bid_size, q.ask, q.ask_size] for q in book.away.quotes],
        "bids": _save_ladder(book.bids),
        "asks": _save_ladder(book.asks),
    }


def _restore_book(market: Market, saved: Saved, orders: dict[int, Order]) -> None:
    book = Book(Listing(**saved["listing"]), market.rulebook, market.edition)
    market.books[book.listing.symbol] = book
    book.market_hours = market.phase is Phase.MARKET
    book.halted = saved["halted"]
    book.price_test = saved["price_test"]
    book.stamps = saved["stamps"]
    book.reference_prices = list(saved["reference_prices"])
    book.moved = True
    for venue, bid, bid_size, ask, ask_size in saved["away"]:
        book.away.update(Quote(book.listing.symbol, venue, bid, bid_size, ask, ask_size))
    _restore_ladder(book.bids, saved["bids"], orders)
    _restore_ladder(book.asks, saved["asks"], orders)


def _save_ladder(ladder: Ladder) -> Saved:
    queues = [
        [
            [queue.rank, queue.is_displayed(), queue.floating],
            [queue.ceiling, queue.carried, queue.shown_rank],
            [[slot.order.ref, slot.shares, slot.shown_ref] for slot in queue.slots()],
        ]
        for queue in reversed(ladder.queues)
    ]
    return {"band": ladder.band, "queues": queues}


def _restore_ladder(ladder: Ladder, saved: Saved, orders: dict[int, Order]) -> None:
    ladder.band = saved["band"]
    for (rank, displayed, floating), marks, slots in saved["queues"]:
        queue = Queue(rank, displayed, floating)
        queue.ceiling, queue.carried, queue.shown_rank = marks
        ladder.queues.append(queue)
        if floating:
            ladder.floating.append(queue)
        for ref, shares, shown_ref in slots:
            order = orders[ref]
            slot = ladder.add(order, queue, shares, shown_ref)
            if order.displayed and shown_ref == 0:
                order.reserve = slot
            else:
                slot.older, order.slot = order.slot, slot
    ladder.queues.reverse()
