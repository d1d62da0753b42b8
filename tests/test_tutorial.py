"""The tutorial's commands, run as a newcomer would, with the output that it promises.

The install is run only with CONTRAMID_TUTORIAL_INSTALL=1, since it needs a package index. Otherwise
the commands use the build under test. The venue that `init` writes is moved to free ports.
"""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import contramid
from tests.support.ports import free_port_base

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


class Terminal:
    """Each command has a shell of its own, so this keeps what one shell would."""

    def __init__(self, folder, env):
        self.place = {"cwd": folder, "env": env, "text": True}
        self.job = None

    def run(self, command):
        """Its exit status and its output."""
        if command.startswith("export "):
            self.place["env"].update([command.removeprefix("export ").split("=")])
        elif command.endswith("&"):
            self.start(command.removesuffix("&"))
        elif command == "kill %1":
            return self.stop(), ""
        else:
            result = subprocess.run(["sh", "-ec", command], capture_output=True, **self.place)
            return result.returncode, result.stdout + result.stderr
        return 0, ""

    def start(self, command):
        log = self.place["cwd"] / "venue.log"
        self.job = subprocess.Popen(["sh", "-c", f"exec {command}"], **self.place)
        while not log.exists() or "ready" not in log.read_text():
            assert self.job.poll() is None, log.read_text()
            time.sleep(0.05)

    def stop(self):
        if self.job is None:
            return None
        self.job.terminate()
        return self.job.wait()


def test_the_tutorial_ends_in_a_passed_certification(tmp_path, request):
    env = os.environ | {"CHECKOUT": str(TOP), "CONTRAMID_COMPILE": "0", "PYTHONPATH": ""}
    env["PATH"] = f"{tmp_path}/.venv/bin:{env['PATH']}"
    terminal, base = Terminal(tmp_path, env), free_port_base()
    request.addfinalizer(terminal.stop)

    (_, install), *blocks = BLOCKS
    assert 'pip install "$CHECKOUT"' in install
    if os.environ.get("CONTRAMID_TUTORIAL_INSTALL"):
        status, output = terminal.run(install)
        assert status == 0, output
    else:
        env |= use_this_build(tmp_path)
    statuses = []
    for language, text in blocks:
        if language == "python":
            (tmp_path / "test_client.py").write_text(text)
            continue
        for step in [text] if language == "sh" else re.split(r"(?m)^\$ ", text)[1:]:
            step = step.replace("contramid init", f"contramid init --port-base {base}")
            command, *promised = step.replace(":15001", f":{base + 1}").splitlines()
            status, output = terminal.run(command)
            statuses.append(status)
            parts = (re.escape(part) for line in promised for part in line.split("..."))
            assert re.search(".*".join(filter(None, parts)), output, re.DOTALL), output
    assert statuses == [0] * 11 + [1, 0]
    assert "Certified: 23 passed" in (tmp_path / "certification/report.html").read_text()
