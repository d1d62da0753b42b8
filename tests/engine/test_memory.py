"""What only the compiled build can get wrong, run under Python's checking allocator."""

import ast
import os
import subprocess
import sys
from pathlib import Path

from contramid.engine import engine

TOP = Path(__file__).parents[2]
FOLDERS = ("cli", "study", "markets", "members", "gateway", "protocols", "engine")
SWARM = ("tests.engine.swarm", "--seeds=16", "--depth=1500")

# A free list hands an object out again while its fields are being released, so these hold only
# numbers and strings, whose release runs no code.
FREE_LISTS = {"Cancel", "Tick", "Nbbo"}

DEEP_BOOKS = """
import gc
from tests.engine.costs import *

desk = Desk()
for depth in [60] * 30 + [20_000]:
    desk.buys(depth, 10, MID)
    events = desk.run(desk.sell(10 * depth, MID))
    assert sum(isinstance(event, Executed) for event in events) == 2 * depth

for depth in range(120):  # CPython puts off any free that is nested 50 deep
    held = desk.run(desk.buy(100, MID), desk.sell(100, MID))
    for _ in range(depth):
        held = [held]

desk.buys(20_000, 10, MID)
del desk, events, held
gc.collect()
assert not [each for each in gc.get_objects() if type(each).__name__ == "Slot"]
"""


def checked(*arguments):
    """What Python prints with these arguments, on the package that this process is testing."""
    package = Path(engine.__file__).parents[2]
    environment = {"PYTHONMALLOC": "debug", "PYTHONPATH": f"{package}{os.pathsep}{TOP}"}
    command = [sys.executable, "-P", "-X", "faulthandler", *arguments]
    return subprocess.check_output(command, env=os.environ | environment, text=True)


def test_deep_books_are_swept_and_freed():
    checked("-c", DEEP_BOOKS)


def test_swarm_flows_pass_and_go_just_as_they_do_interpreted():
    flows = checked("-m", *SWARM)
    assert flows.count("digest") == 16
    if not engine.__file__.endswith(".py"):
        assert flows == subprocess.check_output([sys.executable, "-m", *SWARM], cwd=TOP, text=True)


def test_no_class_takes_its_memory_into_its_own_hands():
    """mypyc frees even an `acyclic` object through CPython's trashcan, which writes to a header
    that only the collector's objects have. A finalizer could run inside any such free."""
    tricks = set()
    for path in (path for folder in FOLDERS for path in (TOP / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ClassDef):
                calls = [each for each in node.decorator_list if isinstance(each, ast.Call)]
                names = {keyword.arg for call in calls for keyword in call.keywords}
                names |= {each.name for each in node.body if isinstance(each, ast.FunctionDef)}
                tricks |= {(node.name, n) for n in names & {"acyclic", "free_list_len", "__del__"}}
    assert tricks == {(name, "free_list_len") for name in FREE_LISTS}
