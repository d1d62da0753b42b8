"""What a seed draws for itself: the market, and how wild the values in its messages are."""

from random import Random

from contramid.engine.terms import MAX_PRICE, MAX_SHARES

# Each side of every width that a number is held in, on the wire or in the compiled code.
WIDTHS = [8, 15, 16, 31, 32, 48, 60, 61, 62, 63, 64]
EDGES = sorted(
    {0, 1, 99, 100, 9_999, 10_000, 10_001, 86_399, 86_400, 99_960, 99_998, 99_999}
    | {edge + step for edge in (MAX_SHARES, MAX_PRICE, 2 * 10**9) for step in (-100, 0, 1, 100)}
    | {2**bits + step for bits in WIDTHS for step in (-100_000, -1, 0, 1) if 2**bits + step > 0}
    | {10**digits + step for digits in (6, 9, 10, 12, 13, 18, 19, 20) for step in (-1, 0)}
)
SIZES = [1, 99, 100, 100, 200, 300, 1_000, 500_000, 999_900, MAX_SHARES]
CENTRES = [3, 9_998, 10_100, 100_000, 1_000_000_000, MAX_PRICE - 200]

SYMBOLS = [
    {"symbol": "XYZ"},
    {"symbol": "A", "tick": "0.005", "round_lot": 1},
    {"symbol": "LONGEST8", "round_lot": MAX_SHARES},
]
LIMITS = [
    {},
    {},
    {"max_order_dollars": 10**12 - 1, "max_price_distance_percent": 10**12 - 1},
    {"max_order_dollars": 10**7, "max_order_shares": 999_900},
    {"max_price_distance_percent": 0.000_001},
]


class Shape:
    def __init__(self, seed):
        self.rng = rng = Random(seed)
        self.rulebook = ("nasdaq", "psx")[seed % 2]
        self.wildness = rng.choice([0.1, 0.3, 0.6])
        self.centres = {each["symbol"]: rng.choice(CENTRES) for each in SYMBOLS}

    def limits(self):
        strategy = self.rng.choice(
            ["allow", "allow", "decrement", "cancel_oldest", "cancel_newest"]
        )
        return self.rng.choice(LIMITS) | {"self_match": strategy}

    def is_wild(self):
        return self.rng.random() < self.wildness

    def symbol(self):
        return self.rng.choice(SYMBOLS)["symbol"]

    def price(self, symbol):
        """A valid one: mostly where the symbol trades, and sometimes at an end of the range."""
        if self.rng.random() < 0.03:
            return self.rng.choice([1, MAX_PRICE])
        centre = self.centres[symbol]
        return max(1, centre + self.rng.randint(-2, 2) * (100 if centre > 10_000 else 1))

    def shares(self):
        return self.rng.choice(SIZES)

    def offset(self):
        return self.rng.choice([0, 1, 100, 100, 10_000, MAX_PRICE]) * self.rng.choice([1, -1])

    def edge(self, below=10**30):
        """An edge that a field can hold, or now and then any number that it can."""
        if self.rng.random() < 0.1:
            return self.rng.getrandbits(self.rng.randint(1, 70)) % below
        edge = self.rng.choice(EDGES)
        return edge if edge < below else below - self.rng.choice([1, 1, 2, 100])
