"""What can happen at one step of a simulation: members act, bytes move, and things fail."""

from contextlib import suppress

from contramid.gateway.errors import UnavailableError
from contramid.gateway.sequencer.schedule import date_of
from contramid.gateway.venue import records
from contramid.protocols.words.endings import Ending
from tests.gateway.durability.fake_network import Wire

ALL = 1 << 30


class Steps:
    """The part of `Simulation` that a seed chooses from."""

    def wire_of(self, member):
        return next((wire for wire in self.wires if wire.member is member), None)

    def connect(self, chosen=None):
        self.wires = [wire for wire in self.wires if not wire.lost]
        for member in [chosen] if chosen else self.rng.sample(self.members, 3):
            if self.wire_of(member) is None:
                self.totals["connections"] += 1
                member.connect(date_of(self.clock.now_ns()))
                window = self.rng.choice([200, 65_536])
                wire = Wire(self.server.hub, member, self.totals["connections"], window)
                self.wires.append(wire)

    def disconnect(self):
        """What was on its way is lost, and the venue may be long in noticing."""
        for wire in self.some_wires(2):
            wire.member = None
            if self.rng.random() < 0.7:
                wire.lose()

    def some_wires(self, count=1):
        return self.rng.sample(self.wires, min(self.rng.randint(1, count), len(self.wires)))

    def request(self, count=1):
        for wire in self.some_wires():
            for _ in range(count if wire.member and wire.member.is_in else 0):
                wire.member.act()

    def flood(self):
        self.request(self.rng.choice([20, 150]))

    def trader(self):
        wires = [each for each in self.wires if each.member and each.member.is_in]
        wires = [each for each in wires if each.member.listener != "feed" and not each.closing]
        return self.rng.choice(wires) if wires else None

    def pile(self):
        if self.piles_left and (wire := self.trader()):
            self.piles_left -= 1
            side = self.rng.choice("BS")
            wire.member.pile(side)
            if self.rng.random() < 0.7:
                wire.member.sweep("B" if side == "S" else "S")
            wire.to_venue(ALL)

    def sweep(self):
        if wire := self.trader():
            wire.member.sweep(self.rng.choice("BS"))

    def mass_cancel(self):
        self.operate(records.MassCancel())

    def to_venue(self):
        for wire in self.some_wires(3):
            wire.to_venue(self.rng.choice([1, 30, 200, ALL, ALL]))

    def to_member(self):
        for wire in self.some_wires(3):
            wire.to_member(self.rng.choice([1, 30, 200, ALL, ALL]))

    def sync(self):
        """The worst time for a crash is between two syncs of a busy journal."""
        if self.disk.syncs:
            self.disk.finish_sync()
            if self.disk.syncs and self.rng.random() < 0.08:
                self.crash()

    def tick(self, seconds=None):
        self.clock.advance(seconds or self.rng.choice([0.001, 0.01, 0.4]))
        self.server.poll()
        if self.rng.random() < 0.5 and any(self.disk.root.glob("2*/snapshot.*")):
            self.totals["crashes just after a snapshot"] += 1
            self.server.poll()
            self.crash()

    def busy_tick(self):
        """A snapshot is at its most exposed when it is ahead of the journal's last sync."""
        self.operate(records.TimePassed())
        self.tick()

    def pause(self):
        """Long enough to cut off a slow reader."""
        self.tick(11)

    def end_day(self):
        self.totals["days ended"] += 1
        if self.rng.random() < 0.5:
            self.plan_crash(40)
        self.tick(86_400)

    def operate(self, record, on_told=lambda: None):
        with suppress(UnavailableError):
            self.sequencer.submit(record)
            self.sequencer.when_durable(on_told)

    def quote(self):
        bid, ask = (self.shape.centre + self.rng.randint(low, low + 12) * 100 for low in (-12, -1))
        self.operate(records.Quotes([records.AwayQuote("XYZ", "N", bid, 100, ask, 100)]))

    def halt(self):
        halted = not self.halts[-1] and self.rng.random() < 0.5
        self.halts.append(halted)
        asked = self.halts, len(self.halts) - 1

        def on_told():
            if not self.disk.dead:
                asked[0][: asked[1]] = [halted] * asked[1]

        self.operate(records.Halt("XYZ", halted), on_told)

    def cut_off(self):
        for wire in self.wires:
            wire.close()

    def crash(self):
        self.totals["crashes"] += 1
        self.disk.dead = True
        self.cut_off()

    def plan_crash(self, within=12):
        """In the middle of one of the next changes to the disk."""
        self.disk.fuse, self.disk.on_fuse = self.rng.randrange(within), self.crash

    def plan_failure(self):
        self.disk.fuse, self.disk.on_fuse = self.rng.randrange(12), self.note_failure

    def note_failure(self):
        self.totals["disk failures"] += 1
        self.disk_has_failed = True

    def stop(self):
        """As SIGTERM does it."""
        self.totals["clean stops"] += 1
        self.server.hub.end_all(Ending.SHUTDOWN)
        with suppress(OSError):
            self.server.days.close()
        self.disk.dead = True
