import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from contramid.members.testing.venue import ORDER_LOGINS, PrivateVenue

TOP = Path(__file__).parents[3]


@pytest.fixture
def venue():
    with PrivateVenue() as venue:
        yield venue


def python(*arguments, folder):
    environment = os.environ | {"PYTHONPATH": str(TOP), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_the_manuals_tests_pass_in_a_project_of_their_own(tmp_path):
    page = (TOP / "docs" / "scenarios.md").read_text()
    (tmp_path / "test_mine.py").write_text("\n".join(re.findall(r"(?s)```python\n(.*?)```", page)))
    plugins = ["-p", "contramid.members.testing.plugin", "-p", "pytest_asyncio.plugin"]
    result = python("-m", "pytest", "-q", *plugins, folder=tmp_path)
    assert "2 passed" in result.stdout, result.stdout


def test_the_plugin_loads_nothing_else(tmp_path):
    ours = "sorted(m for m in sys.modules if m.startswith(('contramid.', 'aiohttp')))"
    plugin = "contramid.members.testing.plugin"
    result = python("-c", f"import sys, {plugin}; print(*{ours})", folder=tmp_path)
    assert result.stdout.split() == ["contramid.members", "contramid.members.testing", plugin]


@pytest.mark.parametrize("login", ORDER_LOGINS)
async def test_hours_pass_without_a_timeout_and_orders_outlive_a_restart(venue, login):
    async with venue.client(login) as client, venue.feed() as feed:
        await client.enter("buy 100 XYZ 10.00 for=3h")
        await feed.until(lambda: feed.book("XYZ").bids == [(10_0000, 100)])
        venue.advance(2 * 3_600)
        assert sum(len(each["connections"]) for each in venue.get("/api/logins")) == 2
        token = await client.enter("buy 200 XYZ 10.00")
        await venue.settle()
        venue.restart()
        venue.advance(3_600)
        await venue.settle()
        assert client.open_orders == {token: 200}
