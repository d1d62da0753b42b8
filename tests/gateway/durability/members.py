"""Members that recover as real ones do, and object at once if the venue contradicts itself.

They have no sockets: bytes go into `receive` and come out of `outgoing`. So the simulation and
the rounds of kill -9 use the same ones.
"""

from collections import Counter

from contramid.members.clients.book import Books
from contramid.protocols.itch.layouts import MESSAGES as ITCH
from tests.fuzz.messages import CATALOGS, REPORTS, order
from tests.support.soup import login_request, packet
from tests.support.venue import PASSWORD, login

STYLES = {
    "ouch42": [{"display": "N"}, {"display": "C"}, {"time_in_force": 0}, {"time_in_force": 2}],
    "ouch50": [{"display": "N"}, {"handle_inst": "C"}, {"time_in_force": "3"}, {"max_floor": 100}],
    "rash": [{"display": "N"}, {"display": "C"}, {"peg": "R"}, {"time_in_force": 2}],
    "fix": [{"extra": each} for each in ("9140=N|", "9140=C|18=M|", "59=3|", "111=100|")],
}
IMMEDIATE = {"ouch42": {"time_in_force": 0}, "ouch50": {"time_in_force": "3"}}
IMMEDIATE |= {"rash": {"time_in_force": 0}, "fix": {"extra": "59=3|"}}
MOST_SHARES = 999_999
EXTREME_SHARES = (1, 99, MOST_SHARES)
EXTREME_PRICES = (1, 9_999, 10_001, 1_999_999_900, 2_000_000_000, 2**31 - 1, 2**32 - 1)
WIDE_PRICES = (2**63 - 1, 2**63, 2**64 - 100_000)  # where the field has room


class Member:
    """What a member knows of its day, all of it from the venue's reports."""

    def __init__(self, name, protocol, rng, shape, **settings):
        self.name, self.protocol, self.rng, self.shape = name, protocol, rng, shape
        self.family = "fix" if protocol.startswith("fix") else protocol
        self.styles = [{}, *(STYLES[self.family][n] for n in shape.styles if self.family in STYLES)]
        self.login = login(name, protocol, **settings)
        self.listener = "feed" if protocol == "itch" else protocol.rstrip("0245")
        self.outgoing = bytearray()
        self.is_in = False
        self.day = None
        self.past = {}  # what it was told on earlier days
        self.totals = Counter()
        self.begin_day()

    def begin_day(self):
        self.told = {}  # by sequence number
        self.next_in = 1
        self.names = 0
        self.entered = {}  # the messages, by the order's name
        self.answered = set()
        self.leaves = {}
        self.fills = []

    def connect(self, day):
        if self.day not in (None, day):
            self.past[self.day] = self.told
            self.begin_day()
        self.day, self.is_in, self.incoming = day, False, b""
        self.outgoing.clear()
        self.log_in()

    def act(self):
        rng = self.rng
        if self.leaves and rng.random() < 0.35:
            self.names += 1
            self.send(self.change(rng.choice(list(self.leaves)), rng.random() < 0.5))
        elif rng.random() < self.shape.extreme_share:
            self.enter(rng.choice("BS"), *self.extreme_size_and_price())
        else:
            self.enter(rng.choice("BS"), *self.size_and_price(), **rng.choice(self.styles))

    def pile(self, side):
        """A deep queue at one price, a little way from where the others trade."""
        price = self.shape.centre + (300 if side == "S" else -300)
        shares, style = self.rng.choice([1, 1, 100, 200]), self.rng.choice(self.styles)
        self.totals["piled"] += self.shape.depth
        for _ in range(self.shape.depth):
            self.enter(side, shares, price, **style)

    def sweep(self, side):
        """One order that takes all it can of the other side."""
        self.totals["sweeps"] += 1
        price = self.shape.centre + (-500 if side == "S" else 500)
        self.enter(side, MOST_SHARES, price, **IMMEDIATE[self.family])

    def enter(self, side, shares, price, **style):
        self.names += 1
        message = order(self.protocol, self.names, side, shares, price, **style)
        self.entered[str(self.names)] = message
        self.send(message)

    def size_and_price(self):
        return self.rng.randint(1, 5) * 100, self.shape.centre + self.rng.randint(-5, 5) * 100

    def extreme_size_and_price(self):
        rng, (shares, price) = self.rng, self.size_and_price()
        prices = EXTREME_PRICES + (WIDE_PRICES if self.protocol in ("ouch50", "fix44") else ())
        return rng.choice([shares, *EXTREME_SHARES]), rng.choice([price, *prices])

    def hear(self, number, message):
        """A number stands for one message for good. Each is acted on once, and in order."""
        self.totals["told again" if number in self.told else "told"] += 1
        first = self.told.setdefault(number, message)
        assert first == message, f"{self.name}'s message {number} was {first} and is now {message}"
        while self.next_in in self.told:
            self.next_in += 1
            self.read(self.told[self.next_in - 1])

    def answer(self, name, leaves):
        assert name not in self.answered, f"{self.name}'s order {name} was taken twice"
        self.answered.add(name)
        self.totals["orders"] += 1
        if leaves:
            self.leaves[name] = leaves

    def reduce(self, name, shares):
        assert shares <= self.leaves.get(name, 0), f"{self.name}'s order {name} lost too much"
        self.leaves[name] -= shares
        if not self.leaves[name]:
            del self.leaves[name]

    def unanswered(self):
        return [name for name in self.entered if name not in self.answered]


class SoupMember(Member):
    """Logs in at or before the next message that it needs, and resends what had no answer."""

    def log_in(self):
        back = self.rng.choice([0, 0, 3, 200])
        self._number = 1 if self.wants_all else max(1, self.next_in - back)
        self.outgoing += login_request(self.name, PASSWORD, self._number, f"CM{self.day:%Y%m%d}")

    wants_all = False

    def position(self):
        """The number of the next message on this connection."""
        return self._number

    def send(self, message):
        self.outgoing += packet(b"U" + message)

    def keep_alive(self):
        self.outgoing += packet(b"R")

    def receive(self, data):
        data, at = self.incoming + data, 0
        while len(data) >= (end := at + 2 + int.from_bytes(data[at : at + 2])):
            kind, body, at = data[at + 2 : at + 3], data[at + 3 : end], end
            if kind == b"A":
                self._resume(int(body[10:]))
            elif kind == b"S":
                self._number += 1
                self.hear(self._number - 1, body)
        self.incoming = data[at:]

    def _resume(self, number):
        assert number == self._number, f"{self.name}'s stream now ends at {number - 1}"
        self.is_in = True
        answered = [name for name in self.entered if name in self.answered]
        again = self.rng.sample(answered, min(3, len(answered)))  # which must be ignored
        for name in again + self.unanswered():
            self.totals["resent"] += 1
            self.send(self.entered[name])

    def change(self, name, is_replace):
        layouts = CATALOGS[self.protocol].layouts
        key, kind = ("user_ref", int) if self.protocol == "ouch50" else ("token", str)
        if not is_replace or b"U" not in layouts:
            return layouts[b"X"].encode({key: kind(name), "shares": self.rng.choice([0, 0, 100])})
        fields = dict(zip(("shares", "price"), self.size_and_price(), strict=True))
        fields |= {"time_in_force": 99_999} if kind is str else {}
        return layouts[b"U"].encode(fields | {key: kind(self.names), f"previous_{key}": kind(name)})

    def read(self, message):
        report = REPORTS[self.protocol].decode(message)
        kind, name = report["type"], str(report.get("token", report.get("user_ref")))
        if kind == "U":
            del self.leaves[str(report.get("previous_token", report.get("previous_user_ref")))]
        if kind in "AUJ":
            self.answer(name, report.get("shares"))
        elif kind in "EC":
            self.reduce(name, report["shares"])
        if kind == "E":
            self.fills.append((report["match"], report["shares"], report["price"]))


class FeedReader(SoupMember):
    def begin_day(self):
        super().begin_day()
        self.books = Books()

    def act(self, side=None):
        self.keep_alive()

    pile = sweep = act

    def read(self, message):
        self.books.apply(ITCH.decode(message))
