"""What any command does with a file that is too large or too odd."""

import gzip
import tracemalloc

import pytest

from contramid.gateway.errors import InputError
from contramid.gateway.text_files import parse_toml
from contramid.markets.market_file import open_market
from contramid.protocols.itch import layouts


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("command", ["check", "scenario", "decode", "replay"])
async def test_one_endless_line_is_refused_unread(cli, tmp_path, command):
    (tmp_path / "file").write_bytes(gzip.compress(b"a" * 10**6) * 600 + b"damage, if it gets here")
    result = await cli(command, tmp_path / "file")
    assert (result.exit_code, "is longer than" in result.output) == (1, True)


@pytest.mark.parametrize(
    "text",
    ["a = " + "[" * 33 + "]" * 33, "a." * 100_000 + "a = 1", "a = {" + '"b".' * 100_000],
    ids=["arrays", "key", "inline key"],
)
def test_nesting_has_a_limit(text):
    with pytest.raises(InputError, match="the limit is 32 levels"):
        parse_toml(text)
    assert parse_toml("a = " + "[" * 32 + "]" * 32)


def test_memory_does_not_grow_with_the_file(tmp_path):
    def peak(rows):
        lines = (f"{34_200 + n / 1_000},1,{n},100,100000,1\n" for n in range(rows))
        (tmp_path / "file").write_text("".join(lines))
        return peak_bytes(lambda: all(open_market(tmp_path / "file").read()))

    assert peak(1_000) + 50_000 > peak(10_000)


async def test_a_fix_log_may_start_late(cli, tmp_path):
    (tmp_path / "log").write_text("starting up\n" * 1_200 + "8=FIX.4.2|9=5|35=0|10=161|\n")
    assert "Heartbeat" in (await cli("decode", tmp_path / "log")).stdout


async def test_itch_with_no_lengths_is_decoded(cli, tmp_path):
    message = layouts.SYSTEM_EVENT.encode(
        {"locate": 0, "tracking": 0, "timestamp": 1, "event": "O"}
    )
    (tmp_path / "day").write_bytes((bytes(2) + message) * 2)
    result = await cli("decode", tmp_path / "day")
    assert (result.exit_code, result.stdout.count("System Event")) == (0, 2)
