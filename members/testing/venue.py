"""A whole venue in a thread of its own, so that synchronous and asyncio tests can both use it."""

import asyncio
import secrets
import time
from collections.abc import Coroutine
from contextlib import AsyncExitStack, ExitStack, suppress
from datetime import date
from datetime import time as time_of_day
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any, Self, TypeVar
from urllib.parse import urlencode

import uvloop
from msgspec.structs import replace

from ...gateway.config.addresses import Endpoint, listener_of
from ...gateway.config.load import parse_config
from ...gateway.config.schema import Login
from ...gateway.errors import ConfigError, InputError, UserError
from ...gateway.sequencer.clock import ManualClock
from ...gateway.sequencer.schedule import instant_ns
from ...gateway.server import Server
from ...gateway.transcripts.printing import finding_text, line_text
from ..clients import ClientError, FeedClient, OrderClient
from ..clients.admin import AdminClient
from .provoking import Provoking

START_NS = instant_ns(date(2026, 3, 2), time_of_day(10))  # a Monday, in Market Hours
PASSWORD = "secret"
LINES_ON_FAILURE = 20
SILENCE_S = 0.05
LISTENERS = ("ouch", "rash", "fix", "feed", "tape", "glimpse", "admin")
ORDER_LOGINS = ("ouch42", "ouch50", "rash", "fix42", "fix44")
_FOR_A_STOCK_ENGINE = {"dialect": "standard", "allow_from": ["127.0.0.0/8"], "reset_at_one": True}

T = TypeVar("T")


class _TestClock(ManualClock):
    """Trading time is the test's. Heartbeats and timeouts keep real time, as the members do."""

    def elapsed_s(self) -> float:
        return time.monotonic()


def _document(changes: dict[str, Any]) -> dict[str, Any]:
    """The changes update each table, and their logins replace the usual ones."""
    logins: list[dict[str, Any]] = [
        {"name": protocol.upper(), "protocol": protocol, "firm": f"FRM{letter}"}
        for protocol, letter in zip(ORDER_LOGINS, "ABCDE", strict=True)
    ]
    logins += [
        {"name": "STOCK42", "protocol": "fix42", "firm": "STKA"} | _FOR_A_STOCK_ENGINE,
        {"name": "STOCK44", "protocol": "fix44", "firm": "STKB"} | _FOR_A_STOCK_ENGINE,
    ]
    logins += [{"name": "FEED", "protocol": "itch"}, {"name": "TAPE", "protocol": "tape"}]
    base = {"market": {"symbols": ["XYZ"]}, "journal": {"durability": "os"}}
    return (
        changes
        | {name: table | changes.get(name, {}) for name, table in base.items()}
        | {
            "listen": dict.fromkeys([*LISTENERS, *changes.get("listen", {})], 0),
            "admin": {"token": secrets.token_hex(8)},
            "login": [_with_password(login) for login in changes.get("login", logins)],
        }
    )


def _with_password(login: dict[str, Any]) -> dict[str, Any]:
    has_credentials = any(key.startswith(("password", "allow_from")) for key in login)
    return login if has_credentials else login | {"password": PASSWORD}


class PrivateVenue(Provoking):
    """`with PrivateVenue() as venue`. A method returns once the venue has done what it asks."""

    def __init__(self, config: dict[str, Any] | None = None) -> None:
        self.config = parse_config(_document(config or {}), Path.cwd())
        self._clock = _TestClock(START_NS)
        self._clients: list[tuple[str, OrderClient]] = []

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self._folder = Path(stack.enter_context(TemporaryDirectory(prefix="contramid-")))
            self._loop = uvloop.new_event_loop()
            stack.callback(self._loop.close)
            thread = Thread(target=self._loop.run_forever, name="contramid", daemon=True)
            thread.start()
            stack.callback(thread.join)
            stack.callback(self._loop.call_soon_threadsafe, self._loop.stop)
            self._call(self._start())
            stack.callback(lambda: self._call(self._running.aclose()))
            self._stack = stack.pop_all()
        return self

    def __exit__(self, kind: object = None, error: object = None, *_: object) -> None:
        with self._stack, suppress(UserError):
            if isinstance(error, AssertionError) and (text := self.transcripts()):
                error.add_note(text)

    def address(self, listener: str) -> Endpoint:
        """The host and port of `ouch`, `rash`, `fix`, `feed`, `tape`, `glimpse` or `admin`."""
        if listener not in self._server.addresses:
            raise ConfigError(f"the listeners are {', '.join(self._server.addresses)}")
        return self._server.addresses[listener]

    def now_ns(self) -> int:
        return self._clock.now_ns()

    def advance(self, seconds: float) -> None:
        """Move the clock on, and fire every timer that this passes."""
        if not seconds >= 0:
            raise InputError("the clock moves only forward")
        self._call(self._advance(seconds))

    def quote(self, symbol: str, bid: str | None, ask: str | None, venue: str = "N") -> None:
        self.post("/api/quotes", [{"symbol": symbol, "venue": venue, "bid": bid, "ask": ask}])

    def get(self, path: str) -> Any:
        return self._call(self._admin.get(path))

    def post(self, path: str, body: object = None) -> Any:
        return self._call(self._admin.post(path, body))

    def findings(self, login: str) -> list[dict[str, Any]]:
        """What the login's client did wrong today, so `assert not venue.findings(...)` tests it."""
        return list(self.get(f"/api/logins/{self._login(login).name}/findings"))

    def messages(self, login: str, limit: int = 100, order: object = None) -> list[dict[str, Any]]:
        """The end of the login's transcript, or of the part about one order, oldest first."""
        query = urlencode({"limit": limit} | ({} if order is None else {"order": order}))
        return list(self.get(f"/api/logins/{self._login(login).name}/messages?{query}"))

    def fees(self, firm: str) -> Decimal:
        """What the firm owes for today's fills, in dollars. A net rebate is negative."""
        shown = self.get(f"/api/fees?{urlencode({'firm': firm})}")
        if not (shown["on"] or shown["firms"]):
            raise ConfigError("the venue keeps no fees; give its configuration a fees table")
        return Decimal(shown["firms"][0]["net"] if shown["firms"] else 0)

    def transcripts(self, limit: int = LINES_ON_FAILURE) -> str:
        """The findings and the last messages of each login that has any, to show on a failure."""
        parts = []
        for login in self.get("/api/logins"):
            lines = map(line_text, self.messages(login["name"], limit))
            if rows := [*lines, *map(finding_text, self.findings(login["name"]))]:
                parts.append("\n".join([f"The end of {login['name']}'s transcript:", *rows]))
        return "\n\n".join(parts)

    def restart(self) -> None:
        """Stop, and recover from the journal on the same ports."""
        bound = {name: str(address) for name, address in self._server.addresses.items()}
        self.config = replace(self.config, listen=replace(self.config.listen, **bound))
        self._call(self._running.aclose())
        self._call(self._start())

    def client(self, name: str, **options: Any) -> OrderClient:
        """A client of the login, to be opened with `async with`."""
        login = self._login(name)
        options.setdefault("comp_id", self.config.market.comp_id)
        options.setdefault("dialect", login.dialect)
        options.setdefault("clock", self.now_ns)
        address, password = str(self.address(listener_of(login))), login.password or ""
        client = OrderClient(login.protocol, address, login.name, password, **options)
        self._clients.append((login.name, client))
        return client

    def feed(self, name: str = "FEED", **options: Any) -> FeedClient:
        login = self._login(name)
        return FeedClient(str(self.address("feed")), login.name, login.password or "", **options)

    async def settle(self) -> None:
        """Wait until each open `client` has every answer, and all its other reports."""
        for name, client in self._clients:
            with suppress(ClientError):
                await self._answered(name, client)
        numbers = {login["name"]: login.get("next_out", 0) for login in self.get("/api/logins")}
        for name, client in self._clients:
            with suppress(ClientError):
                await client.reached(numbers[name])

    async def _answered(self, name: str, client: OrderClient) -> None:
        """RASH refuses a cancel near a cross in silence, which only the transcript shows."""
        if not self._login(name).protocol.startswith("rash"):
            return await client.answered()
        while not all(self._was_refused(name, token) for token in client.awaited):
            with suppress(TimeoutError):
                return await asyncio.wait_for(client.answered(), SILENCE_S)
        return None

    def _was_refused(self, name: str, token: str) -> bool:
        sent = [line for line in self.messages(name, order=token) if line["direction"] == "in"]
        return bool(sent) and any(each["kind"] == "rejected" for each in sent[-1]["findings"])

    def _login(self, name: str) -> Login:
        login = self._server.hub.access.find(name)
        if login is None:
            raise ConfigError(f"the logins are {', '.join(self._server.hub.access.logins)}")
        return login

    def _call(self, work: Coroutine[Any, Any, T]) -> T:
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()

    async def _start(self) -> None:
        async with AsyncExitStack() as stack:
            server = Server(self.config, self._folder, self._clock)
            self._server = await stack.enter_async_context(server)
            admin = AdminClient(str(self.address("admin")), self.config.admin.token or "")
            self._admin = await stack.enter_async_context(admin)
            self._running = stack.pop_all()

    async def _advance(self, seconds: float) -> None:
        self._clock.advance(seconds)
        self._server.poll()
        await self._server.hub.sequencer.durable()
