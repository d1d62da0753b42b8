"""Clients that are right pass every line."""

import asyncio
import re
import socket
import sys
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path

import pytest

from contramid.members.certification.checklist import FEEDS
from contramid.members.certification.program import running_command, running_ours
from contramid.members.clients.dialects import PROTOCOLS
from contramid.protocols.rash.layouts import V11
from tests.support.certifying import certify

STOCK = str(Path(__file__).parents[3] / "docs/examples/quickfix_client.py")
EVERYONE = {"login", "heartbeats", "halt", "break", "split", "gap", "logout"}


def troubles(lines):
    return {x.step.name: x.faults + x.notes for x in lines if x.verdict != "passed" or x.notes}


async def test_our_clients_pass_on_every_protocol():
    runs = {protocol: certify(protocol) for protocol in (*PROTOCOLS, *FEEDS)}
    runs |= {f"{x} standard": certify(x, dialect="standard") for x in ("fix42", "fix44")}
    results = dict(zip(runs, await asyncio.gather(*runs.values()), strict=True))
    assert {name: troubles(lines) for name, lines in results.items()} == {x: {} for x in runs}
    for name, lines in results.items():
        assert name == "mold" or {line.step.name for line in lines} >= EVERYONE
        assert all(line.frames for line in lines), name
        for line in lines:  # the venue really sent what these lines say that it does
            titles = " ".join(map(str, line.frames))
            if line.step.name == "restated":
                assert "Priority Update" in titles, name
            if line.step.name == "too-late" and "fix" in name:
                assert "OrderCancelReject" in titles, name


async def test_quickfix_passes_in_both_dialects(monkeypatch):
    pytest.importorskip("quickfix")
    monkeypatch.setattr("contramid.members.clients.links.quickfix.HEARTBEAT_S", 4)
    engine = partial(running_ours, quickfix=True)
    results = await asyncio.gather(
        certify("fix42", engine, login="ONE"),
        certify("fix44", engine, login="THREE"),
        certify("fix42", engine, login="TWO", dialect="standard"),
        certify(
            "fix44", partial(running_command, words=[sys.executable, STOCK]), dialect="standard"
        ),
    )
    assert [troubles(lines) for lines in results] == [{}] * 4


async def test_a_look_at_the_port_is_not_a_failed_login():
    def probing(sitting):
        socket.create_connection(sitting.address).close()
        return running_ours(sitting)

    lines = await certify("fix44", probing, only=["logout"])
    assert [x.step.name for x in lines if x.verdict == "passed"] == ["login", "logout"]


async def test_rash_can_be_typed_as_lines():
    @asynccontextmanager
    async def typing(sitting):
        reader, writer = await asyncio.open_connection(*sitting.address)
        order = {"token": "T1", "side": "B", "shares": 100, "stock": "XYZ", "price": 100_000}
        enter = V11.enter.encode(order | {"time_in_force": 99_999}).rstrip()

        async def type_in():
            for line, answer in [
                (b"LCERT  secret", b"A"),
                (b"U" + enter, b"S........E"),
                (b"O", b""),
            ]:
                writer.write(line + b"\n")
                while not re.match(answer, await reader.readline()):
                    pass

        task = asyncio.create_task(type_in())
        yield
        task.cancel()
        writer.close()

    lines = await certify("rash", typing, only=["limit", "logout"])
    assert [x.step.name for x in lines if x.verdict == "passed"] == ["login", "limit", "logout"]


async def test_the_number_that_the_test_request_took_is_not_held_against_the_client(monkeypatch):
    monkeypatch.setattr("contramid.gateway.findings.fix_session.PATIENCE_S", 0)
    lines = await certify("fix44", only=["test-request", "split"])
    assert [(x.step.name, x.notes) for x in lines if x.verdict == "passed"] == [
        ("login", []),
        ("test-request", []),
        ("split", []),
    ]


async def test_a_connection_that_says_nothing_after_a_cut_fails_no_line():
    """QuickFIX now and then makes one as it connects again."""

    def probing(sitting):
        link, cut = sitting.exam.link, sitting.exam.link.cut

        def cut_and_probe():
            link.cut = cut
            cut()
            socket.create_connection(sitting.address).close()

        link.cut = cut_and_probe
        return running_ours(sitting)

    lines = await certify("fix44", probing, only=["lost-answer"])
    assert [x.step.name for x in lines if x.verdict == "passed"] == ["login", "lost-answer"]
