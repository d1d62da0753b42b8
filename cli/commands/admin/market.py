"""The commands that steer the market: quotes, phases, halts, bands and breaks."""

from typing import Any

import click

from ....engine.reasons import BreakReason
from ....engine.terms import Phase, Side
from ....gateway.errors import InputError
from .calls import act, request, symbol_argument

commands = click.Group()


@commands.command()
@symbol_argument
def halt(symbol: str) -> None:
    """Halt a symbol."""
    act("symbols", symbol, "halt")


@commands.command()
@symbol_argument
def resume(symbol: str) -> None:
    """End a halt."""
    act("symbols", symbol, "resume")


@commands.command()
@symbol_argument
@click.option("--seconds", default=300.0, show_default=True, help="How long orders are taken.")
def reopen(symbol: str, seconds: float) -> None:
    """End a halt with a quoting period and the Halt Cross."""
    act("symbols", symbol, "reopen", seconds=seconds)


@commands.command("quote")
@symbol_argument
@click.argument("bid")
@click.argument("ask")
@click.option("--venue", default="N", show_default=True, help="The away venue.")
@click.option("--size", type=int, help="On each side.  [default: a round lot]")
def away_quote(symbol: str, bid: str, ask: str, venue: str, size: int | None) -> None:
    """Set an away quote. A price of 0 withdraws that side."""
    sides = {"bid": bid, "bid_size": size, "ask": ask, "ask_size": size}
    request("POST", "quotes", body=[{"symbol": symbol, "venue": venue, **sides}])
    click.echo("done")


@commands.command()
@click.argument("name", type=click.Choice([each.value for each in Phase]))
def phase(name: str) -> None:
    """Change the phase, under the manual schedule."""
    act("phase", phase=name)


@commands.command()
@symbol_argument
@click.argument("state", type=click.Choice(["on", "off"]))
def price_test(symbol: str, state: str) -> None:
    """Turn the short sale price test on or off."""
    act("symbols", symbol, "price-test", active=state == "on")


@commands.command()
@symbol_argument
@click.argument("lower")
@click.argument("upper")
def bands(symbol: str, lower: str, upper: str) -> None:
    """Set the LULD bands. A price of 0 lifts one."""
    act("symbols", symbol, "bands", lower=lower, upper=upper)


@commands.command()
@symbol_argument
@click.argument("price")
def prior_close(symbol: str, price: str) -> None:
    """Set the close that decides the width of a symbol's LULD bands."""
    act("symbols", symbol, "prior-close", price=price)


@commands.command()
@click.argument("level", type=click.Choice(["1", "2", "3", "off"]))
def circuit_breaker(level: str) -> None:
    """Halt the whole market at a level, or lift that halt."""
    act("circuit-breaker", level=0 if level == "off" else int(level))


@commands.command()
@click.argument("price")
def index_close(price: str) -> None:
    """Publish the circuit breaker's levels, from the index's last close."""
    act("index-close", price=price)


@commands.command()
@click.option("--login")
@click.option("--firm", type=str.upper, metavar="TEXT")
@click.option("--symbol", type=str.upper, metavar="TEXT")
@click.option("--side", type=click.Choice([each.value for each in Side]))
@click.option("--all", "everything", is_flag=True, help="Every order of the venue.")
def cancel(everything: bool, **filters: Any) -> None:
    """Cancel the orders that pass every filter."""
    if everything == any(value is not None for value in filters.values()):
        raise InputError("give either some of --login, --firm, --symbol and --side, or --all")
    act("cancel", **filters)


@commands.command("break")
@click.argument("match", type=click.IntRange(1, 10**18 - 1))
@click.option(
    "--reason",
    type=click.Choice([each.value for each in BreakReason]),
    default="supervisory",
    show_default=True,
)
def break_trade(match: int, reason: str) -> None:
    """Break one of today's trades."""
    act("trades", match, "break", reason=reason)
