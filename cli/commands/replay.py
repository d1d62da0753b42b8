from collections.abc import Iterator
from datetime import date
from itertools import count
from pathlib import Path
from tempfile import SpooledTemporaryFile

import click

from ...markets.events import Kind
from ...markets.files.times import format_time
from ...markets.formats.lobster import extent
from ...markets.market_file import open_market
from ...markets.replay import Agreement, Disagreement, replay
from ...protocols.words.prices import format_price
from ..market_options import date_option

SHOWN = 20
LISTED_IN_MEMORY_BYTES = 1 << 20


@click.command("replay")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--all", "show_all", is_flag=True, help=f"List every disagreement, not {SHOWN}.")
@click.option("--symbol", help="The one to take, of several in the file.  [default: all]")
@date_option
def command(file: Path, show_all: bool, symbol: str | None, day: date | None) -> None:
    """Drive the core from an order-level file, and compare its fills with the record.

    FILE is LOBSTER messages, ITCH 5.0 or Databento MBO. With -, standard input is read.
    """
    market = open_market(file, Kind.ORDERS)
    if (named := extent(market.stored)) and named[1] == 1:
        click.echo("warning: a file of one level misses most of the book's changes", err=True)
    reading, numbers = market.read([symbol.upper()] if symbol else None, day), count()
    with SpooledTemporaryFile(LISTED_IN_MEMORY_BYTES, "w+") as listed:

        def note(disagreement: Disagreement) -> None:
            if show_all or next(numbers) < SHOWN:
                print(_line(disagreement), file=listed)

        agreement = replay(reading, note)
        click.echo(reading.account(), err=True)
        click.echo("\n".join(_summary(agreement)))
        listed.seek(0)
        for line in listed:
            click.echo(line, nl=False)


def _summary(agreement: Agreement) -> Iterator[str]:
    file, agreed = agreement.translator, agreement.agreed
    yield f"{file.reading.rows:,} messages became {agreement.commands:,} commands."
    yield f"{file.late_adds:,} orders came into view late and were queued by their ID."
    yield f"{file.hidden_executions:,} hidden executions have no order to compare with."
    if agreement.rejected:
        yield f"{agreement.rejected:,} orders had a price or size that the core rejects."
    visible = agreement.compared + file.unknown_executions
    if agreement.compared == 0:
        yield f"None of the {visible:,} visible executions is of an order in the file."
        return
    yield ""
    for total, which in (
        (agreement.compared, "executions whose order is in the file"),
        (visible, "visible executions in all"),
    ):
        yield f"Agreed: {agreed:,} of {total:,} {which} ({agreed / total:.2%})"
    causes = agreement.causes.copy()
    causes["the file never adds the order"] = file.unknown_executions
    yield from (f"{number:>7,}  {cause}" for cause, number in causes.most_common() if number)
    yield f"The core made {agreement.unrecorded_fills:,} fills that the record lacks.\n"


def _line(disagreement: Disagreement) -> str:
    recorded = disagreement.recorded
    instead = ", ".join(
        f"{fill.shares} of {fill.order_id} at {format_price(fill.price)}"
        for fill in disagreement.instead
    )
    return (
        f"line {recorded.line}, {format_time(recorded.time_ns, 6)}: "
        f"recorded {recorded.shares} of {recorded.order_id} at {format_price(recorded.price)}; "
        f"core {instead or 'nothing'}"
    )
