import asyncio
import signal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
import uvloop
from click.core import ParameterSource

from ...gateway.config.demo import characters
from ...gateway.config.load import load_config
from ...gateway.config.schema import Config
from ...gateway.logs import configure_logs
from ...gateway.server import Server
from ...markets.synthetic.driver import run_market, with_synthetic_logins
from ...markets.synthetic.market import SyntheticMarket
from ..demo.banner import banner
from ..market_options import date_option
from ..options import config_option
from ..play_options import pace_options, symbols_option
from ..program import program
from ..serving.collector import Collector
from ..serving.process import prepare_process

if TYPE_CHECKING:
    from ..serving.side_player import SidePlayer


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
@click.option(
    "--play",
    "file",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="List this order-level file's symbols, and play it. The options below are for that.",
)
@symbols_option("all of the file's")
@pace_options
@date_option
@click.pass_context
def command(
    context: click.Context,
    /,
    config_path: Path | None,
    data_dir: Path,
    file: Path | None,
    **play: Any,
) -> None:
    """Run the venue until SIGTERM or Ctrl-C."""
    config, player = load_config(config_path), None
    if file is not None:
        from ..serving.side_player import SidePlayer

        player = SidePlayer(config, config_path, file, **play)
        config = player.config
    elif any(context.get_parameter_source(name) is not ParameterSource.DEFAULT for name in play):
        raise click.UsageError("--symbol, --speed, --from, --until and --date need --play FILE")
    configure_logs()
    uvloop.run(_serve(config, data_dir, config_path is None, player))


async def _serve(
    config: Config, data_dir: Path, is_demo: bool, player: "SidePlayer | None"
) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    prepare_process(config)
    server = Server(with_synthetic_logins(config), data_dir)
    server.on_fatal = stop.set
    async with server, asyncio.TaskGroup() as tasks:
        flows = [tasks.create_task(Collector(server.hub.sequencer).run())]
        if config.demo.symbols:
            market = SyntheticMarket(characters(config), config.demo.seed)
            flows.append(tasks.create_task(run_market(server.hub.sequencer, market)))
        if player is not None:
            flows.append(tasks.create_task(player.run(server.addresses["admin"])))
        if is_demo:
            click.echo(banner(config, server.addresses, program(), player.words if player else ""))
        await stop.wait()
        for flow in flows:
            flow.cancel()
