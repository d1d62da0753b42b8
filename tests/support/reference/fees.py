"""A firm's fees: every fill is kept with its cost in dollars, and summed whenever someone asks."""

from collections import defaultdict
from fractions import Fraction

from contramid.engine.terms import DOLLAR


class Bills:
    def __init__(self):
        self.table = None
        self.fills = []

    def note(self, entry, match, flag, shares, price):
        if self.table is None:
            return
        value = shares * Fraction(price, DOLLAR)
        if value < shares and self.table.sub_dollar is not None:
            cost = value * Fraction(self.table.sub_dollar.get(flag, 0), 10**6)
        else:
            cost = shares * Fraction(self.table.per_share.get(flag, 0), 10**6)
        self.fills.append((entry, match, flag, shares, value, cost))

    def totals(self, logins, broken):
        """By firm and flag: fills, shares, value, fees and rebates."""
        rows = defaultdict(list)
        for entry, match, flag, shares, value, cost in self.fills:
            if entry.owner in logins and match not in broken:
                rows[entry.firm, flag].append((1, shares, value, max(cost, 0), max(-cost, 0)))
        return {key: list(map(sum, zip(*each, strict=True))) for key, each in rows.items()}
