"""The core beside the reference venue, a restarted copy of itself and the invariants."""

import random
from itertools import zip_longest

from contramid.engine.engine import Engine
from tests.support import core_mechanisms, core_views
from tests.support.core_fees import FeeProof
from tests.support.core_invariants import Invariants
from tests.support.flavours import FLAVOURS
from tests.support.flows import Flow
from tests.support.reference.venue import Venue

RESTART_CHANCE = 0.01
NEW_FEES_CHANCE = 0.02


class Proof:
    """Stands in for an engine, and fails on the first command that any check disputes."""

    def __init__(self):
        self.engine = Engine()
        self.copy = Engine()
        self.reference = Venue()
        self.invariants = Invariants()

    def apply(self, command):
        expected = self.reference.apply(command)  # first, since it notices if settling never ends
        events = self.engine.apply(command)
        actual = [core_views.as_tuple(event) for event in events]
        _agree("events of the core and the reference", actual, expected)
        for symbol, book in self.reference.books.items():
            for buy in (True, False):
                queue = core_views.queue(self.engine, symbol, buy)
                _agree("books of the core and the reference", queue, _queue(book, buy))
        copied = [core_views.as_tuple(event) for event in self.copy.apply(command)]
        _agree("events of the core and its restarted copy", actual, copied)
        self.invariants.check(command, events, self.engine)
        return events

    def restart_copy(self):
        saved = core_views.packed(self.engine)
        assert core_views.packed(self.copy) == saved, "the restarted copy saves differently"
        self.copy = core_views.restarted(self.engine)
        assert core_views.packed(self.copy) == saved, "restoring changed the saved state"


def prove(flavour, seed, count, fired=None):
    """Run one flow through every check, and yield each command's events.

    `fired` is a Counter, in which the mechanisms that took effect are counted.
    """
    proof, flow, restarts = Proof(), Flow(seed, FLAVOURS[flavour]), random.Random(seed)
    reference, fees, tables = (
        proof.reference,
        FeeProof(proof.reference),
        random.Random(f"fees {seed}"),
    )
    reference.fired = reference.fired if fired is None else fired
    for index, command in enumerate(flow.commands(count)):
        try:
            if index == 0 or tables.random() < NEW_FEES_CHANCE:
                fees.change_table(tables)
            events = proof.apply(command)
            fees.book.charge(events)
            if restarts.random() < RESTART_CHANCE:
                proof.restart_copy()
                fees.restart()
                fees.check()
        except Exception as error:
            error.add_note(f"flavour {flavour}, seed {seed}, command {index}")
            raise
        flow.observe(events)
        reference.fired.update(core_mechanisms.count(events, reference.bills.table is not None))
        yield events
    fees.check()


def _queue(book, buy):
    return [
        (p.order.entry.token, p.shares, p.order.price, p.shown_ref, p.shown_ref and p.order.shown)
        for p in book.queue(buy)
    ]


def _agree(what, first, second):
    if first != second:
        pairs = zip_longest(first, second)
        lines = [f"  {a}" if a == b else f"< {a}\n> {b}" for a, b in pairs]
        raise AssertionError("\n".join([f"{what} differ", *lines]))
