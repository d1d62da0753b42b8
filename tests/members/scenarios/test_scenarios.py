import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from contramid.cli.main import main

START = "quote XYZ 10.00 11.00\nA buy 100 XYZ cmo\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *arguments):
        if text is not None:
            Path("my.scenario").write_text(text)
            arguments = ("my.scenario", *arguments)
        result = CliRunner().invoke(main, ["scenario", *arguments])
        assert isinstance(result.exception, SystemExit | None)
        return result.exit_code, result.output.splitlines()

    return run


def test_the_worked_cases_pass_on_every_protocol(run):
    status, lines = run(None)
    assert (status, lines[-1]) == (0, "70 passed")


def test_the_manuals_scenario_passes(run):
    page = (Path(__file__).parents[3] / "docs" / "scenarios.md").read_text()
    status, lines = run(re.search(r"(?s)```text\n(.*?)```", page)[1])
    assert (status, lines[-1]) == (0, "5 passed")


def test_a_difference_names_the_step_and_both_sides(run):
    text = START + "B sell 100 XYZ 10.40\nexpect A executed 100 at 10.40\nexpect bids XYZ A 1 at 2"
    assert run(text, "--protocol", "rash", "--protocol", "fix44") == (
        1,
        [
            "failed  my  (rash fix44)",
            "  my.scenario:3: B sell 100 XYZ 10.40",
            "    expected  A executed 100 at 10.40",
            "         got  A executed 100 at 10.50",
            "    expected  B nothing",
            "         got  B executed 100 at 10.50",
            "    expected  bids XYZ A 1 at 2.00",
            "         got  bids XYZ empty",
            "2 failed",
        ],
    )


@pytest.mark.parametrize(
    "wrong",
    [
        "expect A nothing",
        "expect A accepted 200",
        "expect A cancelled",
        "expect nbbo XYZ 10.00 -",
        "halt XYZ",
        "halt XYZ\nexpect A cancelled 100 ioc",
        "halt NOPE",
    ],
)
def test_a_wrong_or_missing_expectation_fails(run, wrong):
    assert run(START + wrong, "--protocol", "ouch42")[1][-1] == "1 failed"


def test_every_kind_of_step(run):
    text = """
        symbols XYZ, ABC
        member A cancel_on_disconnect=true max_order_shares=500
        member B rash
        quote abc 10.00 x 11.00 P
        A.1 buy 600 ABC 10.10
          expect A.1 rejected max-shares
        A.2 buy 300 ABC 10.10
        A.2 replace price=10.20
          expect A.2 replaced 300 at 10.20
        B sell 100 ABC 10.20
          expect A.2 executed 100 @ 10.20
          expect B executed
        break 1
          expect A.2 broken supervisory
          expect B broken
        disconnect A
          expect A.2 cancelled 200 disconnected
        A.2 cancel
          expect A.2 refused
        price-test ABC on
        bands ABC 10.30 10.80
        A.3 buy 100 ABC 10.90 hidden for=1m
          expect bids ABC A.3 100 at 10.80
        wait 59s
        wait 1s
          expect A.3 cancelled expired
        B.2 short 300 ABC 10.90
        B.2 cancel leaves=100
          expect B.2 cancelled 200 requested
        cancel-all ABC
          expect B.2 cancelled 100 supervisory
        kill A
        A.4 buy 100 XYZ 1
          expect A.4 rejected disabled
        revive A
        halt XYZ
        resume XYZ
        phase closed
        A.5 buy 100 XYZ 1
          expect A.5 rejected closed
    """
    status, lines = run(text)
    assert (status, lines[-1]) == (0, "4 passed, 1 skipped"), lines


def test_the_nasdaq_rulebook(run):
    text = """
        rulebook nasdaq
        quote XYZ 10.00 11.00
        A buy 100 XYZ melo
        B sell 100 XYZ melo
        wait 1s
          expect A executed 100 at 10.50
          expect B executed 100 at 10.50
        C buy 100 XYZ market on-close
        D sell 100 XYZ 10.50 on-close
        phase post
          expect C executed 100 at 10.50
          expect D executed 100 at 10.50
    """
    status, lines = run(text)
    assert (status, lines[-1]) == (0, "5 passed"), lines


def test_junit_has_passes_failures_and_skips(run):
    run(
        START + "A replace shares=200\nA cancel leaves=100\nexpect A cancelled",
        "--junit",
        "o/j.xml",
    )
    [suite] = ElementTree.parse("o/j.xml").getroot()
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["5", "0", "3"]
    assert "RASH 1.1 cannot express a replace" in suite.find("*[@name='rash']/skipped").text
    run(START + "expect A executed", "--junit", "j.xml", "--protocol", "fix42")
    assert "expected  A executed" in ElementTree.parse("j.xml").find(".//failure").text


def test_a_run_in_which_nothing_could_be_played_fails(run):
    assert run("A buy 100 XYZ market", "--protocol", "ouch42")[0] == 1


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("qoute XYZ 1 2", "did you mean quote"),
        ("quote XYZ 1", "quote SYMBOL BID ASK"),
        ("buy 100 XYZ 10", "a name first"),
        ("A buy 100 XYZ 10", "A is taken"),
        ("A cancle", "did you mean cancel"),
        ("expect Z executed", "no order above is named 'Z'"),
        ("expect A filled", "not a kind of report"),
        ("expect A cancelled bored", "not one of requested"),
        ("wait 15h", "before midnight"),
        ("symbols ABC", "before the first step"),
    ],
)
def test_a_mistake_is_named_with_its_line(run, line, words):
    status, [error] = run(START + line)
    assert status == 1
    assert error.startswith("Error: my.scenario:3: ")
    assert words in error


def test_a_pause_a_halt_cross_and_a_circuit_breaker(run):
    text = """
        rulebook nasdaq
        luld XYZ 1
        A sell 100 XYZ 10.00
        B buy 200 XYZ 10.60
        expect A executed 100 at 10.00
        expect B executed 100 at 10.00
        wait 15
        C sell 100 XYZ market halt-cross
        expect C accepted
        wait 300
        expect B executed 100 at 10.50
        expect C executed 100 at 10.50
        index-close 5000
        prior-close XYZ 10.00
        circuit-breaker 1
        D buy 100 XYZ 10.00
        expect D rejected
        circuit-breaker off
        halt XYZ
        reopen XYZ 5
        phase pre
        E buy 100 XYZ market on-open
        expect E accepted
    """
    status, lines = run(text)
    assert status == 0, "\n".join(lines)
