"""FIX orders, as bodies from tag 35 on."""

import time

from contramid.protocols.fix import tags
from contramid.protocols.fix.orders.tickets import READ_TAGS
from tests.extremes.flow import Flow, Template
from tests.support.wire import dollars

NUMBER_TAGS = [
    *(tags.ORDER_QTY, tags.PRICE, tags.MIN_QTY, tags.MAX_FLOOR, tags.DISPLAY_RANGE, tags.GROUP_ID),
    *(tags.PEG_DIFFERENCE, tags.DISCRETION_OFFSET, tags.DISPLAY_PRICE, tags.DISPLAY_PEG_DIFFERENCE),
]
ODD_NUMBERS = ["-0", ".0001", "1.", "0.00001", "0" * 400 + "1", "1." + "0" * 400, "9" * 5_000]
TIMES = ["19700101-00:00:00", "19691231-23:59:59", "00010101-00:00:00", "22620411-23:47:17"]
TIMES += ["25540721-23:34:34", "99991231-23:59:60.999999999999", "20260230-00:00:00"]
WORDS = [*"01234567ABCEIMNPRWYcf", "M f", "SCAN", "BETA", "~" * 32, "~" * 33, "\xff", "%b", " "]


def wild_number(shape):
    edge = shape.edge()
    return shape.rng.choice([edge, edge, dollars(edge), -edge, shape.rng.choice(ODD_NUMBERS)])


def joined(fields):
    text = "".join(f"{tag}={value}\x01" for tag, value in fields.items())
    return text.encode("latin-1")


class Envelope:
    """Written from the specification, and numbering the messages from 1."""

    def __init__(self, protocol, name):
        self._version = f"FIX.4.{protocol[-1]}".encode()
        self._parties = joined({49: name, 56: "NQPX"})
        self.number = 0

    def seal(self, bodies):
        """A body's own header fields come last, and so win."""
        now, whole = time.strftime("%Y%m%d-%H:%M:%S", time.gmtime()).encode(), []
        for body in bodies:
            self.number += 1
            kind, _, rest = body.partition(b"\x01")
            content = b"%b\x01%b34=%d\x0152=%b\x01%b" % (
                kind,
                self._parties,
                self.number,
                now,
                rest,
            )
            head = b"8=%b\x019=%d\x01%b" % (self._version, len(content), content)
            whole.append(b"%b10=%03d\x01" % (head, sum(head) % 256))
        return whole


class Fix(Flow):
    def name(self, number):
        return b"11=%d\x01" % number

    def old_name(self, number):
        return b"41=%d\x01" % number

    def draw(self):
        shape, rng, symbol = self.shape, self.rng, self.shape.symbol()
        (kind,) = rng.choices(["D", "G", "F", "PQ"], [60, 20, 18, 1])
        fields = {38: shape.shares(), 44: dollars(shape.price(symbol))}
        if kind == "D":
            fields |= {55: symbol, 54: rng.choice("1112256"), 114: "N", 40: 2}
        if kind == "PQ":
            fields = {tags.PURGE_ACTION: rng.choice("113")}
        for attribute in rng.sample(self._attributes(symbol), rng.choice([0, 1, 1, 2])):
            fields |= attribute
        for _ in range(3):
            if shape.is_wild():
                fields |= self._wild_field()
        fields = dict(_within(fields.items(), 7_000))
        return Template(joined({35: kind}), kind in "FG", True, joined(fields))

    def _wild_field(self):
        choice = self.rng.random()
        if choice < 0.7:
            return {self.rng.choice(NUMBER_TAGS): wild_number(self.shape)}
        if choice < 0.8:
            return {59: 6, 126: self.rng.choice(TIMES)}
        return {self.rng.choice(sorted(READ_TAGS)): self.rng.choice(WORDS)}

    def _attributes(self, symbol):
        shape, offset = self.shape, dollars(self.shape.offset())
        return [
            *({tags.DISPLAY_INST: each} for each in "APNnMWCcB"),
            *({59: each} for each in "3457"),
            *({18: each, tags.PEG_DIFFERENCE: offset} for each in "PR"),
            {18: self.rng.choice("MfB")},
            {40: 1},
            {40: 1, 59: 7},
            {76: "SCAN"},
            {tags.DISPLAY_INST: "N", tags.MIN_QTY: shape.shares()},
            {tags.MAX_FLOOR: 499_900, tags.DISPLAY_RANGE: self.rng.choice([0, 100, 400_000])},
            {tags.DISCRETION_INST: self.rng.choice("0124"), tags.DISCRETION_OFFSET: offset},
            {tags.DISPLAY_PRICE: dollars(shape.price(symbol))},
            {tags.DISPLAY_EXEC_INST: self.rng.choice("PR"), tags.DISPLAY_PEG_DIFFERENCE: offset},
            {tags.CROSS_TRADE_FLAG: "E"},
            {tags.CROSS_TRADE_FLAG: "C", tags.DISPLAY_INST: "I"},
            {tags.GROUP_ID: 32_767},
        ]

    def marker(self):
        self.named += 1
        name = b"112=END%d\x01" % self.named
        return b"35=1\x01" + name, name


def _within(fields, room):
    """Those that keep the message under the venue's limit on its size."""
    for tag, value in fields:
        if len(str(value)) < room:
            room -= len(str(value))
            yield tag, value
