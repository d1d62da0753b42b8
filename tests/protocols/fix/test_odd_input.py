"""Well-framed messages with wrong contents: none may raise, and each request gets its answer."""

import os
import random

import pytest

from contramid.protocols.fix.dictionary import Dictionary
from contramid.protocols.fix.message import parse
from contramid.protocols.fix.session.validation import validate
from contramid.protocols.fix.wire import Envelope
from tests.support.fix import pairs
from tests.support.fix_desk import Desk, Line
from tests.support.fix_orders import ORDERS, order_with
from tests.support.outbox import messages_in

SEEDS = int(os.environ.get("CONTRAMID_FIX_SEEDS", "6"))
TAGS = sorted(set(Dictionary("FIX.4.4").fields) - {8, 9, 10, 34, 35, 49, 52, 56, 89, 93, 95, 96})
TAGS = [tag for tag in TAGS if tag not in (11, 354, 355)]  # simplefix would misread data fields
VALUES = [
    *"0123456YNMPRCcBbfA ",
    *("", "-1", "100", "200", "0.01", "-0.01", "10.50", "9" * 12, "-" + "9" * 12, "9" * 25, "M B"),
    *("\xff", "\t", "\x02", "x" * 70, "20240102-15:00:00.123456", "99991231-23:59:60", "XYZ"),
]


def odd_request(rng, name):
    fields = dict(pairs(order_with(rng.choice(ORDERS)[0], name)))
    fields[35] = rng.choice(["D", "D", "D", "G", "G", "F", "PQ"])
    fields |= {41: max(name - rng.randint(1, 4), 0), 22202: rng.choice("1113")}
    if rng.random() < 0.3:
        fields[54] = "2"
    for _ in range(rng.choice([0, 1, 1, 3])):
        fields[rng.choice(rng.choice([TAGS, list(fields)[2:]]))] = rng.choice(VALUES)
    return "|".join(f"{tag}={value}" for tag, value in fields.items())


@pytest.mark.parametrize("seed", range(SEEDS))
def test_every_request_gets_a_valid_answer(seed):
    rng, version = random.Random(seed), ["FIX.4.2", "FIX.4.4"][seed % 2]
    desk, dictionary = Desk(version), Dictionary(version)
    for name in range(500):
        request = odd_request(rng, name)
        answers = desk.send(request)
        assert any(m.get(11) == str(name) or m.get(45) == str(name + 1) for m in answers), request
    for body in messages_in(desk.entries["ALPHA"].out) + messages_in(desk.entries["COPY"].out):
        raw = Envelope(version, b"NQPX", b"ALPHA").seal(body, 1, b"20240102-14:30:00")
        fault = validate(dictionary, parse(raw))
        assert fault is None, (fault.text, body)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_odd_administration_leaves_numbers_that_recover(seed):
    rng, desk = random.Random(seed), Desk()
    numbers = desk.entries["ALPHA"].numbers
    for _ in range(30):
        line = Line(desk, numbers.next_in, strict=rng.random() < 0.3)
        line.log_on()
        for _ in range(20):
            fields = {35: rng.choice("011222344445ADj*")}
            for tag in rng.sample([7, 16, 36, 43, 108, 112, 122, 123, 141, 115], 4):
                fields[tag] = rng.choice([*VALUES, *"YYYY", *map(str, range(9))])
            line.number = min(max(numbers.next_in + rng.choice([0, 0, 0, 0, 1, -1]), 0), 10**11)
            line.write(line.encode("|".join(f"{tag}={value}" for tag, value in fields.items())))
            line.connection.release(line.connection.mark())
            while line.connection.pull(desk.now_ns):
                pass
        if numbers.next_in > 10**9:
            Line(desk).log_on("141=Y")
    assert desk.recovered().entries["ALPHA"].numbers.save() == numbers.save()
