"""A quick share of the random flows. `python -m tests.engine.soak` runs many more."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from contramid.engine import commands
from contramid.engine.engine import Engine
from tests.support.core_proof import prove
from tests.support.core_views import FIELDS
from tests.support.flavours import FLAVOURS
from tests.support.flows import Flow

DIGEST = """
import hashlib
from contramid.engine.engine import Engine
from tests.support import core_views, flavours, flows
digest = hashlib.sha256()
for flavour in flavours.FLAVOURS.values():
    engine, flow = Engine(), flows.Flow(1, flavour)
    for command in flow.commands(400):
        events = engine.apply(command)
        flow.observe(events)
        digest.update(repr([core_views.as_tuple(event) for event in events]).encode())
    digest.update(core_views.packed(engine))
print(digest.hexdigest())
"""


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_the_core_agrees_with_the_reference_and_keeps_the_invariants(flavour):
    kinds = {type(event).__name__ for events in prove(flavour, 7, 1_200) for event in events}
    assert {"Printed", "Repriced", "Replaced", "Cancelled"} <= kinds


def test_the_flows_send_every_command_and_cause_every_event():
    seen = set()
    for flavour in ("close", "whole_day"):
        engine, flow = Engine(), Flow(1, FLAVOURS[flavour])
        for command in flow.commands(6_000):
            events = engine.apply(command)
            flow.observe(events)
            seen.update(type(each).__name__ for each in (command, *events))
    seen.add("SetEdition")  # the reference knows one edition; release 1 itself checks the others
    kinds = [kind for kind in vars(commands).values() if isinstance(kind, type)]
    assert seen >= {*FIELDS, *(k.__name__ for k in kinds if commands.Command in k.__bases__)}


def test_another_hash_seed_gives_the_same_events_and_state():
    def digest(seed):
        environment = os.environ | {"PYTHONHASHSEED": seed}
        top = Path(__file__).parents[2]
        return subprocess.check_output([sys.executable, "-c", DIGEST], env=environment, cwd=top)

    assert digest("1") == digest("2")
