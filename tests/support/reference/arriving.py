"""A new or repriced order's way to the book."""

from contramid.engine.reasons import CancelReason
from contramid.engine.terms import Peg
from tests.support.reference import fixed, matching, prices, routing, showing


def note_collar(order):
    if order.collar is None and (order.at_market or order.follows_quotes):
        quote = prices.nbbo(order.book)
        one_side_will_do = order.at_market or not (order.midpoint or quote.crossed)
        if quote.valid or (one_side_will_do and quote.far(order.buy)):
            order.collar = prices.collar(order, quote)


def beyond_collar(order, price):
    return price is not None and order.collar is not None and order.beyond(price, order.collar)


def discretion_beyond_collar(venue, order):
    pegged = order.terms.discretion_peg is not Peg.NONE
    return pegged and beyond_collar(order, prices.discretion_price(venue, order))


def peg_beyond_collar(venue, order):
    return order.pegged and beyond_collar(order, prices.working_price(venue, order))


def arrive(venue, order, quote, iso=False):
    """Match the order, then post, park or cancel the rest. It arrives to the NBBO `quote`."""
    order.aside = order.patient = False
    note_collar(order)
    price = prices.working_price(venue, order, iso)
    whole = peg_beyond_collar(venue, order) and not order.terms.routable
    if whole or discretion_beyond_collar(venue, order):
        showing.cancel(venue, order, CancelReason.COLLAR)
    elif price is None and order.at_market:
        showing.cancel(venue, order, CancelReason.NO_QUOTE)
    elif price is None and order.immediate:
        showing.cancel(venue, order, CancelReason.IOC)
    elif price is None:
        wait(venue, order)
    else:
        if order.pegged and not (quote.bid and quote.ask):
            venue.fired["a peg is priced with one side quoted"] += 1
        order.stamp = venue.next_stamp()
        fixed.cancel_locked(venue, order, quote)
        if order.terms.routable:
            price = match_and_route(venue, order, quote)
        else:
            match(venue, order, price, quote, iso)
        if order.leaves:
            post(venue, order, price, iso)


def wait(venue, order):
    if order.fixed or order.terms.routable:
        showing.cancel(venue, order, CancelReason.NO_PEG_PRICE)
    elif order.waits_until_ns is None:
        order.waits_until_ns = venue.now_ns + venue.peg_wait_ns


def match_and_route(venue, order, quote):
    wanted = prices.wanted_price(venue, order)
    limit = order.tamest(wanted, order.collar if order.pegged else None)
    going = True
    while going:
        match(venue, order, order.tamest(limit, prices.away_price(venue, order)), quote, False)
        going = routing.route(venue, order, limit)
    if order.leaves and limit != wanted:
        showing.cancel(venue, order, CancelReason.COLLAR)
    return wanted


def match(venue, order, price, quote, iso):
    end = prices.discretion_price(venue, order) if order.immediate else None
    reach = end if end is not None and order.beyond(end, price) else price
    matching.take(venue, order, matching.plan(venue, order, price, reach, quote, iso=iso), quote)


def post(venue, order, price, iso):
    if order.immediate:
        collared = order.at_market and stopped_by_collar(venue, order)
        showing.cancel(venue, order, CancelReason.COLLAR if collared else CancelReason.IOC)
        return
    place = prices.resting_prices(venue, order, price, iso)
    if prices.exists(place[1] if order.displayed else place[0]):
        order.waits_until_ns = None
        showing.post(venue, order, *place)
    elif order.pegged:
        wait(venue, order)
    else:
        showing.cancel(venue, order, CancelReason.REGULATORY)


def stopped_by_collar(venue, order):
    price = next((part.order.price for part in order.book.queue(not order.buy)), None)
    return beyond_collar(order, price) and prices.taking_limit(venue, order, price) == price
