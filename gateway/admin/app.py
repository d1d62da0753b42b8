"""The admin port: health, metrics, the console, and the token and errors of the API."""

from functools import cached_property, partial
from http import HTTPStatus
from typing import Any

import msgspec
import structlog
from aiohttp import web
from aiohttp.typedefs import Handler
from prometheus_client import CONTENT_TYPE_LATEST

from ..errors import InputError, UnavailableError, UserError
from ..listeners.hub import Hub
from ..listeners.lobby import Lobby
from ..logs import without_message
from ..surveillance.watch import Surveillance
from .console import console_routes
from .declaring import Route, declared, get
from .gate import Gate
from .http_log import HttpLog
from .metrics import Metrics
from .openapi import describe
from .roster import Roster
from .routes.base import Answer, ConflictError, Text, json_response
from .routes.fees import FeeRoutes
from .routes.findings import FindingRoutes
from .routes.logins import LoginRoutes
from .routes.market import MarketRoutes
from .routes.monitor import MonitorRoutes
from .routes.pauses import PauseRoutes
from .routes.play import PlayRoutes
from .routes.provoke import ProvokeRoutes
from .surplus import is_lenient, surplus_words

MAX_CAUSE = 500  # characters, since a cause may quote the request

_TOKEN_REFUSALS = {
    HTTPStatus.UNAUTHORIZED: (
        "send the header Authorization: Bearer TOKEN",
        {"WWW-Authenticate": "Bearer"},
    ),
    HTTPStatus.TOO_MANY_REQUESTS: (
        "the token is wrong, and this address is slowed for sending many wrong ones",
        {"Retry-After": "1"},
    ),
}

log = structlog.get_logger()


class AdminApp:
    def __init__(
        self, hub: Hub, metrics: Metrics, roster: Roster, surveillance: Surveillance
    ) -> None:
        self._hub = hub
        self._metrics = metrics
        self.lobby = Lobby(hub.sockets.admin)
        self._gate = Gate(hub, self.lobby)
        self.app = web.Application(
            middlewares=[self._guard], client_max_size=hub.limits.admin_body_bytes
        )
        self.routes = declared(
            [
                self,
                MarketRoutes(hub, roster),
                LoginRoutes(hub, roster, surveillance),
                PauseRoutes(hub),
                ProvokeRoutes(hub),
                PlayRoutes(hub),
                FindingRoutes(hub),
                FeeRoutes(hub),
                MonitorRoutes(hub, surveillance),
            ]
        )
        self.app.add_routes(
            web.route(each.method, each.path, partial(self._serve, each)) for each in self.routes
        )
        self.app.add_routes(console_routes())

    def runner(self, goodbye_s: float) -> web.AppRunner:
        return web.AppRunner(
            self.app, access_log=None, logger=HttpLog(), shutdown_timeout=goodbye_s
        )

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        if self._hub.sequencer.delay is not None:
            self._hub.sequencer.delay.end_slot()
        guards_metrics = self._hub.config.admin.metrics_need_token
        if request.path.startswith("/api") or (guards_metrics and request.path == "/metrics"):
            status = await self._gate.check(request)
            if status is not HTTPStatus.OK:
                words, headers = _TOKEN_REFUSALS[status]
                response = self._refuse(request, status.value, words)
                response.headers.update(headers)
                return response
        try:
            return await handler(request)
        except ConflictError as error:
            return self._refuse(request, 409, str(error))
        except UserError as error:
            return self._refuse(request, 400, str(error))
        except web.HTTPMethodNotAllowed as error:
            allowed = ", ".join(sorted(error.allowed_methods))
            response = self._refuse(request, 405, f"this path takes only {allowed}")
            response.headers["Allow"] = allowed
            return response
        except web.HTTPClientError as error:
            if error is request.match_info.http_exception:
                return self._refuse(request, 404, "there is no such path; /openapi.json lists them")
            return self._refuse(request, error.status, error.text or error.reason)
        except UnavailableError as error:
            return self._refuse(request, 503, f"the venue cannot do that now: {error}")

    async def _serve(self, route: Route, request: web.Request) -> web.StreamResponse:
        surplus = surplus_words(route, request, self._hub.config.admin.token)
        if not surplus:
            return await route.serve(request)
        if not is_lenient(route):
            raise InputError(surplus)
        log.warning(
            "part of an admin request was ignored",
            path=route.path,
            address=request.remote,
            cause=surplus,
        )
        response = await route.serve(request)
        response.headers["Warning"] = f'299 contramid "{surplus}"'
        return response

    def _refuse(self, request: web.Request, status: int, cause: str) -> web.Response:
        """The log has the route and not the path, where a token may have been put by mistake."""
        resource, token = request.match_info.route.resource, self._hub.config.admin.token
        log.warning(
            "admin request refused",
            status=status,
            path=None if resource is None else resource.canonical,
            address=request.remote,
            cause=(cause.replace(token, "***") if token else cause)[:MAX_CAUSE],
        )
        self._metrics.admin_refusals.labels(status).inc()
        return json_response({"error": cause[:MAX_CAUSE]}, status)

    @get("/healthz")
    async def health(self, request: web.Request) -> Text:
        """Answer while the process lives."""
        return Text(text="ok\n")

    @get("/readyz", refuses=[503])
    async def readiness(self, request: web.Request) -> Text:
        """Say whether the venue takes orders, and if not, why.

        An error's own text may quote an order or a path, so it needs the token.
        """
        sequencer = self._hub.sequencer
        failure, error = sequencer.failure, sequencer.error
        if failure is None:
            return Text(text="ready\n")
        if error is not None and await self._gate.check(request) is not HTTPStatus.OK:
            failure = f"{without_message(error)}; the log has the rest"
        return Text(text=f"not ready: {failure}\n", status=503)

    @get("/metrics")
    async def scrape(self, request: web.Request) -> Text:
        """Give the metrics, for Prometheus. Those about CMOs need the token."""
        body = self._metrics.render(await self._gate.check(request) is HTTPStatus.OK)
        return Text(body=body, headers={"Content-Type": CONTENT_TYPE_LATEST})

    @get("/openapi.json")
    async def description(self, request: web.Request) -> Answer[dict[str, Any]]:
        """Describe this API.

        The description is the same for every venue of a release, so it needs no token.
        """
        return Answer(body=self._description, content_type="application/json")

    @cached_property
    def _description(self) -> bytes:
        return msgspec.json.encode(describe(self.routes))
