"""Measures the installed contramid beside its baselines: `python bench [GROUP]...`"""

import platform
import signal
from importlib import import_module
from pathlib import Path

import click

from contramid.gateway.build import is_compiled

from table import HEADER, INSTALLED, Build, Effort, Row

GROUPS = (
    "core",
    "pegs",
    "trips",
    "growth",
    "wire",
    "paced",
    "isolation",
    "day",
    "replication",
    "readers",
    "play",
    "secrecy",
)


@click.command(help=__doc__)
@click.argument("groups", nargs=-1, type=click.Choice(GROUPS))
@click.option("--rounds", default=5, show_default=True, help="A figure is the median of these.")
@click.option(
    "--scale", default=1.0, show_default=True, help="Shrinks every run, for a quick look."
)
@click.option(
    "--beside",
    multiple=True,
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help="The folder of another build, from `pip install --target`, to take turns over the wire.",
)
def main(groups: tuple[str, ...], rounds: int, scale: float, beside: tuple[Path, ...]) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the servers are stopped
    effort = Effort(rounds, scale, (INSTALLED, *map(Build, beside)))
    build = "compiled" if is_compiled() else "INTERPRETED"
    click.echo(f"Python {platform.python_version()}, {platform.machine()}, {build}\n\n{HEADER}")
    for group in groups or GROUPS:
        before = _ticks()
        for row in import_module(f"rows.{group}").rows(effort):
            click.echo(row.markdown())
        spent = [now - then for now, then in zip(_ticks(), before, strict=True)]
        stolen = f"{spent[-1] / sum(spent):.0%}"
        click.echo(Row(f"Processor time taken by the host during `{group}`", stolen).markdown())


def _ticks() -> list[int]:
    """The processors' time so far by kind. The last is steal, which shows in every tail."""
    return [int(word) for word in Path("/proc/stat").read_text().split()[1:9]]


main()
