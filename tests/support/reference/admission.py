"""Which orders are rejected. Of several reasons, the first one listed wins."""

from contramid.engine.reasons import RejectReason as Reason
from contramid.engine.terms import (
    DOLLAR,
    MAX_PRICE,
    MAX_SHARES,
    Peg,
    Phase,
    Pool,
    Side,
    TimeInForce,
)
from tests.support.reference import cross, prices
from tests.support.reference.model import Order


def refusal(venue, entry):
    book = venue.books.get(entry.symbol)
    if book is None:
        return Reason.SYMBOL
    order = Order(entry, book, 0, 0, entry.shares)
    timing = cross.timing_faults if order.for_cross else hours_faults
    faults = [*basic_faults(venue, order), *rulebook_faults(order), *type_faults(order)]
    return first([*faults, *timing(venue, order)])


def change_refusal(old, entry):
    return first(
        [
            (entry.symbol != old.entry.symbol, Reason.SYMBOL),
            ((entry.side is Side.BUY) != old.buy, Reason.SIDE),
            (entry.shares < 1 or entry.shares + old.filled > MAX_SHARES, Reason.SHARES),
        ]
    )


def first(faults):
    return next((reason for at_fault, reason in faults if at_fault), None)


def bad_price(book, price):
    return price != 0 and not (
        prices.exists(price) and prices.round_back(book, True, price) == price
    )


def basic_faults(venue, order):
    timed = order.terms.time_in_force is TimeInForce.TIMED
    yield venue.phase is Phase.CLOSED, Reason.CLOSED
    yield order.book.halted and (order.midpoint or not order.book.halted.quoting), Reason.HALTED
    yield not 1 <= order.leaves <= MAX_SHARES, Reason.SHARES
    yield bad_price(order.book, order.limit), Reason.PRICE
    yield timed and not 0 < order.terms.lifetime_ns < 2**50, Reason.TIME_IN_FORCE


def rulebook_faults(order):
    terms, psx = order.terms, not order.book.nasdaq
    whole = terms.time_in_force is TimeInForce.FILL_OR_KILL
    ranged = terms.discretion or terms.discretion_peg is not Peg.NONE
    if terms.routable:
        yield order.melo or order.for_cross or order.fixed or (terms.cmo and psx), Reason.ROUTING
        yield terms.post_only or terms.iso or terms.min_shares or whole, Reason.ROUTING
    yield psx and terms.pool is Pool.MELO_CB, Reason.MELO_CB
    yield psx and order.offsets, Reason.IMBALANCE_ONLY
    yield psx and (order.melo or order.for_cross), Reason.CROSS
    if order.melo:
        yield terms.fixed or not order.midpoint, Reason.PEG
        yield whole or terms.time_in_force is TimeInForce.IOC, Reason.TIME_IN_FORCE
        yield terms.cmo or terms.post_only or ranged, Reason.ORDER_TYPE
    if order.for_cross:
        yield order.pegged or ranged or terms.post_only or terms.iso, Reason.CROSS
        yield terms.min_shares, Reason.CROSS
        yield order.offsets and not order.limit, Reason.PRICE


def type_faults(order):
    terms, lot = order.terms, order.book.listing.round_lot
    yield order.midpoint and order.displayed, Reason.DISPLAY
    yield terms.peg_offset and (order.midpoint or not order.pegged), Reason.PEG
    yield abs(terms.peg_offset) > MAX_PRICE, Reason.PEG
    yield (terms.cmo or terms.fixed) and not order.midpoint, Reason.PEG
    yield terms.post_only and not (order.displayed or order.midpoint), Reason.DISPLAY
    yield terms.post_only and order.at_market, Reason.ORDER_TYPE
    yield terms.iso and (order.at_market or order.pegged), Reason.ISO
    yield not 0 <= terms.min_shares <= order.leaves, Reason.MIN_SHARES
    if terms.max_floor or terms.floor_range:
        yield not order.displayed, Reason.MAX_FLOOR
        yield not 0 <= terms.floor_range < terms.max_floor <= MAX_SHARES, Reason.MAX_FLOOR
        yield terms.max_floor < order.leaves and terms.max_floor % lot, Reason.MAX_FLOOR
    yield terms.discretion_offset and terms.discretion_peg is Peg.NONE, Reason.DISCRETION
    yield abs(terms.discretion_offset) > MAX_PRICE, Reason.DISCRETION
    if terms.discretion or terms.discretion_peg is not Peg.NONE:
        backward = terms.discretion and order.beyond(order.limit, terms.discretion)
        yield terms.post_only or bad_price(order.book, terms.discretion), Reason.DISCRETION
        yield order.at_market or (backward and not order.pegged), Reason.DISCRETION


def hours_faults(venue, order):
    market_hours_only = order.terms.time_in_force is TimeInForce.MARKET_HOURS
    yield order.follows_quotes and venue.phase is not Phase.MARKET, Reason.PEG_HOURS
    yield market_hours_only and venue.phase is Phase.POST, Reason.CLOSED
    if order.midpoint and order.terms.post_only:
        price = prices.pegged_price(order, prices.nbbo(order.book), Peg.MIDPOINT, 0, order.limit)
        if price is None and order.buy:
            price = order.limit
        yield price and price <= DOLLAR, Reason.MIDPOINT_POST_ONLY_PRICE
    if order.pegged and (order.fixed or order.terms.routable):
        yield prices.wanted_price(venue, order) is None, Reason.NO_PEG_PRICE
