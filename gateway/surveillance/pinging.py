"""A firm's orders keep making other firms' CMOs step aside, and leave at once without a fill."""

from typing import Final

from ...engine.commands import Enter
from ...engine.events import Cancelled, Executed, Replaced, SteppedAside
from ...engine.terms import SECOND_NS
from ..config.thresholds import Thresholds
from .alert import Kind, order_facts, timestamp
from .alerts import Alerts
from .manipulation import MEMBERS_DOING

MAX_OPEN_PINGS: Final = 64  # of one firm in one symbol
MAX_OWNERS_SHOWN: Final = 10


class Ping:
    """An order that CMOs of the firms `owners` stepped aside for, `cmos` times in all."""

    def __init__(self, order: Enter, ref: int, time_ns: int) -> None:
        self.order = order
        self.ref = ref
        self.time_ns = time_ns
        self.cmos = 0
        self.owners: set[str] = set()


class Pings:
    """Of one firm in one symbol, oldest first."""

    def __init__(self) -> None:
        self.open: list[Ping] = []  # which may yet prove to be meant
        self.pulled: list[Ping] = []


class Pinging:
    def __init__(self, thresholds: Thresholds, alerts: Alerts) -> None:
        self._window_ns = round(thresholds.window_s * SECOND_NS)
        self._life_ns = round(thresholds.ping_life_s * SECOND_NS)
        self._limit = thresholds.pings
        self._excuse = thresholds.ping_shares_per_fill
        self._alerts = alerts

    def stepped_aside(self, pings: Pings, event: SteppedAside, now_ns: int) -> None:
        ping = _find(pings, event.incoming_ref)
        if ping is None:
            ping = Ping(event.incoming, event.incoming_ref, now_ns)
            pings.open.append(ping)
            del pings.open[:-MAX_OPEN_PINGS]
        ping.cmos += 1
        ping.owners.add(event.order.firm)

    def filled(self, pings: Pings, fill: Executed) -> None:
        """A fill excuses earlier pings by its size, so that buying one share excuses none."""
        allowance = fill.shares * self._excuse
        while pings.pulled and pings.pulled[0].order.shares <= allowance:
            allowance -= pings.pulled.pop(0).order.shares

    def cancelled(self, pings: Pings, event: Cancelled, now_ns: int) -> None:
        ping = _find(pings, event.ref) if event.leaves == 0 else None
        if ping is not None:
            pings.open.remove(ping)
            is_meant = event.filled * self._excuse >= ping.order.shares
            if event.reason in MEMBERS_DOING and not is_meant:
                self._pull(pings, ping, now_ns)

    def replaced(self, pings: Pings, event: Replaced, now_ns: int) -> None:
        for ping in pings.open:
            if ping.order.token == event.previous.token and ping.order.owner == event.order.owner:
                pings.open.remove(ping)
                if event.filled * self._excuse < ping.order.shares:
                    self._pull(pings, ping, now_ns)
                return

    def _pull(self, pings: Pings, ping: Ping, now_ns: int) -> None:
        if now_ns - ping.time_ns > self._life_ns:
            return
        pulled = pings.pulled
        while pulled and now_ns - pulled[0].time_ns > self._window_ns:
            pulled.pop(0)
        pulled.append(ping)
        if len(pulled) >= self._limit:
            self._report(pulled, now_ns)
            pulled.clear()

    def _report(self, pulled: list[Ping], now_ns: int) -> None:
        last = pulled[-1]
        evidence = self._alerts.report(Kind.CMO_PINGING, last.order.firm, last.order.symbol, now_ns)
        if evidence is not None:
            owners = {owner for ping in pulled for owner in ping.owners}
            evidence.append(
                {
                    "from": timestamp(pulled[0].time_ns),
                    "to": timestamp(now_ns),
                    "pings": len(pulled),
                    "stepped_aside": sum([ping.cmos for ping in pulled]),
                    "owners": sorted(owners)[:MAX_OWNERS_SHOWN],
                    "last_order": order_facts(last.order, last.ref),
                    "refs": [ping.ref for ping in pulled],
                }
            )


def _find(pings: Pings, ref: int) -> Ping | None:
    for ping in reversed(pings.open):
        if ping.ref == ref:
            return ping
    return None
