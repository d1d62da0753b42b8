import resource

import pytest

from tests.gateway.durability.conftest import new_process  # noqa: F401


@pytest.fixture
def many_descriptors():
    """The test's own process holds the far end of each socket."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= hard < 4_096:
        pytest.skip("the hard limit on descriptors is below 4,096")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 4_096), hard))
    yield
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
