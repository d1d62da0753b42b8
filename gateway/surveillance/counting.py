"""The two findings that need only counts: wash trades, and extreme order-to-trade ratios."""

from ...engine.commands import Enter
from ...engine.events import Executed
from ...engine.terms import SECOND_NS
from ..config.thresholds import Thresholds
from .alert import Kind, fill_facts, order_facts, timestamp
from .alerts import Alerts


class Counts:
    """What one firm has done in one symbol since its window began."""

    def __init__(self) -> None:
        self.since_ns = 0
        self.orders = 0
        self.fills = 0
        self.washes = 0


class Counting:
    def __init__(self, thresholds: Thresholds, alerts: Alerts) -> None:
        self._window_ns = round(thresholds.window_s * SECOND_NS)
        self._wash_trades = thresholds.wash_trades
        self._ratio_orders = thresholds.ratio_orders
        self._orders_per_trade = thresholds.orders_per_trade
        self._alerts = alerts
        self._repeated: Enter | None = None  # names the firm and symbol of the repeats
        self._repeats = 0

    def entered(self, counts: Counts, order: Enter, now_ns: int) -> None:
        self._roll(counts, now_ns)
        counts.orders += 1
        orders = counts.orders
        if orders >= self._ratio_orders and orders > self._orders_per_trade * counts.fills:
            evidence = self._alerts.report(Kind.ORDER_TO_TRADE, order.firm, order.symbol, now_ns)
            if evidence is not None:
                span = {"from": timestamp(counts.since_ns), "to": timestamp(now_ns)}
                evidence.append({**span, "orders": orders, "trades": counts.fills})
            counts.since_ns, counts.orders, counts.fills = now_ns, 0, 0

    def filled(self, counts: Counts, now_ns: int) -> None:
        self._roll(counts, now_ns)
        counts.fills += 1

    def washed(self, counts: Counts, first: Executed, second: Executed, now_ns: int) -> None:
        counts.washes += 1
        if counts.washes < self._wash_trades:
            return
        order, repeated = first.order, self._repeated
        if repeated is not None and (
            repeated.firm == order.firm and repeated.symbol == order.symbol
        ):
            self._repeats += 1
            return
        self.report_repeats(now_ns)
        evidence = self._alerts.report(Kind.WASH_TRADE, order.firm, order.symbol, now_ns)
        if evidence is None:
            self._repeated = order
        else:
            orders = [order_facts(order, first.ref), order_facts(second.order, second.ref)]
            evidence.append(fill_facts(first, now_ns) | {"orders": orders})

    def report_repeats(self, now_ns: int) -> None:
        """Once an alert has its evidence, a record's further wash trades are counted together."""
        order, repeats = self._repeated, self._repeats
        self._repeated, self._repeats = None, 0
        if order is not None and repeats > 0:
            self._alerts.report(Kind.WASH_TRADE, order.firm, order.symbol, now_ns, repeats)

    def _roll(self, counts: Counts, now_ns: int) -> None:
        if now_ns - counts.since_ns > self._window_ns:
            counts.since_ns = now_ns
            counts.orders = counts.fills = counts.washes = 0
