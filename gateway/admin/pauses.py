"""The routes that stop and restart trading: halts, the Halt Cross, bands and circuit breakers."""

from typing import Annotated

from aiohttp import web
from msgspec import Meta

from ...engine.pauses.controls import objection
from ...engine.terms import NO_PRICE, SECOND_NS
from ..errors import InputError
from ..prices import parse_price
from ..venue import records
from . import bodies
from .routing import ConflictError, Routes, read_body


class Reopening(bodies.Body):
    seconds: Annotated[float, Meta(gt=0, le=86_400)] = 300.0


class Breaker(bodies.Body):
    level: Annotated[int, Meta(ge=0, le=3)]


class Close(bodies.Body):
    price: bodies.Price


class PauseRoutes(Routes):
    def routes(self) -> list[web.RouteDef]:
        return [
            web.post("/api/symbols/{symbol}/{action:halt|resume}", self.halt),
            web.post("/api/symbols/{symbol}/reopen", self.reopen),
            web.post("/api/symbols/{symbol}/bands", self.bands),
            web.post("/api/symbols/{symbol}/prior-close", self.prior_close),
            web.post("/api/circuit-breaker", self.breaker),
            web.post("/api/index-close", self.index_close),
        ]

    async def halt(self, request: web.Request) -> web.Response:
        halted = request.match_info["action"] == "halt"
        return await self._control(records.Halt(self._book(request).listing.symbol, halted))

    async def reopen(self, request: web.Request) -> web.Response:
        period_ns = round((await read_body(request, Reopening)).seconds * SECOND_NS)
        return await self._control(records.HaltCross(self._book(request).listing.symbol, period_ns))

    async def bands(self, request: web.Request) -> web.Response:
        body = await read_body(request, bodies.Bands)
        lower, upper = parse_price(body.lower), parse_price(body.upper)
        if 0 < upper < lower:
            raise InputError("the lower band is above the upper")
        return await self._control(records.Bands(self._book(request).listing.symbol, lower, upper))

    async def prior_close(self, request: web.Request) -> web.Response:
        price, listing = await _read_close(request), self._book(request).listing
        if listing.luld_tier == 0:
            raise ConflictError(
                f"only LULD reads a prior close, and {listing.symbol} has no luld_tier"
            )
        return await self._act(records.PriorClose(listing.symbol, price))

    async def breaker(self, request: web.Request) -> web.Response:
        return await self._control(records.Breaker((await read_body(request, Breaker)).level))

    async def index_close(self, request: web.Request) -> web.Response:
        return await self._act(records.IndexClose(await _read_close(request)))

    async def _control(self, record: records.Record) -> web.Response:
        """The core would do nothing about a command that it objects to, so the operator is told."""
        if isinstance(record, records.Breaker) or self._venue.market.breaker_level != 0:
            self._hub.sequencer.submit(records.TimePassed())  # the core's clock may be behind
        if words := objection(self._venue.market, self._venue.command_of(record)):
            raise ConflictError(words)
        return await self._act(record)


async def _read_close(request: web.Request) -> int:
    price = parse_price((await read_body(request, Close)).price)
    if price == NO_PRICE:
        raise InputError("a closing price must be above 0")
    return price
