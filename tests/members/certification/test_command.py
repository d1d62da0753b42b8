"""`contramid certify`: its options, its exit status and its two files."""

import re
import socket
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import structlog
from click.testing import CliRunner

from contramid.cli.main import main
from contramid.members.certification.checklist import FEEDS, MAX_EVIDENCE, Plan
from contramid.members.certification.frames import Cutter
from contramid.members.certification.report import page
from contramid.members.certification.sitting import lines_for, steps_for
from contramid.members.clients.dialects import PROTOCOLS

TOP = Path(__file__).parents[3]
# Logs in, and sends an order whose token is markup and whose stock would steer a terminal.
MARKUP = r"""
import sys; sys.path.insert(0, sys.argv[1])
import os, ouch_client as o
session = o.Session(("127.0.0.1", int(os.environ["CONTRAMID_PORT"])), "CERT", "hush-hush")
order = (b"<script>x</b>&", b"B", 100, b"<i>\x1b[2J", 1, 0, b"", b"Y", b"A", b"N", 0, b"N")
session.next_message()
session.send(b"U" + o.ENTER.pack(b"O", *order))
session.next_message()
"""


@pytest.fixture
def certify(tmp_path):
    logging = structlog.get_config()
    yield lambda *words: CliRunner().invoke(
        main, ["certify", "--port", "0", "--out", str(tmp_path), *words]
    )
    structlog.configure(**logging)


def cases(folder):
    found = ElementTree.parse(folder / "junit.xml").iter("testcase")
    return {case.get("name"): [child.tag for child in case] for case in found}


def test_skipped_lines_make_a_pass_in_part(certify, tmp_path):
    result = certify("--protocol", "fix44", "--ours", "client", "--only", "gap", "--only", "logout")
    assert (result.exit_code, "Certified in part: 3 passed, 22 skipped" in result.output) == (
        0,
        True,
    )
    assert "Only what the wire shows is judged" in result.output
    assert [name for name, marks in cases(tmp_path).items() if not marks] == [
        "login",
        "gap",
        "logout",
    ]
    html = (tmp_path / "report.html").read_text()
    assert ("lost on purpose" in html, "ResendRequest" in html, "secret" in html) == (
        True,
        True,
        False,
    )


def test_what_the_client_sends_stays_text(certify, tmp_path):
    client = [sys.executable, "-c", MARKUP, str(TOP / "docs/examples")]
    result = certify("--password", "hush-hush", "--", *client)
    html = (tmp_path / "report.html").read_text()
    assert result.exit_code == 1
    assert "&lt;script&gt;x&lt;/b&gt;&amp;" in html
    assert not re.search(r"<script|<i>\\|\x1b|hush-hush", html)
    assert "\x1b" not in result.output
    assert list(cases(tmp_path).values())[:3] == [[], ["failure"], ["skipped"]]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--timeout", "0.1"], "a login did not come within 0.1 s"),
        (["--", sys.executable, "-c", "exit(3)"], "ended, with the status 3"),
        (["--", "/no/such/client"], "cannot run /no/such/client"),
        (["--skip", "brake"], "did you mean break?"),
        (["--skip", "login"], "cannot be skipped"),
        (["--protocol", "mold"], "--mold-to"),
        (["--protocol", "mold", "--mold-to", "localhost:1"], "IPv4"),
        (["--dialect", "standard"], "for FIX only"),
        (["--timeout", "nan"], "above 0"),
        (["--login", "MUCHTOOLONG"], "1 to 6 letters"),
        (["--ours", "quickfix"], "needs a FIX protocol"),
    ],
)
def test_each_failure_says_why(certify, words, said):
    result = certify(*words)
    assert (result.exit_code, said in result.output) == (1, True), result.output


def test_a_port_that_is_taken_is_named(certify):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "choose another" in certify("--port", str(taken.getsockname()[1])).output


def test_the_evidence_of_a_flood_is_bounded():
    plan = Plan("ouch42")
    lines = lines_for(plan)
    for frame in Cutter("ouch42").feed(b"\x00\x01R" * 1_000, True):
        lines[0].add(frame)
    assert len(lines[0].frames) == MAX_EVIDENCE
    assert "600 messages are left out" in page(plan, lines)


def test_the_docs_have_every_line():
    text = (TOP / "docs/certify.md").read_text()
    names = {step.name for x in (*PROTOCOLS, *FEEDS) for step in steps_for(Plan(x))}
    assert {name for name in names if f"`{name}`" not in text} == set()
