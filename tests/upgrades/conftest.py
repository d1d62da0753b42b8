import pytest

from tests.support.venue import RunningVenue
from tests.upgrades.release_1 import find_release_1


@pytest.fixture(scope="session")
def release_1(pytestconfig, tmp_path_factory):
    return find_release_1(pytestconfig, tmp_path_factory)


@pytest.fixture
async def take_over(tmp_path):
    """Starts today's venue on a copy of what release 1 left, `later_s` after it left it."""
    started = []

    async def start(left, snapshots=True, later_s=0):
        folder = tmp_path / f"venue{len(started)}"
        left.copy_to(folder, snapshots)
        running = RunningVenue(folder, left.now_ns + later_s * 10**9)
        started.append(await running.start(**left.setup))
        return running

    yield start
    for running in started:
        await running.stop()
