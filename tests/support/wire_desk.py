"""One protocol's order entry joined to the core, with no socket and no journal."""

from contramid.engine import commands
from contramid.engine.engine import Engine
from contramid.engine.events import Executed, Report
from contramid.engine.reasons import BreakReason
from contramid.engine.terms import SECOND_NS, Listing, Phase, Side, Terms
from contramid.protocols.entry import Day, Profile
from contramid.protocols.outbox import Outbox
from tests.support.outbox import messages_in

TEN_O_CLOCK_NS = 36_000 * SECOND_NS


class Desk:
    """XYZ trades, quoted away at 10.00 x 11.00. Answers are decoded into dicts."""

    def __init__(self, make_entry, outbound, **profile):
        self.engine, self.out, self.outbound = Engine(), Outbox(), outbound
        self.now_ns = TEN_O_CLOCK_NS
        self.fills = []
        day = Day(0, 86_400 * SECOND_NS)
        day.add(Listing("XYZ"))
        day.add(Listing("AAPL"))
        account = self.engine.account("ALPHA")
        self.make_entry = lambda: make_entry(
            Profile("ALPHA", "ALFA", **profile), day, account, self.out
        )
        self.entry = self.make_entry()
        self.run(commands.Tick(self.now_ns))
        for listing in day.listings.values():
            self.run(commands.ListSymbol(listing))
        self.run(commands.SetPhase(Phase.MARKET))
        self.quote(10_0000, 11_0000)

    def run(self, command):
        before = self.out.count
        self._apply(command)
        return self._since(before)

    def send(self, message):
        before = self.out.count
        self.command = self.entry.receive(message, self.now_ns)
        if self.command is not None:
            self._apply(self.command)
        return self._since(before)

    def quote(self, bid, ask):
        return self.run(commands.Quote("XYZ", "N", bid, 100, ask, 100))

    def wait(self, seconds):
        self.now_ns += seconds * SECOND_NS
        return self.run(commands.Tick(self.now_ns))

    def other_sells(self, shares, price, terms=Terms()):  # noqa: B008 - it is frozen
        token = b"%d" % len(self.fills)
        return self.run(
            commands.Enter("BRAVO", token, "BRVO", "XYZ", Side.SELL, shares, price, terms)
        )

    def break_last_trade(self):
        sides = [commands.Standing(f.order, f.ref, f.chain, 0, 0, 0) for f in self.fills[-2:]]
        fill = self.fills[-1]
        return self.run(
            commands.Break(fill.match, fill.shares, fill.price, sides, BreakReason.ERRONEOUS)
        )

    def _apply(self, command):
        for event in self.engine.apply(command):
            if isinstance(event, Executed):
                self.fills.append(event)
            if isinstance(event, Report) and event.order.owner == "ALPHA":
                self.entry.report(event, self.now_ns)

    def _since(self, count):
        return [self.outbound.decode(message) for message in messages_in(self.out)[count:]]


def expect(answers, *wanted):
    """One text for each answer: its type, then fields that it must have. `name=None` is absent."""
    got = []
    for answer, text in zip(answers, wanted, strict=False):
        names = [pair.partition("=")[0] for pair in text.split()[1:]]
        got.append(" ".join([answer["type"], *(f"{name}={answer.get(name)}" for name in names)]))
    assert got + answers[len(wanted) :] == list(wanted), answers
