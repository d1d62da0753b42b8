from pathlib import Path

import click
import uvloop

from ...gateway.config.load import load_config
from ...gateway.logs import configure_logs
from ..options import config_option

folder_argument = click.argument("folder", type=click.Path(path_type=Path))


@click.group("stream")
def command() -> None:
    """Move the journal between a data folder and the JetStream stream of a configuration."""


@command.command("import")
@folder_argument
@config_option
def import_(folder: Path, config_path: Path | None) -> None:
    """Copy a stopped venue's data folder into an empty stream."""
    from ...gateway.replication.transfer import import_folder

    configure_logs()
    _report("imported", uvloop.run(import_folder(load_config(config_path), folder)))


@command.command()
@folder_argument
@config_option
def export(folder: Path, config_path: Path | None) -> None:
    """Copy the stream into an empty data folder. The venues may be running."""
    from ...gateway.replication.transfer import export_stream

    configure_logs()
    _report("exported", uvloop.run(export_stream(load_config(config_path), folder)))


def _report(verb: str, counts: dict[str, int]) -> None:
    for day, records in counts.items():
        click.echo(f"{verb} {day}: {records:,} records")
