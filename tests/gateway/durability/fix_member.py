"""A FIX member that keeps its numbers all day, and fills gaps both ways."""

import re

from contramid.gateway.prices import parse_price
from tests.gateway.durability.members import Member
from tests.support.fix import timestamp
from tests.support.venue import PASSWORD

FRAME = re.compile(rb"8=FIX.*?\x0110=\d{3}\x01", re.DOTALL)
ADMINISTRATIVE = "an administrative message"
MAY_DIFFER = (b"9=", b"10=", b"43=", b"52=", b"122=")  # in a message that is sent again


class FixMember(Member):
    wants_all = False

    def __init__(self, name, protocol, rng, shape, now_ns, **settings):
        super().__init__(name, protocol, rng, shape, **settings)
        self._now_ns = now_ns

    def begin_day(self):
        super().begin_day()
        self._sent = []
        self._highest = 0

    def log_in(self):
        self._has_asked, self._replayed = False, 0
        self.send(b"35=A|98=0|108=30|554=%b|" % PASSWORD.encode())

    def position(self):
        """The number after the last that came on this connection with no gap from 1."""
        return self._replayed + 1

    def send(self, body):
        self._sent.append(body)
        self._write(body, len(self._sent))

    def keep_alive(self):
        self.send(b"35=0|")

    def _write(self, body, number, is_again=False):
        kind, _, rest = body.partition(b"|")
        time = timestamp(self._now_ns()).encode()
        header = b"49=%b|56=NQPX|34=%d|52=%b|" % (self.name.encode(), number, time)
        content = b"%b|%b%b%b" % (kind, header, b"43=Y|122=%b|" % time if is_again else b"", rest)
        head = b"8=FIX.4.%b|9=%d|" % (self.protocol[-1].encode(), len(content))
        data = (head + content).replace(b"|", b"\x01")
        self.outgoing += b"%b10=%03d\x01" % (data, sum(data) % 256)

    def receive(self, data):
        data, end = self.incoming + data, 0
        for found in FRAME.finditer(data):
            self._take(found[0].split(b"\x01")[:-1])
            end = found.end()
        self.incoming = data[end:]

    def _take(self, parts):
        fields = _fields(parts)
        kind, number = fields[35], int(fields[34])
        assert "too low" not in fields.get(58, ""), f"{self.name}: {fields[58]}"
        if 43 not in fields:
            assert number > self._highest, f"{self.name}'s numbers went back to {number}"
            self._highest = number
        last = int(fields[36]) - 1 if kind == "4" else number
        kept = tuple(part for part in parts if not part.startswith(MAY_DIFFER))
        for each in range(number, last + 1):
            self.hear(each, kept if kind in "89" else ADMINISTRATIVE)
        if number <= self._replayed + 1:
            self._replayed = max(self._replayed, last)
        self._respond(kind, fields)
        if number > self.next_in and not self._has_asked:
            self._ask(self.next_in)

    def _respond(self, kind, fields):
        if kind == "A":
            self.is_in = True
            self._repeat_an_order()
            if self.wants_all or self.rng.random() < 0.3:
                self._ask(1 if self.wants_all else max(1, self.next_in - 50))
        elif kind == "1":
            self.send(b"35=0|112=%b|" % fields[112].encode())
        elif kind == "2":
            self._resend(int(fields[7]))
        elif kind == "3":
            raise AssertionError(f"{self.name} got a Reject: {fields}")

    def _repeat_an_order(self):
        """Under a new number, as an application does that is unsure. It must be ignored."""
        orders = [body for body in self.entered.values() if body.startswith(b"35=D|")]
        if orders:
            self.totals["resent"] += 1
            self.send(self.rng.choice(orders).replace(b"|", b"|97=Y|", 1))

    def _ask(self, first):
        self._has_asked = True
        self.send(b"35=2|7=%d|16=0|" % first)

    def _resend(self, first):
        for number, body in enumerate(self._sent[first - 1 :], first):
            name = body[8:].partition(b"|")[0].decode() if body[5:8] == b"11=" else None
            assert name not in self.answered, f"the venue forgot {self.name}'s message {number}"
            is_order = body[:5] in (b"35=D|", b"35=F|", b"35=G|")
            self.totals["resent"] += is_order
            self._write(body if is_order else b"35=4|123=Y|36=%d|" % (number + 1), number, True)

    def change(self, name, is_replace):
        names = b"11=%d|41=%b|" % (self.names, name.encode())
        shares, price = self.size_and_price()
        body = b"35=G|%b38=%d|44=%.2f|" % (names, shares, price / 10_000)
        self.entered[str(self.names)] = body if is_replace else b"35=F|" + names
        return self.entered[str(self.names)]

    def read(self, message):
        if message is ADMINISTRATIVE:
            return
        fields = _fields(message)
        name, news, leaves = fields[11], fields.get(150, "8"), int(fields.get(151, 0))
        if news in "12F":
            self.reduce(name, int(fields[32]))
            self.fills.append((int(fields[17]), int(fields[32]), parse_price(fields[31])))
        elif news in "08":
            self.answer(name, leaves)
        elif 41 in fields:
            del self.leaves[fields[41]]
            self.answer(name, leaves)
        else:
            self.reduce(name, self.leaves[name] - leaves)


def _fields(parts):
    return {int(tag): value.decode() for tag, _, value in (p.partition(b"=") for p in parts)}
