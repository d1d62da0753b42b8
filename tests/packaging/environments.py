"""Builds and virtual environments that need no index and no compiler."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from zipfile import ZipFile

TOP = Path(__file__).parents[2]
OLD_NAMES = ("engine", "gateway", "protocols")
FOLDERS = ("contramid", "cli", "study", "markets", "members", *OLD_NAMES)
VARIABLES = {
    name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "PYTEST"))
} | {"CONTRAMID_COMPILE": "0"}


def run(*command, cwd, status=0):
    """Everything that the command printed."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    result = subprocess.run(command, cwd=cwd, env=VARIABLES, text=True, **pipes)
    assert result.returncode == status, result.stdout
    return result.stdout


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def copy_checkout(folder):
    for name in FOLDERS:
        ignore = shutil.ignore_patterns("__pycache__")
        shutil.copytree(TOP / name, folder / name, symlinks=True, ignore=ignore)
    for name in ("README.md", "pyproject.toml", "setup.py"):
        shutil.copy(TOP / name, folder)
    return folder


def build(project, kind="wheel"):
    """Calls the hook that pip calls. The kind is `wheel` or `editable`."""
    call = f"from setuptools import build_meta; build_meta.build_{kind}('dist/{kind}')"
    run(sys.executable, "-P", "-c", call, cwd=project)
    [wheel] = (project / "dist" / kind).glob("*.whl")
    return wheel


class Environment:
    """It borrows every library of the one that runs the tests, except contramid."""

    def __init__(self, folder):
        venv.create(folder, symlinks=True)
        self.folder = folder
        [self.site] = folder.glob("lib/python*/site-packages")
        borrowed = folder / "borrowed"
        borrowed.mkdir()
        for library in Path(sysconfig.get_path("purelib")).iterdir():
            if "contramid" not in library.name:
                (borrowed / library.name).symlink_to(library)
        (self.site / "borrowed.pth").write_text(str(borrowed))

    def python(self, *arguments, cwd=None, status=0):
        return run(self.folder / "bin/python", *arguments, cwd=cwd or self.folder, status=status)

    def pip_install(self, wheel):
        self.python("-m", "pip", "install", "--no-index", "--no-deps", "--no-compile", wheel)

    def unpack(self, wheel):
        """Installs as pip would, in a fraction of its time. Returns the new files and folders."""
        before = set(self.site.iterdir())
        with ZipFile(wheel) as archive:
            archive.extractall(self.site)
        return set(self.site.iterdir()) - before
