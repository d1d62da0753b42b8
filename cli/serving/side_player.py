"""The player of `serve --play`. It is a process of its own, so reading never holds up members."""

import asyncio
import os
import sys
from contextlib import suppress
from datetime import date
from pathlib import Path

import click
import structlog
from msgspec.structs import replace

from ...gateway.config.addresses import Endpoint, local_address, tls_of
from ...gateway.config.journalled import symbol_settings
from ...gateway.config.schema import Config
from ...gateway.errors import ConfigError, InputError
from ...markets.events import Kind
from ...markets.files.symbols import some
from ...markets.market_file import open_market
from ...markets.play.listing import can_list, symbols_in, with_symbols
from ...markets.play.programme import Choice, open_programme
from ..play_options import span_of, symbols_of

log = structlog.get_logger()


class SidePlayer:
    """Making one checks the start of the file, and gives the `config` that lists its symbols."""

    def __init__(
        self,
        config: Config,
        config_path: Path | None,
        path: Path,
        symbols: tuple[str, ...],
        speed: float,
        start: str,
        until: str,
        day: date | None,
    ) -> None:
        span_of(start, until)
        if config.listen.admin is None:
            raise ConfigError("listen.admin: --play needs the admin port; give it an address")
        if tls_of(config, "admin"):
            local_address(config, "admin", "with TLS, --play needs one")
        file, chosen = open_market(path, Kind.ORDERS), symbols_of(symbols)
        names = chosen or symbols_in(file, day)
        played = [name for name in names if can_list(name)]
        if unfit := set(names).difference(played):
            words = f"{some(unfit)} cannot be listed, since a symbol has 1 to 8 characters"
            if chosen or not played:
                raise InputError(f"{words}; give --symbol with another name to play it under")
            click.echo(f"{file}: {words}", err=True)
        if not played:
            raise InputError(f"{file} has no orders to play")
        self.config = with_symbols(config, played, keep_listed=config_path is not None)
        listed = [symbol_settings(each).symbol for each in self.config.market.symbols]
        open_programme(Choice(file, chosen, day), listed).close()
        self.words = f"{file} is playing in {some(played)}. The console sets its speed."
        self._config_path = config_path
        self._arguments = [f"--speed={speed}", f"--from={start}", f"--until={until}"]
        self._arguments += [f"--date={day}"] if day else []
        self._arguments += [f"--symbol={name}" for name in chosen]
        self._arguments += ["--", str(file.stored.path)]

    async def run(self, admin: Endpoint) -> None:
        """Until the file ends, or this is cancelled."""
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "contramid", "play", *self._arguments),
            stdin=asyncio.subprocess.DEVNULL,
            env=self._environment(admin),
            start_new_session=True,  # Ctrl-C is for the venue
        )
        try:
            status = await process.wait()
        finally:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()
        if status == 0:
            log.info("the file has been played; the venue stays open")
        else:
            log.error("the player has stopped; the venue stays open", status=status)

    def _environment(self, admin: Endpoint) -> dict[str, str]:
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        environment["CONTRAMID_TOKEN"] = self.config.admin.token or ""
        if tls_of(self.config, "admin"):  # the configuration names the certificate to trust
            return environment | {"CONTRAMID_CONFIG": str(self._config_path), "CONTRAMID_URL": ""}
        bound = replace(self.config, listen=replace(self.config.listen, admin=str(admin)))
        return environment | {"CONTRAMID_URL": f"http://{local_address(bound, 'admin', '')}"}
