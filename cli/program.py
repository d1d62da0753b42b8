"""How to run this command again, for the steps that it suggests."""

import shutil
import sys
from pathlib import Path


def program() -> str:
    """`make run` starts it from a folder that is not on PATH."""
    if Path(sys.argv[0]).name != "contramid":
        return f"{sys.executable} -m contramid"
    return "contramid" if shutil.which("contramid") else sys.argv[0]
