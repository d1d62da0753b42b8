"""`contramid admin fees` and `contramid journal fees`, which print alike."""

import asyncio
from typing import Any
from urllib.parse import urlencode

import click
import msgspec

from ..gateway.venue.statement import FeeStatement
from .options import json_option
from .printing import as_text

firm_option = click.option("--firm", type=str.upper, metavar="MPID", help="This firm alone.")


@click.command()
@firm_option
@json_option
@click.pass_obj
def fees(find_admin: Any, firm: str | None, as_json: bool) -> None:
    """Show the fee table, and what each firm owes for today."""

    async def ask() -> Any:
        async with find_admin() as admin:
            return await admin.get("/api/fees?" + urlencode({} if firm is None else {"firm": firm}))

    show_fees(asyncio.run(ask()), as_json)


def show_fees(shown: FeeStatement, as_json: bool) -> None:
    if as_json:
        click.echo(msgspec.json.format(msgspec.json.encode(shown)).decode())
    elif shown["on"] or shown["firms"]:
        click.echo(as_text(shown))
    else:
        click.echo(f"no fees on {shown['date']}; a [fees] table in the configuration turns them on")
