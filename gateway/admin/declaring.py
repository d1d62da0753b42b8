"""How a route is declared: by the signature of its handler, which both reads and describes it.

    @post("/api/logins/{login}/fill", refuses=[409])
    async def fill(self, request: web.Request, body: Fill) -> Answer[Entered]:

`body` is the JSON that the route takes, and each keyword-only parameter is one of its query. The
docstring is the route's description in /openapi.json.
"""

import inspect
from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, get_type_hints

from aiohttp import web

from .reading import Parameter, read_body, read_query

Handler = TypeVar("Handler", bound=Callable[..., Awaitable[web.StreamResponse]])
_MARK = "_declared_as"


@dataclass(frozen=True)
class Route:
    method: str
    path: str  # as aiohttp takes it, so a part may have a pattern
    name: str
    description: str
    body: Any  # a type, or None
    query: tuple[Parameter, ...]
    answer: Any  # Answer[T], or Text
    refuses: tuple[int, ...]  # beyond the statuses that follow from the rest
    handler: Callable[..., Awaitable[web.StreamResponse]]

    @property
    def needs_token(self) -> bool:
        return self.path.startswith("/api")

    async def serve(self, request: web.Request) -> web.StreamResponse:
        arguments = read_query(request, self.query)
        if self.body is not None:
            arguments["body"] = await read_body(request, self.body)
        return await self.handler(request, **arguments)


def get(path: str, refuses: Sequence[int] = ()) -> Callable[[Handler], Handler]:
    return _marker("GET", path, refuses)


def post(path: str, refuses: Sequence[int] = ()) -> Callable[[Handler], Handler]:
    return _marker("POST", path, refuses)


def delete(path: str, refuses: Sequence[int] = ()) -> Callable[[Handler], Handler]:
    return _marker("DELETE", path, refuses)


def declared(owners: Iterable[object]) -> list[Route]:
    return [
        _route(getattr(owner, name), *getattr(member, _MARK))
        for owner in owners
        for name, member in vars(type(owner)).items()
        if hasattr(member, _MARK)
    ]


def _marker(method: str, path: str, refuses: Sequence[int]) -> Callable[[Handler], Handler]:
    def mark(handler: Handler) -> Handler:
        setattr(handler, _MARK, (method, path, tuple(refuses)))
        return handler

    return mark


def _route(handler: Any, method: str, path: str, refuses: tuple[int, ...]) -> Route:
    types = get_type_hints(handler, include_extras=True)
    query = tuple(
        Parameter(name, types[name], parameter.default)
        for name, parameter in inspect.signature(handler).parameters.items()
        if parameter.kind is parameter.KEYWORD_ONLY
    )
    name, description = handler.__name__, inspect.getdoc(handler) or ""
    body, answer = types.get("body"), types["return"]
    return Route(method, path, name, description, body, query, answer, refuses, handler)
