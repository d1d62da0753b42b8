"""What is measured of the orders that rested. Every measure is a ratio of two sums."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

from ..engine.terms import CENT, DOLLAR, SECOND_NS
from .estimates import Ratio
from .flow import Quotes
from .trial import Contra, Fill, Rested

ADDING = (Contra.LARGE_DISPLAYED, Contra.LARGE_HIDDEN, Contra.OTHER)
CONTRAS: dict[str, Collection[Contra]] = {
    "all": tuple(Contra),
    "large": (Contra.LARGE_DISPLAYED, Contra.LARGE_HIDDEN),
    **{contra.value: (contra,) for contra in Contra},
}


class Fees(NamedTuple):
    """In dollars a share. A rebate is negative."""

    add: float = 0.0
    take: float = 0.0


class Key(NamedTuple):
    measure: str
    contra: str = "all"
    horizon_s: float | None = None


class Measure(NamedTuple):
    label: str
    unit: str


MEASURES = {
    "fill_rate": Measure("Shares filled", "%"),
    "time_to_fill": Measure("Mean time to a fill", "s"),
    "improvement_on_far_side": Measure("Price improvement on the far side", "cents a share"),
    "improvement_on_midpoint": Measure("Price improvement on the midpoint", "cents a share"),
    "stepped_aside": Measure("Orders that stepped aside", "%"),
    "steps_aside": Measure("Steps aside", "per order"),
    "all_in_cost": Measure("Cost, with the rest crossing the spread", "cents a share"),
    "incoming_gain": Measure("Incoming orders' price improvement", "cents a share entered"),
    "incoming_denied": Measure("Shares denied to incoming orders", "per share entered"),
    "markout": Measure("Markout", "cents a share"),
    "net_markout": Measure("Markout after fees", "cents a share"),
    "executions": Measure("Executions adding liquidity", "%"),
}


@dataclass(frozen=True)
class Sample:
    """The orders of one kind, on both sides."""

    orders: list[Rested]
    quotes: dict[str, Quotes]
    end_ns: int
    block_ns: int
    fees: Fees

    def ratios(self, horizons_s: Collection[float]) -> dict[Key, Ratio]:
        ratios = {Key(name): ratio for name, ratio in self._outcomes().items()}
        for contra, classes in CONTRAS.items():
            for horizon_s in horizons_s:
                ratios[Key("markout", contra, horizon_s)] = self._markout(classes, horizon_s)
            if set(classes) <= set(ADDING):
                ratios[Key("executions", contra)] = self._executions(classes)
        for horizon_s in horizons_s:
            ratios[Key("net_markout", "all", horizon_s)] = self._markout(
                CONTRAS["all"], horizon_s, net=True
            )
        return ratios

    def _outcomes(self) -> dict[str, Ratio]:
        entered, filled, each = self._per_share_entered, self._per_share_filled, self._per_order
        return {
            "fill_rate": entered(lambda order: 100 * _filled(order)),
            "time_to_fill": filled(lambda order, fill: (fill.time_ns - order.start_ns) / SECOND_NS),
            "improvement_on_far_side": filled(lambda _, fill: (fill.far_side - fill.rank) / CENT),
            "improvement_on_midpoint": filled(lambda _, fill: (fill.midpoint - fill.rank) / CENT),
            "stepped_aside": each(lambda order: 100 * (order.steps_aside > 0)),
            "steps_aside": each(lambda order: order.steps_aside),
            "all_in_cost": entered(self._cost),
            "incoming_gain": entered(
                lambda order: sum(fill.shares * fill.contra_gain for fill in order.fills) / CENT
            ),
            "incoming_denied": entered(lambda order: order.denied_shares),
        }

    def _markout(self, classes: Collection[Contra], horizon_s: float, net: bool = False) -> Ratio:
        """The later midpoint less the price, for a buy. A fill too near the end is left out."""
        horizon_ns = round(horizon_s * SECOND_NS)

        def markout(order: Rested, fill: Fill) -> float | None:
            if fill.contra not in classes or fill.time_ns + horizon_ns > self.end_ns:
                return None
            later = _signed(order, self.quotes[order.symbol].midpoint(fill.time_ns + horizon_ns))
            return (later - fill.rank - (self._fee(fill) if net else 0)) / CENT

        return self._per_share_filled(markout)

    def _executions(self, classes: Collection[Contra]) -> Ratio:
        return Ratio(
            (self._block(order), 100 * (fill.contra in classes), 1)
            for order in self.orders
            for fill in order.fills
            if fill.contra in ADDING
        )

    def _cost(self, order: Rested) -> float:
        """Against the midpoint at entry, so that a fill avoided still has to be paid for."""
        quotes = self.quotes[order.symbol]
        bid, ask = quotes.at(order.end_ns - 1)
        crossing = (ask if order.buy else -bid) + self.fees.take * DOLLAR
        paid = sum(fill.shares * (fill.rank + self._fee(fill)) for fill in order.fills)
        paid += (order.shares - _filled(order)) * crossing
        return (paid - order.shares * _signed(order, quotes.midpoint(order.start_ns - 1))) / CENT

    def _fee(self, fill: Fill) -> float:
        return (self.fees.take if fill.contra is Contra.TAKEN else self.fees.add) * DOLLAR

    def _per_order(self, total: Callable[[Rested], float]) -> Ratio:
        return Ratio((self._block(order), total(order), 1) for order in self.orders)

    def _per_share_entered(self, total: Callable[[Rested], float]) -> Ratio:
        return Ratio((self._block(order), total(order), order.shares) for order in self.orders)

    def _per_share_filled(self, value: Callable[[Rested, Fill], float | None]) -> Ratio:
        return Ratio(
            (self._block(order), each * fill.shares, fill.shares)
            for order in self.orders
            for fill in order.fills
            if (each := value(order, fill)) is not None
        )

    def _block(self, order: Rested) -> int:
        return order.start_ns // self.block_ns


def _filled(order: Rested) -> int:
    return sum(fill.shares for fill in order.fills)


def _signed(order: Rested, price: float) -> float:
    return price if order.buy else -price
