"""The API's description, and what becomes of a request that holds more than its route reads."""

import json
import re
from typing import Any, get_args

import pytest
from msgspec import inspect
from structlog.testing import capture_logs

from contramid.gateway.admin.app import AdminApp
from contramid.gateway.admin.routes.base import Text
from contramid.gateway.admin.surplus import RELEASE_1
from tests.support.venue import TOKEN


@pytest.fixture
def admin(venue):
    server = venue.server
    return AdminApp(server.hub, server.metrics, server.roster, server.surveillance)


async def send(venue, method, path, body=None):
    url = f"http://{venue.server.addresses['admin']}{path}"
    headers = {"Authorization": f"Bearer {TOKEN}"}
    async with venue.http.request(method, url, headers=headers, json=body) as response:
        return response.status, response.headers, await response.text()


def untyped(kind, place):
    """The places in a type that could hold anything."""
    if isinstance(kind, inspect.AnyType):
        yield place
    for field in getattr(kind, "fields", ()):
        yield from untyped(field.type, f"{place}.{field.name}")
    inner = [getattr(kind, name, None) for name in ("type", "item_type", "value_type")]
    for each in filter(None, [*inner, *getattr(kind, "types", ())]):
        yield from untyped(each, place)


async def test_it_needs_no_token_and_has_every_route_that_is_served(venue, admin):
    status, document = await venue.request("GET", "/openapi.json", token=None)
    described = {(m.upper(), path) for path, methods in document["paths"].items() for m in methods}
    served = {
        (route.method, route.resource.canonical)
        for route in admin.app.router.routes()
        if route.method != "HEAD" and not re.match(r"/$|/console", route.resource.canonical)
    }
    assert (status, described) == (200, served)
    assert not re.search(rf"{TOKEN}|OUCHA|\\\\[AZ]", json.dumps(document))


async def test_every_route_has_types_a_description_and_a_name_of_its_own(admin):
    loose = []
    for route in admin.routes:
        assert route.description, route.path
        assert route.answer is Text or get_args(route.answer), route.path
        for kind in [*get_args(route.answer), route.body or None, *(x.kind for x in route.query)]:
            loose += untyped(inspect.type_info(kind), route.name)
    assert loose == ["description", "alerts.evidence"]  # whose fields depend on the alert's kind
    assert list(untyped(inspect.type_info(list[dict[str, Any]]), "x")) == ["x"]
    assert len({route.name for route in admin.routes}) == len(admin.routes)
    assert {f"{route.method} {route.path}" for route in admin.routes} >= RELEASE_1


async def test_a_route_is_described_whole(venue):
    document = await venue.get("/openapi.json")
    messages = document["paths"]["/api/logins/{login}/messages"]["get"]
    assert [(each["in"], each["name"]) for each in messages["parameters"]] == [
        ("path", "login"),
        *(("query", name) for name in ("limit", "after", "order")),
    ]
    limit = {"type": "integer", "minimum": 1, "maximum": 5_000, "default": 100}
    assert messages["parameters"][1]["schema"] == limit
    assert list(messages["responses"]) == ["200", "400", "401", "404", "409", "429", "503"]
    assert messages["security"] == [{"token": []}]
    assert document["components"]["securitySchemes"]["token"]["scheme"] == "bearer"
    bodies = [document["paths"][f"/api/{x}"]["post"]["requestBody"] for x in ("phase", "cancel")]
    assert [body["required"] for body in bodies] == [True, False]


async def test_it_is_valid_openapi(venue):
    schemathesis = pytest.importorskip("schemathesis", reason="schemathesis is not installed")
    schemathesis.openapi.from_dict(await venue.get("/openapi.json")).validate()


@pytest.mark.parametrize(
    ("line", "body", "words"),
    [
        ("GET /api/rejects?limt=1", None, "no query parameter 'limt'; it takes only limit"),
        ("GET /api/rejects?limit=1&limit=2", None, "limit is given twice"),
        ("GET /healthz?a&b&c&d", None, "'a', 'b', 'c' or others that were given; it takes none"),
        ("POST /api/symbols/XYZ/halt", {"reason": "news"}, "this route takes no body"),
        ("GET /api/status?%22%0D%0AX:%C3%A9", None, "'%22%0D%0AX%3A%C3%A9'"),
        (f"GET /api/status?{'a' * 35}{TOKEN}", None, f"'{'a' * 35}***'"),
    ],
)
async def test_a_released_route_answers_and_warns_of_what_it_ignored(venue, line, body, words):
    with capture_logs() as logs:
        status, headers, _ = await send(venue, *line.split(), body)
    [logged] = [each for each in logs if each["event"] == "part of an admin request was ignored"]
    assert (status, headers["Warning"]) == (200, f'299 contramid "{logged["cause"]}"')
    assert words in logged["cause"]


async def test_a_later_route_refuses_what_it_would_ignore_and_does_nothing(venue):
    await venue.post("/api/house/orders", {"symbol": "XYZ", "side": "buy", "shares": 1, "price": 1})
    status, answer = await venue.request("POST", "/api/house/cancel?token=H7")
    words = "this route has no query parameter 'token'; it takes none"
    assert (status, answer) == (400, {"error": words})
    assert (await venue.get("/api/status"))["open_orders"] == 1


async def test_a_request_with_nothing_to_spare_gets_no_warning(venue):
    for line, body in [("GET /api/rejects?limit=1", None), ("POST /api/symbols/XYZ/halt", {})]:
        status, headers, _ = await send(venue, *line.split(), body)
        assert (status, "Warning" in headers) == (200, False)


async def test_a_wrong_path_or_method_is_told_what_there_is(venue):
    status, headers, _ = await send(venue, "PUT", "/api/logins")
    assert (status, headers["Allow"]) == (405, "GET, HEAD, POST")
    words = "there is no such path; /openapi.json lists them"
    assert await venue.request("GET", "/api/login") == (404, {"error": words})


@pytest.mark.parametrize(
    ("path", "body", "ending"),
    [
        ("/api/phase", {"phase": "open"}, "; use one of pre, market, post, closed"),
        ("/api/faults", {"fault": "cut"}, "; use one of drop, hold, skip, lose"),
        ("/api/symbols", {"symbol": "A", "luld_tier": 3}, "; use one of 1, 2"),
        ("/api/house/orders", {"terms": {"peg": "a.side"}}, "midpoint"),
        ("/api/play/steps", {"steps": [["z"]]}, "`$.steps[0][0]`"),
    ],
)
async def test_a_value_that_is_not_among_the_choices_is_told_them(venue, path, body, ending):
    status, answer = await venue.request("POST", path, body)
    assert status == 400
    assert ending in answer["error"]
