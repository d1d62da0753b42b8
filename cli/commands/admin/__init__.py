"""`contramid admin`. Each of its commands calls one route of the API."""

from pathlib import Path

import click

from ....members.clients.admin import AdminClient
from ...options import admin_options
from . import findings, looking, market, provoking, roster


@click.group("admin")
@admin_options
@click.pass_context
def command(
    ctx: click.Context, config_path: Path | None, url: str | None, token: str | None
) -> None:
    """Look at and act on a running venue."""
    ctx.obj = lambda: AdminClient.find(config_path, url, token)


for _part in (looking, findings, market, provoking, roster):
    command.commands.update(_part.commands.commands)
