from pathlib import Path

import click

from ...gateway.audit.replay import find_journal
from ...gateway.feeds.binary_file import write_binary_file
from ...gateway.store.folder import DayFolder


@click.command("feed")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.argument("out", type=click.Path(dir_okay=False, path_type=Path))
def command(folder: Path, out: Path) -> None:
    """Write a day's ITCH feed as a BinaryFILE.

    FOLDER is a data folder (its current day) or a day's folder. Nothing in it is changed, and the
    venue may be running. OUT is gzipped if its name ends in .gz.
    """
    day = DayFolder(find_journal(folder).parent)
    click.echo(f"{out}: {write_binary_file(day, out):,} messages from {day.path}")
