"""How often each rule of the trading day decided something in a flow.

Most show in the events. The reference venue counts the others as it takes their branches.
"""

from collections import Counter

from contramid.engine import events as e
from contramid.engine.reasons import CancelReason
from contramid.engine.terms import DOLLAR, Cross, Stop

MECHANISMS = [
    "CMOs step aside for a minimum that they would have met",
    "a midpoint post-only order waits with no timer",
    "Post-Only takes below $1.00",
    "Post-Only forgoes a gain below $1.00 that would not cover its cost",
    "a peg is priced with one side quoted",
    "a market order finds no quote",
    "a displayed IOC counts as non-displayed, so a CMO stays",
    "pro rata: several orders share a taker",
    "price setter: the guarantee beats its pro rata part",
    *(f"{cross} cross: {what}" for cross in Cross for what in ("trades", "imbalance")),
    "LULD: the bands move",
    "LULD: a pause is extended",
    *(f"halt: {reason}" for reason in Stop),
    "circuit breaker: levels are published",
    "fees: a new table",
    "fees: a fill below $1.00",
    "fees: a CMO's fill",
    "fees: a break",
    *(f"fees: flag {flag}" for flag in e.Liquidity),
]


def count(events, has_fees):
    return Counter(name for event in events for name in _shown_by(event, has_fees))


def _shown_by(event, has_fees):
    if isinstance(event, e.Executed):
        terms, is_cheap = event.order.terms, event.price < DOLLAR
        if terms.post_only and is_cheap and not terms.trade_now and "removed" in event.liquidity:
            yield "Post-Only takes below $1.00"
        if has_fees:
            yield f"fees: flag {event.liquidity}"
            yield from ["fees: a fill below $1.00"] * is_cheap + ["fees: a CMO's fill"] * terms.cmo
    elif isinstance(event, e.Broken) and has_fees:
        yield "fees: a break"
    elif isinstance(event, e.Cancelled) and event.reason is CancelReason.NO_QUOTE:
        yield "a market order finds no quote"
    elif isinstance(event, e.Crossed) and event.shares:
        yield f"{event.cross} cross: trades"
    elif isinstance(event, e.Imbalance):
        yield f"{event.cross} cross: imbalance"
    elif isinstance(event, e.BandsChanged):
        yield "LULD: the bands move"
    elif isinstance(event, e.CollarSet) and event.extensions:
        yield "LULD: a pause is extended"
    elif isinstance(event, e.HaltChanged) and event.halted and not event.quoting:
        yield f"halt: {event.reason}"
    elif isinstance(event, e.BreakerLevels):
        yield "circuit breaker: levels are published"
