"""Prometheus metrics. Labels come from fixed sets: never a symbol, a login or a firm."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate

from prometheus_client import (
    CollectorRegistry,
    Counter,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector

from ...engine.terms import SECOND_NS, Phase
from ...protocols.words.endings import Ending
from ..build import is_compiled
from ..config.addresses import endpoints
from ..listeners.hub import Hub
from ..sequencer.latency import BOUNDS_S, Latency
from ..surveillance.alert import CMO_KINDS, Kind
from ..surveillance.watch import Surveillance


class Metrics:
    def __init__(self, hub: Hub, surveillance: Surveillance) -> None:
        self._public = CollectorRegistry()
        self._private = CollectorRegistry()
        self._surveillance = surveillance
        ProcessCollector(registry=self._public)
        self.loop_lag = Latency()
        self._public.register(_VenueMetrics(hub))
        self._public.register(_Latencies(hub, self.loop_lag))
        self._private.register(_CmoMetrics(hub))
        self.admin_refusals = Counter(
            "contramid_admin_refusals", "Admin requests refused", ["status"], registry=self._public
        )

    def add(self, collector: Collector) -> None:
        self._public.register(collector)

    def render(self, with_token: bool) -> bytes:
        """Even totals say something of CMOs on a quiet venue, so they need the token."""
        alerts = CollectorRegistry()
        alerts.register(_AlertMetrics(self._surveillance, with_token))
        shown = [self._public, alerts, self._private] if with_token else [self._public, alerts]
        return b"".join(generate_latest(registry) for registry in shown)


class _Latencies(Collector):
    def __init__(self, hub: Hub, loop_lag: Latency) -> None:
        sequencer = hub.sequencer
        self._latencies = [
            ("answer", "From sequencing a batch to sending its answers", sequencer.answer_latency),
            ("journal", "From applying a batch to its being durable", sequencer.journal_latency),
            ("loop_lag", "How late the event loop woke", loop_lag),
        ]

    def collect(self) -> Iterator[Metric]:
        for name, words, latency in self._latencies:
            bounds = [*map(str, BOUNDS_S), "+Inf"]
            buckets = list(zip(bounds, accumulate(latency.counts), strict=True))
            yield HistogramMetricFamily(f"contramid_{name}_seconds", words, buckets, latency.sum_s)


class _VenueMetrics(Collector):
    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._listeners = [name for name in endpoints(hub.config) if name != "admin"]
        self._started_ns = hub.clock.now_ns()

    def collect(self) -> Iterator[Metric]:
        hub, sequencer = self._hub, self._hub.sequencer
        market, tally = sequencer.venue.market, sequencer.venue.tally
        yield _gauge("ready", "1 if the venue takes orders", sequencer.failure is None)
        yield _gauge("compiled", "1 if the core is compiled", is_compiled())
        yield _gauge("journal_backlog", "Batches that are not yet durable", sequencer.backlog())
        hub.space.measure()
        yield _gauge("disk_free_bytes", "Free space under the data folder", hub.space.free)
        yield _gauge("disk_size_bytes", "The size of the data folder's disk", hub.space.total)
        lead_s, damaged = sequencer.time.lead_ns / SECOND_NS, sequencer.venue.streams.damaged
        yield _gauge("clock_lead_seconds", "Trading time less the machine's", lead_s)
        yield _counter("clock_steps", "Steps of the machine's clock", sequencer.time.steps)
        yield _gauge("damaged_streams", "Stream files that await rebuilding", len(damaged))
        open_orders = sum(len(account.orders) for account in market.accounts.values())
        yield _gauge("open_orders", "Orders resting or waiting", open_orders)
        yield _gauge("market_open", "1 in Market Hours", market.phase is Phase.MARKET)
        halted = sum(book.halted for book in market.books.values())
        yield _gauge("halted_symbols", "Symbols that are halted", halted)
        age_s = (hub.clock.now_ns() - (tally.last_quote_ns or self._started_ns)) / SECOND_NS
        yield _gauge("quote_age_seconds", "Since the last away quote, or the start", max(age_s, 0))
        yield _counter("away_quotes", "Away quotes received", tally.quotes)
        yield _counter("orders", "Orders and replacements accepted", tally.orders)
        yield _counter("trades", "Trades", tally.trades)
        yield _counter("traded_shares", "Shares traded", tally.shares)
        yield _counters("messages", "Order-entry messages received", "protocol", tally.messages)
        rejects = {reason.value: count for reason, count in tally.rejects.items()}
        yield _counters("rejects", "Orders rejected", "reason", rejects)

        live = [connection.listener for connection in hub.connections]
        connections = GaugeMetricFamily(
            "contramid_connections", "Open sockets", labels=["listener"]
        )
        endings = CounterMetricFamily(
            "contramid_disconnects", "Connections ended or refused", labels=["listener", "reason"]
        )
        for listener in self._listeners:
            connections.add_metric([listener], live.count(listener))
            for ending in Ending:
                endings.add_metric([listener, ending.value], hub.endings[listener, ending])
        yield connections
        yield endings


class _CmoMetrics(Collector):
    def __init__(self, hub: Hub) -> None:
        self._hub = hub

    def collect(self) -> Iterable[Metric]:
        tally, delay = self._hub.sequencer.venue.tally, self._hub.sequencer.delay
        overruns = 0 if delay is None else delay.overruns
        return [
            _counter("answer_delay_overruns", "Work that outlasted its slot", overruns),
            _counter("cmo_orders", "CMO and CMO+PO orders accepted", tally.cmo_orders),
            _counter("cmo_fills", "Fills of CMOs", tally.cmo_fills),
            _counter("cmo_steps_aside", "Times that a CMO stepped aside", tally.cmo_steps_aside),
        ]


class _AlertMetrics(Collector):
    def __init__(self, surveillance: Surveillance, with_token: bool) -> None:
        self._surveillance = surveillance
        self._kinds = [kind for kind in Kind if with_token or kind not in CMO_KINDS]

    def collect(self) -> Iterator[Metric]:
        surveillance = self._surveillance
        surveillance.poll()
        raised = {kind.value: surveillance.raised[kind] for kind in self._kinds}
        yield _counters("alerts", "Surveillance alerts raised", "kind", raised)
        words = "Records that surveillance skipped, and saves of alerts that failed"
        yield _counter("surveillance_errors", words, surveillance.errors)


def _gauge(name: str, words: str, value: float) -> Metric:
    return GaugeMetricFamily(f"contramid_{name}", words, value=value)


def _counter(name: str, words: str, value: float) -> Metric:
    return CounterMetricFamily(f"contramid_{name}", words, value=value)


def _counters(name: str, words: str, label: str, values: Mapping[str, int]) -> Metric:
    family = CounterMetricFamily(f"contramid_{name}", words, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
