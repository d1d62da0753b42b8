"""Run swarm flows, and print each one's digest, which is the same compiled and interpreted."""

import argparse
import hashlib
import sys

from contramid.engine import engine
from contramid.engine.events import Imbalance
from tests.support import core_views
from tests.support.core_invariants import Invariants
from tests.support.core_proof import Proof
from tests.support.core_swarm import MAX_DEPTH, Swarm
from tests.support.core_work import Watched, counting

REFERENCE_DEPTH = 40  # the reference venue looks at every order after every step
LINES_PER_ORDER = 1_000  # that is open, whether or not the command touches it
LINES_PER_EVENT = 100


class Deep:
    """Checks a book that is too deep for the reference: by the invariants, and for its cost."""

    def __init__(self, flow):
        self.flow = flow
        self.watched = Watched()
        self.invariants = Invariants()

    def apply(self, command):
        if not self.flow.striking:
            events = self.watched.apply(command)
            self.invariants.check_events(command, events)
            return events
        before, orders = self.watched.engine, len(self.flow.open)
        copy = core_views.restarted(before)
        with counting() as work:
            events = self.watched.apply(command)
        passes = 1 + sum(isinstance(event, Imbalance) for event in events)
        allowed = LINES_PER_ORDER * (orders * passes + 10) + LINES_PER_EVENT * len(events)
        assert work.lines <= allowed, f"{work.lines:,} lines for {orders:,} open orders"
        self.invariants.check(command, events, self.watched.engine)
        assert _tuples(copy.apply(command)) == _tuples(events), "a restarted copy differs"
        return events


class Shallow:
    def __init__(self, flow):
        self.flow = flow
        self.proof = Proof()
        self.watched = Watched(self.proof.engine)

    def apply(self, command):
        if self.flow.striking:
            self.proof.restart_copy()
        return self.watched.apply(command, self.proof.apply)


def run(seed, max_depth):
    """One line about the flow."""
    flow, digest, most = Swarm(seed, max_depth), hashlib.sha256(), 0
    checked = Shallow(flow) if flow.depth <= REFERENCE_DEPTH else Deep(flow)
    for index, command in enumerate(flow.commands()):
        try:
            events = checked.apply(command)
        except Exception as error:
            error.add_note(f"seed {seed}, depth {flow.depth}, command {index}")
            raise
        flow.observe(events)
        digest.update(repr([_tuples(events), checked.watched.verdict]).encode())
        most = max(most, len(events))
    digest.update(core_views.packed(checked.watched.engine))
    sizes = f"depth {flow.depth}, {index + 1} commands, up to {most} events each"
    return f"seed {seed}: {sizes}, digest {digest.hexdigest()[:16]}"


def _tuples(events):
    return [core_views.as_tuple(event) for event in events]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=200)
    parser.add_argument("--depth", type=int, default=MAX_DEPTH, help="the most that a seed draws")
    options = parser.parse_args()
    print("interpreted" if engine.__file__.endswith(".py") else "compiled", file=sys.stderr)
    for seed in range(options.first, options.first + options.seeds):
        print(run(seed, options.depth), flush=True)


if __name__ == "__main__":
    main()
