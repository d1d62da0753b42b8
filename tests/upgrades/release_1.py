"""Release 1 itself, taken from the repository's history, and the days that it leaves."""

import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from tempfile import mkdtemp

import pytest

COMMIT = "f969b10"
RULEBOOKS = ("psx", "nasdaq")
HERE = Path(__file__).parent
WRITER = HERE / "writer"


class Left:
    """A data folder as release 1 left it, with its configuration and all that it had told."""

    def __init__(self, path):
        self.data = path / "data"
        facts = json.loads((path / "facts.json").read_text())
        self.setup = facts["setup"]  # for RunningVenue.start
        self.now_ns = facts["now_ns"]
        self.fix_numbers = facts["fix_numbers"]  # the next that each FIX member would send
        self.days = {
            day: {name: list(map(bytes.fromhex, told)) for name, told in streams.items()}
            for day, streams in facts["days"].items()
        }
        self.date = max(self.days)
        self.told = self.days[self.date]

    def copy_to(self, folder, snapshots=True):
        ignore = None if snapshots else shutil.ignore_patterns("snapshot")
        return shutil.copytree(self.data, folder / "data", ignore=ignore)


class Release1:
    """Its source is run interpreted. What it writes is kept in `cache` until the writer changes."""

    def __init__(self, cache):
        self.cache = cache
        self.tree = self._once(COMMIT, self._unpack)
        self.env = os.environ | {"PYTHONPATH": str(self.tree)}

    def command(self, *arguments):
        """The words that run its `contramid`, given `cwd=self.tree, env=self.env`."""
        return [sys.executable, "-m", "gateway", *map(str, arguments)]

    def run(self, *arguments):
        return self._python(self.command(*arguments))

    def left(self, rulebook, how):
        """`how` is "killed" or "stopped", near the close, or "rolled": killed on the next day."""
        source = b"".join(path.read_bytes() for path in sorted(WRITER.glob("*.py")))
        name = f"{rulebook}-{hashlib.sha256(source).hexdigest()[:12]}"
        return Left(self._once(name, lambda folder: self._write(folder, rulebook)) / how)

    def _once(self, name, make):
        path = self.cache / name
        if not path.exists():
            draft = Path(mkdtemp(dir=self.cache))
            try:
                make(draft)
                if not path.exists():  # another test process may have been quicker
                    draft.rename(path)
            finally:
                shutil.rmtree(draft, ignore_errors=True)
        return path

    def _unpack(self, folder):
        git = shutil.which("git")
        archive = git and subprocess.run(
            [git, "archive", COMMIT], cwd=HERE.parents[1], capture_output=True
        )
        if not archive or archive.returncode != 0:
            pytest.skip(f"release 1 (commit {COMMIT}) is not in this copy's git history")
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)

    def _write(self, folder, rulebook):
        ended = self._python([sys.executable, WRITER / "days.py", folder, rulebook])
        assert ended.returncode == -signal.SIGKILL, ended.stdout[-2_000:] + ended.stderr

    def _python(self, words):
        return subprocess.run(words, cwd=self.tree, env=self.env, capture_output=True, text=True)


def find_release_1(config, tmp_path_factory):
    """For a session's fixture, in any folder of tests."""
    cache = getattr(config, "cache", None)
    return Release1(cache.mkdir("release-1") if cache else tmp_path_factory.mktemp("release-1"))
