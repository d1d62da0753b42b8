"""Allocation, the crosses, pauses, hours and fees as scenarios, on every protocol and dialect."""

import re
from pathlib import Path

import pytest

from contramid.members import scenarios
from tests.members.scenarios.test_market_settings import play

DAY = sorted(Path(__file__).with_name("day").glob("*.scenario"))
WORKED = sorted(Path(scenarios.__file__).with_name("cmo").glob("*.scenario"))
ORDER = "\nA buy 100 XYZ 10.00\n"


@pytest.mark.parametrize("path", DAY, ids=lambda path: path.stem)
def test_no_protocol_fails_or_skips_it(tmp_path, path):
    status, output = play(tmp_path, path.read_text())
    assert (status, "5 passed" in output) == (0, True), output


@pytest.mark.parametrize("path", DAY + WORKED, ids=lambda path: path.stem)
def test_in_the_standard_dialect(tmp_path, path):
    text = path.read_text()
    members = sorted(set(re.findall(r"(?m)^([A-Z]) ", text)))
    lines = "".join(f"member {name} dialect=standard\n" for name in members)
    status, output = play(tmp_path, lines + text, "--protocol", "fix42", "--protocol", "fix44")
    assert (status, "2 passed" in output) == (0, True), output


def test_a_cancel_that_rash_cannot_refuse_is_skipped_there(tmp_path):
    lines = ["rulebook nasdaq", "schedule exchange", "hours market_open=10:04"]
    lines += ["A buy 100 XYZ 10.00 on-open", "A cancel", "expect A refused"]
    status, output = play(tmp_path, "\n".join(lines))
    assert (status, "4 passed, 1 skipped" in output) == (0, True), output


def test_a_standard_members_reason_is_still_checked(tmp_path):
    text = f"member A dialect=standard\nhalt XYZ{ORDER}expect A rejected closed"
    status, output = play(tmp_path, text, "--protocol", "fix44")
    assert (status, "got  A rejected halted" in output) == (1, True), output


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"fee r 0.003{ORDER}", "my.scenario:1: fees.per_share: 'r' is not a liquidity flag"),
        (f"fee R{ORDER}", "write it as: fee FLAG"),
        (f"fee R 0.003 0.004{ORDER}", "write it as: fee FLAG"),
        (f"hours 10:05{ORDER}", "write it as: hours"),
        (f"hours market_open=10:05{ORDER}", 'set market.schedule = "exchange"'),
        (f"{ORDER}expect fees B 0", "no member above is named 'B'"),
        (f"{ORDER}expect fees A lots", "write it as: expect fees"),
        (f"{ORDER}expect fees A 0", "the venue keeps no fees"),
        (f"fee R 0.003{ORDER}expect fees A 1", "got  fees A 0.00"),
        (f"{ORDER}expect state XYZ halt", "did you mean halted?"),
        (f"{ORDER}expect state XYZ halted", "got  state XYZ trading"),
        (f"{ORDER}expect imbalance XYZ 100", "write it as: expect imbalance"),
        (f"{ORDER}expect imbalance XYZ 100 paired at 10", "got  imbalance XYZ none"),
        (f"{ORDER}expect bands XYZ 9 11", "got  bands XYZ - -"),
    ],
)
def test_a_wrong_line_is_named(tmp_path, text, words):
    status, output = play(tmp_path, text, "--protocol", "ouch42")
    assert (status != 0, words in output) == (True, True), output


@pytest.mark.parametrize("name", ["fee", "hours", "luld", "reopen", "state"])
def test_a_member_may_be_named_like_a_newer_keyword(tmp_path, name):
    text = f"{name} buy 100 XYZ 10.00\n{name} cancel\nexpect {name} cancelled 100"
    status, output = play(tmp_path, text, "--protocol", "ouch42")
    assert status == 0, output
