"""The routes that the console lives on. None costs more for a larger book or a longer day."""

from heapq import nlargest
from itertools import chain, islice
from typing import Annotated

from aiohttp import web
from msgspec import Meta

from ...listeners.hub import Hub
from ...surveillance.alert import Kind
from ...surveillance.alerts import MAX_ALERTS_PER_KIND
from ...surveillance.watch import Surveillance
from ..declaring import get
from ..views import activity
from ..views.depth import MAX_LEVELS, Depth, depth_view
from .base import Answer, Routes, json_response

MAX_ROWS = 200
MAX_ALERTS = MAX_ALERTS_PER_KIND * len(Kind)

Rows = Annotated[int, Meta(ge=1, le=MAX_ROWS)]
Alerts = Annotated[int, Meta(ge=1, le=MAX_ALERTS)]
Levels = Annotated[int, Meta(ge=1, le=MAX_LEVELS)]


class MonitorRoutes(Routes):
    def __init__(self, hub: Hub, surveillance: Surveillance) -> None:
        super().__init__(hub)
        self._surveillance = surveillance

    @get("/api/status")
    async def status(self, request: web.Request) -> Answer[activity.Status]:
        """Show the day, the phase, readiness and totals.

        It answers when the venue has stopped too, since that is when it is most wanted.
        """
        return json_response(activity.status_view(self._hub))

    @get("/api/symbols/{symbol}/depth")
    async def depth(self, request: web.Request, *, levels: Levels = 10) -> Answer[Depth]:
        """Show a symbol's state, with its shown, hidden and CMO shares by price."""
        return await self._show(depth_view(self._book(request), self._venue.market.phase, levels))

    @get("/api/symbols/{symbol}/trades")
    async def trades(
        self, request: web.Request, *, limit: Rows = MAX_ROWS
    ) -> Answer[list[activity.TradeRow]]:
        """List a symbol's latest trades, with both sides."""
        self._surveillance.poll()
        trades = self._surveillance.recent.trades.get(self._book(request).listing.symbol, [])
        latest, broken = islice(reversed(trades), limit), self._venue.market.broken
        views = [activity.trade_view(trade, trade.match in broken) for trade in latest]
        return await self._show(views)

    @get("/api/connections")
    async def connections(self, request: web.Request) -> Answer[list[activity.ConnectionRow]]:
        """List the open sockets, oldest first."""
        now_s = self._hub.clock.elapsed_s()
        oldest_first = sorted(self._hub.connections, key=lambda each: each.opened_s)
        return json_response([activity.connection_view(each, now_s) for each in oldest_first])

    @get("/api/disconnects")
    async def disconnects(
        self, request: web.Request, *, limit: Rows = MAX_ROWS
    ) -> Answer[list[activity.DisconnectRow]]:
        """List the latest connections to end, refused logins included."""
        every = chain.from_iterable(map(reversed, self._hub.disconnects.values()))
        latest = nlargest(limit, every, key=lambda each: each.time_ns)
        return json_response([activity.disconnect_view(each) for each in latest])

    @get("/api/rejects")
    async def rejects(
        self, request: web.Request, *, limit: Rows = MAX_ROWS
    ) -> Answer[list[activity.RejectRow]]:
        """List the latest rejected orders."""
        self._surveillance.poll()
        latest = islice(reversed(self._surveillance.recent.rejects), limit)
        return json_response([activity.reject_view(each) for each in latest])

    @get("/api/alerts")
    async def alerts(
        self, request: web.Request, *, limit: Alerts = MAX_ALERTS
    ) -> Answer[list[activity.AlertRow]]:
        """List the latest surveillance alerts."""
        self._surveillance.poll()
        latest = self._surveillance.alerts.newest_first()[:limit]
        return json_response([activity.alert_view(alert) for alert in latest])
