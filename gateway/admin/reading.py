"""Reading a request's body and query as the types that its route declares."""

import re
from collections.abc import Iterable
from typing import Any, TypeVar

import msgspec
from aiohttp import web
from aiohttp.http import HttpProcessingError
from msgspec import inspect

from ..errors import InputError

T = TypeVar("T")


class Parameter:
    """Of a query. It may be left out, so it has a default, and `kind` may allow None."""

    def __init__(self, name: str, kind: Any, default: object) -> None:
        self.name = name
        self.kind = kind
        self.default = default
        self._range = _range_of(inspect.type_info(kind))

    def read(self, text: str) -> object:
        if self._range is None:
            try:
                return msgspec.convert(text, self.kind, strict=False)
            except (msgspec.ValidationError, UnicodeError) as error:
                raise InputError(f"{self.name}: {error}") from None
        least, most = self._range
        if not re.fullmatch(r"[0-9]{1,18}", text) or not least <= int(text) <= most:
            raise InputError(f"{self.name} must be a number from {least:,} to {most:,}")
        return int(text)


def read_query(request: web.Request, parameters: Iterable[Parameter]) -> dict[str, object]:
    query = request.query
    return {each.name: each.read(query[each.name]) for each in parameters if each.name in query}


async def read_body(request: web.Request, kind: type[T]) -> T:
    try:
        return msgspec.json.decode(await request.read() or b"{}", type=kind)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(str(error)) from None
    except (web.RequestPayloadError, HttpProcessingError, ConnectionError):
        raise InputError("the body is cut short, or not encoded as its headers say") from None


def _range_of(kind: inspect.Type) -> tuple[int, int] | None:
    if isinstance(kind, inspect.Metadata):
        return _range_of(kind.type)
    if isinstance(kind, inspect.UnionType):
        return next(filter(None, map(_range_of, kind.types)), None)
    if isinstance(kind, inspect.IntType) and kind.ge is not None and kind.le is not None:
        return kind.ge, kind.le
    return None
