"""The core beside the reference venue, a restarted copy of itself and the invariants."""

import random
from itertools import zip_longest

from contramid.engine.engine import Engine
from tests.support import core_views
from tests.support.core_invariants import Invariants
from tests.support.flows import FLAVOURS, Flow
from tests.support.reference.venue import Venue

RESTART_CHANCE = 0.01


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


def prove(flavour, seed, count):
    """Run one flow through every check, and yield each command's events."""
    proof, flow, restarts = Proof(), Flow(seed, FLAVOURS[flavour]), random.Random(seed)
    for index, command in enumerate(flow.commands(count)):
        try:
            events = proof.apply(command)
            if restarts.random() < RESTART_CHANCE:
                proof.restart_copy()
        except Exception as error:
            error.add_note(f"flavour {flavour}, seed {seed}, command {index}")
            raise
        flow.observe(events)
        yield events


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
