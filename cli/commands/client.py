import asyncio
import ssl
from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from ...gateway.config.addresses import listener_of, local_address, tls_of
from ...gateway.config.load import load_config
from ...gateway.config.schema import Config, Login
from ...gateway.errors import ConfigError
from ...members.clients import FeedClient, OrderClient
from ...members.clients.dialects import PROTOCOLS
from ...members.clients.prompt import Prompt
from ...members.clients.terminal import run_prompt
from ..options import config_option


@click.command("client")
@click.argument("name", metavar="[LOGIN]", required=False)
@config_option
@click.option(
    "--protocol",
    type=click.Choice(PROTOCOLS, case_sensitive=False),
    help="With no LOGIN, picks the first that speaks it.",
)
@click.option("--address", "addresses", metavar="HOST:PORT", multiple=True, help="May be repeated.")
@click.option("--password", metavar="TEXT", envvar="CONTRAMID_PASSWORD", show_envvar=True)
@click.option("--comp-id", metavar="TEXT", help="The venue's, for FIX.")
@click.option("--tls", is_flag=True, help="Use TLS. SSL_CERT_FILE names a CA to trust.")
@click.option("--quickfix", is_flag=True, help="Run a FIX login on QuickFIX.")
@click.option("--raw", is_flag=True, help="Show each message's bytes too.")
def command(
    name: str | None,
    config_path: Path | None,
    protocol: str | None,
    addresses: tuple[str, ...],
    password: str | None,
    comp_id: str | None,
    tls: bool,
    quickfix: bool,
    raw: bool,
) -> None:
    """Enter orders at a prompt, or from piped lines, and see the reports.

    Whatever is not given comes from the configuration.
    """
    config = load_config(config_path)
    login = _find_login(config, name, protocol, quickfix)
    listener, protocol = listener_of(login), protocol or login.protocol
    new_feed = None if addresses else _feed(config)
    prompt = Prompt(partial(print, flush=True), raw, new_feed)
    prompt.client = OrderClient(
        protocol,
        addresses or _address(config, listener),
        login.name,
        (login.password or "") if password is None else password,
        tls=ssl.create_default_context() if tls or _has_tls(config, listener) else None,
        comp_id=comp_id or config.market.comp_id,
        quickfix=quickfix,
        dialect=login.dialect,
        watcher=prompt,
    )
    asyncio.run(run_prompt(prompt, f"{login.name} {protocol}"))


def _find_login(config: Config, name: str | None, protocol: str | None, is_fix: bool) -> Login:
    logins = [each for each in config.logins if each.protocol in PROTOCOLS and not each.drop_copy]
    for login in logins:
        suits = login.protocol == protocol if protocol else not is_fix or "fix" in login.protocol
        if login.name.upper() == name.upper() if name else suits:
            return login
    if name and protocol:
        return Login(name=name, protocol=protocol)  # type: ignore[arg-type]
    known = ", ".join(f"{login.name} ({login.protocol})" for login in logins) or "none"
    raise ConfigError(
        f"the configuration's logins are {known}; for another, give LOGIN and --protocol"
    )


def _address(config: Config, listener: str) -> str:
    return str(local_address(config, listener, "give --address"))


def _has_tls(config: Config, listener: str) -> bool:
    return tls_of(config, listener) is not None


def _feed(config: Config) -> Callable[[], FeedClient] | None:
    login = next((each for each in config.logins if each.protocol == "itch"), None)
    if login is None or config.listen.feed is None or config.listen.glimpse is None:
        return None
    return lambda: FeedClient(
        _address(config, "feed"),
        login.name,
        login.password or "",
        glimpse=_address(config, "glimpse"),
        tls=ssl.create_default_context() if _has_tls(config, "feed") else None,
    )
