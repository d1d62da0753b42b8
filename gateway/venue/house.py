"""The house: the venue's own trader, which gives a member's client something to react to.

Its orders are ordinary commands, so they keep every rule, show on the feeds and replay. Only their
reports go to no one.
"""

from collections.abc import Iterator

from ...engine.books.book import Book
from ...engine.books.market import Market
from ...engine.books.order import Order
from ...engine.books.ranks import on_tick, price_of
from ...engine.causes import Cause
from ...engine.commands import Cancel, Command, Enter, Quote, Refuse
from ...engine.reasons import RejectReason
from ...engine.rules.admission import refusal
from ...engine.terms import (
    DOLLAR,
    MAX_PRICE,
    NO_PRICE,
    Allocation,
    Display,
    Peg,
    Side,
    Terms,
    TimeInForce,
)
from .records import HouseOrder

HOUSE = "*HOUSE"  # no login can have this name
FIRM = "HOUS"
PARTS = 3
USUAL_PRICE = 10 * DOLLAR  # of a test symbol, for an order that names none


def entry_of(order: HouseOrder, market: Market) -> Enter:
    """Its token is H and the reference that it is about to get."""
    token = b"H%d" % (market.last_ref + 1)
    return Enter(
        HOUSE, token, FIRM, order.symbol, order.side, order.shares, order.limit, order.terms
    )


def contra(book: Book, order: Order, shares: int) -> HouseOrder:
    """An immediate order that reaches a resting one, and goes no further than it must."""
    terms, rank = order.entry.terms, int(order.rank())
    is_midpoint_peg = terms.peg is Peg.MIDPOINT
    if is_midpoint_peg and terms.post_only:
        rank -= 1  # it trades only with an order that is priced through it
    # As an ISO it may pass a better away quote. None is better than the midpoint, and there an ISO
    # could make a CMO step aside. A peg's limit may hold it back behind that quote, though.
    is_iso = not is_midpoint_peg or rank < book.nbbo().near(order.buy)
    mine = Terms(TimeInForce.IOC, display=Display.HIDDEN, iso=is_iso)
    limit = price_of(on_tick(rank, book.listing.tick))
    return HouseOrder(order.entry.symbol, _other_side(order), shares, limit, mine)


def shares_ahead(book: Book, order: Order, shares: int) -> int:
    """How many shares of other orders must trade before so many of this one have.

    Where a price is shared out by size, that is all the others at its price.
    """
    ahead, queues = 0, book.side(order.buy).queues
    if book.listing.allocation is not Allocation.PRICE_TIME:
        return sum(queue.shares for queue in queues if queue.rank >= order.rank()) - order.leaves
    for queue in reversed(queues):
        slot = queue.first
        while slot is not None:
            if slot.order is not order:
                ahead += slot.shares
            elif (shares := shares - slot.shares) <= 0:
                return ahead
            slot = slot.behind
    return ahead


def answer(market: Market, entry: Enter, manner: str) -> Iterator[Command]:
    """A member's order in a test symbol, with what the house does before and after it.

    Each command must be applied before the next is asked for.
    """
    if manner == "rejects":
        words = "this test symbol rejects every order"
        yield Refuse(entry, Cause(RejectReason.RESTRICTED_SYMBOL, "symbol", words))
        return
    book = market.books[entry.symbol]
    is_priced = entry.limit != NO_PRICE and entry.terms.peg is Peg.NONE
    lends_quote = not is_priced and not book.nbbo().valid and 0 <= entry.limit <= MAX_PRICE
    if lends_quote:
        yield _quote(book, entry.limit or USUAL_PRICE)
    if manner == "rests":
        yield entry
        return
    yield from _fill(market, book, entry, PARTS if manner == "fills-in-parts" else 1)
    if lends_quote:
        yield Quote(entry.symbol, FIRM, NO_PRICE, 0, NO_PRICE, 0)


def _fill(market: Market, book: Book, entry: Enter, count: int) -> Iterator[Command]:
    if refusal(market, book, entry) is not None:
        yield entry
        return
    parts = _parts(entry, book.listing.round_lot, count)
    if (arriving := Order(entry, 0)).is_immediate():
        # It will not wait for the house, so the house waits for it.
        waiting = [_counterpart(book, arriving, shares) for shares in parts]
        tokens = []
        for each in waiting:
            yield (mine := entry_of(each, market))
            tokens.append(mine.token)
        yield entry
        yield from (Cancel(HOUSE, token) for token in tokens)
        return
    yield entry
    for shares in parts:
        order = market.account(entry.owner).orders.get(entry.token)
        if order is not None and order.rests():
            yield entry_of(contra(book, order, min(shares, order.leaves)), market)


def _counterpart(book: Book, order: Order, shares: int) -> HouseOrder:
    entry, nbbo = order.entry, book.nbbo()
    if entry.terms.peg is Peg.MIDPOINT:
        limit, peg = NO_PRICE, Peg.MIDPOINT
    else:
        rank = nbbo.near(order.buy) if entry.terms.peg is Peg.PRIMARY else nbbo.far(order.buy)
        limit, peg = price_of(min(rank, order.limit)) or entry.limit, Peg.NONE
    terms = Terms(display=Display.HIDDEN, peg=peg)
    return HouseOrder(entry.symbol, _other_side(order), shares, limit, terms)


def _parts(entry: Enter, round_lot: int, count: int) -> list[int]:
    """Whole round lots where there are enough, and none below the order's minimum."""
    count = max(1, min(count, entry.shares // max(entry.terms.min_shares, 1)))
    part = entry.shares // count
    if part - part % round_lot >= max(entry.terms.min_shares, 1):
        part -= part % round_lot
    return [part] * (count - 1) + [entry.shares - part * (count - 1)]


def _quote(book: Book, midpoint: int) -> Quote:
    tick, lot = book.listing.tick, book.listing.round_lot
    bid, ask = max(midpoint - tick, 1), min(midpoint + tick, MAX_PRICE)
    return Quote(book.listing.symbol, FIRM, on_tick(bid, tick), lot, -on_tick(-ask, tick), lot)


def _other_side(order: Order) -> Side:
    return Side.SELL if order.buy else Side.BUY
