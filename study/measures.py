"""What is measured of the orders that rested. Every measure is a ratio of two sums."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from ..engine.terms import CENT, DOLLAR, SECOND_NS
from .estimates import Ratio
from .fills import ALL, GROUPS, SIZES, Contra, Fill, Rested, groups_of, size_of
from .flow import Quotes

FILING_HORIZON_S = 1.0


class Fees(NamedTuple):
    """In dollars a share. A rebate is negative."""

    add: float = 0.0
    take: float = 0.0

    def of(self, fill: Fill) -> float:
        return self.take if fill.traits.taken else self.add


class Key(NamedTuple):
    measure: str
    contra: str = ALL
    horizon_s: float | None = None


class Measure(NamedTuple):
    label: str
    unit: str


OUTCOMES = {
    "fill_rate": Measure("Shares filled", "%"),
    "time_to_fill": Measure("Mean time to a fill", "s"),
    "improvement_on_far_side": Measure("Price improvement on the far side", "cents a share"),
    "improvement_on_midpoint": Measure("Price improvement on the midpoint", "cents a share"),
    "stepped_aside": Measure("Orders that stepped aside", "%"),
    "steps_aside": Measure("Steps aside", "per order"),
    "all_in_cost": Measure("Cost, with the rest crossing the spread", "cents a share"),
    "incoming_gain": Measure("Incoming orders' price improvement", "cents a share entered"),
    "incoming_denied": Measure("Shares denied to incoming orders", "per share entered"),
    "took": Measure("Fills that took liquidity", "%"),
}
MEASURES = OUTCOMES | {
    "markout": Measure("Markout", "cents a share"),
    "instant_markout": Measure("Markout at 0 s", "cents a share"),
    "later_markout": Measure("Markout, less that at 0 s", "cents a share"),
    "net_markout": Measure("Markout after fees", "cents a share"),
    "executions": Measure("Executions adding liquidity", "%"),
    "denied": Measure("Shares denied, of those refused or given", "%"),
}


def keys_for(horizons_s: Collection[float]) -> list[Key]:
    keys = [Key(name) for name in OUTCOMES]
    for contra in (ALL, *GROUPS, Contra.TAKEN.value):
        keys += (Key("markout", contra, each) for each in horizons_s)
        keys += (Key("instant_markout", contra), Key("later_markout", contra, FILING_HORIZON_S))
    keys += (Key("executions", contra) for contra in GROUPS)
    keys += (Key("net_markout", ALL, each) for each in horizons_s)
    return keys + [Key("denied", size) for size in (ALL, *SIZES)]


def markout(order: Rested, fill: Fill, quotes: Quotes, horizon_ns: int) -> float:
    """The later midpoint less the price, for a buy, in cents."""
    return (_signed(order, quotes.midpoint(fill.time_ns + horizon_ns)) - fill.rank) / CENT


class Tally:
    """The sums for one kind of order, on both sides, in each block of time."""

    def __init__(self, horizons_s: Collection[float], block_ns: int, end_ns: int, fees: Fees):
        self._horizons = {each: round(each * SECOND_NS) for each in horizons_s}
        self._block_ns = block_ns
        self._end_ns = end_ns
        self._fees = fees
        self._sums: defaultdict[tuple[str, str, float | None], Ratio] = defaultdict(Ratio)

    def ratios(self) -> dict[Key, Ratio]:
        ratios = {key: self._sums[key] for key in keys_for(self._horizons)}
        adding = self._sums["executions", ALL, None]
        for key in (Key("executions", contra) for contra in GROUPS):
            ratios[key] = ratios[key].out_of(adding)
        return ratios

    def add(self, order: Rested, quotes: Quotes) -> None:
        sums, block = self._sums, order.start_ns // self._block_ns
        filled = gain = paid = stood_aside = 0.0
        for fill in order.fills:
            filled += fill.shares
            gain += fill.shares * fill.contra_gain / CENT
            paid += fill.shares * (fill.rank + self._fees.of(fill) * DOLLAR)
            self._add_fill(block, order, fill, quotes)
        for refusal in order.refusals:
            stood_aside += refusal.open_shares
            for size in (ALL, size_of(refusal.contra_shares)):
                sums["denied", size, None].add(block, 100 * min(refusal), min(refusal))
        # Against the midpoint at entry, so that a fill avoided still has to be paid for.
        bid, ask = quotes.at(order.end_ns - 1)
        paid += (order.shares - filled) * ((ask if order.buy else -bid) + self._fees.take * DOLLAR)
        cost = (paid - order.shares * _signed(order, quotes.midpoint(order.start_ns - 1))) / CENT
        for name, above, below in (
            ("fill_rate", 100 * filled, order.shares),
            ("all_in_cost", cost, order.shares),
            ("incoming_gain", gain, order.shares),
            ("incoming_denied", stood_aside, order.shares),
            ("stepped_aside", 100 * bool(order.refusals), 1),
            ("steps_aside", len(order.refusals), 1),
        ):
            sums[name, ALL, None].add(block, above, below)

    def _add_fill(self, block: int, order: Rested, fill: Fill, quotes: Quotes) -> None:
        sums, shares, groups = self._sums, fill.shares, groups_of(fill.traits)
        midpoint = (fill.near_side + fill.far_side) / 2
        for name, value in (
            ("time_to_fill", (fill.time_ns - order.start_ns) / SECOND_NS),
            ("improvement_on_far_side", (fill.far_side - fill.rank) / CENT),
            ("improvement_on_midpoint", (midpoint - fill.rank) / CENT),
        ):
            sums[name, ALL, None].add(block, value * shares, shares)
        sums["took", ALL, None].add(block, 100 * fill.traits.taken, 1)
        if not fill.traits.taken:
            for size in (ALL, size_of(fill.contra_shares)):
                sums["denied", size, None].add(block, 0, shares)
            for group in groups:
                sums["executions", group, None].add(block, 100, 1)
        for horizon_s, horizon_ns in self._horizons.items():
            if fill.time_ns + horizon_ns > self._end_ns:
                continue
            total = markout(order, fill, quotes, horizon_ns) * shares
            fee = self._fees.of(fill) * DOLLAR / CENT * shares
            sums["net_markout", ALL, horizon_s].add(block, total - fee, shares)
            for group in groups:
                sums["markout", group, horizon_s].add(block, total, shares)
            if horizon_s == FILING_HORIZON_S:
                instant = markout(order, fill, quotes, 0) * shares
                for group in groups:
                    sums["instant_markout", group, None].add(block, instant, shares)
                    sums["later_markout", group, horizon_s].add(block, total - instant, shares)


def _signed(order: Rested, price: float) -> float:
    return price if order.buy else -price
