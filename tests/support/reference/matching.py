"""Who trades with whom."""

from fractions import Fraction
from itertools import groupby

from contramid.engine.reasons import CancelReason
from contramid.engine.terms import CENT, DOLLAR, SelfMatch
from tests.support.reference import allocation, fixed, prices, showing


def steps_aside(venue, cmo, incoming, price, quote, iso=False):
    """`price` and `quote` are the incoming order's, from when it arrived."""
    if not (cmo.terms.cmo and quote.valid and cmo.price == quote.midpoint(cmo.buy)):
        return False
    far, through = quote.far(incoming.buy), incoming.beyond(price, cmo.price)
    if cmo.book.nasdaq and iso:
        return through
    at_far_side = price == far if cmo.book.nasdaq else not incoming.beyond(far, price)
    hidden = not incoming.displayed or (
        incoming.immediate and venue.choices.displayed_ioc_is_hidden
    )
    threatens = through and incoming.leaves > cmo.leaves
    if threatens and hidden and incoming.displayed and not at_far_side:
        venue.fired["a displayed IOC counts as non-displayed, so a CMO stays"] += 1
    return threatens and (at_far_side or not hidden)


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
    gain = taker.sign * (limit - resting.price)
    if limit >= DOLLAR:
        return gain >= CENT
    dollars = Fraction(venue.choices.taking_cost_per_share, 10**6)
    dollars += Fraction(venue.choices.taking_cost_of_price, 10**6) * Fraction(limit, DOLLAR)
    if 0 < Fraction(gain, DOLLAR) < dollars:
        venue.fired["Post-Only forgoes a gain below $1.00 that would not cover its cost"] += 1
    return gain > 0 and Fraction(gain, DOLLAR) >= dollars


class Plan:
    """What a taker would do, as (action, part, shares), if it met these parts in this order."""

    def __init__(self, venue, taker, price, reach, quote, trade_now, iso):
        self.venue, self.taker, self.quote = venue, taker, quote
        self.price, self.reach, self.trade_now, self.iso = price, reach, trade_now, iso
        self.incoming = not taker.parts
        self.steps, self.gone = [], []
        self.left, self.stop = taker.leaves, reach
        self.cancelled = False

    def skips(self, resting):
        venue, taker, quote = self.venue, self.taker, self.quote
        if resting in self.gone:
            return True
        if self.incoming and not post_only_allows(venue, taker, self.price, resting):
            return True
        wary = not self.incoming and taker.minimum
        passes = (
            (wary and steps_aside(venue, resting, taker, taker.price, quote))
            or fixed.is_frozen(venue, resting, quote)
            or passes_over(taker, self.left, self.reach, resting, self.trade_now)
        )
        if passes and wary:
            self.stop = resting.price
        return passes

    def may_trade(self, part):
        return not (self.skips(part.order) or self_match(self.taker, part.order))

    def meet(self, part):
        taker, resting = self.taker, part.order
        if not self.left or self.skips(resting):
            return
        if self_match(taker, resting):
            shares = min(self.left, resting.leaves)
            self.steps.append((prevent, part, shares))
            self.gone.append(resting)
            self.cancelled = taker.terms.self_match is SelfMatch.CANCEL_NEWEST
            if taker.terms.self_match is not SelfMatch.CANCEL_OLDEST:
                self.left -= self.left if self.cancelled else shares
        elif self.incoming and steps_aside(
            self.venue, resting, taker, self.price, self.quote, self.iso
        ):
            self.steps.append((step_aside, part, 0))
        else:
            self.fill(part, min(self.left, part.shares))

    def fill(self, part, shares):
        self.steps.append((trade, part, shares))
        self.left -= shares

    def trades(self):
        return [(part, shares) for action, part, shares in self.steps if action is trade]


def plan(venue, taker, price, reach, quote, trade_now=False, iso=False):
    """The taker's steps. `quote` is the NBBO that it found.

    `reach` is its price, or the end of its discretion.
    """
    if fixed.is_frozen(venue, taker, quote):
        return []
    if all(taker.beyond(order.price, reach) for order in taker.book.resting(not taker.buy)):
        return []
    plan = Plan(venue, taker, price, reach, quote, trade_now, iso)
    for level, parts in groupby(taker.book.queue(not taker.buy), lambda part: part.order.price):
        if not plan.left or taker.beyond(level, plan.stop):
            break
        allocation.share(plan, list(parts))
    traded = sum(shares for _, shares in plan.trades())
    if traded >= taker.minimum:
        return plan.steps
    aside = [step for step in plan.steps if step[0] is step_aside]
    if traded + sum(part.shares for _, part, _ in aside) < taker.minimum:
        return []
    venue.fired["CMOs step aside for a minimum that they would have met"] += 1
    return aside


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
    allocation.note_trade(resting)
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
