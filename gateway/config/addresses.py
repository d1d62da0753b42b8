"""Where the listeners are."""

from ipaddress import ip_address
from typing import NamedTuple

from msgspec.structs import asdict

from ..errors import ConfigError
from .schema import Config, Login, Tls

TLS_LISTENERS = ("ouch", "rash", "fix", "feed", "tape", "glimpse", "admin")

_LOOPBACK_FOR = {"0.0.0.0": "127.0.0.1", "::": "::1"}
_LISTENERS = {
    "ouch42": "ouch",
    "ouch50": "ouch",
    "rash": "rash",
    "rash10": "rash",
    "fix42": "fix",
    "fix44": "fix",
    "itch": "feed",
    "tape": "tape",
}


class Endpoint(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    def is_loopback(self) -> bool:
        try:
            return ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"


def parse_endpoint(value: str | int, key: str) -> Endpoint:
    host, _, port = str(value).rpartition(":")
    if not (port.isascii() and port.isdigit() and len(port) <= 5 and int(port) <= 65_535):
        raise ConfigError(f'{key}: {value!r} is not an address; write it like "127.0.0.1:15001"')
    try:
        host.encode("idna")  # as the resolver will
    except UnicodeError:
        raise ConfigError(f"{key}: {host!r} is not a host's name or address") from None
    return Endpoint(host.strip("[]") or "127.0.0.1", int(port))


def endpoints(config: Config) -> dict[str, Endpoint]:
    """The listeners that are on, by name."""
    return {
        name: parse_endpoint(value, f"listen.{name}")
        for name, value in asdict(config.listen).items()
        if value is not None
    }


def local_address(config: Config, listener: str, otherwise: str) -> Endpoint:
    """Where a client on the venue's own machine finds a listener."""
    address = endpoints(config).get(listener)
    if address is None or address.port == 0:
        raise ConfigError(f"listen.{listener} has no fixed port; {otherwise}")
    return address._replace(host=_LOOPBACK_FOR.get(address.host, address.host))


def tls_of(config: Config, listener: str) -> Tls | None:
    """The TLS settings, if they cover the listener."""
    tls = config.tls
    if tls is None or listener not in (TLS_LISTENERS if tls.listeners is None else tls.listeners):
        return None
    return tls


def listener_of(login: Login) -> str:
    return "quickfix" if login.acceptor == "quickfix" else _LISTENERS[login.protocol]
