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
    except msgspec.ValidationError as error:
        raise InputError(f"{error}{_choices(str(error), kind)}") from None
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(str(error)) from None
    except (web.RequestPayloadError, HttpProcessingError, ConnectionError):
        raise InputError("the body is cut short, or not encoded as its headers say") from None


def _choices(complaint: str, kind: Any) -> str:
    """msgspec says which value is not among the choices, but not what they are."""
    if not complaint.startswith(("Invalid enum value", "Invalid value")):
        return ""
    found = _alternatives(inspect.type_info(kind))
    for name in re.findall(r"\.(\w+)", complaint.rpartition(" - at `$")[2]):
        structs = [each for each in found if isinstance(each, inspect.StructType)]
        if tags := [str(each.tag) for each in structs if each.tag_field == name]:
            return f"; use one of {', '.join(tags)}"
        fields = [field for each in structs for field in each.fields if field.encode_name == name]
        found = [each for field in fields for each in _alternatives(field.type)]
    values = [x for each in found if isinstance(each, inspect.LiteralType) for x in each.values]
    values += [x.value for each in found if isinstance(each, inspect.EnumType) for x in each.cls]
    return f"; use one of {', '.join(map(str, values))}" if values else ""


def _alternatives(kind: inspect.Type) -> list[inspect.Type]:
    """What a value may be, or for a list, what its items may be."""
    if isinstance(kind, inspect.Metadata):
        return _alternatives(kind.type)
    if isinstance(kind, inspect.CollectionType):
        return _alternatives(kind.item_type)
    if isinstance(kind, inspect.UnionType):
        return [inner for each in kind.types for inner in _alternatives(each)]
    return [kind]


def _range_of(kind: inspect.Type) -> tuple[int, int] | None:
    for each in _alternatives(kind):
        if isinstance(each, inspect.IntType) and each.ge is not None and each.le is not None:
            return each.ge, each.le
    return None
