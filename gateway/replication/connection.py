"""Reaching NATS, with the configured credentials and TLS."""

import ssl
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import nats.errors
import structlog
from nats.aio.client import Client

from ..config.schema import Nats
from ..errors import ConfigError

# What trying again may cure.
NATS_TROUBLE = (nats.errors.Error, TimeoutError, ConnectionError)

PING_S = 0.5  # two unanswered ones, and a frozen server is left for another
RETRY_S = 0.1

log = structlog.get_logger()


async def connect(servers: Sequence[str], settings: Nats) -> Client:
    """Tries until a server answers. From then on the client reconnects by itself."""
    client = Client()
    told: set[str] = set()
    has_connected = False

    async def on_error(error: Exception) -> None:
        if not has_connected:
            _raise_if_hopeless(error)
        if (cause := words(error)) not in told:
            told.add(cause)
            log.warning("trouble with NATS", cause=cause)

    async def on_reconnect() -> None:
        told.clear()
        log.info("connected to NATS", server=client.connected_url and client.connected_url.netloc)

    try:
        await client.connect(
            list(servers),
            name="contramid",
            error_cb=on_error,
            reconnected_cb=on_reconnect,
            connect_timeout=1,
            max_reconnect_attempts=-1,
            reconnect_time_wait=RETRY_S,  # type: ignore[arg-type]
            ping_interval=PING_S,  # type: ignore[arg-type]
            user=settings.user,
            password=settings.password,
            token=settings.token,
            user_credentials=_credentials(settings),
            tls=_tls(settings),
        )
    except ConfigError:
        await client.close()
        raise
    has_connected = True
    await on_reconnect()
    return client


def words(error: BaseException) -> str:
    return getattr(error, "description", None) or str(error) or "nats: timeout"


def _raise_if_hopeless(error: Exception) -> None:
    if "authorization violation" in str(error).lower():
        fix = "check user and password, token or credentials_file"
        raise ConfigError(f"nats: the server refused the credentials; {fix}")
    if isinstance(error, ssl.SSLCertVerificationError):
        raise ConfigError(f"nats.tls_ca: the server's certificate is not trusted ({error})")
    if isinstance(error, nats.errors.SecureConnWantedError):
        raise ConfigError("journal.nats: TLS is asked for, and the server does not offer it")


def _credentials(settings: Nats) -> str | None:
    if settings.credentials_file is not None:
        if not Path(settings.credentials_file).is_file():
            raise ConfigError(f"nats.credentials_file: there is no {settings.credentials_file}")
        if find_spec("nkeys") is None:
            raise ConfigError("nats.credentials_file: this needs `pip install nkeys`")
    return settings.credentials_file


def _tls(settings: Nats) -> ssl.SSLContext | None:
    """With none, a tls:// server is checked against the system's authorities."""
    if settings.tls_ca is None and settings.tls_certificate is None:
        return None
    try:
        context = ssl.create_default_context(cafile=settings.tls_ca)
        if settings.tls_certificate is not None:
            context.load_cert_chain(settings.tls_certificate, settings.tls_key, password="")
    except OSError as error:
        raise ConfigError(
            f"nats: cannot load tls_ca, tls_certificate or tls_key ({error}); "
            "give PEM files, with the key unencrypted"
        ) from None
    return context
