import asyncio
import os
import sys
from pathlib import Path

import pytest
import structlog
import uvloop
from click.testing import CliRunner

from contramid.cli.main import main
from tests.support.summary import pytest_terminal_summary  # noqa: F401
from tests.support.venue import RunningVenue


@pytest.fixture(autouse=True)
def logs_apart():
    """A venue in this process must not log into the output of a command that runs beside it."""
    structlog.reset_defaults()
    structlog.configure(logger_factory=structlog.PrintLoggerFactory(sys.stderr))


@pytest.fixture(scope="session")
def samples():
    """Other people's data, captures and transcripts, which may not be shipped."""
    folder = os.environ.get("CONTRAMID_SAMPLES")
    if not folder:
        pytest.skip("CONTRAMID_SAMPLES does not name the folder of third-party samples")
    return Path(folder)


def pytest_asyncio_loop_factories(config, item):
    return {"uvloop": uvloop.new_event_loop}


@pytest.fixture
async def new_venue(tmp_path):
    """Starts venues, each with its own folder and the given changes to the configuration."""
    started = []

    async def start(start_ns=None, **changes):
        folder = tmp_path / f"venue{len(started)}"
        folder.mkdir()
        running = RunningVenue(folder, start_ns) if start_ns else RunningVenue(folder)
        started.append(await running.start(**changes))
        return running

    yield start
    for running in started:
        await running.stop()


@pytest.fixture
async def venue(new_venue):
    return await new_venue()


@pytest.fixture
def cli():
    """Runs a command in a thread, so that a venue in the test's own loop can answer it."""

    async def run(*arguments):
        words = [str(argument) for argument in arguments]
        return await asyncio.to_thread(CliRunner().invoke, main, words, catch_exceptions=False)

    return run
