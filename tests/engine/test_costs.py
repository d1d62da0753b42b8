"""One input costs in proportion to the orders that it touches. Work is counted, never timed."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.engine.costs import ALOOF, LARGE, SMALL, TOUCHING

SEARCHING = 1.2  # a binary search does a little more in a longer list


@pytest.fixture(scope="module")
def lines():
    """From the source, in a process of its own, since compiled code executes no lines."""
    command, top = [sys.executable, "-m", "tests.engine.costs"], Path(__file__).parents[2]
    return json.loads(subprocess.check_output(command, cwd=top))


@pytest.mark.parametrize("case", TOUCHING)
def test_an_input_that_touches_many_orders_costs_the_same_for_each(lines, case):
    small, large = lines[case]
    assert large / small == pytest.approx(LARGE / SMALL, rel=SEARCHING - 1)


@pytest.mark.parametrize("case", ALOOF)
def test_orders_that_an_input_does_not_touch_cost_nothing(lines, case):
    small, large = lines[case]
    assert large < SEARCHING * small
