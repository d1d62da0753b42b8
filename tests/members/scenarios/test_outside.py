"""Scenarios in which a member's own client takes its steps."""

import asyncio
import re
from queue import Queue

import pytest

from contramid import OrderClient
from contramid.gateway.errors import InputError
from contramid.members.scenarios.outside import Hosting
from contramid.members.scenarios.play import play
from contramid.members.scenarios.script import Script

SCRIPT = """
member MINE outside
quote XYZ 10.00 11.00
MINE buy 300 XYZ 10.20
  expect MINE accepted 300 at 10.20
B sell 100 XYZ 10.20
  expect MINE executed 100 at 10.20
  expect B executed 100 at 10.20
MINE replace shares=400 price=10.30
  expect MINE replaced 300
MINE cancel
  expect MINE cancelled 300 requested
  expect bids XYZ empty
"""


async def played(tmp_path, protocol, act, text=SCRIPT, timeout_s=20):
    (tmp_path / "my.scenario").write_text(text)
    told = Queue()
    hosting = Hosting(0, timeout_s, told.put)
    outcome = asyncio.create_task(
        asyncio.to_thread(play, Script(tmp_path / "my.scenario"), protocol, hosting)
    )
    invitation = await asyncio.to_thread(told.get, timeout=20)
    await asyncio.to_thread(told.get, timeout=20)  # that the first order is awaited
    found = re.fullmatch(
        r"Connect to (\S+) over (\w+), as (\w+) with the password (\w+)\.", invitation
    )
    async with OrderClient(found[2], found[1], found[3], found[4]) as client:
        await act(client)
        return await outcome


@pytest.mark.parametrize("protocol", ["ouch42", "ouch50", "fix44"])
async def test_the_play_waits_for_each_step_and_checks_its_reports(tmp_path, protocol):
    async def act(client):
        token = await client.enter("buy 300 XYZ 10.20")
        while (await anext(client)).kind != "executed":
            pass
        token = await client.replace(token, 400, 103_000)
        await client.answered()
        await client.cancel(token)

    outcome = await played(tmp_path, protocol, act)
    assert (outcome.verdict, outcome.lines) == ("passed", [])


async def test_another_order_than_the_script_has_fails_it(tmp_path):
    outcome = await played(tmp_path, "rash", lambda x: x.enter("buy 300 XYZ 10.20 hidden"))
    assert outcome.lines[1].strip() == (
        "MINE was to send buy 300 XYZ 10.20, and MINE sent buy 300 XYZ 10.20 hidden"
    )


async def test_a_report_that_was_not_expected_fails_it(tmp_path):
    text = "member MINE outside\nMINE buy 1 XYZ 1 ioc\n"
    outcome = await played(tmp_path, "fix42", lambda x: x.enter("buy 1 XYZ 1 ioc"), text)
    assert outcome.lines[2].strip() == "got  MINE cancelled 1 ioc"


def test_a_client_that_never_comes_fails_it(tmp_path):
    (tmp_path / "my.scenario").write_text(SCRIPT)
    outcome = play(Script(tmp_path / "my.scenario"), "ouch42", Hosting(timeout_s=0.05))
    assert outcome.lines[1].strip() == "MINE sent no request in 0.05 s"


def test_an_outside_member_needs_one_protocol(tmp_path):
    (tmp_path / "my.scenario").write_text(SCRIPT)
    script = Script(tmp_path / "my.scenario")
    assert script.protocols(("rash",), ("ouch42", "fix42")) == ("rash",)
    with pytest.raises(InputError, match="member MINE outside fix44"):
        script.protocols((), ("ouch42", "fix42"))
