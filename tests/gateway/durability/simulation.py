"""The whole gateway on a fake clock, network and disk, with every fault drawn from one seed."""

import asyncio
from collections import Counter
from contextlib import suppress
from random import Random

from contramid.gateway.admin.views.state import symbol_view
from contramid.gateway.config.load import parse_config
from contramid.gateway.errors import DataError
from contramid.gateway.sequencer.clock import ManualClock
from contramid.gateway.server import Server
from contramid.gateway.store.folder import DayFolder
from contramid.gateway.store.recovery import recover
from contramid.gateway.streams import Cursor
from tests.gateway.durability.audit import audit, new_members
from tests.gateway.durability.fake_disk import FakeDisk
from tests.gateway.durability.fake_network import FakeLoop
from tests.gateway.durability.shape import DEPTHS, Shape
from tests.gateway.durability.steps import ALL, Steps
from tests.support.venue import MONDAY_AT_TEN

MAX_SETTLING_TURNS = 20_000
MAX_PILED = 2_000  # in a run, unless one pile is deeper


def simulate(folder, seed, steps=1_500, kind=None, max_depth=DEPTHS[-1]):
    """Returns counts of what happened, and all that each member was told."""
    simulation = (kind or Simulation)(folder / "data", seed, max_depth)
    runner = asyncio.Runner(loop_factory=lambda: FakeLoop(simulation.clock))
    try:
        with simulation.disk.installed(), runner:
            runner.run(simulation.run(steps))
    except Exception as error:
        options = f"--seed {seed} --steps {steps} --max-depth {max_depth}"
        error.add_note(f"{simulation.shape}; again: python -m tests.gateway.durability {options}")
        raise
    members = simulation.members
    totals = sum((member.totals for member in members), simulation.totals)
    return totals, [(member.past, member.told) for member in members]


class Simulation(Steps):
    def __init__(self, root, seed, max_depth):
        self.rng = rng = Random(seed)
        self.shape = Shape.draw(rng, max_depth)
        self.piles_left = max(1, min(6, MAX_PILED // self.shape.depth))
        self.clock = ManualClock(MONDAY_AT_TEN)
        self.disk = FakeDisk(root, rng)
        self.members = new_members(rng, self.shape, self.clock.now_ns)
        self.durability = "os" if seed % 3 == 0 else "fsync"
        self.power_cut_share = 0.6 if self.durability == "fsync" else 0  # of the crashes
        journal = {
            "durability": self.durability,
            "snapshot_commands": rng.choice([30, 80, 250, ALL]),
        }
        document = {
            "market": {"symbols": ["XYZ"], "rulebook": rng.choice(["psx", "nasdaq"])},
            "journal": journal,
            "login": [member.login for member in self.members],
        }
        self.config = parse_config(document, root)
        self.server = None
        self.wires = []
        self.halts = [False]  # the last that the operator was told of, and those asked for since
        self.totals = Counter()
        self.errors = []
        self.disk_has_failed = False

    async def run(self, steps):
        asyncio.get_running_loop().set_exception_handler(lambda _, why: self.errors.append(why))
        weights = {self.request: 300, self.to_venue: 300, self.to_member: 300, self.sync: 150}
        weights |= {self.connect: 40, self.tick: 10, self.busy_tick: 30, self.crash: 2}
        weights |= {self.pile: 10}
        optional = {self.quote: 15, self.halt: 3, self.sweep: 3, self.mass_cancel: 2}
        optional |= {self.disconnect: 8, self.flood: 2, self.pause: 1, self.end_day: 1}
        optional |= {self.plan_crash: 4, self.plan_failure: 3, self.stop: 1}
        weights |= {step: weight for step, weight in optional.items() if self.rng.random() < 0.6}
        # Each run has its own mix, so that some have a slow disk and some slow readers.
        mix = [weight * self.rng.choice([0.2, 1, 1, 3]) for weight in weights.values()]
        try:
            for step in self.rng.choices(list(weights), mix, k=steps):
                await self.keep_running()
                if self.server is not None:
                    step()
                    await self.turn()
            await self.settle()
        finally:
            self.disk.dead = True
            await self.bury()

    async def turn(self):
        await asyncio.sleep(0)
        assert not self.errors, self.errors
        failure = self.sequencer.failure
        assert failure is None or self.disk_has_failed or self.disk.dead, failure

    async def keep_running(self):
        """Do as a supervisor would."""
        if self.server is not None and self.sequencer.failure and self.rng.random() < 0.05:
            self.rng.choice([self.crash, self.stop])()
        if self.disk.dead:
            await self.bury()
        if self.server is None:
            await self.start()
            if self.server is not None and self.rng.random() < 0.8:
                await self.gather()

    async def gather(self):
        """Members mostly come straight back. Otherwise a run with many crashes sees no trading."""
        for member in self.members:
            self.connect(member)
        for _ in range(4):
            await self.pass_everything_on()

    async def pass_everything_on(self):
        for wire in self.wires:
            wire.to_venue(ALL)
            wire.to_member(ALL)
        if self.disk.syncs:
            self.disk.finish_sync()
        await self.turn()

    async def start(self):
        self.disk_has_failed = False
        self.clock.advance(self.rng.random())
        server = Server(self.config, self.disk.root, self.clock, self.disk)
        try:
            self.server = await server.__aenter__()
        except (DataError, OSError):
            if not (self.disk.dead or self.disk_has_failed):
                raise
            self.totals["faults during a start"] += 1
            return
        self.sequencer = server.hub.sequencer
        halted = self.sequencer.venue.market.books["XYZ"].halted
        assert halted in self.halts, "the operator's last word on the halt was lost"
        if not (self.disk.dead or self.disk_has_failed):
            # Left under later records, the end of a member's message could be read as one of them.
            journal = self.disk.root / self.sequencer.venue.date / "journal"
            end = self.sequencer.journal.position().offset
            assert not journal.read_bytes()[end:].strip(b"\0"), (
                "a torn tail was left in the journal"
            )

    async def bury(self):
        """Members may still read what had left the machine. Nothing more leaves it."""
        self.cut_off()
        for wire in self.wires:
            wire.to_member(self.rng.choice([0, 50, ALL, ALL]))
            wire.lose()
        self.wires = []
        if self.server is not None:
            server, self.server = self.server, None
            with suppress(OSError):
                await server.__aexit__(None, None, None)
        self.disk.dead, self.disk.fuse = False, None
        if self.rng.random() < self.power_cut_share:
            self.totals["power cuts"] += 1
            self.disk.lose_power()
        if self.rng.random() < 0.2:
            self.plan_crash()

    async def settle(self):
        """With no more faults, every member asks for its whole day again."""
        self.crash()
        await self.bury()
        self.disk.fuse = None
        await self.start()
        for member in self.members:
            member.wants_all = True
            self.connect(member)
        for _ in range(MAX_SETTLING_TURNS):
            await self.pass_everything_on()
            if not self.disk.syncs and not any(self.is_busy(wire) for wire in self.wires):
                break
        market = self.sequencer.venue.market
        audit(self.members, symbol_view(market.books["XYZ"], market.phase))
        self.audit_archive()

    def is_busy(self, wire):
        return wire.unread or wire.member.outgoing or not wire.is_reading()

    def audit_archive(self):
        """Through recovery, since a day whose last snapshot failed is whole only in its journal."""
        for member in self.members:
            name = "feed" if member.listener == "feed" else f"login-{member.name}"
            for day, told in member.past.items() if member.listener != "fix" else ():
                if told:
                    venue, _ = recover(DayFolder(self.disk.root / "archive" / day.isoformat()))
                    kept = Cursor(venue.streams.by_name[name], 1)
                    assert [kept.messages(1)[0] for _ in told] == list(told.values())
