"""The alerts that are kept. A finding that repeats adds to an alert instead of raising another."""

from typing import Final

from .alert import Alert, Facts, Kind

MAX_ALERTS_PER_KIND: Final = 1_000  # so that a flood of one kind pushes out no other
FLOOD_ALERTS: Final = 500  # of one kind in one coalescing period, after which a firm gets just one
MANY_SYMBOLS: Final = "*"
MAX_EVIDENCE: Final = 10  # findings in one alert


class Alerts:
    def __init__(self, coalesce_ns: int, saved: list[Alert]) -> None:
        self.muted = False  # while going over records whose findings were saved before a restart
        self.last_id = 0
        self.changed: dict[int, Alert] = {}  # since they were last saved
        self._coalesce_ns = coalesce_ns
        self._kept: dict[Kind, list[Alert]] = {kind: [] for kind in Kind}
        self._latest: dict[tuple[Kind, str, str], Alert] = {}
        for alert in saved:
            self._keep(alert)

    def newest_first(self) -> list[Alert]:
        by_id = {alert.id: alert for kept in self._kept.values() for alert in kept}
        return [by_id[number] for number in sorted(by_id, reverse=True)]

    def report(
        self, kind: Kind, firm: str, symbol: str, now_ns: int, times: int = 1
    ) -> list[Facts] | None:
        """Count a finding. Returns the list to add its evidence to, unless that has enough."""
        if self.muted:
            return None
        alert = self._find_open(kind, firm, symbol, now_ns)
        if alert is None and self._is_flood(self._kept[kind], now_ns):
            symbol = MANY_SYMBOLS
            alert = self._find_open(kind, firm, symbol, now_ns)
        if alert is None:
            alert = Alert(self.last_id + 1, kind, firm, symbol, now_ns, now_ns, 0, [])
            self._keep(alert)
        alert.count += times
        alert.last_ns = now_ns
        self.changed[alert.id] = alert
        return alert.evidence if alert.count <= MAX_EVIDENCE else None

    def _find_open(self, kind: Kind, firm: str, symbol: str, now_ns: int) -> Alert | None:
        alert = self._latest.get((kind, firm, symbol))
        return alert if alert is not None and self._is_open(alert, now_ns) else None

    def _is_flood(self, kept: list[Alert], now_ns: int) -> bool:
        return len(kept) >= FLOOD_ALERTS and self._is_open(kept[-FLOOD_ALERTS], now_ns)

    def _is_open(self, alert: Alert, now_ns: int) -> bool:
        return now_ns - alert.first_ns <= self._coalesce_ns

    def _keep(self, alert: Alert) -> None:
        self.last_id = alert.id
        self._latest[alert.kind, alert.firm, alert.symbol] = alert
        kept = self._kept[alert.kind]
        kept.append(alert)
        if len(kept) > MAX_ALERTS_PER_KIND:
            old = kept.pop(0)
            self.changed.pop(old.id, None)
            if self._latest[old.kind, old.firm, old.symbol] is old:
                del self._latest[old.kind, old.firm, old.symbol]
