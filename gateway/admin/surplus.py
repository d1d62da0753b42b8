"""What a request holds that its route does not read, such as a misspelt query parameter.

A route refuses it. Those of release 1 ignored it, so for the sake of programs written then they
still answer, with a warning.
"""

from urllib.parse import quote

from aiohttp import web

from .declaring import Route

MAX_NAMED = 3
MAX_NAME = 40  # characters

RELEASE_1 = {
    "GET /healthz",
    "GET /readyz",
    "GET /metrics",
    "GET /api/alerts",
    "GET /api/connections",
    "GET /api/disconnects",
    "GET /api/logins",
    "GET /api/logins/{login}",
    "GET /api/rejects",
    "GET /api/status",
    "GET /api/symbols",
    "GET /api/symbols/{symbol}",
    "GET /api/symbols/{symbol}/depth",
    "GET /api/symbols/{symbol}/trades",
    "POST /api/cancel",
    "POST /api/faults",
    "POST /api/logins",
    "POST /api/logins/{login}/disconnect",
    "POST /api/logins/{login}/kill",
    "POST /api/logins/{login}/numbers",
    "POST /api/logins/{login}/revive",
    "POST /api/phase",
    "POST /api/quotes",
    "POST /api/symbols",
    "POST /api/symbols/{symbol}/bands",
    "POST /api/symbols/{symbol}/halt",
    "POST /api/symbols/{symbol}/price-test",
    "POST /api/symbols/{symbol}/resume",
    "POST /api/trades/{match:[0-9]{1,18}}/break",
    "DELETE /api/logins/{login}",
    "DELETE /api/symbols/{symbol}",
}


def is_lenient(route: Route) -> bool:
    return f"{route.method} {route.path}" in RELEASE_1


def surplus_words(route: Route, request: web.Request, token: str | None) -> str:
    """Empty if there is none. They are fit for a header and the log."""
    query, known = request.query, [each.name for each in route.query]
    faults = []
    if unknown := list(dict.fromkeys(name for name in query if name not in known)):
        named = ", ".join(_shown(name, token) for name in unknown[:MAX_NAMED])
        more = " or others that were given" if len(unknown) > MAX_NAMED else ""
        takes = f"only {', '.join(known)}" if known else "none"
        faults.append(f"this route has no query parameter {named}{more}; it takes {takes}")
    faults += [f"{name} is given twice" for name in known if len(query.getall(name, ())) > 1]
    if route.body is None and (request.content_length or 0) > len("null"):
        faults.append("this route takes no body")
    return "; ".join(faults)


def _shown(name: str, token: str | None) -> str:
    """The token is hidden before the name is cut or escaped, either of which would disguise it."""
    name = name.replace(token, "***") if token else name
    return f"'{quote(name[:MAX_NAME], safe='*[]', errors='replace')}'"
