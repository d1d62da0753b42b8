import asyncio
import math
import sys
from datetime import date
from pathlib import Path
from time import monotonic

import click

from ...gateway.errors import InputError
from ...markets.events import Kind
from ...markets.files.times import format_time, time_of_day
from ...markets.market_file import open_market
from ...markets.quote_player import Playlist, play, survey
from ...markets.reading import Sizes
from ...members.clients.admin import AdminClient
from ..market_options import date_option, sizes_option
from ..options import admin_options


def _speed(text: str) -> float:
    speed = math.inf if text == "max" else float(text.removesuffix("x"))
    if not speed > 0:
        raise ValueError("give a multiple of real time above 0, or max")
    return speed


@click.command("quotes")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--symbol", help="The symbol to quote.  [default: a column's, or the file name's]")
@click.option(
    "--speed",
    type=_speed,
    default="1",
    metavar="N|max",
    show_default=True,
    help="A multiple of real time, or max for flat out.",
)
@click.option("--from", "start", default="00:00", metavar="TIME", help="Start here, e.g. 09:30.")
@click.option("--until", default="24:00", metavar="TIME", help="Stop just before this time.")
@click.option("--exchanges", default="", metavar="N,P,...", help="Only these.  [default: all]")
@date_option
@sizes_option
@admin_options
def command(
    file: Path,
    symbol: str | None,
    speed: float,
    start: str,
    until: str,
    exchanges: str,
    day: date | None,
    sizes: Sizes | None,
    config_path: Path | None,
    url: str | None,
    token: str | None,
) -> None:
    """Play a file of quotes into a running venue.

    FILE is TAQ, Polygon, Alpaca, Lean or Databento data; an order-level file gives its best bid
    and offer. With -, standard input is read.
    """
    from_ns, until_ns = time_of_day(start), time_of_day(until)
    if from_ns >= until_ns:
        raise InputError("--from must be before --until")
    admin = AdminClient.find(config_path, url, token)
    chosen = frozenset(exchanges.upper().replace(",", " ").split())
    market = open_market(file, Kind.QUOTES | Kind.ORDERS, sizes)
    playlist = Playlist(market, symbol and symbol.upper(), day, chosen, from_ns, until_ns)
    asyncio.run(_play(admin, playlist, speed))


async def _play(admin: AdminClient, playlist: Playlist, speed: float) -> None:
    async with admin:
        await admin.get("/readyz")  # before a long file is read
        found = await asyncio.to_thread(survey, playlist, await admin.get("/api/symbols"))
        click.echo(found.reading.account(), err=True)
        span = f"{format_time(found.first_ns, 0)} to {format_time(found.last_ns, 0)}"
        if speed == 1:
            click.echo(f"Playing {span} in real time; see --speed and --from.", err=True)
        began_s = monotonic()
        with click.progressbar(
            range(found.quotes),
            label="Quotes",
            show_pos=True,
            item_show_func=lambda time_ns: None if time_ns is None else format_time(time_ns, 0),
            file=sys.stderr,
            hidden=not sys.stderr.isatty(),
        ) as bar:
            await play(admin, found.playlist, speed, bar.update)
    names = set(found.playlist.names.values())
    symbols = min(names) if len(names) == 1 else f"{len(names)} symbols"
    click.echo(f"{found.quotes:,} quotes in {symbols}, {span}, in {monotonic() - began_s:.1f} s")
