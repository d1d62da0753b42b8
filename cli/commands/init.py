import os
import shlex
from pathlib import Path

import click

from ...gateway.config.addresses import endpoints
from ...gateway.config.schema import Config
from ...gateway.text_files import printable
from ..demo.banner import login_table
from ..program import program
from ..starter import folder as starter


@click.command("init")
@click.argument("folder", type=click.Path(path_type=Path, file_okay=False), default=".")
@click.option(
    "--port-base",
    type=click.IntRange(1_024, 65_400),
    default=starter.DEMO_PORT_BASE,
    metavar="PORT",
    show_default=True,
    help="The listeners take ports from 1 to 80 above this.",
)
def command(folder: Path, port_base: int) -> None:
    """Write a configuration with fresh secrets, and settings for QuickFIX.

    They go in FOLDER, or else here. Nothing is overwritten.
    """
    folder = Path(os.path.realpath(folder))
    click.echo(_next_steps(folder, starter.write_folder(folder, port_base)))


def _next_steps(folder: Path, config: Config) -> str:
    """It shows no secret, since it may end up in the log of a build."""
    addresses, run = endpoints(config), program()
    path, data = _for_shell(folder / starter.CONFIG), _for_shell(folder / "data")
    lines = [
        f"Wrote these in {printable(folder)}:",
        f"  {starter.CONFIG:<19}the configuration, with comments",
        f"  {starter.SECRETS + '/':<19}the passwords and the admin token, for your eyes only",
        f"  {starter.STANDARD_SETTINGS:<19}QuickFIX settings for STOCK42 and STOCK44",
        f"  {starter.DICTIONARIES + '/':<19}the dictionaries that those name",
        "",
        *login_table(config, addresses, lambda login: login.password_file),
        "",
        "Start the venue:",
        f"  {run} serve --config {path} --data-dir {data}",
        "",
        "Then, in another terminal:",
        f"  export CONTRAMID_CONFIG={path}",
        f"  {run} client ALPHA          # a prompt for orders, such as: buy 100 ZFILL 10.00",
        f"  {run} admin findings ALPHA  # what that login's client did wrong",
        "",
        f"The console is at http://{addresses['admin']}/console, "
        f"and asks for the token in {config.admin.token_file}.",
    ]
    return "\n".join(lines)


def _for_shell(path: Path) -> str:
    if str(path).isprintable():
        return shlex.quote(str(path))
    spelt = (
        chr(b) if 32 <= b < 127 and b not in b"'\\" else f"\\{b:03o}" for b in os.fsencode(path)
    )
    return f"$'{''.join(spelt)}'"
