import pytest

from tests.packaging.environments import Environment, build, copy_checkout, write


@pytest.fixture(scope="session")
def checkout(tmp_path_factory):
    """One in which release 1 was built before."""
    folder = copy_checkout(tmp_path_factory.mktemp("checkout"))
    return write(folder, {"build/lib/gateway/__init__.py": ""})


@pytest.fixture(scope="session")
def wheel(checkout):
    return build(checkout)


@pytest.fixture(scope="session")
def installed(tmp_path_factory, wheel):
    environment = Environment(tmp_path_factory.mktemp("installed"))
    environment.unpack(wheel)
    return environment


@pytest.fixture
def empty(tmp_path):
    return Environment(tmp_path / "venv")
