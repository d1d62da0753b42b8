"""The kinds of resting order, and the assumptions that they are compared under."""

from dataclasses import replace
from typing import NamedTuple

from ..engine.terms import Display, Peg, Terms
from .inference import MILLISECOND_NS, Assumptions
from .melo import MELO_TERMS
from .record import Record
from .sources import Source
from .trial import Schedule

BASELINE = "baseline"
PLAIN = "midpoint"
CMO = "CMO"
MELO = "M-ELO"

_MIDPOINT = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT)
KINDS = {
    PLAIN: _MIDPOINT,
    CMO: replace(_MIDPOINT, cmo=True),
    "CMO+PO": replace(_MIDPOINT, cmo=True, post_only=True),
    MELO: MELO_TERMS,
}


class Case(NamedTuple):
    name: str
    kinds: tuple[str, ...]
    assumptions: Assumptions
    schedule: Schedule


_INFERRED = {
    "takers are displayed": Assumptions(takers_displayed=True),
    "takers are twice their prints": Assumptions(size_multiple=2),
    "twice, and the rest stays 1 ms": Assumptions(size_multiple=2, remainder_ns=MILLISECOND_NS),
    "each print is an order": Assumptions(join="none"),
    "new quotes are not orders": Assumptions(posters=False),
}
_CONSOLIDATED = {
    "prints join across exchanges": Assumptions(join="all"),
    "quotes come 10 ms late": Assumptions(quote_lag_ns=10 * MILLISECOND_NS),
}


def cases_for(source: Source, schedule: Schedule) -> list[Case]:
    """The baseline for every kind, then one change at a time for the two that matter most."""
    pair, usual = (PLAIN, CMO), Assumptions()
    changes: dict[str, Assumptions] = {}
    if isinstance(source.data, Record):
        changes = _INFERRED | (_CONSOLIDATED if source.data.consolidated else {})
    larger = schedule._replace(shares=5 * schedule.shares)
    longer = schedule._replace(patience_ns=6 * schedule.patience_ns)
    return [
        Case(BASELINE, tuple(KINDS), usual, schedule),
        *(Case(name, pair, assumptions, schedule) for name, assumptions in changes.items()),
        Case("the resting order is 5 times as large", pair, usual, larger),
        Case("it waits 6 times as long", pair, usual, longer),
    ]
