"""A firm's small CMOs keep stepping aside, or being cancelled, without fills."""

from ...engine.commands import Enter
from ...engine.terms import SECOND_NS
from ..config.thresholds import Thresholds
from .alert import Kind, timestamp
from .alerts import Alerts


class Probe:
    def __init__(self, time_ns: int, ref: int, stepped_aside: bool) -> None:
        self.time_ns = time_ns
        self.ref = ref
        self.stepped_aside = stepped_aside


class Probing:
    """Each method takes the recent probes of the order's firm in the order's symbol."""

    def __init__(self, thresholds: Thresholds, alerts: Alerts) -> None:
        self._window_ns = round(thresholds.window_s * SECOND_NS)
        self._max_shares = thresholds.probe_shares
        self._limit = thresholds.probes
        self._per_fill = thresholds.probes_per_fill
        self._alerts = alerts

    def missed(self, probes: list[Probe], cmo: Enter, probe: Probe) -> None:
        if cmo.shares > self._max_shares:
            return
        while probes and probe.time_ns - probes[0].time_ns > self._window_ns:
            probes.pop(0)
        probes.append(probe)
        if len(probes) >= self._limit:
            self._report(probes, cmo)
            probes.clear()

    def filled(self, probes: list[Probe]) -> None:
        """A fill excuses a few misses before it, so that a token fill does not excuse them all."""
        del probes[: self._per_fill]

    def _report(self, probes: list[Probe], cmo: Enter) -> None:
        now_ns = probes[-1].time_ns
        evidence = self._alerts.report(Kind.CMO_PROBING, cmo.firm, cmo.symbol, now_ns)
        if evidence is not None:
            aside = len([probe for probe in probes if probe.stepped_aside])
            evidence.append(
                {
                    "from": timestamp(probes[0].time_ns),
                    "to": timestamp(now_ns),
                    "stepped_aside": aside,
                    "cancelled": len(probes) - aside,
                    "refs": sorted({probe.ref for probe in probes}),
                }
            )
