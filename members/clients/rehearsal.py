"""Which cause a code stands for.

OUCH and RASH send one code for many causes, and none at all for an invalid replace. The client
knows its order, so it enters it on an empty core of its own, and sees what is wrong with it there.
"""

from collections.abc import Collection
from functools import lru_cache

from ...engine import commands
from ...engine.causes import Cause
from ...engine.engine import Engine
from ...engine.events import Rejected
from ...engine.reasons import RejectReason
from ...engine.rulebook import RULEBOOKS
from ...engine.terms import Listing, Phase, Side, Terms
from ...protocols.ranges import held_price
from .orders import Order

MAX_REMEMBERED = 256


def find_cause(order: Order, reasons: Collection[RejectReason]) -> Cause | None:
    """None if the order alone has none of those faults, so that only the venue can say."""
    facts = (order.side, order.shares, held_price(order.limit), order.terms)
    # The client does not know the venue's rulebook, so a cause counts only if all of them agree.
    cause, *others = {_rehearse(rulebook, *facts) for rulebook in RULEBOOKS}
    return cause if cause is not None and not others and cause.reason in reasons else None


@lru_cache(MAX_REMEMBERED)
def _rehearse(rulebook: str, side: Side, shares: int, limit: int, terms: Terms) -> Cause | None:
    engine = Engine()
    engine.apply(commands.SetRulebook(RULEBOOKS[rulebook]))
    engine.apply(commands.ListSymbol(Listing("X")))
    engine.apply(commands.SetPhase(Phase.MARKET))
    events = engine.apply(commands.Enter("", b"", "", "X", side, shares, limit, terms))
    return next((event.cause for event in events if isinstance(event, Rejected)), None)
