"""The tutorial's commands, run as a newcomer would, with the output that it promises.

The install is run only with CONTRAMID_TUTORIAL_INSTALL=1, since it needs a package index. Otherwise
the commands use the build under test.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import contramid

TOP = Path(__file__).parents[1]
BLOCKS = re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (TOP / "docs/tutorial.md").read_text())
PLUGIN = "contramid.members.testing.plugin"


def use_this_build(folder):
    programs = folder / ".venv/bin"
    programs.mkdir(parents=True)
    for name, words in {"python": "", "contramid": "-m contramid", "pytest": "-m pytest"}.items():
        (programs / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" {words} "$@"\n')
        (programs / name).chmod(0o755)
    return {
        "PYTHONPATH": str(Path(contramid.__file__).parents[1]),
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "PYTEST_PLUGINS": PLUGIN,
    }


def test_the_tutorial_ends_in_a_passed_certification(tmp_path):
    env = os.environ | {"CHECKOUT": str(TOP), "CONTRAMID_COMPILE": "0", "PYTHONPATH": ""}
    env["PATH"] = f"{tmp_path}/.venv/bin:{env['PATH']}"

    def run(script):
        command = ["sh", "-ec", script]
        return subprocess.run(command, cwd=tmp_path, env=env, text=True, capture_output=True)

    (_, install), *blocks = BLOCKS
    assert 'pip install "$CHECKOUT"' in install
    if os.environ.get("CONTRAMID_TUTORIAL_INSTALL"):
        installed = run(install)
        assert installed.returncode == 0, installed.stderr
    else:
        env |= use_this_build(tmp_path)
    statuses = []
    for language, text in blocks:
        if language == "python":
            (tmp_path / "test_client.py").write_text(text)
            continue
        for step in [text] if language == "sh" else re.split(r"(?m)^\$ ", text)[1:]:
            command, *promised = step.splitlines()
            result = run(command)
            statuses.append(result.returncode)
            pattern = ".*".join(re.escape(line) for line in promised if line != "...")
            assert re.search(pattern, result.stdout, re.DOTALL), result.stdout + result.stderr
    assert statuses == [0, 0, 0, 0, 1, 0]
    assert "Certified: 23 passed" in (tmp_path / "certification/report.html").read_text()
