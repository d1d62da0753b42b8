"""Who trades with whom."""

from contramid.engine.reasons import CancelReason
from contramid.engine.terms import CENT, SelfMatch
from tests.support.reference import fixed, prices, showing


def steps_aside(cmo, incoming, price, quote, iso=False):
    """`price` and `quote` are the incoming order's, from when it arrived."""
    if not (cmo.terms.cmo and quote.valid and cmo.price == quote.midpoint(cmo.buy)):
        return False
    far, through = quote.far(incoming.buy), incoming.beyond(price, cmo.price)
    if cmo.book.nasdaq and iso:
        return through
    at_far_side = price == far if cmo.book.nasdaq else not incoming.beyond(far, price)
    return through and incoming.leaves > cmo.leaves and (incoming.displayed or at_far_side)


def self_match(taker, resting):
    return (
        taker.terms.self_match is not SelfMatch.ALLOW
        and taker.entry.firm == resting.entry.firm
        and taker.terms.self_match_group == resting.terms.self_match_group
    )


def passes_over(taker, left, price, resting, trade_now):
    contra = taker.book.resting(taker.buy)
    bettered = any(taker.beyond(order.price, resting.price) for order in contra)
    if resting.minimum and (left < resting.minimum or bettered):
        return True
    if trade_now:
        return taker.terms.post_only and resting.stamp < taker.stamp
    locked = any(order.price == resting.price for order in contra)
    return resting.midpoint and resting.terms.post_only and locked and price == resting.price


def post_only_allows(venue, taker, price, resting):
    if not taker.terms.post_only:
        return True
    if taker.midpoint:
        return taker.beyond(price, resting.price)
    limit = prices.wanted_price(venue, taker) if taker.pegged else taker.limit
    return taker.sign * (limit - resting.price) >= CENT


def plan(venue, taker, price, reach, quote, trade_now=False, iso=False):
    """What the taker would do, as (action, part, shares). `quote` is the NBBO that it found.

    `reach` is its price, or the end of its discretion.
    """
    incoming = not taker.parts
    if fixed.is_frozen(venue, taker, quote):
        return []
    if all(taker.beyond(order.price, reach) for order in taker.book.resting(not taker.buy)):
        return []
    steps, left, traded, gone, stop = [], taker.leaves, 0, [], reach
    for part in taker.book.queue(not taker.buy):
        resting = part.order
        if not left or taker.beyond(resting.price, stop):
            break
        if resting in gone or (incoming and not post_only_allows(venue, taker, price, resting)):
            continue
        shy = not incoming and taker.minimum and steps_aside(resting, taker, taker.price, quote)
        frozen = fixed.is_frozen(venue, resting, quote)
        if shy or frozen or passes_over(taker, left, reach, resting, trade_now):
            if not incoming and taker.minimum:
                stop = resting.price
        elif self_match(taker, resting):
            shares = min(left, resting.leaves)
            steps.append((prevent, part, shares))
            gone.append(resting)
            lost = {SelfMatch.DECREMENT: shares, SelfMatch.CANCEL_NEWEST: left}
            left -= lost.get(taker.terms.self_match, 0)
        elif incoming and steps_aside(resting, taker, price, quote, iso):
            steps.append((step_aside, part, 0))
        else:
            shares = min(left, part.shares)
            steps.append((trade, part, shares))
            left -= shares
            traded += shares
    return steps if traded >= taker.minimum else []


def take(venue, taker, steps, quote):
    for action, part, shares in steps:
        action(venue, taker, part, shares, quote)
    for _, part, _ in steps:
        showing.replenish(venue, part.order)


def liquidity(part, quote):
    """What the resting order and the taker are told."""
    resting = part.order
    if resting.midpoint:
        added = "added_midpoint"
    elif part.shown_ref:
        added = "added"
    else:
        added = "added_reserve" if resting.displayed else "added_hidden"
    at_midpoint = quote.valid and resting.price == quote.midpoint(resting.buy)
    return added, "removed_midpoint" if at_midpoint and not part.shown_ref else "removed"


def trade(venue, taker, part, shares, quote):
    resting, price = part.order, part.order.price
    venue.matches += 1
    for order, flag in zip((resting, taker), liquidity(part, quote), strict=True):
        venue.fill(order, shares, price, flag)
    shown = resting.shown if part.shown_ref else 0
    venue.publish("Printed", taker.book, venue.matches, shares, price, part.shown_ref, shown)
    part.shares -= shares
    if not part.shares:
        resting.parts.remove(part)
    showing.trim(venue, resting)
    showing.trim(venue, taker)


def prevent(venue, taker, part, shares, quote):
    apply_strategy(venue, part.order, taker, shares, part.order.price, liquidity(part, quote))


def apply_strategy(venue, resting, taker, shares, price, flags):
    strategy, (added, removed) = taker.terms.self_match, flags
    for order, flag, spared_by in (
        (resting, added, SelfMatch.CANCEL_NEWEST),
        (taker, removed, SelfMatch.CANCEL_OLDEST),
    ):
        if strategy is not spared_by:
            lost = shares if strategy is SelfMatch.DECREMENT else order.leaves
            order.leaves -= lost
            reason = CancelReason.SELF_MATCH
            venue.report("Prevented", order, lost, reason, shares, price, flag)
            showing.trim(venue, order)


def step_aside(venue, taker, part, shares, quote):
    cmo = part.order
    venue.events.append(
        (
            "SteppedAside",
            cmo.entry.token,
            cmo.ref,
            cmo.leaves,
            cmo.price,
            taker.entry.token,
            taker.ref,
        )
    )
    if cmo.fixed:
        showing.cancel(venue, cmo, CancelReason.FIXED_PEG)
    else:
        cmo.parts, cmo.aside = [], True
