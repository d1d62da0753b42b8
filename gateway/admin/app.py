"""The admin port: health, metrics, the console, and the token and errors of the API."""

import structlog
from aiohttp import web
from aiohttp.typedefs import Handler
from prometheus_client import CONTENT_TYPE_LATEST

from ..errors import UnavailableError, UserError
from ..listeners.access import same_secret
from ..listeners.hub import Hub
from ..surveillance.watch import Surveillance
from .api import MarketRoutes
from .console import console_routes
from .logins import LoginRoutes
from .metrics import Metrics
from .monitor import MonitorRoutes
from .roster import Roster
from .routing import ConflictError, json_response

log = structlog.get_logger()


class AdminApp:
    def __init__(
        self, hub: Hub, metrics: Metrics, roster: Roster, surveillance: Surveillance
    ) -> None:
        self._hub = hub
        self._metrics = metrics
        self.app = web.Application(
            middlewares=[self._guard], client_max_size=hub.limits.admin_body_bytes
        )
        self.app.add_routes(
            [
                web.get("/healthz", self._health),
                web.get("/readyz", self._readiness),
                web.get("/metrics", self._scrape),
                *console_routes(),
                *MarketRoutes(hub, roster).routes(),
                *LoginRoutes(hub, roster, surveillance).routes(),
                *MonitorRoutes(hub, surveillance).routes(),
            ]
        )

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        if request.path.startswith("/api") and not self._has_token(request):
            response = self._refuse(request, 401, "send the header Authorization: Bearer TOKEN")
            response.headers["WWW-Authenticate"] = "Bearer"
            return response
        try:
            return await handler(request)
        except ConflictError as error:
            return self._refuse(request, 409, str(error))
        except UserError as error:
            return self._refuse(request, 400, str(error))
        except web.HTTPClientError as error:
            return self._refuse(request, error.status, error.text or error.reason)
        except UnavailableError as error:
            return self._refuse(request, 503, f"the venue cannot do that now: {error}")

    def _refuse(self, request: web.Request, status: int, cause: str) -> web.Response:
        log.warning(
            "admin request refused", status=status, path=request.path[:200], cause=cause[:500]
        )
        self._metrics.admin_refusals.labels(status).inc()
        return json_response({"error": cause}, status)

    def _has_token(self, request: web.Request) -> bool:
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        expected = self._hub.config.admin.token
        return expected is not None and scheme.lower() == "bearer" and same_secret(token, expected)

    async def _health(self, request: web.Request) -> web.Response:
        return web.Response(text="ok\n")

    async def _readiness(self, request: web.Request) -> web.Response:
        failure = self._hub.sequencer.failure
        if failure is not None:
            return web.Response(text=f"not ready: {failure}\n", status=503)
        return web.Response(text="ready\n")

    async def _scrape(self, request: web.Request) -> web.Response:
        body = self._metrics.render(self._has_token(request))
        return web.Response(body=body, headers={"Content-Type": CONTENT_TYPE_LATEST})
