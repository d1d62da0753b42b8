"""The core with the parts of the venue that see its every command, and a count of their work."""

import sys
from contextlib import contextmanager

from contramid.engine.engine import Engine
from contramid.gateway.config.settings import LoginSettings
from contramid.gateway.config.thresholds import Thresholds
from contramid.gateway.surveillance.alerts import Alerts
from contramid.gateway.surveillance.scanner import Scanner
from contramid.gateway.venue.risk import Risk
from contramid.gateway.venue.tally import Tally
from contramid.gateway.venue.trail import Trail
from tests.support.flows import FIRMS

LIMITED = LoginSettings(
    name="ALPHA",
    protocol="ouch50",
    firms=tuple(FIRMS.values()),
    max_order_dollars=10**11,
    max_price_distance_percent=5.0,
)


class Watched:
    """Stands in for an engine. Risk gives its `verdict` on each command, but stops none."""

    def __init__(self, engine=None):
        self.engine = engine or Engine()
        self.trail = Trail(self.engine.market)
        self.tally = Tally()
        self.scanner = Scanner(Thresholds(), Alerts(10**9, []))
        self.risk = Risk(LIMITED, self.engine.account(LIMITED.name))
        self.risk.max_open_orders = 10**6
        self.verdict = None

    def apply(self, command, apply=None):
        """`apply` takes the place of the engine's own, for a caller that checks it."""
        market = self.engine.market
        self.verdict = getattr(self.risk.screen(command, market), "reason", None)
        self.trail.begin()
        self.trail.before(command)
        events = (apply or self.engine.apply)(command)
        self.trail.after(events)
        for event in events:
            self.tally.count(event, market.now_ns)
        self.scanner.scan(self.trail.events, market.now_ns)
        return events


class Work:
    """Lines of Python executed, which the machine's load cannot change. Compiled code has none."""

    def __init__(self):
        self.lines = 0

    def _trace(self, frame, event, argument):
        self.lines += 1
        return self._trace


@contextmanager
def counting():
    work, previous = Work(), sys.gettrace()
    sys.settrace(work._trace)
    try:
        yield work
    finally:
        sys.settrace(previous)
