"""Compiles the hot path with mypyc. With no C compiler, the same source is installed as it is.

CONTRAMID_COMPILE=0 skips compiling, and CONTRAMID_COMPILE=1 makes a missing compiler an error.
"""

import ast
import os
import runpy
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

# What every order passes through. The rest would only make the build slower.
COMPILED = {
    "engine": "causes commands editions engine events market_actions member_actions ranges "
    "reasons rulebook terms",
    "engine/books": "book ladder lineup market nbbo order ranks setters status tiers timers "
    "timetable watching",
    "engine/rules": "admission allocation arrival cmo fixed_pegs melo movers pricing routing "
    "settling superseded sweep takers trading",
    "engine/pauses": "bands luld",
    "engine/recorded": "actions commands sweep",
    "gateway": "files streams",
    "gateway/findings": "dossier fix_watch soup_watch watch",
    "gateway/listeners": "allowance connection fix soup turns",
    "gateway/sequencer": "clock latency sequencer spin trading_time",
    "gateway/store": "disk journal log",
    "gateway/surveillance": "alerts counting manipulation pinging probing recent scanner watch",
    "gateway/transcripts": "passages transcript",
    "gateway/venue": "doubts ledger member publisher recording risk tally trail venue",
    "protocols": "entry layout letters outbox ranges tokened tokens writer",
    "protocols/fix": "message tags values wire",
    "protocols/fix/orders": "causes drop_copy dropped entry history reports requests "
    "standard standard_reports standard_tickets tickets totals",
    "protocols/fix/requests": "audience book_view depth entry window",
    "protocols/fix/session": "connection conversation holding host numbers routing sender "
    "validation",
    "protocols/itch": "feed image layouts",
    "protocols/ouch": "codes42 entry42 entry50 layouts42 reports50",
    "protocols/rash": "entry layouts",
    "protocols/soup": "packets server",
    "protocols/tape": "feed",
}


# Link-time optimisation spreads the one large C file over all cores, and only a function that is
# hidden from other libraries may be inlined.
FASTER = ["-flto=auto", "-fvisibility=hidden", "-fno-plt"]
SANITIZED = ["-fsanitize=address", "-O0"]  # for `make asan`


def can_compile(flags: list[str]) -> bool:
    """Whether there is a compiler that takes these flags, and Python's headers for it."""
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["-I", sysconfig.get_path("include"), "-o", f"{folder}/probe", "-xc", "-"]
        source = b"#include <Python.h>\nint main(void) { return 0; }\n"
        try:
            probe = subprocess.run(compiler + flags + arguments, input=source)
        except OSError:
            return False
    return probe.returncode == 0


def extensions() -> list:
    choice = os.environ.get("CONTRAMID_COMPILE")
    # An editable install stays interpreted, or stale binaries would hide each edit.
    if choice == "0" or "editable_wheel" in sys.argv:
        return []
    if choice not in ("1", "asan") and not can_compile([]):
        return []
    from mypyc.build import mypycify

    paths = [
        f"contramid/{folder}/{name}.py" for folder in COMPILED for name in COMPILED[folder].split()
    ]
    built = mypycify(
        ["--follow-imports=silent", *paths],
        opt_level="2",
        debug_level="0",
        group_name="contramid.compiled",
    )
    if choice == "asan":
        built[0].extra_compile_args = [*built[0].extra_compile_args, *SANITIZED]
        built[0].extra_link_args = SANITIZED
    elif can_compile(["-Werror", *FASTER]):
        # The first holds all the code. The others only import it.
        built[0].extra_compile_args = [*built[0].extra_compile_args, *FASTER]
        built[0].extra_link_args = [*FASTER, "-O2", "-g0"]
    return built


class BuildPy(build_py):
    """Adds `contramid.pth`, which keeps release 1's module names, to both kinds of wheel."""

    def run(self) -> None:
        top = Path(self.build_lib)
        if self.editable_mode:
            top = Path(self.get_finalized_command("install").install_lib)
        elif top.parent == Path(self.get_finalized_command("build").build_base):
            # All that is here goes into the wheel, even an earlier build's `gateway` or binaries.
            shutil.rmtree(top, ignore_errors=True)
        super().run()
        code = ast.parse(Path("contramid/startup.py").read_text())
        del code.body[0]  # the docstring
        (top / "contramid.pth").write_text(
            f"# Made from contramid/startup.py.\nimport sys; exec({ast.unparse(code)!r}, {{}})\n"
        )


try:
    runpy.run_path("contramid/__init__.py")  # refuses a checkout that has lost its links
except ImportError as error:
    sys.exit(f"error: {error}")

setup(
    ext_modules=extensions(),
    cmdclass={"build_py": BuildPy},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
