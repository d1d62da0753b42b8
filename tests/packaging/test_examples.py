"""The manual's examples, from an installed wheel, each in an empty folder with a venue of its own.

The tutorial's steps build on each other, so tests/test_tutorial.py runs those.
"""

import re
import subprocess
import time
import tomllib

import pytest

from contramid.gateway.config.load import DEMO_CONFIG, parse_config
from tests.packaging.environments import TOP, VARIABLES, write
from tests.support.ports import free_port_base

PAGES = sorted(set(TOP.glob("docs/**/*.md")) - {TOP / "docs/tutorial.md"})
PATIENCE_S = 120


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def every(language):
    return [
        pytest.param(page, text, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, text in enumerate(blocks(page, language), 1)
    ]


class Reader:
    """Someone with the package installed and the demo running, though on free ports."""

    def __init__(self, installed, folder):
        self._folder, self._base, self._venue = folder, free_port_base(), None
        write(folder, {"bin/contramid": '#!/bin/sh\nexec python -m contramid "$@"\n'})
        (folder / "bin/contramid").chmod(0o755)
        path = f"{folder}/bin:{installed.folder}/bin:{VARIABLES['PATH']}"
        variables = VARIABLES | {"PATH": path, "CONTRAMID_CONFIG": "demo.toml"}
        self._place = {"cwd": folder, "env": variables, "text": True}

    def serve(self, rulebook="psx"):
        demo = self._moved(DEMO_CONFIG.read_text())
        write(self._folder, {"demo.toml": demo.replace("[market]", f"[market]\n{rulebook=}")})
        log = self._folder / "venue.log"
        with log.open("w") as output:
            command = ["contramid", "serve"]
            self._venue = subprocess.Popen(command, stdout=output, stderr=output, **self._place)
        while '"ready"' not in log.read_text():
            assert self._venue.poll() is None, log.read_text()
            time.sleep(0.05)

    def run(self, *command):
        command = [self._moved(word) for word in command]
        result = subprocess.run(command, capture_output=True, timeout=PATIENCE_S, **self._place)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def stop(self):
        if self._venue is not None:
            self._venue.terminate()
            self._venue.wait()

    def _moved(self, text):
        return re.sub(r":150(\d\d)\b", lambda port: f":{self._base + int(port[1])}", text)


@pytest.fixture
def reader(installed, tmp_path):
    reader = Reader(installed, tmp_path)
    yield reader
    reader.stop()


@pytest.mark.parametrize(("page", "text"), every("sh"))
def test_each_command_succeeds(reader, page, text):
    reader.serve("nasdaq" if 'rulebook = "nasdaq"' in "".join(blocks(page, "toml")) else "psx")
    if "journal story" in text:
        reader.run("sh", "-c", "echo buy 100 TEST 10.00 | contramid client")
    assert "#1 rejected" not in reader.run("sh", "-ec", text)


@pytest.mark.parametrize(
    ("number", "printed"),
    [(0, "accepted 300\nreplaced 200\ncancelled 100\n"), (1, "Level(price=99900, shares=100)\n")],
)
def test_each_client_works_alone(reader, number, printed):
    reader.serve()
    assert reader.run("python", "-c", blocks(TOP / "docs/clients.md", "python")[number]) == printed


def test_the_decoder_prints_what_the_page_shows(reader):
    [text] = [each for each in blocks(TOP / "docs/clients.md", "console") if "decode" in each]
    command, _, printed = text.removeprefix("$ ").partition("\n")
    assert reader.run("sh", "-c", command).strip() == printed.strip()


@pytest.mark.parametrize(("page", "text"), every("toml"))
def test_each_piece_of_configuration_is_valid(page, text, tmp_path):
    write(tmp_path, {"admin-token": "secret"})
    assert parse_config({"market": {"symbols": ["XYZ"]}} | tomllib.loads(text), tmp_path)
