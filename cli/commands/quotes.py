import asyncio
import sys
from datetime import date
from pathlib import Path
from time import monotonic

import click

from ...markets.events import Kind
from ...markets.files.times import format_time
from ...markets.market_file import open_market
from ...markets.quote_player import Playlist, play, survey
from ...markets.reading import Sizes
from ...members.clients.admin import AdminClient
from ..market_options import date_option, sizes_option
from ..options import admin_options
from ..play_options import pace_options, span_of


@click.command("quotes")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--symbol", help="The symbol to quote.  [default: a column's, or the file name's]")
@pace_options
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
    from_ns, until_ns = span_of(start, until)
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
