"""An order's parts on the book, and what the feed hears of them."""

from contramid.engine.terms import Display
from tests.support.reference import allocation
from tests.support.reference.model import Part


def post(venue, order, price, shown):
    order.price, order.shown = price, shown
    size = 0
    if shown:
        ref = order.ref
        if order.last_shown_ref >= order.ref:
            ref = venue.next_ref()
            venue.report("Repriced", order, price, shown, ref)
        size = min(floor(order, ref), order.leaves)
        allocation.note_post(order, size)
        show(venue, Part(order, size, order.stamp, ref), order.last_shown_ref)
    if order.leaves > size:
        order.parts.append(Part(order, order.leaves - size, order.stamp))


def floor(order, ref):
    lot = order.book.listing.round_lot
    if not order.terms.max_floor:
        return order.leaves
    lots = order.terms.floor_range // lot
    choices = range(-lots, lots + 1)
    draw = choices[(ref * 2_654_435_761 >> 16) % len(choices)]
    return max(order.terms.max_floor + draw * lot, lot)


def show(venue, part, replaces):
    order = part.order
    order.parts.append(part)
    order.last_shown_ref = part.shown_ref
    firm = order.entry.firm if order.terms.display is Display.ATTRIBUTED else ""
    venue.publish(
        "Shown", order.book, part.shown_ref, order.buy, part.shares, order.shown, firm, replaces
    )


def replenish(venue, order):
    reserve = next((part for part in order.parts if not part.shown_ref), None)
    if order.displayed and reserve and order.leaves - reserve.shares < order.book.listing.round_lot:
        ref = venue.next_ref()
        shares = min(floor(order, ref), reserve.shares)
        reserve.shares -= shares
        if not reserve.shares:
            order.parts.remove(reserve)
        venue.report("Replenished", order, shares, ref)
        show(venue, Part(order, shares, venue.next_stamp(), ref), 0)


def cut_parts(venue, order, keep):
    """Leave at most `keep` shares on the book: the reserve goes first, then the newest shown."""
    for part in sorted(order.parts, key=lambda p: (bool(p.shown_ref), -p.stamp)):
        shares = min(part.shares, sum(p.shares for p in order.parts) - keep)
        if shares > 0:
            part.shares -= shares
            if part.shown_ref:
                venue.publish("Withdrawn", order.book, part.shown_ref, shares, part.shares)
    order.parts = [part for part in order.parts if part.shares]


def lift(venue, order):
    order.setter = False
    cut_parts(venue, order, 0)


def trim(venue, order):
    """Bring the book in line with the order's open shares."""
    cut_parts(venue, order, order.leaves)
    if not order.leaves:
        order.book.orders.remove(order)


def cancel(venue, order, reason, leaves=0):
    shares, order.leaves = order.leaves - leaves, leaves
    venue.report("Cancelled", order, shares, reason)
    trim(venue, order)
