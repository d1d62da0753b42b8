from pathlib import Path

import click

from ...gateway.config.addresses import endpoints, listener_of
from ...gateway.config.journalled import symbol_settings
from ...gateway.config.load import load_config
from ...gateway.config.schema import Config, Login
from ...gateway.errors import UserError
from ...members.load import drivers, flow
from ...members.load.dialects import dialect_of
from ...members.load.line import Line
from ..options import config_option

MAX_ORDERS = 5_000_000  # they and their reports are held in memory


@click.command("load")
@config_option
@click.option("--login", "name", help="An ouch42, rash or fix42 login.  [default: the first]")
@click.option("--symbol", help="Best one with no quotes.  [default: the last, test symbols aside]")
@click.option("--orders", type=click.IntRange(1, MAX_ORDERS), default=100_000, show_default=True)
@click.option("--rate", type=click.FloatRange(1), help="Orders a second, sent on a schedule.")
@click.option("--one-at-a-time", is_flag=True, help="Wait for each answer before the next order.")
def command(
    config_path: Path | None,
    name: str | None,
    symbol: str | None,
    orders: int,
    rate: float | None,
    one_at_a_time: bool,
) -> None:
    """Send a running venue orders around $10.00, half of which trade, and time the answers.

    With no --rate they go as fast as the venue reads them. A FIX login's numbers are reset.
    """
    if rate and one_at_a_time:
        raise click.UsageError("choose --rate or --one-at-a-time, not both")
    config = load_config(config_path)
    login = _login(config, name)
    address = endpoints(config).get(listener_of(login))
    if address is None:
        raise UserError(f"listen.{listener_of(login)} is off, so {login.name} cannot connect")
    symbols = [symbol or _last_symbol(config)]
    line = Line(dialect_of(login, config.market.comp_id), flow.orders(orders, symbols, 1, depth=0))
    line.connect(address)
    if rate:
        _print(drivers.paced(line, rate))
    else:
        _print(drivers.one_at_a_time(line) if one_at_a_time else drivers.pipelined([line]))


def _last_symbol(config: Config) -> str:
    """A test symbol answers by itself, so it is taken only if there is no other."""
    listed = [symbol_settings(each) for each in config.market.symbols]
    return ([each for each in listed if each.answers is None] or listed)[-1].symbol


def _login(config: Config, name: str | None) -> Login:
    for login in config.logins:
        if name is None or login.name.upper() == name.upper():
            return login
    raise UserError(f"the configuration has no login {name or ''}".rstrip())


def _print(result: drivers.Result) -> None:
    click.echo(f"{result.orders:,} orders in {result.seconds:.2f} s: {result.rate:,.0f} a second")
    click.echo("reports: " + ", ".join(f"{n:,} {kind}" for kind, n in result.reports.items()))
    if result.latencies_s:
        points = (f"p{p:g} {result.percentile_s(p) * 1e6:,.0f}" for p in (50, 90, 99, 99.9, 100))
        click.echo("latency in microseconds: " + ", ".join(points))
    else:
        click.echo(f"the generator used {result.generator_busy:.0%} of one processor")
    if result.late_s:
        click.echo(f"the generator sent 99% within {result.late_s * 1e6:,.0f} microseconds of plan")
