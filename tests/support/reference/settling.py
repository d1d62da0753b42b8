"""What follows every command."""

from contramid.engine.reasons import CancelReason
from tests.support.reference import arriving, fixed, matching, melo, prices, showing

MAX_ROUNDS = 5_000


def settle(venue, book):
    for _ in range(MAX_ROUNDS):
        if book.halted or not (
            reprice(venue, book) or take_once(venue, book) or melo.meet(venue, book)
        ):
            return
    raise AssertionError("settling does not end")


def must_move(venue, order):
    if order.fixed:
        return fixed.has_lapsed(venue, order)
    if order.patient:
        return prices.nbbo(order.book).valid
    now = (order.price, order.shown) if order.parts else None
    return prices.place(venue, order) != now or arriving.peg_beyond_collar(venue, order)


def is_stranded(venue, order):
    """Through the away quote, and excused only by an own quote that has just been lifted."""
    away = prices.away_price(venue, order)
    through = order.parts and away and order.beyond(order.price, away)
    return through and not order.fixed and not prices.stays_put(venue, order)


def oldest_first(orders):
    return sorted(orders, key=lambda order: order.stamp)


def reprice(venue, book):
    continuous = [order for order in book.orders if not (order.melo or order.for_cross)]
    for order in continuous:
        arriving.note_collar(order)
    present = oldest_first(order for order in continuous if not order.aside)
    collared = [order for order in present if arriving.discretion_beyond_collar(venue, order)]
    lifted = [order for order in present if order not in collared and must_move(venue, order)]
    for order in collared:
        showing.cancel(venue, order, CancelReason.COLLAR)
    for order in lifted:
        if order.fixed:
            showing.cancel(venue, order, CancelReason.FIXED_PEG)
        else:
            showing.lift(venue, order)
    stranded = [order for order in present if (collared or lifted) and is_stranded(venue, order)]
    for order in stranded:
        showing.lift(venue, order)
    for order in oldest_first(lifted + stranded):
        if order.leaves:
            reenter(venue, order)
    aside = oldest_first(order for order in book.orders if order.aside)
    for order in aside:
        if book.nasdaq:
            order.ref += 100_000_000_000
            book.orders.sort(key=lambda each: each.ref)
            venue.report("Resubmitted", order, prices.wanted_price(venue, order) or 0)
        reenter(venue, order)
    return bool(collared or lifted or aside)


def reenter(venue, order):
    quote = prices.nbbo(order.book)
    if order.midpoint and order.terms.post_only and not (quote.valid or order.waits_until_ns):
        order.aside, order.patient = False, True
        venue.fired["a midpoint post-only order waits with no timer"] += 1
    else:
        arriving.arrive(venue, order, quote)


def trade_now_steps(venue, order):
    reach = prices.taking_limit(venue, order, order.price)
    return matching.plan(venue, order, reach, reach, prices.nbbo(order.book), trade_now=True)


def standing_trade_now_steps(venue, order):
    unseen = order.price != order.shown
    return trade_now_steps(venue, order) if order.terms.trade_now and unseen else []


def discretion_steps(venue, order):
    end = prices.discretion_price(venue, order)
    return [] if end is None else matching.plan(venue, order, end, end, prices.nbbo(order.book))


def take_once(venue, book):
    for steps_of in (standing_trade_now_steps, discretion_steps):
        ready = []
        for buy in (True, False):
            able = [order for order in book.resting(buy) if steps_of(venue, order)]
            ready += sorted(able, key=lambda o: (-o.sign * o.price, o.stamp))[:1]
        if ready:
            order = oldest_first(ready)[0]
            matching.take(venue, order, steps_of(venue, order), prices.nbbo(book))
            return True
    return False
