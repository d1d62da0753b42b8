import asyncio
from pathlib import Path
from typing import Any, get_args
from urllib.parse import quote

import click
import msgspec

from ...engine.reasons import BreakReason, RejectReason
from ...engine.terms import Allocation, Phase, Side
from ...gateway.admin.printing import as_text
from ...gateway.config.settings import ProtocolName
from ...gateway.errors import InputError
from ...gateway.text_files import parse_toml
from ...members.clients.admin import AdminClient
from ...members.clients.house import house_body
from ..findings import findings, json_option, messages
from ..options import admin_options

limit_option = click.option("--limit", default=20, show_default=True, help="The latest so many.")
symbol_argument = click.argument("symbol", type=str.upper)
login_argument = click.argument("login")


@click.group("admin")
@admin_options
@click.pass_context
def command(
    ctx: click.Context, config_path: Path | None, url: str | None, token: str | None
) -> None:
    """Look at and act on a running venue."""
    ctx.obj = lambda: AdminClient.find(config_path, url, token)


def _request(method: str, *path: object, body: object = None, query: str = "") -> Any:
    async def send(admin: AdminClient) -> Any:
        async with admin:
            parts = "/".join(quote(str(part), safe="") for part in path)
            return await admin.request(method, f"/api/{parts}{query}", body)

    return asyncio.run(send(click.get_current_context().obj()))


def _show(as_json: bool, *path: str, query: str = "") -> None:
    answer = _request("GET", *path, query=query)
    text = msgspec.json.format(msgspec.json.encode(answer)).decode() if as_json else as_text(answer)
    click.echo(text)


def _act(*path: object, method: str = "POST", **body: object) -> None:
    _request(method, *path, body={key: value for key, value in body.items() if value is not None})
    click.echo("done")


def _add_listing(name: str, words: str) -> None:
    @command.command(name, help=words)
    @json_option
    def listing(as_json: bool) -> None:
        _show(as_json, name)


def _add_history(name: str, words: str) -> None:
    @command.command(name, help=words)
    @limit_option
    @json_option
    def history(limit: int, as_json: bool) -> None:
        _show(as_json, name, query=f"?limit={limit}")


def _add_switch(name: str, group: str, words: str) -> None:
    @command.command(name, help=words)
    @click.argument("target", metavar=group[:-1].upper())
    def switch(target: str) -> None:
        _act(group, target.upper() if group == "symbols" else target, name)


_add_listing("status", "Show the day, the phase and totals.")
_add_listing("symbols", "List the symbols.")
_add_listing("logins", "List the logins, with their sequence numbers.")
_add_listing("connections", "List the open connections.")
_add_history("rejects", "List recent rejects, and why.")
_add_history("disconnects", "List recent disconnects, and why.")
_add_history("alerts", "List surveillance alerts; --json has the evidence.")
command.add_command(findings)
command.add_command(messages)
_add_switch("halt", "symbols", "Halt a symbol.")
_add_switch("resume", "symbols", "End a halt.")
_add_switch("kill", "logins", "Cancel a login's orders and reject its new ones.")
_add_switch("revive", "logins", "Take a killed login's orders again.")
_add_switch("disconnect", "logins", "End a login's connections, saying why.")


@command.command()
@symbol_argument
@json_option
def book(symbol: str, as_json: bool) -> None:
    """Show the NBBO and every order in a symbol."""
    _show(as_json, "symbols", symbol)


@command.command()
@symbol_argument
@click.option("--levels", default=10, show_default=True, help="Prices on each side.")
@json_option
def depth(symbol: str, levels: int, as_json: bool) -> None:
    """Show the shown, hidden and CMO shares at the best prices."""
    _show(as_json, "symbols", symbol, "depth", query=f"?levels={levels}")


@command.command()
@symbol_argument
@limit_option
@json_option
def trades(symbol: str, limit: int, as_json: bool) -> None:
    """List a symbol's recent trades."""
    _show(as_json, "symbols", symbol, "trades", query=f"?limit={limit}")


@command.command("login")
@login_argument
@json_option
def show_login(login: str, as_json: bool) -> None:
    """Show a login, with its recent rejects and disconnects."""
    _show(as_json, "logins", login)


@command.command("quote")
@symbol_argument
@click.argument("bid")
@click.argument("ask")
@click.option("--venue", default="N", show_default=True, help="The away venue.")
@click.option("--size", type=int, help="On each side.  [default: a round lot]")
def away_quote(symbol: str, bid: str, ask: str, venue: str, size: int | None) -> None:
    """Set an away quote. A price of 0 withdraws that side."""
    sides = {"bid": bid, "bid_size": size, "ask": ask, "ask_size": size}
    _request("POST", "quotes", body=[{"symbol": symbol, "venue": venue, **sides}])
    click.echo("done")


@command.command()
@click.argument("name", type=click.Choice([each.value for each in Phase]))
def phase(name: str) -> None:
    """Change the phase, under the manual schedule."""
    _act("phase", phase=name)


@command.command()
@symbol_argument
@click.argument("state", type=click.Choice(["on", "off"]))
def price_test(symbol: str, state: str) -> None:
    """Turn the short sale price test on or off."""
    _act("symbols", symbol, "price-test", active=state == "on")


@command.command()
@symbol_argument
@click.argument("lower")
@click.argument("upper")
def bands(symbol: str, lower: str, upper: str) -> None:
    """Set the LULD bands. A price of 0 lifts one."""
    _act("symbols", symbol, "bands", lower=lower, upper=upper)


@command.command()
@symbol_argument
@click.option("--seconds", default=300.0, show_default=True, help="How long orders are taken.")
def reopen(symbol: str, seconds: float) -> None:
    """End a halt with a quoting period and the Halt Cross."""
    _act("symbols", symbol, "reopen", seconds=seconds)


@command.command()
@symbol_argument
@click.argument("price")
def prior_close(symbol: str, price: str) -> None:
    """Set the close that decides the width of a symbol's LULD bands."""
    _act("symbols", symbol, "prior-close", price=price)


@command.command()
@click.argument("level", type=click.Choice(["1", "2", "3", "off"]))
def circuit_breaker(level: str) -> None:
    """Halt the whole market at a level, or lift that halt."""
    _act("circuit-breaker", level=0 if level == "off" else int(level))


@command.command()
@click.argument("price")
def index_close(price: str) -> None:
    """Publish the circuit breaker's levels, from the index's last close."""
    _act("index-close", price=price)


@command.command()
@click.option("--login")
@click.option("--firm", type=str.upper, metavar="TEXT")
@click.option("--symbol", type=str.upper, metavar="TEXT")
@click.option("--side", type=click.Choice([each.value for each in Side]))
@click.option("--all", "everything", is_flag=True, help="Every order of the venue.")
def cancel(everything: bool, **filters: Any) -> None:
    """Cancel the orders that pass every filter."""
    if everything == any(value is not None for value in filters.values()):
        raise InputError("give either some of --login, --firm, --symbol and --side, or --all")
    _act("cancel", **filters)


@command.command()
@login_argument
@limit_option
@json_option
def orders(login: str, limit: int, as_json: bool) -> None:
    """List a login's open orders, newest first."""
    _show(as_json, "logins", login, "orders", query=f"?limit={limit}")


@command.command()
@login_argument
@click.argument("token", required=False)
@click.option("--shares", type=int, help="[default: all that are open]")
@click.option("--through", is_flag=True, help="First fill the orders that are ahead of it.")
def fill(login: str, **body: object) -> None:
    """Have the house trade with a login's order, by default its newest."""
    click.echo(as_text(_request("POST", "logins", login, "fill", body=body)))


@command.command()
@login_argument
@click.argument("token", required=False)
def cancel_order(login: str, token: str | None) -> None:
    """Cancel a login's order unasked, by default its newest."""
    _act("logins", login, "cancel", token=token)


@command.command()
@login_argument
@click.option("--reason", type=click.Choice([each.value for each in RejectReason]), metavar="NAME")
def reject_next(login: str, reason: str | None) -> None:
    """Reject a login's next new order."""
    _act("logins", login, "reject-next", reason=reason)


@command.command()
@click.argument("words", metavar="ORDER", nargs=-1, required=True)
def house(words: tuple[str, ...]) -> None:
    """Enter an order for the house, such as: sell 100 XYZ 10.40 hidden."""
    click.echo(as_text(_request("POST", "house", "orders", body=house_body(" ".join(words)))))


@command.command()
@click.argument("token", required=False)
def house_cancel(token: str | None) -> None:
    """Cancel one of the house's orders, or all."""
    _act("house", "cancel", token=token)


@command.command("break")
@click.argument("match", type=click.IntRange(1, 10**18 - 1))
@click.option(
    "--reason",
    type=click.Choice([each.value for each in BreakReason]),
    default="supervisory",
    show_default=True,
)
def break_trade(match: int, reason: str) -> None:
    """Break one of today's trades."""
    _act("trades", match, "break", reason=reason)


@command.command()
@login_argument
@click.option("--next-in", type=int, help="What the venue expects next.")
@click.option("--next-out", type=int, help="What the venue sends next.")
def numbers(login: str, next_in: int | None, next_out: int | None) -> None:
    """Set the sequence numbers of a FIX login that is not connected."""
    if next_in is None and next_out is None:
        raise InputError("give --next-in, --next-out or both")
    _act("logins", login, "numbers", next_in=next_in, next_out=next_out)


@command.command()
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
    _act("symbols", method="POST", **symbol)


@command.command()
@symbol_argument
def remove_symbol(symbol: str) -> None:
    """Delist an added symbol, from the next day."""
    _act("symbols", symbol, method="DELETE")


@command.command()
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
    _request("POST", "logins", body=given | others)
    click.echo("done")


def _setting(text: str) -> tuple[str, object]:
    """The value is TOML, or else a bare word."""
    key, _, value = text.partition("=")
    try:
        return key.strip(), parse_toml(f"value = {value}")["value"]
    except InputError:
        return key.strip(), value


@command.command()
@login_argument
def remove_login(login: str) -> None:
    """Disconnect an added login for good. Its orders stay."""
    _act("logins", login, method="DELETE")


@command.group()
def fault() -> None:
    """Cause a fault, to test a member's recovery."""


@fault.command()
@login_argument
def drop(login: str) -> None:
    """Cut the login's link without a word."""
    _act("faults", fault="drop", login=login)


@fault.command()
@login_argument
@click.argument("seconds", type=float)
def hold(login: str, seconds: float) -> None:
    """Hold back the login's reports. 0 lets them go."""
    _act("faults", fault="hold", login=login, seconds=seconds)


@fault.command()
@login_argument
@click.argument("count", default=1)
def skip(login: str, count: int) -> None:
    """Skip FIX numbers, so that the login sees a gap."""
    _act("faults", fault="skip", login=login, numbers=count)


@fault.command()
@click.argument("count", default=1)
def lose(count: int) -> None:
    """Lose the next live Mold packets, for every receiver."""
    _act("faults", fault="lose", packets=count)
