"""Whom an M-ELO could meet. It trades only with its like, and public data shows none."""

from dataclasses import replace

from ..engine.commands import Command, Enter
from ..engine.terms import SECOND_NS, Display, Peg, Pool, Terms, TimeInForce
from .flow import Step
from .record import Crumbling

MELO_TERMS = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, pool=Pool.MELO)
IMMEDIATE_WAITS_NS = SECOND_NS


def with_melo_contras(steps: list[Step]) -> list[Step]:
    """The best case: everyone who asks for the midpoint is willing to be held for it."""
    return [(time_ns, _as_melo(command)) for time_ns, command in steps]


def _as_melo(order: Command | Crumbling) -> Command | Crumbling:
    if not isinstance(order, Enter):
        return order
    was = order.terms
    if was.peg is not Peg.MIDPOINT or was.pool is not Pool.CONTINUOUS:
        return order
    time_in_force, lifetime_ns = was.time_in_force, was.lifetime_ns
    if time_in_force in (TimeInForce.IOC, TimeInForce.FILL_OR_KILL):
        time_in_force, lifetime_ns = TimeInForce.TIMED, IMMEDIATE_WAITS_NS
    terms = replace(MELO_TERMS, time_in_force=time_in_force, lifetime_ns=lifetime_ns)
    name = (order.owner, order.token, order.firm)
    return Enter(*name, order.symbol, order.side, order.shares, order.limit, terms)
