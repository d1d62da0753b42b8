"""The commands that only look."""

import click

from ...fees import fees
from ...options import json_option
from ...printing import alerts_text, status_text
from .calls import limit_option, login_argument, show, symbol_argument

commands = click.Group(commands=[fees])


def _add_listing(name: str, words: str) -> None:
    @commands.command(name, help=words)
    @json_option
    def listing(as_json: bool) -> None:
        show(as_json, name)


def _add_history(name: str, words: str) -> None:
    @commands.command(name, help=words)
    @limit_option
    @json_option
    def history(limit: int, as_json: bool) -> None:
        show(as_json, name, query=f"?limit={limit}")


_add_listing("symbols", "List the symbols.")
_add_listing("logins", "List the logins, with their sequence numbers.")
_add_listing("connections", "List the open connections.")
_add_history("rejects", "List recent rejects, and why.")
_add_history("disconnects", "List recent disconnects, and why.")


@commands.command()
@json_option
def status(as_json: bool) -> None:
    """Show the day, the phase, the halts and totals."""
    show(as_json, "status", text=status_text)


@commands.command()
@limit_option
@json_option
def alerts(limit: int, as_json: bool) -> None:
    """List surveillance alerts, with their evidence."""
    show(as_json, "alerts", query=f"?limit={limit}", text=alerts_text)


@commands.command()
@symbol_argument
@json_option
def book(symbol: str, as_json: bool) -> None:
    """Show the NBBO and every order in a symbol."""
    show(as_json, "symbols", symbol)


@commands.command()
@symbol_argument
@click.option("--levels", default=10, show_default=True, help="Prices on each side.")
@json_option
def depth(symbol: str, levels: int, as_json: bool) -> None:
    """Show the shown, hidden and CMO shares at the best prices."""
    show(as_json, "symbols", symbol, "depth", query=f"?levels={levels}")


@commands.command()
@symbol_argument
@limit_option
@json_option
def trades(symbol: str, limit: int, as_json: bool) -> None:
    """List a symbol's recent trades."""
    show(as_json, "symbols", symbol, "trades", query=f"?limit={limit}")


@commands.command("login")
@login_argument
@json_option
def show_login(login: str, as_json: bool) -> None:
    """Show a login, with its recent rejects and disconnects."""
    show(as_json, "logins", login)


@commands.command()
@login_argument
@limit_option
@json_option
def orders(login: str, limit: int, as_json: bool) -> None:
    """List a login's open orders, newest first."""
    show(as_json, "logins", login, "orders", query=f"?limit={limit}")
