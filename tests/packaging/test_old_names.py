"""Programs written against release 1, where nothing else owns its names."""

import pytest

from tests.packaging.environments import TOP, build, write

PROGRAM = """
import sys
assert "contramid" not in sys.modules

import gateway.testing.venue
from engine import terms
from gateway import clients
from gateway.cli.main import main
from importlib.resources import files

import contramid.cli.main, contramid.engine.terms
assert terms is contramid.engine.terms and terms.__spec__.name == "contramid.engine.terms"
assert gateway.testing.venue.PrivateVenue is contramid.PrivateVenue
assert main is contramid.cli.main.main
for name in "OrderClient FeedClient Order Report Kind Watcher ClientError".split():
    assert getattr(clients, name) is getattr(contramid, name)
assert (files("protocols") / "fix/dictionaries/FIX42.xml").is_file()
try:
    import gateway.nothing
except ModuleNotFoundError as error:
    print(error)
"""


def check_old_names(environment, folder=None):
    def python(*arguments):
        return environment.python("-W", "error", *arguments, cwd=folder)

    assert python("-c", PROGRAM) == "No module named 'gateway.nothing'\n"
    assert python("-m", "gateway", "explain", "-h").startswith("Usage: contramid explain")
    dictionary = (TOP / "protocols/fix/dictionaries/FIX42.xml").read_text()
    assert python("-m", "protocols.fix.dictionary_xml", "FIX.4.2") == dictionary


def test_from_a_wheel(installed):
    check_old_names(installed)


def test_from_an_editable_install(empty, checkout):
    empty.unpack(build(checkout, "editable"))
    check_old_names(empty)
    where = "import engine.terms as t, importlib.util as u; print(t.__file__, u.find_spec('cli'))"
    assert empty.python("-c", where) == f"{checkout}/contramid/engine/terms.py None\n"


@pytest.mark.parametrize("environment", ["empty", "installed"])
def test_from_the_checkouts_own_folder(request, environment, checkout):
    check_old_names(request.getfixturevalue(environment), checkout)


def test_a_folder_with_no_code_does_not_own_a_name(installed, tmp_path):
    write(tmp_path, {"engine/settings.toml": ""})
    program = "from engine.terms import Terms; print(Terms.__module__)"
    assert installed.python("-c", program, cwd=tmp_path) == "contramid.engine.terms\n"


def test_after_an_upgrade_over_release_1_whose_plugin_pytest_had_cached(empty, wheel):
    files = {
        "gateway/__init__.py": "",
        "gateway/testing/plugin.py": "",
        "contramid-0.1.0.dist-info/METADATA": "Name: contramid\nVersion: 0.1.0\n",
        "contramid-0.1.0.dist-info/RECORD": "",
    }
    write(empty.site, files)
    write(empty.site, {"contramid-0.1.0.dist-info/RECORD": "".join(f"{f},,\n" for f in files)})
    empty.pip_install(wheel)
    assert list(empty.site.glob("gateway/**/*.py")) == []
    write(empty.site, {"gateway/testing/__pycache__/plugin.pytest.pyc": ""})  # some pips leave it
    program = "import gateway.testing.plugin as plugin; print(plugin.__name__)"
    assert empty.python("-c", program) == "contramid.members.testing.plugin\n"


def test_pytest_has_no_warning_even_if_it_starts_after_an_old_name_was_used(installed, tmp_path):
    write(tmp_path, {"test_old.py": "from engine.terms import Terms\ndef test(): assert Terms()"})
    program = "import engine.terms, pytest; pytest.main(['-q', '-p', 'no:asyncio'])"
    assert "1 passed in" in installed.python("-c", program, cwd=tmp_path)
