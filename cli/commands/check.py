from pathlib import Path

import click

from ...gateway.config.addresses import endpoints, listener_of
from ...gateway.config.load import load_config
from ...gateway.listeners.tls import tls_context
from ..options import config_option


@click.command("check")
@click.argument("file", type=click.Path(path_type=Path), required=False)
@config_option
def command(file: Path | None, config_path: Path | None) -> None:
    """Validate a configuration without starting anything."""
    config = load_config(file or config_path)
    market, addresses = config.market, endpoints(config)
    secured = {name for name in addresses if tls_context(config, name)}
    click.echo(f"ok: {len(market.symbols)} symbols, {market.rulebook} rules, {market.schedule}")
    for name, address in addresses.items():
        click.echo(f"  {name:<9}{address}{' with TLS' if name in secured else ''}")
    for login in config.logins:
        off = "" if listener_of(login) in addresses else f" (listen.{listener_of(login)} is off)"
        click.echo(f"  login    {login.name} {login.protocol} {login.firm}".rstrip() + off)
