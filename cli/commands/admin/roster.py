"""The commands that add and remove symbols and logins, and act on a login."""

from typing import Any, get_args

import click

from ....engine.terms import Allocation
from ....gateway.config.settings import ProtocolName
from ....gateway.errors import InputError
from ....gateway.text_files import parse_toml
from .calls import act, login_argument, request, symbol_argument

commands = click.Group()


@commands.command()
@symbol_argument
@click.option("--tick", default="0.01", show_default=True)
@click.option("--round-lot", default=100, show_default=True)
@click.option(
    "--allocation",
    type=click.Choice([each.value for each in Allocation]),
    default=Allocation.PRICE_TIME.value,
    show_default=True,
)
@click.option("--luld-tier", type=click.IntRange(1, 2), help="Its LULD bands follow its trades.")
def add_symbol(**symbol: object) -> None:
    """List a symbol, from now on."""
    act("symbols", method="POST", **symbol)


@commands.command()
@symbol_argument
def remove_symbol(symbol: str) -> None:
    """Delist an added symbol, from the next day."""
    act("symbols", symbol, method="DELETE")


@commands.command()
@click.argument("name", metavar="LOGIN")
@click.option("--protocol", type=click.Choice(get_args(ProtocolName)), required=True)
@click.option("--firm", type=str.upper, metavar="MPID")
@click.option("--password", envvar="CONTRAMID_PASSWORD", show_envvar=True, help="Else it is asked.")
@click.option("--allow-from", metavar="NETWORK", multiple=True, help="May stand for a password.")
@click.option("--set", "settings", metavar="KEY=VALUE", multiple=True, help="Any key of [[login]].")
def add_login(settings: tuple[str, ...], **login: Any) -> None:
    """Add a login, from now on."""
    others = dict(map(_setting, settings))
    if login["password"] is None and not login["allow_from"]:
        login["password"] = click.prompt("Password", hide_input=True, err=True)
    given = {key: value for key, value in login.items() if value is not None}
    request("POST", "logins", body=given | others)
    click.echo("done")


def _setting(text: str) -> tuple[str, object]:
    """The value is TOML, or else a bare word."""
    key, _, value = text.partition("=")
    try:
        return key.strip(), parse_toml(f"value = {value}")["value"]
    except InputError:
        return key.strip(), value


@commands.command()
@login_argument
def remove_login(login: str) -> None:
    """Disconnect an added login for good. Its orders stay."""
    act("logins", login, method="DELETE")


@commands.command()
@login_argument
def kill(login: str) -> None:
    """Cancel a login's orders and reject its new ones."""
    act("logins", login, "kill")


@commands.command()
@login_argument
def revive(login: str) -> None:
    """Take a killed login's orders again."""
    act("logins", login, "revive")


@commands.command()
@login_argument
def disconnect(login: str) -> None:
    """End a login's connections, saying why."""
    act("logins", login, "disconnect")


@commands.command()
@login_argument
@click.option("--next-in", type=int, help="What the venue expects next.")
@click.option("--next-out", type=int, help="What the venue sends next.")
def numbers(login: str, next_in: int | None, next_out: int | None) -> None:
    """Set the sequence numbers of a FIX login that is not connected."""
    if next_in is None and next_out is None:
        raise InputError("give --next-in, --next-out or both")
    act("logins", login, "numbers", next_in=next_in, next_out=next_out)
