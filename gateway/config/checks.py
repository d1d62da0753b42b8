"""What a configuration must satisfy beyond its types. Each error names the key and the fix."""

import re
from collections.abc import Iterable
from datetime import time
from ipaddress import IPv4Address, ip_network

from ...engine.terms import DOLLAR
from ..errors import ConfigError, InputError
from .addresses import TLS_LISTENERS, endpoints, listener_of, parse_endpoint
from .demo import check_demo
from .fees import fee_table
from .journalled import symbol_settings
from .schema import Config, Hours, Login, Nats, Symbol

DEMO_SECRET = "demo"
MAX_SYMBOLS = 65_535  # ITCH numbers them in two bytes
MAX_LIMIT = 10**12

_LIMITS = (
    "max_messages_per_s",
    "max_order_shares",
    "max_order_dollars",
    "max_price_distance_percent",
)


def check(config: Config) -> None:
    symbols = [
        check_symbol(symbol, f"market.symbols[{index}]")
        for index, symbol in enumerate(config.market.symbols)
    ]
    _require(0 < len(symbols) <= MAX_SYMBOLS, "market.symbols", "list 1 to 65,535 symbols")
    _require_unique(symbols, "market.symbols")
    _require(_is_name(config.market.comp_id, 32), "market.comp_id", "use 1 to 32 letters or digits")
    for index, login in enumerate(config.logins):
        check_login(config, login, f"login[{index}]")
    _require_unique((login.name.upper() for login in config.logins), "login.name")
    fee_table(config.fees)
    check_demo(config)
    _check_hours(config)
    _check_listeners(config)
    _check_mold(config)
    _check_nats(config)


def check_symbol(symbol: str | Symbol, key: str) -> str:
    try:
        settings = symbol_settings(symbol)
    except InputError as error:
        raise ConfigError(f"{key}.tick: {error}") from None
    _require(
        re.fullmatch(r"[A-Z0-9][A-Z0-9.+=^#*~$-]{0,7}", settings.symbol),
        key,
        f"{settings.symbol!r} is not a symbol; use 1 to 8 capitals, digits or suffix marks",
    )
    divides = settings.tick > 0 and DOLLAR % settings.tick == 0
    _require(divides, f"{key}.tick", 'use a tick that divides $1.00, such as "0.005"')
    return settings.symbol


def check_login(config: Config, login: Login, key: str) -> None:
    check_login_settings(login, key)
    _check_credentials(config, login, key)


def check_login_settings(login: Login, key: str) -> None:
    fix = login.protocol.startswith("fix")
    longest = 32 if fix else 6
    _require(_is_name(login.name, longest), f"{key}.name", f"use 1 to {longest} letters or digits")
    if login.protocol not in ("itch", "tape"):
        for name, firms in (("firm", (login.firm,)), ("firms", login.firms)):
            valid = all(re.fullmatch(r"[A-Z0-9]{1,4}", firm) for firm in firms)
            _require(valid, f"{key}.{name}", 'give an MPID of up to 4 capitals, such as "ALFA"')
    for name in _LIMITS:
        value = getattr(login, name)
        fits = value is None or 0 < value < MAX_LIMIT
        _require(fits, f"{key}.{name}", f"use a number above 0 and below {MAX_LIMIT:,}")
    for name in ("drop_copy", "strict", "reset_on_logon", "reset_at_one"):
        _require(fix or not getattr(login, name), f"{key}.{name}", "remove it; it is for FIX only")
    _require(fix or login.dialect == "nasdaq", f"{key}.dialect", "remove it; it is for FIX only")
    _require(
        fix or login.acceptor != "quickfix", f"{key}.acceptor", "remove it; it is for FIX only"
    )


def _check_credentials(config: Config, login: Login, key: str) -> None:
    password = login.password
    _require(password is not None or login.allow_from, key, "give it a password, or allow_from")
    if password is not None:
        longest = 128 if login.protocol.startswith("fix") else 10
        _require(
            re.fullmatch(rf"[ -~]{{1,{longest}}}", password) and password == password.strip(),
            f"{key}.password",
            f"use 1 to {longest} printable ASCII characters, with no space at either end",
        )
    for network in login.allow_from:
        try:
            ip_network(network, strict=False)
        except ValueError:
            fix = f'{network!r} is not a network; write it like "127.0.0.1/32"'
            raise ConfigError(f"{key}.allow_from: {fix}") from None
    if password is not None and not login.allow_from:
        _check_demo_secret(config, password, listener_of(login), f"{key}.password")
        if login.protocol == "itch":
            _check_demo_secret(config, password, "glimpse", f"{key}.password")


def _check_hours(config: Config) -> None:
    hours, times = config.market.hours, []
    is_used = config.market.schedule == "exchange" or hours == Hours()
    _require(is_used, "market.hours", 'remove it, or set market.schedule = "exchange"')
    for name in Hours.__struct_fields__:
        text = getattr(hours, name)
        is_time = re.fullmatch(r"([01][0-9]|2[0-3])(:[0-5][0-9]){1,2}", text)
        _require(is_time, f"market.hours.{name}", 'write a time of day like "04:00" or "16:00:30"')
        times.append(time.fromisoformat(text))
    fix = "keep system_open <= market_open < market_close <= system_close"
    _require(times[0] <= times[1] < times[2] <= times[3], "market.hours", fix)


def _check_listeners(config: Config) -> None:
    addresses = endpoints(config)
    _require_unique((str(at) for at in addresses.values() if at.port != 0), "listen")
    if "admin" in addresses:
        token = config.admin.token or ""
        fix = "the admin listener needs a token of printable ASCII with no spaces"
        _require(re.fullmatch(r"[!-~]+", token), "admin.token", fix)
        _check_demo_secret(config, token, "admin", "admin.token")
    for name in (config.tls and config.tls.listeners) or ():
        _require(name in TLS_LISTENERS, "tls.listeners", f"choose from {', '.join(TLS_LISTENERS)}")


def _check_mold(config: Config) -> None:
    mold = config.mold
    if mold.destination is not None:
        host, port = destination = parse_endpoint(mold.destination, "mold.destination")
        fix = 'use an IPv4 address and a port, such as "239.1.1.1:15009"'
        _require(_is_ipv4(host) and port != 0, "mold.destination", fix)
        server = endpoints(config).get("mold")
        _require(server, "mold.destination", "set listen.mold too, which turns the feed on")
        _require(server != destination, "mold.destination", "use another port than listen.mold")
    if mold.interface is not None:
        _require(_is_ipv4(mold.interface), "mold.interface", "use an IPv4 address of this machine")


def _check_nats(config: Config) -> None:
    servers, nats = config.journal.nats, config.nats
    _require(servers or nats == Nats(), "nats", "list the servers in journal.nats, or remove it")
    for index, server in enumerate(servers):
        key = f"journal.nats[{index}]"
        _require("@" not in server, key, "move the credentials to nats.user and nats.password")
        found = re.fullmatch(r"(nats|tls)://([\w.-]+|\[[0-9a-fA-F:]+\])(:([0-9]{1,5}))?", server)
        is_valid = found and int(found[4] or 0) <= 65_535
        _require(is_valid, key, 'write it like "nats://127.0.0.1:4222", or with tls://')
    _require_unique(servers, "journal.nats")
    fix = "use 1 to 64 letters, digits, dashes or underscores"
    _require(re.fullmatch(r"[A-Za-z0-9_-]{1,64}", nats.stream), "nats.stream", fix)
    for first, second in (("user", "password"), ("tls_certificate", "tls_key")):
        is_paired = (getattr(nats, first) is None) == (getattr(nats, second) is None)
        _require(is_paired, f"nats.{first}", f"give both {first} and {second}, or neither")
    ways = [nats.user, nats.token, nats.credentials_file]
    _require(ways.count(None) >= 2, "nats", "give only one of user, token and credentials_file")


def _is_ipv4(host: str) -> bool:
    try:
        IPv4Address(host)
    except ValueError:
        return False
    return True


def _check_demo_secret(config: Config, secret: str, listener: str, key: str) -> None:
    address = endpoints(config).get(listener)
    exposed = address is not None and (listener == "quickfix" or not address.is_loopback())
    _require(
        not exposed or secret.lower() != DEMO_SECRET or config.demo.allow_credentials,
        key,
        f"everyone knows the demo's, and listen.{listener} is not on loopback; "
        "choose another, or set demo.allow_credentials = true",
    )


def _is_name(name: str, longest: int) -> bool:
    return len(name) <= longest and re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]*", name) is not None


def _require(condition: object, key: str, fix: str) -> None:
    if not condition:
        raise ConfigError(f"{key}: {fix}")


def _require_unique(values: Iterable[str], key: str) -> None:
    seen: set[str] = set()
    for value in values:
        _require(value not in seen, key, f"{value} is there twice; remove or change one")
        seen.add(value)
