from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

from ...markets.cells import format_time
from ...markets.lobster import levels_in_name
from ...markets.replay import Agreement, Disagreement, replay
from ...protocols.words.prices import format_price

SHOWN = 20


@click.command("replay")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--all", "show_all", is_flag=True, help=f"List every disagreement, not {SHOWN}.")
def command(file: Path, show_all: bool) -> None:
    """Drive the core from a LOBSTER message file, and compare its fills with the record."""
    if levels_in_name(file) == 1:
        click.echo("warning: a file of one level misses most of the book's changes", err=True)
    agreement = replay(file)
    click.echo("\n".join(_summary(agreement)))
    for disagreement in agreement.disagreements[: None if show_all else SHOWN]:
        click.echo(_line(disagreement))


def _summary(agreement: Agreement) -> Iterator[str]:
    file, agreed = agreement.translator, agreement.agreed
    yield f"{file.messages:,} messages became {agreement.commands:,} commands."
    yield f"{file.late_adds:,} orders came into view late and were queued by their ID."
    yield f"{file.hidden_executions:,} hidden executions have no order to compare with."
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
    causes = Counter(each.cause() for each in agreement.disagreements)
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
