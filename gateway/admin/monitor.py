"""The routes that the console lives on. None costs more for a larger book or a longer day."""

from heapq import nlargest
from itertools import chain, islice

from aiohttp import web

from ..listeners.hub import Hub
from ..surveillance.alert import Kind
from ..surveillance.alerts import MAX_ALERTS_PER_KIND
from ..surveillance.watch import Surveillance
from . import activity
from .depth import MAX_LEVELS, depth_view
from .routing import Routes, json_response, read_count

MAX_ROWS = 200
MAX_ALERTS = MAX_ALERTS_PER_KIND * len(Kind)


class MonitorRoutes(Routes):
    def __init__(self, hub: Hub, surveillance: Surveillance) -> None:
        super().__init__(hub)
        self._surveillance = surveillance

    def routes(self) -> list[web.RouteDef]:
        return [
            web.get("/api/status", self.status),
            web.get("/api/symbols/{symbol}/depth", self.depth),
            web.get("/api/symbols/{symbol}/trades", self.trades),
            web.get("/api/connections", self.connections),
            web.get("/api/disconnects", self.disconnects),
            web.get("/api/rejects", self.rejects),
            web.get("/api/alerts", self.alerts),
        ]

    async def status(self, request: web.Request) -> web.Response:
        """It answers when the venue has stopped too, since that is when it is most wanted."""
        return json_response(activity.status_view(self._hub))

    async def depth(self, request: web.Request) -> web.Response:
        levels = read_count(request, "levels", 10, MAX_LEVELS)
        return await self._show(depth_view(self._book(request), self._venue.market.phase, levels))

    async def trades(self, request: web.Request) -> web.Response:
        self._surveillance.poll()
        trades = self._surveillance.recent.trades.get(self._book(request).listing.symbol, [])
        latest, broken = islice(reversed(trades), _limit(request)), self._venue.market.broken
        views = [activity.trade_view(trade, trade.match in broken) for trade in latest]
        return await self._show(views)

    async def connections(self, request: web.Request) -> web.Response:
        now_s = self._hub.clock.elapsed_s()
        oldest_first = sorted(self._hub.connections, key=lambda each: each.opened_s)
        return json_response([activity.connection_view(each, now_s) for each in oldest_first])

    async def disconnects(self, request: web.Request) -> web.Response:
        every = chain.from_iterable(map(reversed, self._hub.disconnects.values()))
        latest = nlargest(_limit(request), every, key=lambda each: each.time_ns)
        return json_response([activity.disconnect_view(each) for each in latest])

    async def rejects(self, request: web.Request) -> web.Response:
        self._surveillance.poll()
        latest = islice(reversed(self._surveillance.recent.rejects), _limit(request))
        return json_response([activity.reject_view(each) for each in latest])

    async def alerts(self, request: web.Request) -> web.Response:
        self._surveillance.poll()
        limit = read_count(request, "limit", MAX_ALERTS, MAX_ALERTS)
        latest = self._surveillance.alerts.newest_first()[:limit]
        return json_response([activity.alert_view(alert) for alert in latest])


def _limit(request: web.Request) -> int:
    return read_count(request, "limit", MAX_ROWS, MAX_ROWS)
