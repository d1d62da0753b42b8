import asyncio
import sys
from datetime import date
from pathlib import Path
from time import monotonic

import click
import uvloop

from ...gateway.errors import UserError
from ...markets.events import Kind
from ...markets.files.times import format_time
from ...markets.market_file import open_market
from ...markets.play.player import Player
from ...markets.play.programme import Choice, Programme, open_programme
from ...members.clients.admin import AdminClient
from ..market_options import date_option
from ..options import admin_options
from ..play_options import pace_options, span_of, symbols_of, symbols_option

BAR_STEPS = 1_000


@click.command("play")
@click.argument("file", type=click.Path(path_type=Path))
@symbols_option("all that the venue lists")
@pace_options
@date_option
@admin_options
def command(
    file: Path,
    symbols: tuple[str, ...],
    speed: float,
    start: str,
    until: str,
    day: date | None,
    config_path: Path | None,
    url: str | None,
    token: str | None,
) -> None:
    """Make a running venue's book a recorded one, order by order.

    FILE is ITCH 5.0, LOBSTER messages or Databento MBO. With -, standard input is read. The
    recorded orders stay in the book afterwards.
    """
    span = span_of(start, until)
    admin = AdminClient.find(config_path, url, token)
    choice = Choice(open_market(file, Kind.ORDERS), symbols_of(symbols), day, *span)
    listed = uvloop.run(_listed(admin))
    if choice.from_ns and sys.stderr.isatty():
        click.echo(f"Reading up to {format_time(choice.from_ns, 0)}, to build the book.", err=True)
    uvloop.run(_play(admin, open_programme(choice, listed), speed))


async def _listed(admin: AdminClient) -> list[str]:
    async with admin:
        await admin.get("/readyz")  # before a long file is read
        return list(await admin.get("/api/symbols"))


async def _play(admin: AdminClient, programme: Programme, speed: float) -> None:
    async with admin:
        player = Player(admin, programme, speed)
        first = format_time(player.first_ns, 0)
        if speed == 1:
            click.echo(f"Playing from {first} in real time; see --speed and --from.", err=True)
        began_s = monotonic()
        try:
            await _run_with_bar(player, programme)
        except (UserError, asyncio.CancelledError):
            if programme.sent:
                last = format_time(player.last_ns, 0)
                click.echo(f"Stopped at {last}, after {programme.sent:,} steps.", err=True)
            raise
        finally:
            programme.close()
            click.echo(programme.reading.account(), err=True)
    names = programme.symbols
    symbols = min(names) if len(names) == 1 else f"{len(names):,} symbols"
    span = f"{first} to {format_time(player.last_ns, 0)}"
    click.echo(f"{programme.sent:,} steps in {symbols}, {span}, in {monotonic() - began_s:.1f} s")


async def _run_with_bar(player: Player, programme: Programme) -> None:
    with click.progressbar(
        range(BAR_STEPS),
        label="Orders",
        item_show_func=lambda _: format_time(player.time_ns(), 0) + " paused" * player.clock.paused,
        show_eta=False,
        file=sys.stderr,
        hidden=not sys.stderr.isatty(),
        update_min_steps=0,
    ) as bar:
        player.on_sent = lambda: bar.update(max(0, int(programme.progress() * BAR_STEPS) - bar.pos))
        await player.run()
