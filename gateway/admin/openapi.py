"""The admin API in OpenAPI 3.1, made from the types that its routes declare."""

import re
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version
from typing import Annotated, Any, get_args

import msgspec
from msgspec import Meta

from .declaring import Route
from .reading import Parameter
from .routes.base import Refusal, Text
from .surplus import is_lenient

Json = dict[str, Any]

_ABOUT = (
    "Looks at and acts on a running venue. Prices are strings of dollars, and times are UTC. "
    "A change is answered once it is journalled and applied."
)
_SCHEMAS = "#/components/schemas/"
_PART = re.compile(r"\{(\w+)(?::[^/]*)?\}")
_PARTS: dict[str, Any] = {
    "symbol": Annotated[str, Meta(min_length=1, examples=["XYZ"], description="A listed symbol.")],
    "login": Annotated[str, Meta(min_length=1, examples=["ALPHA"], description="A login's name.")],
    "match": Annotated[int, Meta(ge=1, lt=10**18, description="A trade's match number.")],
}
_REFUSALS = {
    400: "The request cannot be read, or has a bad value.",
    401: "The token is missing or wrong.",
    404: "Something that the request names does not exist.",
    409: "The request is well formed, but does not suit the venue as it stands.",
    413: "The body is larger than `limits.admin_body_bytes`.",
    429: "The token is wrong, and this address has sent many wrong ones.",
    503: "The venue is not taking commands.",
}
_HEADERS = {
    401: {"WWW-Authenticate": {"required": True, "schema": {"type": "string"}}},
    429: {"Retry-After": {"required": True, "schema": {"type": "integer"}}},
}
_WARNING = {
    "description": "Names any query parameter or body that was ignored.",
    "schema": {"type": "string"},
}


def describe(routes: Sequence[Route]) -> Json:
    kinds = [Refusal, *(kind for route in routes for kind in _kinds(route))]
    found, components = msgspec.json.schema_components(kinds, ref_template=_SCHEMAS + "{name}")
    schemas = dict(zip(kinds, found, strict=True))
    paths: dict[str, Json] = {}
    for route in routes:
        path = _PART.sub(r"{\1}", route.path)
        paths.setdefault(path, {})[route.method.lower()] = _operation(route, schemas)
    document = {
        "openapi": "3.1.0",
        "info": {"title": "contramid admin API", "version": _release(), "description": _ABOUT},
        "paths": paths,
        "components": {
            "schemas": components,
            "securitySchemes": {
                "token": {"type": "http", "scheme": "bearer", "description": "`admin.token`"}
            },
        },
    }
    return dict(_portable(document))


def _release() -> str:
    try:
        return version("contramid")
    except PackageNotFoundError:
        return "a checkout that is not installed"


def _kinds(route: Route) -> list[Any]:
    kinds = [*get_args(route.answer), *(each.kind for each in route.query)]
    return [*kinds, *_parts(route).values(), *filter(None, [route.body])]


def _parts(route: Route) -> dict[str, Any]:
    return {name: _PARTS.get(name, str) for name in _PART.findall(route.path)}


def _operation(route: Route, schemas: dict[Any, Json]) -> Json:
    summary, _, description = route.description.partition("\n\n")
    parameters = [
        {"name": name, "in": "path", "required": True, "schema": schemas[kind]}
        for name, kind in _parts(route).items()
    ]
    parameters += [_query_parameter(each, schemas[each.kind]) for each in route.query]
    operation: Json = {
        "operationId": route.name,
        "summary": summary.replace("\n", " "),
        "description": description,
        "security": [{"token": []}] if route.needs_token else [],
        "parameters": parameters,
        "responses": _responses(route, schemas),
    }
    if route.body is not None:
        content = _as_json(schemas[route.body])
        operation["requestBody"] = {"required": _is_needed(route.body), "content": content}
    return {key: value for key, value in operation.items() if value or key == "security"}


def _query_parameter(parameter: Parameter, schema: Json) -> Json:
    """A query cannot say null. It leaves the parameter out."""
    if parameter.default is None:
        [schema] = [each for each in schema["anyOf"] if each != {"type": "null"}]
    else:
        schema = schema | {"default": parameter.default}
    return {"name": parameter.name, "in": "query", "schema": schema}


def _responses(route: Route, schemas: dict[Any, Json]) -> Json:
    refusal = _as_json(schemas[Refusal])
    if route.answer is Text:
        answer = own_refusal = {"text/plain": {"schema": {"type": "string"}}}
    else:
        answer, own_refusal = _as_json(schemas[get_args(route.answer)[0]]), refusal
    responses: Json = {"200": {"description": "The answer.", "content": answer}}
    if is_lenient(route):
        responses["200"]["headers"] = {"Warning": _WARNING}
    for status in sorted({*route.refuses, *_implied_refusals(route)}):
        content = own_refusal if status in route.refuses else refusal
        responses[str(status)] = {"description": _REFUSALS[status], "content": content}
        if status in _HEADERS:
            responses[str(status)]["headers"] = _HEADERS[status]
    return responses


def _implied_refusals(route: Route) -> list[int]:
    statuses = [401, 429, 503] if route.needs_token else []
    if route.query or not is_lenient(route):
        statuses.append(400)
    if route.body is not None:
        statuses += [400, 413]
    if _parts(route):
        statuses.append(404)
    return statuses


def _is_needed(body: Any) -> bool:
    """No body is read as an empty object."""
    try:
        msgspec.convert({}, body)
    except msgspec.ValidationError:
        return True
    return False


def _as_json(schema: Json) -> Json:
    return {"application/json": {"schema": schema}}


def _portable(node: Any) -> Any:
    """JSON Schema's patterns are JavaScript's, which has other anchors than Python."""
    if isinstance(node, list):
        return [_portable(each) for each in node]
    if not isinstance(node, dict):
        return node
    node = {key: _portable(value) for key, value in node.items()}
    if isinstance(node.get("pattern"), str):
        node["pattern"] = node["pattern"].replace(r"\A", "^").replace(r"\Z", "$")
    return node
