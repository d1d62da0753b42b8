"""A firm's project with a `gateway`, an `engine` and `protocols` of its own."""

import shutil

import pytest

from tests.packaging.environments import OLD_NAMES, build, write

NAMESPACES = {f"{name}/clients/own.py": "OWNER = 'the firm'" for name in OLD_NAMES}
PACKAGES = NAMESPACES | {f"{name}/__init__.py": "# The firm's." for name in OLD_NAMES}
PYPROJECT = """
project = { name = "firm", version = "1" }
tool.setuptools.packages.find = { include = ["engine*", "gateway*", "protocols*"] }
"""
IMPORTS = """
import engine.clients.own, gateway.clients.own, protocols.clients.own
assert {each.clients.own.OWNER for each in (engine, gateway, protocols)} == {"the firm"}
"""
THEIR_TEST = f"""{IMPORTS}
import asyncio
from importlib.util import find_spec

from contramid import Kind, OrderClient

def test_none_of_contramid_is_mixed_in():
    assert find_spec("engine.terms") is find_spec("gateway.testing") is None

def test_an_order(contramid_venue):
    async def trade():
        address = str(contramid_venue.address("ouch"))
        async with OrderClient("ouch42", address, "OUCH42", "secret") as client:
            await client.enter("buy 100 XYZ 10.00")
            await client.answered()
            return [report.kind for report in client.take_reports()]

    assert asyncio.run(trade()) == [Kind.ACCEPTED]
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return write(tmp_path_factory.mktemp("firm"), PACKAGES | {"pyproject.toml": PYPROJECT})


@pytest.fixture(scope="module")
def their_wheel(project):
    return build(project)


@pytest.fixture(params=["installed", "editable", "namespace", "its folder"])
def their_folder(request, installed, project, their_wheel, tmp_path):
    """Where their tests run, once their code is in reach in that way."""
    added = []
    match request.param:
        case "installed":
            added = installed.unpack(their_wheel)
        case "editable":
            added = installed.unpack(build(project, "editable"))
        case "namespace":
            added = [write(installed.site, NAMESPACES) / name for name in OLD_NAMES]
        case "its folder":
            write(tmp_path, PACKAGES)
    yield write(tmp_path, {"test_theirs.py": THEIR_TEST})
    for path in added:
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def test_it_keeps_its_names_and_can_use_the_fixture_and_the_clients(installed, their_folder):
    assert "2 passed in" in installed.python("-m", "pytest", "-q", cwd=their_folder)


def test_installing_and_removing_us_leaves_it_as_it_was(empty, their_wheel, wheel):
    def files():
        paths = (path for path in empty.site.rglob("*") if "__pycache__" not in path.parts)
        return {path: path.is_file() and path.read_bytes() for path in paths}

    empty.unpack(their_wheel)
    before = files()
    empty.pip_install(wheel)
    assert before.items() < files().items()
    assert (
        empty.python("-c", f"{IMPORTS}import sys; print('contramid' in sys.modules)") == "False\n"
    )
    empty.python("-m", "pip", "uninstall", "--yes", "contramid")
    assert files() == before
    empty.python("-c", IMPORTS)
