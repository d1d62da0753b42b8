import sys
from pathlib import Path

import click

from ...gateway.audit.dump import dump_line, dump_words, iso_time
from ...gateway.audit.replay import JournalReplay
from ...gateway.audit.story import Story, find_chain
from ...gateway.errors import DataError
from ...gateway.venue.statement import statement
from ..fees import firm_option, show_fees
from ..options import json_option

path_argument = click.argument("path", type=click.Path(path_type=Path), default="data")


@click.group("journal")
def command() -> None:
    """Verify a journal, dump it, tell one order's story, or add up its fees.

    PATH is a data folder (its current day; by default ./data), a day's folder or a journal file.
    Nothing is changed, and the venue may be running.
    """


@command.command()
@path_argument
def verify(path: Path) -> None:
    """Check every record's sums, and that a replay tells members what they were told."""
    replay, records = JournalReplay(path), 0
    for replayed in replay:
        records = replayed.number
        if replay.diverged_at is not None:
            raise DataError(replay.divergence())
    venue = replay.venue
    counts = f"{records:,} records, {venue.tally.orders:,} orders, {venue.tally.trades:,} trades"
    click.echo(f"ok: {replay.path}: {counts}, up to {iso_time(venue.now_ns)}")
    if replay.tail_bytes:
        click.echo(
            f"The last {replay.tail_bytes:,} bytes are no whole record: one that is being "
            "written, or a torn tail that the next start will cut."
        )


@command.command()
@path_argument
@click.option("--words", is_flag=True, help="Print words for people, and not JSON.")
def dump(path: Path, words: bool) -> None:
    """Print each record as a line of JSON, with its commands and their events."""
    replay = JournalReplay(path)
    for replayed in replay:
        if replay.diverged_at == replayed.entry.offset:
            _warn(replay)
        sys.stdout.buffer.write(dump_words(replayed) if words else dump_line(replayed))
    sys.stdout.buffer.flush()


@command.command()
@path_argument
@click.option("--ref", type=click.IntRange(1), metavar="N", help="The order's reference.")
@click.option("--login", default="", help="The order's login, with --token.")
@click.option("--token", default="", help="The order's token, UserRefNum or ClOrdID.")
def story(path: Path, ref: int | None, login: str, token: str) -> None:
    """Tell what happened to one order, its silent moves and steps aside included."""
    if (bool(login), bool(token)) != (ref is None, ref is None):
        raise click.UsageError("name the order with --ref, or with --login and --token")
    told = Story(path, find_chain(path, ref, login, token), login, token)
    for line in told.lines():
        click.echo(line)
    if told.diverged_at is not None:
        _warn(told)


@command.command()
@path_argument
@firm_option
@json_option
def fees(path: Path, firm: str | None, as_json: bool) -> None:
    """Show what each firm owes for the day."""
    replay = JournalReplay(path)
    for _ in replay:
        if replay.diverged_at is not None:
            raise DataError(replay.divergence())
    show_fees(statement(replay.venue, firm), as_json)


def _warn(replay: JournalReplay) -> None:
    click.echo(f"warning: {replay.divergence()}", err=True)
