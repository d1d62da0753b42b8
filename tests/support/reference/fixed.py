"""Fixed midpoint pegs: the five cancel conditions."""

from contramid.engine.reasons import CancelReason
from tests.support.reference import prices, showing


def has_lapsed(venue, order):
    quote = prices.nbbo(order.book)
    if None in quote:
        return True
    midpoint, bid = quote.midpoint(order.buy), prices.tested_bid(order)
    caps = [cap for cap in (order.limit, prices.band(venue, order)) if cap]
    if any(order.beyond(order.price, cap) for cap in caps) or (bid and order.price <= bid):
        return True
    if order.price in caps:
        return order.beyond(order.price, midpoint)
    return midpoint != order.price


def cancel_locked(venue, incoming, quote):
    if None in quote or quote.bid <= quote.ask:
        return
    price = prices.wanted_price(venue, incoming)
    for part in incoming.book.queue(not incoming.buy):
        if part.order.fixed and not incoming.beyond(part.order.price, price):
            showing.cancel(venue, part.order, CancelReason.FIXED_PEG)


def is_frozen(venue, order, quote):
    if not order.fixed or not order.parts:
        return False
    away = prices.away_price(venue, order)
    return not quote.valid or bool(away and order.beyond(order.price, away))
