"""Options that several subcommands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])

config_option = click.option(
    "--config",
    "config_path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    envvar="CONTRAMID_CONFIG",
    help="The venue's configuration.  [default: the demo's]",
)


def admin_options(command: F) -> F:
    """Give a command the `config_path`, `url` and `token` that `AdminClient.find` takes."""
    url = click.option(
        "--url", metavar="URL", envvar="CONTRAMID_URL", help="The admin port, if not the config's."
    )
    token = click.option(
        "--token",
        metavar="TOKEN",
        envvar="CONTRAMID_TOKEN",
        show_envvar=True,
        help="The admin token, if not the config's.",
    )
    return config_option(url(token(command)))


json_option = click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")
