"""The console's page. It holds no data: its script asks /api, with the token."""

import json
from functools import partial
from importlib.resources import files

from aiohttp import web

from ....engine.reasons import REJECT_WORDS, BreakReason
from ....engine.terms import Allocation

_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def console_routes() -> list[web.RouteDef]:
    routes = [web.get("/", _redirect), web.get("/console/", _redirect)]
    for file in files(__name__).iterdir():
        kind = _TYPES.get(file.name.rpartition(".")[2])
        if kind is not None:
            path = "/console" if file.name == "index.html" else f"/console/{file.name}"
            routes.append(web.get(path, partial(_serve, file.read_bytes(), kind)))
    return [*routes, web.get("/console/choices.js", partial(_serve, _choices(), _TYPES["js"]))]


def _choices() -> bytes:
    """A module of what the forms offer, made from the core's own lists."""
    choices = {
        "ALLOCATIONS": {each.value: each.value for each in Allocation},
        "BREAK_REASONS": {each.value: each.value for each in BreakReason},
        "REJECT_REASONS": {reason.value: words for reason, words in REJECT_WORDS.items()},
    }
    lines = (f"export const {name} = {json.dumps(each)};\n" for name, each in choices.items())
    return "".join(lines).encode()


async def _serve(body: bytes, kind: str, request: web.Request) -> web.Response:
    return web.Response(body=body, content_type=kind, charset="utf-8", headers=_HEADERS)


async def _redirect(request: web.Request) -> web.Response:
    raise web.HTTPFound("/console")
