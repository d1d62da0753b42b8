import pytest
from click.testing import CliRunner

from contramid.cli.main import main

ALLOCATED = """
symbols XYZ ABC DEF
allocation pro-rata ABC
allocation price-setter DEF
A sell 1000 XYZ 10.70
B sell 3000 XYZ 10.70
C buy 1000 XYZ 10.70
  expect A executed 1000
  expect C executed 1000
A.2 sell 1000 ABC 10.70
B.2 sell 3000 ABC 10.70
C.2 buy 1000 ABC 10.70
  expect B.2 executed 800
  expect A.2 executed 200
  expect C.2 executed 800
  expect C.2 executed 200
A.3 sell 1000 DEF 10.70
B.3 sell 3000 DEF 10.70
C.3 buy 1000 DEF 10.70
  expect A.3 executed 400
  expect B.3 executed 600
  expect C.3 executed 400
  expect C.3 executed 600
"""
HIDDEN_IOC = """
displayed_ioc non-displayed
quote XYZ 10.00 11.00
A buy 100 XYZ cmo
B sell 200 XYZ 10.40 ioc
  expect A executed 100 at 10.50
  expect B executed 100 at 10.50
  expect B cancelled 100 ioc
"""
NO_QUOTE = """
A buy 100 XYZ market
  expect A cancelled 100 no-quote
"""


def play(tmp_path, text, *options):
    path = tmp_path / "my.scenario"
    path.write_text(text)
    result = CliRunner().invoke(main, ["scenario", str(path), *options])
    return result.exit_code, result.output


@pytest.mark.parametrize(
    "text", [ALLOCATED, HIDDEN_IOC, NO_QUOTE], ids=["allocation", "ioc", "no-quote"]
)
def test_it_holds_on_every_protocol_that_can_say_it(tmp_path, text):
    status, output = play(tmp_path, text)
    assert status == 0, output


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("allocation prorata", "pro-rata"),
        ("allocation pro-rata ABC", "a listed symbol"),
        ("allocation pro-rata\nsymbols ABC", "symbols comes before allocation"),
    ],
)
def test_a_wrong_allocation_line_is_named(tmp_path, lines, words):
    status, output = play(tmp_path, lines + NO_QUOTE)
    assert status != 0
    assert words in output
