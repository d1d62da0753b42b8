"""FIX logins on a real core, with a list for a journal and a clock that the test moves."""

from contramid.engine.commands import (
    Break,
    ListSymbol,
    Quote,
    SetPhase,
    SetRulebook,
    Standing,
    Tick,
)
from contramid.engine.engine import Engine
from contramid.engine.events import Executed, Report
from contramid.engine.reasons import BreakReason
from contramid.engine.rulebook import RULEBOOKS
from contramid.engine.terms import SECOND_NS, Listing, Phase
from contramid.protocols.entry import Day, Profile
from contramid.protocols.errors import ProtocolError
from contramid.protocols.fix.dictionary import Dictionary
from contramid.protocols.fix.orders.drop_copy import DropCopy
from contramid.protocols.fix.orders.entry import FixEntry
from contramid.protocols.fix.orders.standard import StandardEntry
from contramid.protocols.fix.session.connection import Connection
from contramid.protocols.fix.session.host import Admission, Host
from contramid.protocols.outbox import Outbox
from tests.support.fix import Decoder, body_fields, encode
from tests.support.outbox import messages_in

START_NS = 1_704_205_800 * SECOND_NS  # 20240102-14:30:00
HOUR_NS = 3600 * SECOND_NS


class Desk:
    """ALPHA and BETA trade XYZ under an away quote of 10.00 x 11.00. COPY watches firm ALFA."""

    def __init__(
        self, version="FIX.4.2", dialect="nasdaq", rulebook="psx", phase=Phase.MARKET, **profile
    ):
        self.version = version
        self.dialect = dialect
        self.now_ns = START_NS
        self.engine = Engine()
        self.day = Day(START_NS - 9 * HOUR_NS, START_NS + 14 * HOUR_NS, self.engine.market.edition)
        entry = StandardEntry if dialect == "standard" else FixEntry
        self.entries = {
            "ALPHA": self.new_entry(entry, Profile("ALPHA", "ALFA", dialect=dialect, **profile)),
            "BETA": self.new_entry(FixEntry, Profile("BETA", "BETA")),
            "COPY": self.new_entry(DropCopy, Profile("COPY", "ALFA", dialect=dialect)),
        }
        self.journal = []
        self._read = dict.fromkeys(self.entries, 0)
        self.fills = []
        self.apply(Tick(START_NS))
        self.apply(SetRulebook(RULEBOOKS[rulebook]))
        self.list("XYZ")
        self.apply(SetPhase(phase))
        self.apply(Quote("XYZ", "N", 10_0000, 100, 11_0000, 100))

    def list(self, symbol):
        self.day.add(Listing(symbol))
        self.apply(ListSymbol(Listing(symbol)))

    def break_trade(self, match):
        fills = [fill for fill in self.fills if fill.match == match]
        sides = [Standing(f.order, f.ref, f.chain, f.leaves, f.filled, f.value) for f in fills]
        self.apply(Break(match, fills[0].shares, fills[0].price, sides, BreakReason.ERRONEOUS))

    def new_entry(self, kind, profile):
        return kind(profile, self.day, self.engine.account(profile.name), Outbox(), self.version)

    def apply(self, command):
        events = self.engine.apply(command)
        self.fills += [event for event in events if isinstance(event, Executed)]
        for event in events:
            if isinstance(event, Report):
                self.entries[event.order.owner].report(event, self.now_ns)
                if event.order.firm == "ALFA":
                    self.entries["COPY"].report(event, self.now_ns)
        return events

    def wait(self, duration_ns):
        self.now_ns += duration_ns
        self.apply(Tick(self.now_ns))

    def receive(self, name, raw):
        self.journal.append(("receive", name, raw))
        command = self.entries[name].receive(raw, self.now_ns)
        if command is not None:
            self.apply(command)
        return command

    def note(self, name, data):
        self.journal.append(("note", name, data))
        self.entries[name].note(data)

    def recovered(self):
        desk = Desk(self.version, self.dialect)
        for method, name, data in self.journal:
            getattr(desk, method)(name, data)
        return desk

    def send(self, text, name="ALPHA"):
        """Give the login a request, and return what it has been told since it was last asked."""
        number = self.entries[name].numbers.next_in
        self.command = self.receive(name, encode(text, number, self.now_ns, name))
        return self.told(name)

    def told(self, name="ALPHA"):
        bodies = messages_in(self.entries[name].out)
        news, self._read[name] = bodies[self._read[name] :], len(bodies)
        return [body_fields(body) for body in news]


class DeskHost(Host):
    def __init__(self, desk, strict, reset_on_logon):
        self.desk = desk
        self.dictionary = Dictionary(desk.version, desk.dialect) if strict else None
        self.reset_on_logon = reset_on_logon
        self.durable = None  # how much of the stream, if not all

    def utc_ns(self):
        return self.desk.now_ns

    def admit(self, name, password, version):
        if (name, password, version.decode()) != (b"ALPHA", b"secret", self.desk.version):
            raise ProtocolError("unknown login or wrong password")
        return Admission(self.desk.entries["ALPHA"], self.dictionary, self.reset_on_logon)

    def submit(self, messages):
        for message in messages:
            self.desk.receive("ALPHA", message)

    def note(self, data):
        self.desk.note("ALPHA", data)

    def read(self, position, count):
        end = position - 1 + count
        end = end if self.durable is None else min(end, self.durable)
        return messages_in(self.desk.entries["ALPHA"].out)[position - 1 : end]


class Line:
    """ALPHA's end of a connection to a desk."""

    def __init__(self, desk, number=1, strict=False, reset_on_logon=False, max_held=100):
        self.desk = desk
        self.number = number
        self.host = DeskHost(desk, strict, reset_on_logon)
        self.connection = Connection(self.host, "NQPX", 4096, max_held)
        self._decoder = Decoder()

    def encode(self, text):
        self.number += "|34=" not in text
        return encode(text, self.number - 1, self.desk.now_ns, version=self.desk.version)

    def write(self, data):
        self.connection.feed(data)
        while self.connection.take_turn(64, self.desk.now_ns):
            pass

    def read(self):
        self.connection.release(self.connection.mark())
        pieces = iter(lambda: self.connection.pull(self.desk.now_ns), b"")
        return [message for piece in pieces for message in self._decoder.feed(piece)]

    def send(self, *texts):
        self.write(b"".join(self.encode(text) for text in texts))
        return self.read()

    def log_on(self, extra=""):
        return self.send(f"35=A|98=0|108=30|554=secret|{extra}")

    def wait(self, seconds):
        self.desk.wait(seconds * SECOND_NS)
        self.connection.tick(self.desk.now_ns)
        return self.read()
