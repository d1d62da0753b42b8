"""What the wheel holds, and what its public names cost and promise."""

import re
import sys
from zipfile import ZipFile

import pytest

import contramid
from tests.packaging.environments import FOLDERS, TOP, run, write


def test_it_installs_one_name_with_every_file_of_the_source(wheel, checkout):
    names = {name for name in ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert {name.split("/")[0] for name in names} == {"contramid", "contramid.pth"}
    source = {
        f"contramid/{path.relative_to(checkout)}"
        for folder in FOLDERS[1:]
        for path in (checkout / folder).rglob("*.*")
        if "__pycache__" not in path.parts
    }
    assert source - names == set()


def test_python_starts_with_no_further_import(installed, empty):
    program = "import sys; print(*sorted(sys.modules))"
    assert installed.python("-c", program) == empty.python("-c", program)


@pytest.mark.parametrize(
    ("name", "unwanted"),
    [
        ("__all__", r"contramid\..*|asyncio"),
        ("Terms", r"contramid\.(gateway|members|protocols)|asyncio"),
        ("OrderClient, FeedClient", r"contramid\.gateway\.(server|venue)|aiohttp|prompt_toolkit"),
        ("PrivateVenue", r"contramid\.(cli|markets|study)|prompt_toolkit|pygal|nats|quickfix"),
    ],
)
def test_a_public_name_loads_only_what_it_needs(installed, name, unwanted):
    loaded = installed.python(
        "-c", f"from contramid import {name}; import sys; print(*sys.modules)"
    )
    assert [module for module in loaded.split() if re.fullmatch(unwanted, module)] == []


def test_the_manual_lists_exactly_the_public_names():
    page = (TOP / "docs/interface.md").read_text()
    table = page.partition("## Python names")[2].partition("\n## ")[0]
    listed = re.findall(r"`(\w+)`", "".join(re.findall(r"(?m)^\|[^|]*", table)))
    assert sorted(listed) == sorted(contramid.__all__)
    assert [getattr(contramid, name).__name__ for name in listed] == listed


def test_a_users_mypy_knows_the_public_names(installed, tmp_path):
    pytest.importorskip("mypy", reason="mypy is not installed")
    program = f"from contramid import {', '.join(contramid.__all__)}\n"
    program += "from contramid import Trems\nPrivateVenue().advance('1')\n"
    # Other libraries' types are most of the work, and none of the question.
    settings = "[mypy]\nfollow_imports = skip\n[mypy-contramid.*]\nfollow_imports = silent"
    write(tmp_path, {"theirs.py": program, "mypy.ini": settings})
    output = installed.python("-m", "mypy", "theirs.py", cwd=tmp_path, status=1)
    errors = re.findall(r"theirs.py:(\d+): error: .*\[(.*)\]", output)
    assert errors == [("2", "attr-defined"), ("3", "arg-type")]


@pytest.mark.parametrize("arguments", [("setup.py", "--version"), ("-m", "contramid")])
def test_a_checkout_without_its_links_is_told_so(tmp_path, arguments):
    files = {name: (TOP / name).read_text() for name in ("setup.py", "contramid/__init__.py")}
    write(tmp_path, files | {"contramid/engine": "../engine"})
    assert "core.symlinks=true" in run(sys.executable, *arguments, cwd=tmp_path, status=1)
