import pytest

from contramid.engine.rulebook import NASDAQ
from tests.support.core_scene import Scene


@pytest.fixture(params=[False, True], ids=["as-written", "mirrored"])
def mirrored(request):
    return request.param


@pytest.fixture
def m(mirrored):
    """An empty book in Market Hours, with the away quote at 10.00 x 11.00."""
    scene = Scene(mirrored)
    scene.quote("10.00", "11.00")
    return scene


@pytest.fixture
def n(mirrored):
    """The same under the nasdaq rulebook."""
    scene = Scene(mirrored, rulebook=NASDAQ)
    scene.quote("10.00", "11.00")
    return scene
