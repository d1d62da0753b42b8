"""The routes that stop and restart trading: halts, the Halt Cross, bands and circuit breakers."""

from typing import Annotated

from aiohttp import web
from msgspec import Meta

from ....engine.pauses.controls import objection
from ....engine.terms import NO_PRICE, SECOND_NS
from ...errors import InputError
from ...prices import parse_price
from ...venue import records
from ..declaring import post
from . import bodies
from .base import Answer, ConflictError, Done, Routes


class Reopening(bodies.Body):
    seconds: Annotated[float, Meta(gt=0, le=86_400)] = 300.0


class Breaker(bodies.Body):
    level: Annotated[int, Meta(ge=0, le=3)]


class Close(bodies.Body):
    price: bodies.Price


class PauseRoutes(Routes):
    @post("/api/symbols/{symbol}/halt", refuses=[409])
    async def halt(self, request: web.Request) -> Answer[Done]:
        """Halt a symbol."""
        return await self._control(records.Halt(self._book(request).listing.symbol, True))

    @post("/api/symbols/{symbol}/resume", refuses=[409])
    async def resume(self, request: web.Request) -> Answer[Done]:
        """End a halt at once."""
        return await self._control(records.Halt(self._book(request).listing.symbol, False))

    @post("/api/symbols/{symbol}/reopen", refuses=[409])
    async def reopen(self, request: web.Request, body: Reopening) -> Answer[Done]:
        """End a halt with a quoting period and the Halt Cross."""
        period_ns = round(body.seconds * SECOND_NS)
        return await self._control(records.HaltCross(self._book(request).listing.symbol, period_ns))

    @post("/api/symbols/{symbol}/bands", refuses=[409])
    async def bands(self, request: web.Request, body: bodies.Bands) -> Answer[Done]:
        """Set the LULD bands. A null lifts one."""
        lower, upper = parse_price(body.lower), parse_price(body.upper)
        if 0 < upper < lower:
            raise InputError("the lower band is above the upper")
        return await self._control(records.Bands(self._book(request).listing.symbol, lower, upper))

    @post("/api/symbols/{symbol}/prior-close", refuses=[409])
    async def prior_close(self, request: web.Request, body: Close) -> Answer[Done]:
        """Set the prior close, which decides the width of bands that follow trades."""
        price, listing = _read_close(body), self._book(request).listing
        if listing.luld_tier == 0:
            raise ConflictError(
                f"only LULD reads a prior close, and {listing.symbol} has no luld_tier"
            )
        return await self._act(records.PriorClose(listing.symbol, price))

    @post("/api/circuit-breaker", refuses=[409])
    async def breaker(self, request: web.Request, body: Breaker) -> Answer[Done]:
        """Halt the whole market at a level of the circuit breaker. Level 0 lifts that."""
        return await self._control(records.Breaker(body.level))

    @post("/api/index-close")
    async def index_close(self, request: web.Request, body: Close) -> Answer[Done]:
        """Publish the circuit breaker's levels, from the index's close."""
        return await self._act(records.IndexClose(_read_close(body)))

    async def _control(self, record: records.Record) -> Answer[Done]:
        """The core would do nothing about a command that it objects to, so the operator is told."""
        if isinstance(record, records.Breaker) or self._venue.market.breaker_level != 0:
            self._hub.sequencer.submit(records.TimePassed())  # the core's clock may be behind
        if words := objection(self._venue.market, self._venue.command_of(record)):
            raise ConflictError(words)
        return await self._act(record)


def _read_close(body: Close) -> int:
    price = parse_price(body.price)
    if price == NO_PRICE:
        raise InputError("a closing price must be above 0")
    return price
