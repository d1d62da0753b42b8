"""What the routes under /api share. A POST is answered once its record is journalled and applied,
and a GET once all that it shows is."""

from typing import Generic, Literal, TypedDict, TypeVar

import msgspec
import structlog
from aiohttp import web

from ....engine.books.book import Book
from ...config.schema import Login
from ...errors import UserError
from ...listeners.hub import Hub
from ...venue.member import Member
from ...venue.records import Record
from ...venue.venue import Venue
from ..record_words import record_words

T = TypeVar("T")
log = structlog.get_logger()


class ConflictError(UserError):
    """The request is well formed, but does not suit the venue as it stands."""


class Answer(web.Response, Generic[T]):
    """JSON of the type T."""


class Text(web.Response):
    """Plain text."""


class Done(TypedDict):
    done: Literal[True]


class Refusal(TypedDict):
    error: str


class Routes:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub

    @property
    def _venue(self) -> Venue:
        return self._hub.sequencer.venue

    def _journal(self, record: Record) -> None:
        self._hub.sequencer.submit(record)
        log.info("operator action", action=record_words(record))

    async def _act(self, record: Record) -> Answer[Done]:
        self._journal(record)
        return await self._done()

    async def _done(self) -> Answer[Done]:
        return await self._show({"done": True})

    async def _show(self, view: T) -> Answer[T]:
        response = json_response(view)
        await self._hub.sequencer.durable()
        return response

    def _book(self, request: web.Request) -> Book:
        symbol = request.match_info["symbol"]
        if symbol not in self._venue.market.books:
            raise web.HTTPNotFound(text=f"the symbol {symbol!r} is not listed")
        return self._venue.market.books[symbol]

    def _login(self, request: web.Request) -> Login:
        login = self._hub.access.find(request.match_info["login"])
        if login is None:
            raise web.HTTPNotFound(text=f"there is no login {request.match_info['login']!r}")
        return login

    def _member(self, name: str) -> Member:
        login = self._hub.access.find(name)
        member = self._venue.members.get(login.name if login else name)
        if member is None:
            raise web.HTTPNotFound(text=f"there is no order-entry login {name!r}")
        return member


def json_response(value: T, status: int = 200) -> Answer[T]:
    return Answer(body=msgspec.json.encode(value), status=status, content_type="application/json")
