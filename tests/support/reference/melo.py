"""M-ELO and M-ELO+CB."""

from contramid.engine.terms import Pool
from tests.support.reference import matching, prices, showing


def start_holding(venue, order):
    order.ripe, order.ripens_ns = False, venue.now_ns + venue.holding_ns


def ripen(venue, order):
    order.ripe, order.ripens_ns = True, None
    if order.melo:
        order.stamp = venue.next_stamp()


def meet(venue, book):
    """Start the holding periods that are due, and trade. True if any two orders met."""
    quote = prices.nbbo(book)
    if not quote.valid:
        return False
    melos = sorted((order for order in book.orders if order.melo), key=lambda order: order.stamp)
    for order in melos:
        within = not order.limit or not order.beyond(quote.midpoint(order.buy), order.limit)
        if within and not order.ripe and order.ripens_ns is None:
            start_holding(venue, order)
    price, fifth_decimal = divmod(quote.bid + quote.ask, 2)
    if fifth_decimal or any(o.parts and o.beyond(o.price, price) for o in book.orders):
        return False
    ready = [o for o in melos if o.ripe and prices.wanted_price(venue, o) == price]
    met = False
    for order in ready:
        contras = [other for other in ready if other.buy != order.buy]
        if order.terms.pool is Pool.MELO_CB:
            resting = [part.order for part in book.queue(not order.buy)]
            contras += [o for o in resting if o.price == price and (o.terms.cmo or o.ripe)]
        for contra in contras:
            shares = min(order.leaves, contra.leaves)
            if shares and shares >= max(order.minimum, contra.minimum):
                pair = sorted((order, contra), key=lambda o: (o.melo, o.stamp))
                trade(venue, *pair, shares, price)
                met = True
    return met


def trade(venue, resting, taker, shares, price):
    flags = ("melo" if resting.melo else "added_midpoint", "melo")
    if matching.self_match(taker, resting):
        matching.apply_strategy(venue, resting, taker, shares, price, flags)
        return
    venue.matches += 1
    venue.fill(resting, shares, price, flags[0])
    venue.fill(taker, shares, price, flags[1])
    venue.publish("Printed", taker.book, venue.matches, shares, price, 0, 0)
    showing.trim(venue, resting)
    showing.trim(venue, taker)
