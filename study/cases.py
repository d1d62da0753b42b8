"""The kinds of resting order, and the assumptions that they are compared under."""

from dataclasses import replace
from typing import NamedTuple

from ..engine.terms import SECOND_NS, Display, Peg, Terms
from .cited import DLimit, DPeg, Limit, PlSelect
from .inference import Assumptions
from .measures import Fees
from .melo import MELO_TERMS
from .record import MILLISECOND_NS, Record
from .sources import Source
from .trial import Schedule, Trial

PLAIN, CMO, CMO_PO, MELO = "midpoint", "CMO", "CMO+PO", "M-ELO"
PL_SELECT, D_PEG, LIMIT, D_LIMIT = "pl-select", "d-peg", "limit", "d-limit"

BASELINE = "baseline"
RECORDED = "recorded orders rest"
TAKERS_REST = "takers rest 1 ms"
TWICE_AND_REST = "twice, and the rest stays 1 ms"
PSX_ALONE = "PSX's prints alone"
WITH_FEES = "with fees"
PSX_WITH_FEES = "PSX's prints alone, with fees"
FORESIGHT = "the signal is never wrong"

# The cap of Rule 610(c) to take, and a rebate of a third of it. They are no exchange's price list.
FEES = Fees(add=-0.001, take=0.003)
PSX_LETTER = "X"


class OrderType(NamedTuple):
    terms: Terms
    trial: type[Trial] = Trial
    versus: str | None = PLAIN


_MIDPOINT = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT)
_HIDDEN = Terms(display=Display.HIDDEN)
KINDS = {
    PLAIN: OrderType(_MIDPOINT, versus=None),
    CMO: OrderType(replace(_MIDPOINT, cmo=True)),
    CMO_PO: OrderType(replace(_MIDPOINT, cmo=True, post_only=True)),
    MELO: OrderType(MELO_TERMS),
    PL_SELECT: OrderType(_MIDPOINT, PlSelect),
    D_PEG: OrderType(_MIDPOINT, DPeg),
    LIMIT: OrderType(_HIDDEN, Limit),
    D_LIMIT: OrderType(_HIDDEN, DLimit, LIMIT),
}


class Case(NamedTuple):
    name: str
    kinds: tuple[str, ...]
    assumptions: Assumptions
    schedule: Schedule
    fees: Fees | None = None  # in place of the settings'


_PAIR = (PLAIN, CMO)
_TWICE = Assumptions(size_multiple=2)
_PSX = Assumptions(exchange=PSX_LETTER, posters=False)
_INFERRED = {
    "takers are displayed": Assumptions(takers_displayed=True),
    "takers are twice their prints": _TWICE,
    TAKERS_REST: Assumptions(remainder_ns=MILLISECOND_NS),
    TWICE_AND_REST: replace(_TWICE, remainder_ns=MILLISECOND_NS),
    "twice, and the rest stays 1 s": replace(_TWICE, remainder_ns=SECOND_NS),
    "each print is an order": Assumptions(join="none"),
    "new quotes are not orders": Assumptions(posters=False),
    FORESIGHT: Assumptions(foresight=True),
}
_CONSOLIDATED = {
    "prints join across exchanges": Assumptions(join="all"),
    "quotes come 10 ms late": Assumptions(quote_lag_ns=10 * MILLISECOND_NS),
}
_ORDER_LEVEL = {RECORDED: Assumptions(recorded_orders=True, posters=False)}
_KINDS_OF = {
    TAKERS_REST: (*_PAIR, PL_SELECT),
    RECORDED: (*_PAIR, PL_SELECT),
    FORESIGHT: (PLAIN, D_PEG, LIMIT, D_LIMIT),
}


def cases_for(source: Source, schedule: Schedule) -> list[Case]:
    """The baseline for every kind, then one change at a time for the kinds that it bears on."""
    usual, record = Assumptions(), source.data
    cases = [Case(BASELINE, tuple(KINDS), usual, schedule)]
    if isinstance(record, Record):
        changes = _INFERRED | (_CONSOLIDATED if record.consolidated else _ORDER_LEVEL)
        cases += (
            Case(name, _KINDS_OF.get(name, _PAIR), assumptions, schedule)
            for name, assumptions in changes.items()
        )
        if PSX_LETTER in record.exchanges:
            cases.append(Case(PSX_ALONE, _PAIR, _PSX, schedule))
            cases.append(Case(PSX_WITH_FEES, _PAIR, _PSX, schedule, FEES))
    larger = schedule._replace(shares=5 * schedule.shares)
    longer = schedule._replace(patience_ns=6 * schedule.patience_ns)
    return [
        *cases,
        Case(WITH_FEES, _PAIR, usual, schedule, FEES),
        Case("the resting order is 5 times as large", _PAIR, usual, larger),
        Case("it waits 6 times as long", _PAIR, usual, longer),
    ]
