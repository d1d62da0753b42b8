"""Kill a real venue under load, again and again: `python -m tests.gateway.durability.kills`."""

import argparse
import asyncio
import json
import signal
import time
from collections import Counter
from contextlib import asynccontextmanager, suppress
from itertools import count
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import uvloop

from contramid.gateway.sequencer.schedule import date_of
from tests.gateway.durability.audit import audit, new_members
from tests.gateway.durability.forking import ForkedVenue
from tests.gateway.durability.process import PATIENCE_S, until
from tests.gateway.durability.shape import Shape
from tests.support.wire import dollars

MAX_ROUND_REQUESTS = 200
ROUNDS_A_DAY = 25  # after which all is audited, and the next has a new folder and shape
ROUNDS_A_HASH_SEED = 13
PILED_A_DAY = 4_000  # unless one pile is deeper
SNAPSHOT_COMMANDS = 150
SNAPSHOT_WAIT_S = 0.5


class Line(asyncio.Protocol):
    def __init__(self, member, faults):
        self.member = member
        self.faults = faults
        self.closed = asyncio.Event()

    def connection_made(self, transport):
        self.transport = transport
        self.member.connect(date_of(time.time_ns()))
        self.flush()

    def data_received(self, data):
        try:
            self.member.receive(data)
        except Exception as fault:
            self.faults.append(fault)
        self.flush()

    def connection_lost(self, exc):
        self.closed.set()

    def flush(self):
        if self.member.outgoing and not self.transport.is_closing():
            self.transport.write(bytes(self.member.outgoing))
        self.member.outgoing.clear()


@asynccontextmanager
async def connected(venue, members):
    """The members' lines, logged in. On the way out they read whatever is left."""
    lines, faults = [], []
    for member in members:
        line = Line(member, faults)
        address = venue.address(member.listener)
        await asyncio.get_running_loop().create_connection(lambda line=line: line, *address)
        lines.append(line)
    try:
        await until(lambda: faults or all(member.is_in for member in members))
        yield lines
    finally:
        status = await venue.stop(signal.SIGKILL)
        for line in lines:
            await line.closed.wait()
        if faults:
            raise faults[0]
        assert status == -signal.SIGKILL, f"the venue ended by itself ({status}): {venue.log[-20:]}"


async def load(lines, rng):
    """Requests in bursts, with no wait for the last ones' answers."""
    for _ in range(rng.randrange(MAX_ROUND_REQUESTS)):
        line = rng.choice(lines)
        if line.member.is_in:
            line.member.act()
        if rng.random() < 0.5:
            line.flush()
        if rng.random() < 0.1:
            await asyncio.sleep(rng.random() / 100)
    for line in lines:
        line.flush()
    await asyncio.sleep(rng.random() / 200)


async def pile(lines, rng):
    """A deep queue. It is mostly left to rest, so that it must come back from a kill."""
    line, side = rng.choice(lines[:-1]), rng.choice("BS")
    line.member.pile(side)
    line.flush()
    if rng.random() < 0.7:
        await until(lambda: line.closed.is_set() or str(line.member.names) in line.member.answered)
    return side


async def finish_snapshot(folder):
    """On a busy machine a snapshot, which has a low priority, would never beat the kill."""
    before = snapshots(folder)
    with suppress(TimeoutError):
        async with asyncio.timeout(SNAPSHOT_WAIT_S):
            await until(lambda: snapshots(folder) != before)


def snapshots(folder):
    return [path.stat().st_mtime_ns for path in folder.glob("data/*/snapshot")]


async def settle(venue, lines):
    """Timed orders expire and replays end, and then the audit must pass."""
    members, deadline_s = [line.member for line in lines], time.monotonic() + PATIENCE_S
    while True:
        await asyncio.sleep(0.2)
        for line in lines:
            line.member.keep_alive()
            line.flush()
        book = json.loads((await venue.request("/api/symbols/XYZ"))[1])
        with suppress(*([AssertionError] if time.monotonic() < deadline_s else [])):
            return audit(members, book)


async def run(folder, rounds, durability, seed=1, max_depth=20_000):
    """One day's rounds, and its audit. Returns counts of what happened."""
    rng = Random(seed)
    shape = Shape.draw(rng, max_depth)
    members = new_members(rng, shape, time.time_ns)
    journal = {"durability": durability, "snapshot_commands": SNAPSHOT_COMMANDS + shape.depth // 4}
    venue = ForkedVenue(folder, [member.login for member in members], journal=journal)
    try:
        totals = await kill_again_and_again(venue, members, rounds, rng)
    except Exception as error:
        error.add_note(f"seed {seed}, {durability}, {shape}")
        raise
    finally:
        await venue.close()
    totals[f"days {shape.depth} deep"] += 1
    totals["trades"] = sum(len(member.fills) for member in members) // 2
    return sum((member.totals for member in members), totals)


async def kill_again_and_again(venue, members, rounds, rng):
    folder, shape, totals, piled = venue.folder, members[0].shape, Counter(), None
    piles = min(rounds, max(1, min(rounds // 3, PILED_A_DAY // shape.depth)))
    pile_rounds = rng.sample(range(max(piles, rounds - 2)), piles)
    for number in range(rounds + 1):
        assert await venue.start(hash_seed=number // ROUNDS_A_HASH_SEED), venue.log
        totals[f"starts {venue.logged('ready')[0]['core']}"] += 1
        totals["starts from a snapshot"] += bool(snapshots(folder))
        totals["torn tails"] += len(venue.logged("cut a torn tail from the journal"))
        for member in members:
            member.wants_all = number == rounds
        async with connected(venue, members) as lines:
            if number == 0:
                bid, ask = dollars(shape.centre - 1_000), dollars(shape.centre + 1_000)
                quote = {"symbol": "XYZ", "venue": "N", "bid": bid, "ask": ask}
                assert (await venue.request("/api/quotes", [quote]))[0] == 200
            if piled and (number == rounds or rng.random() < 0.7):
                rng.choice(members[:-1]).sweep("B" if piled == "S" else "S")
                piled = None
            if number in pile_rounds:
                piled = await pile(lines, rng)
            if number % 3 == 1:
                await load(lines, rng)
                await finish_snapshot(folder)
            await (load(lines, rng) if number < rounds else settle(venue, lines))
        if number < rounds:
            totals["kills"] += 1
            totals["kills with orders in flight"] += any(m.unanswered() for m in members)
            totals["kills during a snapshot"] += any(folder.glob("data/*/snapshot.*"))
    return totals


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=100, help="in each mode")
    parser.add_argument("--durability", nargs="+", default=["fsync", "os"])
    parser.add_argument("--seed", type=int, default=1, help="of the first day")
    parser.add_argument("--max-depth", type=int, default=20_000, help="of a queue")
    options = parser.parse_args()
    seeds = count(options.seed)
    for durability in options.durability:
        totals = Counter()
        while (rounds := min(ROUNDS_A_DAY, options.rounds - totals["kills"])) > 0:
            with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                day = run(Path(folder), rounds, durability, next(seeds), options.max_depth)
                totals += uvloop.run(day)
        print(f"{durability}: nothing lost or doubled; {dict(totals)}", flush=True)


if __name__ == "__main__":
    main()
