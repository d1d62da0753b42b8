"""Every target runs on the build under test, with an allocator that notices a misuse of memory."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import contramid
from tests.fuzz.target import MODULES

# The build that this process has comes first, and the checkout is there for `tests`.
PATH = os.pathsep.join([str(Path(contramid.__file__).parents[1]), str(Path(__file__).parents[2])])


@pytest.mark.parametrize("module", sorted(set(MODULES.values())))
def test_no_target_finds_a_fault_near_its_seeds(module):
    names = [name for name in MODULES if MODULES[name] == module]
    ended = subprocess.run(
        [sys.executable, "-P", "-X", "faulthandler", "-m", "tests.fuzz.near_seeds", *names],
        env=os.environ | {"PYTHONPATH": PATH, "PYTHONMALLOC": "debug"},
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0, ended.stdout + ended.stderr[-6_000:]
    assert re.findall(r"^(\S+): [1-9]\d* runs$", ended.stdout, re.MULTILINE) == names
