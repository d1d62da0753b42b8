"""What the admin commands share: their usual parameters, and the call to the API."""

import asyncio
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

import click
import msgspec

from ....members.clients.admin import AdminClient
from ...printing import as_text

limit_option = click.option("--limit", default=20, show_default=True, help="The latest so many.")
symbol_argument = click.argument("symbol", type=str.upper)
login_argument = click.argument("login")


def request(method: str, *path: object, body: object = None, query: str = "") -> Any:
    async def send(admin: AdminClient) -> Any:
        async with admin:
            parts = "/".join(quote(str(part), safe="") for part in path)
            return await admin.request(method, f"/api/{parts}{query}", body)

    return asyncio.run(send(click.get_current_context().obj()))


def show(as_json: bool, *path: str, query: str = "", text: Callable[[Any], str] = as_text) -> None:
    answer = request("GET", *path, query=query)
    click.echo(as_json_text(answer) if as_json else text(answer))


def act(*path: object, method: str = "POST", **body: object) -> None:
    request(method, *path, body={key: value for key, value in body.items() if value is not None})
    click.echo("done")


def as_json_text(value: object) -> str:
    return msgspec.json.format(msgspec.json.encode(value)).decode()
