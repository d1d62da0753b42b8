"""Extremes below the orders: Soup logins, FIX session messages and Mold requests.

Each is a short visit by a spare login. The venue may end it, so only the bystander is a judge.
"""

import struct

from tests.extremes.admin import SPARE
from tests.extremes.fix import TIMES, Envelope, joined, wild_number
from tests.support.soup import packet
from tests.support.venue import PASSWORD

SOUP_LOGINS = [("ouch", "SPAREO"), ("rash", "SPARER"), ("feed", "FEED"), ("tape", "TAPE")]
SOUP_LOGINS += [("glimpse", "FEED")]


def logon(**more):
    fields = {35: "A", 98: 0, 108: 0, 141: "Y", 554: PASSWORD}
    return joined(fields | {int(tag[1:]): value for tag, value in more.items()})


def soup_visit(shape):
    """The listener, and the messages to send it."""
    listener, name = shape.rng.choice(SOUP_LOGINS)
    if listener == "rash" and shape.is_wild():
        return listener, [f"L{name:<6}{PASSWORD:<20}{shape.edge(10**10):>10}\n".encode(), b"O\n"]
    timeout = f"{shape.edge(10**5):>5}" * shape.is_wild()
    request = f"L{name:<6}{PASSWORD:<20}{shape.edge(10**20):>20}{timeout}"
    return listener, [packet(request.encode()), packet(b"+" + b"\xff" * 1_023), packet(b"O")]


def fix_visit(shape):
    rng = shape.rng

    def number():
        return wild_number(shape) if rng.random() < 0.7 else rng.randint(0, 9)

    def body():
        order = {35: "D", 11: rng.getrandbits(60), 55: "XYZ", 54: 1, 38: 1, 40: 2, 44: "0.0001"}
        fields = rng.choice(
            [
                order,
                order | {34: number()},
                order | {34: 1, 43: "Y", 122: rng.choice(TIMES)},
                order | {52: rng.choice(TIMES)},
                {35: 0, 34: number()},
                {35: 0, 354: number(), 355: "x"},
                {35: 0, shape.edge(): 1},
                {35: 1, 112: "x" * rng.choice([1, 256, 257, 7_000])},
                {35: 2, 7: number(), 16: rng.choice([0, number()])},
                {35: 3, 45: number()},
                {35: 4, 36: number(), 123: rng.choice("YN")},
                {35: "Z" * 7_000},
            ]
        )
        return joined(fields)

    first = rng.choice([{}, {}, {"t108": number()}, {"t789": number()}])
    first = {"t141": "N", "t34": number()} if shape.is_wild() else first
    bodies = [logon(**first), *(body() for _ in range(8)), joined({35: 5})]
    return "fix", Envelope("fix44", SPARE).seal(bodies)


def mold_request(shape, session):
    return struct.pack(">10sQH", session.encode(), shape.edge(2**64), shape.edge(2**16))
