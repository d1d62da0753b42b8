import asyncio
import shutil
import signal
import sys
from pathlib import Path

import click
import uvloop

from ...gateway.config.load import load_config
from ...gateway.config.schema import Config
from ...gateway.logs import configure_logs
from ...gateway.server import Server
from ...markets.synthetic.driver import run_market, with_synthetic_logins
from ...markets.synthetic.market import SyntheticMarket
from ..demo.banner import banner
from ..options import config_option
from ..process import prepare_process


@click.command("serve")
@config_option
@click.option(
    "--data-dir",
    type=click.Path(path_type=Path),
    default="data",
    metavar="DIR",
    show_default=True,
    help="Where the journal is kept.",
)
def command(config_path: Path | None, data_dir: Path) -> None:
    """Run the venue until SIGTERM or Ctrl-C."""
    config = load_config(config_path)
    configure_logs()
    uvloop.run(_serve(config, data_dir, is_demo=config_path is None))


async def _serve(config: Config, data_dir: Path, is_demo: bool) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    prepare_process(config)
    server = Server(with_synthetic_logins(config), data_dir)
    server.on_fatal = stop.set
    async with server, asyncio.TaskGroup() as tasks:
        flow = None
        if config.demo.symbols:
            market = SyntheticMarket(config.demo.symbols, config.demo.seed)
            flow = tasks.create_task(run_market(server.hub.sequencer, market))
        if is_demo:
            click.echo(banner(config, server.addresses, _program()))
        await stop.wait()
        if flow is not None:
            flow.cancel()


def _program() -> str:
    """How to run this command again. `make run` starts it from a folder that is not on PATH."""
    if Path(sys.argv[0]).name != "contramid":
        return f"{sys.executable} -m contramid"
    return "contramid" if shutil.which("contramid") else sys.argv[0]
