"""The commands that give a member's client something to react to."""

import click

from ....engine.reasons import RejectReason
from ....members.clients.house import house_body
from ...printing import as_text
from .calls import act, login_argument, request

commands = click.Group()


@commands.command()
@login_argument
@click.argument("token", required=False)
@click.option("--shares", type=int, help="[default: all that are open]")
@click.option("--through", is_flag=True, help="First fill the orders that are ahead of it.")
def fill(login: str, **body: object) -> None:
    """Have the house trade with a login's order, by default its newest."""
    click.echo(as_text(request("POST", "logins", login, "fill", body=body)))


@commands.command()
@login_argument
@click.argument("token", required=False)
def cancel_order(login: str, token: str | None) -> None:
    """Cancel a login's order unasked, by default its newest."""
    act("logins", login, "cancel", token=token)


@commands.command()
@login_argument
@click.option("--reason", type=click.Choice([each.value for each in RejectReason]), metavar="NAME")
def reject_next(login: str, reason: str | None) -> None:
    """Reject a login's next new order."""
    act("logins", login, "reject-next", reason=reason)


@commands.command()
@click.argument("words", metavar="ORDER", nargs=-1, required=True)
def house(words: tuple[str, ...]) -> None:
    """Enter an order for the house, such as: sell 100 XYZ 10.40 hidden."""
    click.echo(as_text(request("POST", "house", "orders", body=house_body(" ".join(words)))))


@commands.command()
@click.argument("token", required=False)
def house_cancel(token: str | None) -> None:
    """Cancel one of the house's orders, or all."""
    act("house", "cancel", token=token)


@commands.group()
def fault() -> None:
    """Cause a fault, to test a member's recovery."""


@fault.command()
@login_argument
def drop(login: str) -> None:
    """Cut the login's link without a word."""
    act("faults", fault="drop", login=login)


@fault.command()
@login_argument
@click.argument("seconds", type=float)
def hold(login: str, seconds: float) -> None:
    """Hold back the login's reports. 0 lets them go."""
    act("faults", fault="hold", login=login, seconds=seconds)


@fault.command()
@login_argument
@click.argument("count", default=1)
def skip(login: str, count: int) -> None:
    """Skip FIX numbers, so that the login sees a gap."""
    act("faults", fault="skip", login=login, numbers=count)


@fault.command()
@click.argument("count", default=1)
def lose(count: int) -> None:
    """Lose the next live Mold packets, for every receiver."""
    act("faults", fault="lose", packets=count)
