"""A venue in its own process takes a real day's quotes while CMOs trade over OUCH.

CONTRAMID_EXECUTABLE names an installed `contramid` to try in place of this checkout.
"""

import asyncio
import csv
import gzip
import json
import os
import struct
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support.soup import SoupClient

CONFIG = """
[market]
symbols = ["XXX"]
peg_wait_s = 600  # flat out, a crossed NBBO lasts as long as the machine takes
[limits]
idle_timeout_s = 600
[listen]
ouch = 0
admin = 0
[admin]
token = "token"
[[login]]
name = "MAKER"
password = "secret"
firm = "MAKE"
protocol = "ouch42"
[[login]]
name = "TAKER"
password = "secret"
firm = "TAKE"
protocol = "ouch42"
"""
STOPS = ["09:31:00", "09:45:10", "12:30:30", "14:15:00", "15:59:00"]


def quotes_at_stops(path):
    """The NBBO and the number of exchanges just before each stop, by none of the venue's code."""
    latest, found = {}, {}
    with gzip.open(path, "rt") as file:
        for row in csv.DictReader(file):
            while len(found) < len(STOPS) and row["time"] >= STOPS[len(found)]:
                bids, asks = zip(*latest.values(), strict=True)
                found[STOPS[len(found)]] = max(bids), min(ask for ask in asks if ask), len(latest)
            latest[row["exchange"]] = [int(Decimal(row[side]) * 10_000) for side in ("bid", "ask")]
    return found


def order(token, side, shares, price, seconds, display):
    fields = (token.ljust(14).encode(), side, shares, b"XXX     ", price, seconds, b"    ", display)
    return b"O" + struct.pack(">14scI8sII4sc", *fields) + b"AN\0\0\0\0N"


@pytest.fixture
async def contramid(tmp_path):
    installed, started = os.environ.get("CONTRAMID_EXECUTABLE"), []
    program = [os.path.abspath(installed)] if installed else [sys.executable, "-m", "contramid"]
    folder = tmp_path if installed else Path(__file__).parents[2]

    async def start(*arguments, **pipes):
        process = await asyncio.create_subprocess_exec(*program, *arguments, cwd=folder, **pipes)
        started.append(process)
        return process

    yield start
    for process in started:
        if process.returncode is None:
            process.terminate()
            await process.communicate()


async def test_cmos_fill_at_the_midpoints_of_a_real_day(samples, contramid, tmp_path):
    day = samples.resolve() / "data/taq/XXX_2018-01-02_quotes.csv.gz"
    config = tmp_path / "venue.toml"
    config.write_text(CONFIG)
    pipe = asyncio.subprocess.PIPE
    venue = await contramid("serve", "--config", config, "--data-dir", tmp_path / "d", stderr=pipe)
    while "listen" not in (ready := json.loads(await venue.stderr.readline())):
        pass
    print("core:", ready["core"])
    host, port = ready["listen"]["ouch"].split(":")
    maker, taker = [await SoupClient.connect(host, int(port)) for _ in range(2)]
    await maker.login("MAKER", "secret", 0)
    await taker.login("TAKER", "secret", 0)

    async def play(start, until):
        where = ("--url", ready["listen"]["admin"], "--token", "token")
        span = ("--from", start, "--until", until)
        player = await contramid("quotes", day, "--speed", "max", *span, *where, stdout=pipe)
        output, _ = await player.communicate()
        assert player.returncode == 0
        return int(output.split()[0].replace(b",", b""))

    sent, quotes = await play("00:00", STOPS[0]), quotes_at_stops(day)
    for number, stop in enumerate(STOPS[1:]):
        buy = number % 2 == 0
        side, contra = (b"B", b"S") if buy else (b"S", b"B")
        maker.send(order(f"cmo{number}", side, 100, 2_000_000 if buy else 100, 99_999, b"C"))
        assert (await maker.message())[:1] == b"A"
        sent += await play(STOPS[number], stop)

        bid, ask, _ = quotes[stop]
        assert bid < ask
        taker.send(order(f"large{number}", contra, 200, bid if buy else ask, 0, b"N"))
        assert [message[:1] for message in await taker.messages(2)] == [b"A", b"C"]
        taker.send(order(f"small{number}", contra, 100, bid if buy else ask, 0, b"N"))
        for fill in (await maker.message(), (await taker.messages(2))[1]):
            assert (fill[:1], *struct.unpack(">II", fill[23:31])) == (b"E", 100, (bid + ask) // 2)
    sent += await play(STOPS[-1], "24:00")
    repeated = sum(exchanges for _, _, exchanges in quotes.values())  # standing at each new start
    assert sent == 220_557 + repeated
    maker.close()
    taker.close()
    venue.terminate()
    await venue.communicate()
    assert venue.returncode == 0
