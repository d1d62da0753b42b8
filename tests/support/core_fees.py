"""The venue's fee book, on the core's events, beside the reference venue's plain sum."""

from fractions import Fraction

import msgspec

from contramid.engine.events import Liquidity
from contramid.engine.terms import DOLLAR
from contramid.gateway.venue.fees import FeeBook, SavedFees
from contramid.protocols.fees import FeeTable

LOGINS = {"ALPHA", "ALPHA2", "BRAVO"}  # the flows' other owner pays nothing, as the house does
UNITS = (1, 1, DOLLAR, 10**10, 10**10)


class FeeProof:
    def __init__(self, reference):
        self.reference = reference
        self.book = FeeBook(LOGINS)

    def change_table(self, draw):
        def rates():
            flags = draw.sample(list(Liquidity), draw.choice([4, len(Liquidity)]))
            return {flag: draw.randint(-100_000, 100_000) for flag in flags}

        table = draw.choice([None, FeeTable(rates()), *[FeeTable(rates(), rates())] * 4])
        self.reference.bills.table = table
        self.book.adopt(table, self.reference.matches + 1)
        self.reference.fired["fees: a new table"] += 1

    def restart(self):
        packed = msgspec.msgpack.encode(self.book.save())
        self.book = FeeBook(LOGINS)
        self.book.restore(msgspec.convert(msgspec.msgpack.decode(packed), SavedFees))

    def check(self):
        totals = {
            key: list(map(Fraction, total.sums(), UNITS))
            for key, total in self.book.totals.items()
            if any(total.sums())
        }
        expected = self.reference.bills.totals(LOGINS, self.reference.broken)
        assert totals == expected, "fees of the venue and the reference differ"
