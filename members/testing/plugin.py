"""The pytest plugin. It loads in every test run, so the venue is imported only when asked for."""

from __future__ import annotations

from collections.abc import Generator, Iterator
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


@pytest.hookimpl(hookwrapper=True)  # the form that pytest 7 has too
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    """A failed test shows how each login's transcript ends."""
    report = (yield).get_result()
    venue: PrivateVenue | None = getattr(item, "funcargs", {}).get("contramid_venue")
    if report.when == "call" and report.failed and venue is not None:
        try:
            text = venue.transcripts()
        except Exception as error:  # which must not hide the test's own failure
            text = f"The transcripts cannot be read: {error}"
        report.sections.append(("contramid", text or "No client reached the venue."))
