"""An ITCH file played flat out, against pipelined OUCH into the same venue."""

import struct
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter

from contramid.engine.terms import CENT, DOLLAR

from cores import CLIENT, pinned
from processes import Venue, followed, rate_of
from table import Effort, Row, per_second

RESTING = 20_000  # in all symbols together
CENTRE = 50 * DOLLAR


def rows(effort: Effort) -> Iterator[Row]:
    count = effort.of(1_000_000)
    with ExitStack() as stack, pinned(CLIENT):
        venue = followed(stack, Venue(symbols=1_000))
        runs = {"OUCH": partial(rate_of, venue, "OUCH", effort.of(200_000))}
        for name, symbols in (("1 symbol", venue.symbols[:1]), ("1,000 symbols", venue.symbols)):
            path = venue.folder / f"{len(symbols)}.itch"
            path.write_bytes(b"".join(messages(symbols, count)))
            runs[name] = partial(_played, venue, path, count)
        rates = {name: median(each) for name, each in effort.interleave(runs).items()}
    ouch = rates.pop("OUCH")
    for name, rate in rates.items():
        title, against = f"ITCH file played flat out, {name}", f"OUCH {per_second(ouch)}"
        yield Row(title, per_second(rate), against, rate / ouch, at_least=0.5)


def _played(venue: Venue, path: Path, count: int) -> float:
    """Messages a second, over the whole command from its start."""
    command = [sys.executable, "-P", "-m", "contramid", "play", str(path), "--speed", "max"]
    began_s = perf_counter()
    done = subprocess.run(
        [*command, "--config", str(venue.folder / "venue.toml")], capture_output=True, text=True
    )
    spent_s = perf_counter() - began_s
    if done.returncode or f"{count:,} kept, 0 dropped" not in done.stderr:
        raise RuntimeError(f"the file was not played whole: {done.stderr}")
    return count / spent_s


def messages(symbols: list[str], count: int) -> Iterator[bytes]:
    """Once the book has filled: 45% adds, 40% deletes, 10% replaces and 5% executions."""
    random = Random(1)
    resting: list[tuple[int, int, bool]] = []  # each order's ID, locate and side

    def message(letter: bytes, locate: int, layout: str, *fields: object) -> bytes:
        time = (34_200 * 10**9 + number * 10_000).to_bytes(6)
        body = struct.pack(f">cHH6s{layout}", letter, locate, 0, time, *fields)
        return len(body).to_bytes(2) + body

    def price(buy: bool) -> int:
        return CENTRE + random.randint(1, 50) * (-CENT if buy else CENT)

    for number in range(1, count + 1):
        draw = random.random()
        if draw < 0.45 or len(resting) < min(RESTING, count // 20) or not resting:
            locate, buy = random.randint(1, len(symbols)), random.random() < 0.5
            resting.append((number, locate, buy))
            stock, side = symbols[locate - 1].encode().ljust(8), b"B" if buy else b"S"
            yield message(b"A", locate, "QcI8sI", number, side, 100, stock, price(buy))
            continue
        index = random.randrange(len(resting))
        resting[index], resting[-1] = resting[-1], resting[index]
        order, locate, buy = resting.pop()
        if draw < 0.85:
            yield message(b"D", locate, "Q", order)
        elif draw < 0.95:
            resting.append((number, locate, buy))
            yield message(b"U", locate, "QQII", order, number, 100, price(buy))
        else:
            yield message(b"E", locate, "QIQ", order, 100, number)
