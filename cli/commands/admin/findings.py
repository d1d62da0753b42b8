"""`contramid admin findings` and `messages`, from a running venue or from a data folder."""

import asyncio
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import click
import msgspec

from ....gateway.admin.routes.findings import MAX_LINES
from ....gateway.errors import InputError
from ....gateway.findings.stored import stored_findings, stored_lines
from ....gateway.transcripts.printing import finding_text, line_text
from ....members.clients.admin import AdminClient
from ...options import json_option
from .calls import as_json_text

FOLLOW_S = 0.2

commands = click.Group()
folder_option = click.option(
    "--data-dir", type=click.Path(path_type=Path), help="Read this folder, and ask no venue."
)


@commands.command()
@click.argument("login")
@folder_option
@json_option
@click.pass_obj
def findings(find_admin: Any, login: str, data_dir: Path | None, as_json: bool) -> None:
    """Say what a login's client did wrong today, and what to change."""
    if data_dir is None:
        found = asyncio.run(_get(find_admin(), login, "findings"))
    else:
        found = stored_findings(data_dir, login)
    click.echo(as_json_text(found) if as_json else "\n\n".join(map(finding_text, found)) or "none")


@commands.command()
@click.argument("login")
@click.option("--limit", default=20, show_default=True, type=click.IntRange(1), help="The latest.")
@click.option("--order", metavar="NAME", help="A token, UserRefNum or ClOrdID.")
@click.option("--follow", "-f", is_flag=True, help="Go on printing, until Ctrl-C.")
@folder_option
@json_option
@click.pass_obj
def messages(
    find_admin: Any,
    login: str,
    limit: int,
    order: str | None,
    follow: bool,
    data_dir: Path | None,
    as_json: bool,
) -> None:
    """Show a login's messages in both directions, with its findings in place."""
    query: dict[str, object] = {"limit": limit} | ({"order": order} if order else {})
    if follow and data_dir is not None:
        raise InputError("--follow needs a running venue; leave out --data-dir")
    if follow:
        asyncio.run(_follow(find_admin(), login, query, as_json))
        return
    if data_dir is None:
        lines = asyncio.run(_get(find_admin(), login, f"messages?{urlencode(query)}"))
    else:
        lines = stored_lines(data_dir, login, limit, order)
    click.echo(as_json_text(lines) if as_json else "\n".join(map(line_text, lines)) or "none")


async def _get(admin: AdminClient, login: str, what: str) -> Any:
    async with admin:
        return await admin.get(_path(login, what))


async def _follow(admin: AdminClient, login: str, query: dict[str, object], as_json: bool) -> None:
    async with admin:
        while True:
            lines = await admin.get(_path(login, f"messages?{urlencode(query)}"))
            for line in lines:
                click.echo(msgspec.json.encode(line) if as_json else line_text(line))
            after = lines[-1]["id"] if lines else query.get("after", 0)
            query = query | {"after": after, "limit": MAX_LINES}
            await asyncio.sleep(0 if len(lines) == MAX_LINES else FOLLOW_S)


def _path(login: str, what: str) -> str:
    return f"/api/logins/{quote(login, safe='')}/{what}"
