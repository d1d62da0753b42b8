import asyncio
import sys
from pathlib import Path
from subprocess import PIPE, STDOUT

import pytest

from tests.support.venue import PASSWORD

TOP = Path(__file__).parents[3]


async def python(*arguments, lines=""):
    process = await asyncio.create_subprocess_exec(
        sys.executable, *arguments, stdin=PIPE, stdout=PIPE, stderr=STDOUT, cwd=TOP
    )
    output, _ = await asyncio.wait_for(process.communicate(lines.encode()), 30)
    return process.returncode, output.decode().splitlines()


async def prompt(desk, protocol, lines):
    options = ["--protocol", protocol, "--address", desk.address(protocol), "--password", PASSWORD]
    status, output = await python(
        "-m", "contramid", "client", protocol.upper(), *options, lines=lines
    )
    return status, output[1:]


@pytest.mark.parametrize("protocol", ["ouch50", "fix42"])
async def test_piped_lines(desk, protocol):
    lines = (
        "\ufeffbuy 100 XYZ cmo\r\n\n# more\nreplace shares=300\n"
        "sell 100 XYZ 10.40\ncancel 1\norders"
    )
    status, output = await prompt(desk, protocol, lines)
    assert status == 0
    assert [line.partition(" (")[0].partition(":")[0] for line in output] == [
        "#1 accepted buy 100 XYZ cmo",
        "#1 replaced buy 300 XYZ cmo",
        "#2 accepted sell 100 XYZ at 10.40",
        "#1 executed 100 at 10.50, 200 open",
        "#2 executed 100 at 10.50, 0 open",
        "#1 cancelled 200, 0 open",
        "no open orders",
    ]


async def test_a_bad_line_stops_the_rest_and_raw_bytes_can_be_decoded(desk):
    status, output = await prompt(desk, "rash", "raw\nbuy 100 XYZ cmo\nby 1 XYZ 1\nbuy 5 XYZ 9\n")
    assert (status, output[-1]) == (1, "Error: line 3: 'by' is not a command; did you mean buy?")
    assert await desk.resting() == [100]
    _, decoded = await python("-m", "contramid", "decode", lines="\n".join(output[:2]))
    assert [line for line in decoded if line.startswith("line")] == [
        "line 1  RASH 1.1 Enter Order",
        "line 2  RASH 1.1 Accepted",
    ]
