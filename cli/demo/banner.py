"""What the demo prints at start: how to connect, and what to try."""

from collections.abc import Callable

from ...gateway.config.addresses import Endpoint, listener_of
from ...gateway.config.demo import characters
from ...gateway.config.journalled import symbol_settings
from ...gateway.config.schema import Config, Login
from ...protocols.fix.dictionary import STANDARD
from ...protocols.rash.layouts import V11

_PROTOCOLS = {
    "ouch42": "OUCH 4.2",
    "ouch50": "OUCH 5.0",
    "rash": "RASH 1.1",
    "rash10": "RASH 1.0",
    "fix42": "FIX 4.2",
    "fix44": "FIX 4.4",
    "itch": "ITCH 5.0",
}


def banner(config: Config, addresses: dict[str, Endpoint], program: str, playing: str = "") -> str:
    """It shows passwords, so it is only for the demo's configuration."""
    symbols = [symbol_settings(symbol) for symbol in config.market.symbols]
    listed = [each.symbol for each in symbols if each.answers is None]
    tests = [f"{each.symbol} {each.answers}" for each in symbols if each.answers is not None]
    busy = listed if playing else [each.symbol for each in characters(config)]
    rash = next(login for login in config.logins if login.protocol == "rash")
    admin, token = addresses["admin"], config.admin.token
    markets = [
        f"A synthetic market trades {', '.join(busy)}.",
        f"For your own quotes: {', '.join(symbol for symbol in listed if symbol not in busy)}.",
        f"Test symbols answer by themselves: {', '.join(tests).replace('-', ' ')}.",
    ]
    return "\n".join(
        [
            "",
            "The contramid demo is open. Ctrl-C stops it.",
            *([playing] if playing else markets),
            "",
            *login_table(config, addresses, lambda login: login.password),
            "",
            *stock_engine_lines(config, addresses["fix"]),
            "Watch the market:",
            f"  http://{admin}/console#token={token}",
            f"  curl -H 'Authorization: Bearer {token}' http://{admin}/api/symbols/{busy[0]}",
            "",
            f"Send a CMO to buy 100 {busy[0]}, and listen for five seconds:",
            f"  {netcat_line(rash, addresses['rash'], busy[0])}",
            "",
            "Then, in another terminal:",
            f"  {program} demo          the filing's two examples, and who saw what",
            f"  {program} client        a prompt for orders, such as: buy 100 {busy[0]} cmo",
            f"  {program} journal dump  all that has happened, as JSON lines",
            f"  {program} study         what a CMO is worth to the order that rests",
            "",
        ]
    )


def login_table(
    config: Config, addresses: dict[str, Endpoint], password_of: Callable[[Login], str | None]
) -> list[str]:
    rows = [
        f"  {_PROTOCOLS.get(login.protocol, login.protocol):<10}{addresses[listener]!s:<18}"
        f"{login.name:<9}{password_of(login) or '(none)'}"
        for login in config.logins
        if (listener := listener_of(login)) in addresses
    ]
    head = f"  {'Protocol':<10}{'Address':<18}{'Login':<9}Password"
    return [head, *rows, f"  FIX's TargetCompID is {config.market.comp_id}."]


def stock_engine_lines(config: Config, address: Endpoint) -> list[str]:
    """QuickFIX's settings, which most engines' resemble, for each login in the standard dialect."""
    logins = [login for login in config.logins if login.dialect == STANDARD]
    if not logins:
        return []
    sessions = [
        f"  BeginString=FIX.4.{login.protocol[-1]}  SenderCompID={login.name}  "
        f"DataDictionary={login.protocol.upper()}.xml"
        for login in logins
    ]
    return [
        "Point a stock FIX engine, with its own dictionary and no password, at:",
        f"  SocketConnectHost={address.host}  SocketConnectPort={address.port}  "
        f"TargetCompID={config.market.comp_id}",
        *sessions,
        "",
    ]


def netcat_line(login: Login, address: Endpoint, symbol: str, listen_s: int = 5) -> str:
    """RASH is text. The time makes a new token, and the logout ends every kind of netcat."""
    fields = {"token": "#" * 14, "side": "B", "shares": 100, "stock": symbol, "display": "C"}
    padded = V11.enter.encode(fields | {"time_in_force": 60}).decode()
    spaces = len(padded) - len(padded.rstrip())
    order = padded.rstrip().replace("#" * 14, "%014d") + f"%{spaces}s"
    send = rf"printf 'L{login.name:<6}{login.password}\nU{order}\n' $(date +%s) ''"
    return f"({send}; sleep {listen_s}; echo O) | nc {address.host} {address.port}"
