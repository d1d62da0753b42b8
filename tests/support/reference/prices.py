"""Quotes, pegs, and where an order may trade and rest. None is "no such price"."""

from contramid.engine.terms import DOLLAR, MAX_PRICE, Display, Peg, Phase, Side
from tests.support.reference.model import Quote


def best(quotes):
    bids = [bid for bid, _ in quotes if bid]
    asks = [ask for _, ask in quotes if ask]
    return Quote(max(bids, default=None), min(asks, default=None))


def away_price(venue, order):
    """The away price that the order may not trade through."""
    if venue.phase is not Phase.MARKET:
        return None
    return order.book.away.far(order.buy)


def own_price(book, buy, with_pegs=True):
    orders = [o for o in book.resting(buy) if o.shown and (with_pegs or not o.pegged)]
    shares = 0
    for order in sorted(orders, key=lambda o: -o.sign * o.shown):
        shares += sum(part.shares for part in order.parts if part.shown_ref)
        if shares >= book.listing.round_lot:
            return order.shown
    return None


def nbbo(book, with_pegs=True):
    if with_pegs not in book.known_nbbo:
        own = (own_price(book, True, with_pegs), own_price(book, False, with_pegs))
        book.known_nbbo[with_pegs] = best([own, *book.quotes.values()])
    return book.known_nbbo[with_pegs]


def round_back(book, buy, price):
    """To the tick: down for a buy and up for a sell."""
    tick = book.listing.tick
    if price <= DOLLAR:
        return price
    return max(price // tick * tick, DOLLAR) if buy else -(-price // tick) * tick


def tick_back(book, buy, price):
    return round_back(book, buy, price - 1 if buy else price + 1)


def exists(price):
    return price is not None and 0 < price <= MAX_PRICE


def collar(order, quote):
    far = quote.far(order.buy)
    return far + order.sign * max(2500, far * 5 // 100)


def pegged_price(order, quote, peg, offset, limit):
    if peg is Peg.MIDPOINT:
        if not quote.valid:
            return None
        price = quote.midpoint(order.buy) + offset
    else:
        followed = quote.near(order.buy) if peg is Peg.PRIMARY else quote.far(order.buy)
        if followed is None or quote.crossed:
            return None
        price = round_back(order.book, order.buy, followed + offset)
    return order.tamest(price, limit or None)


def band(venue, order):
    if venue.phase is not Phase.MARKET:
        return None
    return order.book.upper_band if order.buy else order.book.lower_band


def tested_bid(order):
    """The bid that a short sale must stay above, if there is one."""
    if order.book.price_test and order.entry.side is Side.SHORT:
        return nbbo(order.book).bid
    return None


def taking_limit(venue, order, price):
    """`price`, held back by the away quote, the band and the price test."""
    bid = tested_bid(order)
    return order.tamest(price, away_price(venue, order), band(venue, order), bid and bid + 1)


def wanted_price(venue, order):
    """The limit or the pegged price, within the band and the price test."""
    terms = order.terms
    if order.pegged:
        quote = nbbo(order.book, with_pegs=not order.displayed)
        price = pegged_price(order, quote, terms.peg, terms.peg_offset, order.limit)
    else:
        price = order.collar if order.at_market else order.limit
    if price is None:
        return None
    price = order.tamest(price, band(venue, order))
    bid = tested_bid(order)
    if bid is not None and price <= bid:
        if order.midpoint:
            return None
        price = bid + 1 if order.immediate else tick_back(order.book, False, bid)
    if order.midpoint and terms.post_only and price <= DOLLAR:
        return None
    return None if order.pegged and not exists(price) else price


def working_price(venue, order, iso=False):
    wanted = wanted_price(venue, order)
    if wanted is None or iso:
        return wanted
    return order.tamest(wanted, away_price(venue, order))


def discretion_price(venue, order):
    """Where the range ends for now, if the order has one."""
    terms = order.terms
    end = terms.discretion or None
    if terms.discretion_peg is not Peg.NONE:
        quote = nbbo(order.book)
        end = pegged_price(order, quote, terms.discretion_peg, terms.discretion_offset, end)
    return None if end is None else taking_limit(venue, order, end)


def stays_put(venue, order):
    """Shown at its limit, and so not moved by the away quote or the price test."""
    if not order.parts or not order.shown or order.shown != order.limit:
        return False
    if order.tamest(order.limit, band(venue, order)) != order.limit:
        return False
    in_reserve = any(not part.shown_ref for part in order.parts)
    if in_reserve and wanted_price(venue, order) != order.limit:
        return False
    away = away_price(venue, order)
    crossed = away is not None and order.beyond(order.limit, away)
    if order.pegged:
        return not crossed and wanted_price(venue, order) == order.limit
    if not crossed:
        return True
    own = own_price(order.book, order.buy)
    if order.leaves >= order.book.listing.round_lot:
        return True
    return own is not None and order.beyond(own, away) and not order.beyond(own, order.limit)


def resting_prices(venue, order, price, iso=False):
    """The ranked and shown prices, possible or not, of an order that wants `price`."""
    book = order.book
    away = None if iso and order.displayed else away_price(venue, order)
    price = shown = order.tamest(price, away)
    if not order.displayed:
        return price, 0
    if price == away:
        shown = tick_back(book, order.buy, price)
        if order.terms.display is Display.ATTRIBUTED:
            price = shown
    if order.terms.post_only:
        for contra in book.resting(not order.buy):
            if contra.shown and not order.beyond(contra.shown, price):
                price = shown = tick_back(book, order.buy, contra.shown)
    return price, shown


def place(venue, order):
    """The ranked and shown prices at which the order belongs now. None is off the book."""
    if stays_put(venue, order):
        return order.limit, order.limit
    wanted = wanted_price(venue, order)
    if wanted is None:
        return None
    ranked, shown = resting_prices(venue, order, wanted)
    return (ranked, shown) if order.parts or exists(shown if order.displayed else ranked) else None
