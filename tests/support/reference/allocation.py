"""How the orders at one price share a taker: by time, pro rata, or with a price setter."""

from fractions import Fraction
from math import ceil

from contramid.engine.terms import Allocation
from tests.support.reference import prices


def note_post(order, size):
    """The order is about to show `size` shares."""
    book, best = order.book, prices.own_price(order.book, order.buy)
    if (
        book.listing.allocation is Allocation.PRICE_SETTER
        and order.shown == order.price
        and size >= book.listing.round_lot
        and (best is None or order.beyond(order.price, best))
    ):
        for other in book.resting(order.buy):
            other.setter = other.setter and other.price != order.price
        order.setter = True


def note_trade(resting):
    if resting.setter:
        for other in resting.book.resting(resting.buy):
            other.setter = other.setter and not resting.beyond(resting.price, other.price)


def share(plan, parts):
    """`parts` are all that rest at one price, the displayed first and then by time."""
    listing = plan.taker.book.listing
    if listing.allocation is Allocation.PRICE_TIME:
        for part in parts:
            plan.meet(part)
        return
    lot = listing.round_lot
    shown = by_size(part for part in parts if part.ranks_as_displayed)
    hidden = [part for part in parts if not part.ranks_as_displayed]
    others = [part for part in hidden if not keeps_time(part.order, plan.quote)]
    plain = by_size(part for part in others if not part.order.minimum)

    divide(plan, [part for part in shown if part.shares >= lot], lot)
    for part in shown:
        if part.shares < lot:
            plan.meet(part)
    serve_pegs(plan, hidden, others)
    divide(plan, [part for part in plain if part.shares >= lot], lot)
    minimums = sorted(
        (part for part in others if part.order.minimum), key=lambda p: p.order.minimum
    )
    for part in minimums + [part for part in plain if part.shares < lot]:
        plan.meet(part)


def by_size(parts):
    return sorted(parts, key=lambda part: -part.shares)


def keeps_time(order, quote):
    at_midpoint = quote.valid and order.price == quote.midpoint(order.buy)
    return order.midpoint and (at_midpoint or order.price != order.limit)


def serve_pegs(plan, hidden, others):
    """Each peg gets what it would if the orders ahead of it had been filled first."""
    ahead = 0
    for part in hidden:
        if part not in others:
            plan.meet(part)
        elif not part.order.minimum and plan.may_trade(part):
            shares = min(plan.left, part.shares)
            ahead, plan.left = ahead + shares, plan.left - shares
    plan.left += 0 if plan.cancelled else ahead


def divide(plan, parts, lot):
    able = [part for part in parts if plan.may_trade(part)]
    for part in parts:
        if part not in able:
            plan.meet(part)
    fills = pro_rata(able, plan.left, lot)
    outdone = any(part.order.setter for part, _ in plan.trades())
    for part in able:
        if part.order.setter and part.ranks_as_displayed and not outdone:
            guarantee = min(part.shares, ceil(plan.left * Fraction(2, 5)))
            if fills[part] < guarantee:
                others = [other for other in able if other is not part]
                fills = {part: guarantee} | pro_rata(others, plan.left - guarantee, lot)
                plan.venue.fired["price setter: the guarantee beats its pro rata part"] += 1
    if len(able) > 1 and 0 < plan.left < sum(part.shares for part in able):
        plan.venue.fired["pro rata: several orders share a taker"] += 1
    for part, shares in fills.items():
        if shares:
            plan.fill(part, shares)


def pro_rata(parts, shares, lot):
    total = sum(part.shares for part in parts)
    if shares >= total:
        return {part: part.shares for part in parts}
    fills = {part: int(Fraction(part.shares, total) * shares / lot) * lot for part in parts}
    while sum(fills.values()) < shares:
        for part in parts:
            fills[part] += min(lot, shares - sum(fills.values()), part.shares - fills[part])
    return fills
