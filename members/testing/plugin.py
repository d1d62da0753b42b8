"""The pytest plugin. It loads in every test run, so the venue is imported only when asked for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from .venue import PrivateVenue


@pytest.fixture
def contramid_config() -> dict[str, Any]:
    """Override this to change the configuration of `contramid_venue`."""
    return {}


@pytest.fixture
def contramid_venue(contramid_config: dict[str, Any]) -> Iterator[PrivateVenue]:
    """A venue of the test's own, on free ports, whose clock moves only when the test moves it."""
    from .venue import PrivateVenue

    with PrivateVenue(contramid_config) as venue:
        yield venue
