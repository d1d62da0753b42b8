"""Which cause a code stands for.

OUCH and RASH send one code for many causes, and none at all for an invalid replace. The client
knows its order, so it enters it on an empty core of its own, and sees what is wrong with it there.
"""

from collections.abc import Collection
from functools import lru_cache
from math import gcd

from ...engine import causes, commands
from ...engine.causes import Cause
from ...engine.engine import Engine
from ...engine.events import Rejected
from ...engine.reasons import RejectReason
from ...engine.rulebook import RULEBOOKS
from ...engine.terms import CENT, DOLLAR, MAX_SHARES, Listing, Peg, Phase, Side, Terms
from ...protocols.ranges import held_price
from .orders import Order

MAX_REMEMBERED = 256


def find_cause(order: Order, reasons: Collection[RejectReason]) -> Cause | None:
    """The one fault of the order that fits those reasons, whatever the symbol's tick and lot.

    None if there is no such fault or there are several, so that only the venue can say.
    """
    terms = order.terms
    # The finest tick, the coarsest that the limit is on, and the coarsest of all.
    ticks = {1, gcd(order.limit, DOLLAR), DOLLAR}
    lots = {1, min(max(terms.max_floor, 0) + 1, MAX_SHARES)}
    found = {_agreed(order, tick, lot) for tick in ticks for lot in lots}
    if terms.post_only and terms.peg is Peg.MIDPOINT:
        found.add(causes.MIDPOINT_POST_ONLY_PRICE)  # which depends on the market
    fitting = [cause for cause in found if cause is not None and cause.reason in reasons]
    return fitting[0] if len(fitting) == 1 else None


def replace_fault(order: Order) -> str | None:
    """What is wrong with a new size or price. No code says that either was the venue's cause."""
    cause = _agreed(order, 1, 1)
    if cause is not None and cause.reason in (RejectReason.SHARES, RejectReason.PRICE):
        return cause.words
    if _agreed(order, CENT, 1) is causes.OFF_TICK:
        return f"{causes.OFF_TICK.words}, unless the symbol's is finer than a cent"
    return None


def _agreed(order: Order, tick: int, lot: int) -> Cause | None:
    """The client does not know the venue's rulebook, so a cause counts only if all agree."""
    facts = (tick, lot, order.side, order.shares, held_price(order.limit), order.terms)
    cause, *others = {_rehearse(rulebook, *facts) for rulebook in RULEBOOKS}
    return None if others else cause


@lru_cache(MAX_REMEMBERED)
def _rehearse(
    rulebook: str, tick: int, lot: int, side: Side, shares: int, limit: int, terms: Terms
) -> Cause | None:
    engine = Engine()
    engine.apply(commands.SetRulebook(RULEBOOKS[rulebook]))
    engine.apply(commands.ListSymbol(Listing("X", tick, lot)))
    engine.apply(commands.SetPhase(Phase.MARKET))
    events = engine.apply(commands.Enter("", b"", "", "X", side, shares, limit, terms))
    return next((event.cause for event in events if isinstance(event, Rejected)), None)
