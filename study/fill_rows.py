"""Each fill as a flat row, for pandas or a CSV file. docs/study.md describes the columns."""

import datetime
from collections.abc import Collection, Iterator

from ..engine.terms import DOLLAR, SECOND_NS
from .fills import Rested
from .flow import Quotes
from .measures import Fees, markout

FillRow = dict[str, str | int | float | bool | None]

_COLUMNS = (
    *("symbol", "date", "kind", "entered_ns", "entered_shares", "side", "time_ns", "shares"),
    *("price", "fee", "bid", "ask", "open_shares", "contra", "contra_shares", "contra_displayed"),
    *("through", "at_far_side", "triggers", "after_step"),
)


class FillRows:
    def __init__(self, horizons_s: Collection[float], fees: Fees) -> None:
        horizons_s = sorted({0.0, *horizons_s})
        self.columns = [*_COLUMNS, *(f"markout_{each:.12g}s" for each in horizons_s)]
        self._horizons_ns = [round(each * SECOND_NS) for each in horizons_s]
        self._fees = fees

    def of(
        self, kind: str, day: datetime.date | None, order: Rested, quotes: Quotes, end_ns: int
    ) -> Iterator[FillRow]:
        side = "buy" if order.buy else "sell"
        entry = (order.symbol, str(day) if day else None, kind, order.start_ns, order.shares, side)
        for fill in order.fills:
            traits, is_marked = fill.traits, quotes.exists_at(fill.time_ns)
            bid, ask = sorted((abs(fill.near_side) / DOLLAR, abs(fill.far_side) / DOLLAR))
            values = (
                *entry,
                *(fill.time_ns, fill.shares, abs(fill.rank) / DOLLAR, self._fees.of(fill)),
                *(bid, ask, fill.open_shares, traits.contra.value, fill.contra_shares),
                *(traits.displayed, traits.through, traits.at_far_side),
                *(traits.triggers, traits.after_step),
                *(
                    markout(order, fill, quotes, horizon_ns)
                    if is_marked and fill.time_ns + horizon_ns <= end_ns
                    else None
                    for horizon_ns in self._horizons_ns
                ),
            )
            yield dict(zip(self.columns, values, strict=True))
