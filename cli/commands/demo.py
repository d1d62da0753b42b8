import logging
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import structlog
import uvloop

from ..demo.examples import EXAMPLES, play


@click.command("demo")
def command() -> None:
    """Play the filing's two examples through a private venue, and show who saw what."""
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.WARNING))
    for example in EXAMPLES:
        with TemporaryDirectory(prefix="contramid-") as folder:
            uvloop.run(play(example, Path(folder), click.echo))
    click.echo("Only the operator saw a CMO step aside. A dash means that nothing was sent.")
