"""The routes that act on the market and its symbols."""

import asyncio
from collections.abc import Callable
from typing import TypedDict

from aiohttp import web

from ...config.schema import Symbol
from ...errors import InputError
from ...listeners.hub import Hub
from ...prices import parse_price
from ...venue import records
from ..declaring import delete, get, post
from ..forked import ForkedJson
from ..roster import Roster
from ..views import state
from ..views.depth import is_small
from . import bodies
from .base import Answer, ConflictError, Done, Routes, json_response

MAX_AWAY_VENUES = 64  # for each symbol
QUOTES_PER_TURN = 250


class Quoted(TypedDict):
    quotes: int


class MarketRoutes(Routes):
    def __init__(self, hub: Hub, roster: Roster) -> None:
        super().__init__(hub)
        self._roster = roster
        self._forked = ForkedJson()
        self._quoting = asyncio.Lock()

    @post("/api/quotes", refuses=[409])
    async def quotes(self, request: web.Request, body: list[bodies.Quote]) -> Answer[Quoted]:
        """Set away quotes.

        Nothing is applied unless every quote is good for the day on which the batch begins.
        """
        async with self._quoting:  # another batch would add venues between the check and the act
            venue, rows = self._venue, await self._read_quotes(body, 0)
            for start in range(0, len(rows), QUOTES_PER_TURN):
                if start > 0:
                    await asyncio.sleep(0)  # let members in
                while self._venue is not venue:
                    venue, rows[start:] = self._venue, await self._read_for_new_day(body, start)
                self._hub.sequencer.submit(records.Quotes(rows[start : start + QUOTES_PER_TURN]))
        await self._hub.sequencer.durable()
        return json_response({"quotes": len(body)})

    @post("/api/phase", refuses=[409])
    async def phase(self, request: web.Request, body: bodies.NewPhase) -> Answer[Done]:
        """Change the phase of a market whose schedule is manual."""
        schedule = self._hub.config.market.schedule
        if schedule != "manual":
            raise web.HTTPConflict(
                text=f'the schedule is "{schedule}"; only "manual" takes a phase'
            )
        return await self._act(records.ChangePhase(body.phase))

    @get("/api/symbols")
    async def symbols(self, request: web.Request) -> Answer[list[str]]:
        """List the symbols."""
        return json_response(list(self._venue.market.books))

    @get("/api/symbols/{symbol}")
    async def symbol(self, request: web.Request) -> Answer[state.WholeBook]:
        """Show a symbol's state, NBBO, away quotes and every order."""

        def prepare() -> Callable[[], state.WholeBook]:
            book = self._book(request)
            return lambda: state.symbol_view(book, self._venue.market.phase)

        if is_small(self._book(request)):
            return await self._show(prepare()())
        file = await self._forked.encode(prepare)
        response = Answer[state.WholeBook](body=file, content_type="application/json")
        await self._hub.sequencer.durable()
        return response

    @post("/api/symbols", refuses=[409])
    async def add_symbol(self, request: web.Request, body: Symbol) -> Answer[Done]:
        """Add a symbol."""
        await self._roster.add_symbol(body)
        return await self._act(records.OperatorAction(f"add the symbol {body.symbol}"))

    @delete("/api/symbols/{symbol}", refuses=[409])
    async def remove_symbol(self, request: web.Request) -> Answer[Done]:
        """Remove an added symbol. It trades until the day ends."""
        symbol = self._book(request).listing.symbol
        await self._roster.remove_symbol(symbol)
        return await self._act(records.OperatorAction(f"remove the symbol {symbol}"))

    @post("/api/symbols/{symbol}/price-test")
    async def price_test(self, request: web.Request, body: bodies.PriceTest) -> Answer[Done]:
        """Begin or end the short sale price test."""
        return await self._act(records.PriceTest(self._book(request).listing.symbol, body.active))

    @post("/api/trades/{match:[0-9]{1,18}}/break", refuses=[409])
    async def break_trade(self, request: web.Request, body: bodies.Break) -> Answer[Done]:
        """Break one of today's trades."""
        match = int(request.match_info["match"])
        if not 0 < match <= self._venue.publisher.ledger.released:
            raise web.HTTPNotFound(text=f"no trade today has the match number {match}")
        if match in self._venue.market.broken:
            raise web.HTTPConflict(text=f"the trade {match} is already broken")
        return await self._act(records.BreakTrade(match, body.reason))

    @post("/api/cancel", refuses=[404])
    async def mass_cancel(self, request: web.Request, body: bodies.MassCancel) -> Answer[Done]:
        """Cancel the orders that match all that is given. With nothing given, cancel every one."""
        login = None if body.login is None else self._member(body.login).settings.name
        if body.symbol is not None and body.symbol not in self._venue.market.books:
            raise web.HTTPNotFound(text=f"the symbol {body.symbol!r} is not listed")
        return await self._act(records.MassCancel(login, body.firm, body.symbol, body.side))

    async def _read_for_new_day(
        self, quotes: list[bodies.Quote], first: int
    ) -> list[records.AwayQuote]:
        try:
            return await self._read_quotes(quotes, first)
        except InputError as error:
            applied = f"the day ended after {first} quotes, and the rest were not applied"
            raise ConflictError(f"{applied}: {error}") from None

    async def _read_quotes(self, quotes: list[bodies.Quote], first: int) -> list[records.AwayQuote]:
        books, rows = self._venue.market.books, []
        venues: dict[str, set[str]] = {}
        for index, quote in enumerate(quotes[first:], first):
            if index > first and index % QUOTES_PER_TURN == 0:
                await asyncio.sleep(0)
            try:
                if quote.symbol not in books:
                    raise InputError(f"the symbol {quote.symbol!r} is not listed")
                if quote.symbol not in venues:
                    venues[quote.symbol] = {each.venue for each in books[quote.symbol].away.quotes}
                venues[quote.symbol].add(quote.venue)
                if len(venues[quote.symbol]) > MAX_AWAY_VENUES:
                    raise InputError(f"a symbol may have {MAX_AWAY_VENUES} away venues at most")
                bid, ask = parse_price(quote.bid), parse_price(quote.ask)
            except InputError as error:
                raise InputError(f"quote {index}: {error}") from None
            lot = books[quote.symbol].listing.round_lot
            bid_size = lot if quote.bid_size is None else quote.bid_size
            ask_size = lot if quote.ask_size is None else quote.ask_size
            rows.append(
                records.AwayQuote(
                    quote.symbol, quote.venue, bid, bid and bid_size, ask, ask and ask_size
                )
            )
        return rows
