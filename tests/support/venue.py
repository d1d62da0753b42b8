"""A real venue on free loopback ports, in the test's event loop, on a clock that it moves."""

import asyncio
import tomllib
from contextlib import AsyncExitStack
from datetime import date, time

import aiohttp

from contramid.gateway.config.load import parse_config
from contramid.gateway.sequencer.clock import ManualClock
from contramid.gateway.sequencer.schedule import instant_ns
from contramid.gateway.server import Server
from tests.support.soup import SoupClient

TOKEN = "test-token"
PASSWORD = "secret"
MONDAY_AT_TEN = instant_ns(date(2026, 3, 2), time(10))

BASE = f"""
[market]
symbols = ["XYZ", "AAPL"]
[journal]
durability = "os"
[listen]
ouch = 0
rash = 0
fix = 0
feed = 0
tape = 0
glimpse = 0
admin = 0
[admin]
token = "{TOKEN}"
"""


def login(name, protocol, firm=None, **settings):
    firm = firm or (name[0] + name[-1]).ljust(4, "X")
    return {"name": name, "password": PASSWORD, "firm": firm, "protocol": protocol} | settings


LOGINS = [
    *(login(f"OUCH{n}", "ouch42") for n in "ABCD"),
    *(login(f"RASH{n}", "rash") for n in "ABCD"),
    *(login(f"FIX{n}", "fix42") for n in "ABCD"),
    login("FEED", "itch"),
    login("TAPE", "tape"),
]


def document(logins=(), **tables):
    """The base configuration. Logins add to or replace the usual ones; tables update its own."""
    base = tomllib.loads(BASE)
    for name, table in tables.items():
        base[name] = base.get(name, {}) | table
    base["login"] = list({each["name"]: each for each in [*LOGINS, *logins]}.values())
    return base


class RunningVenue:
    def __init__(self, folder, start_ns=MONDAY_AT_TEN):
        self.folder = folder
        self.clock = ManualClock(start_ns)
        self.server = None

    async def start(self, logins=None, disk=None, **tables):
        """With no arguments, a restart keeps the configuration."""
        if logins is not None or tables or self.server is None:
            self.config = parse_config(document(logins or (), **tables), self.folder)
        self._stack = AsyncExitStack()
        server = Server(self.config, self.folder / "data", self.clock, disk)
        self.server = await self._stack.enter_async_context(server)
        self.http = await self._stack.enter_async_context(aiohttp.ClientSession())
        return self

    async def stop(self):
        await self._stack.aclose()

    async def restart(self, snapshot=True, **changes):
        """Without the snapshot, the whole journal is replayed."""
        await self.stop()
        if not snapshot:
            for path in (self.folder / "data").glob("*/snapshot"):
                path.unlink()
        await self.start(**changes)

    @property
    def venue(self):
        return self.server.hub.sequencer.venue

    def address(self, listener):
        return tuple(self.server.addresses[listener])

    def on_stop(self, callback):
        self._stack.callback(callback)

    async def advance(self, seconds):
        self.clock.advance(seconds)
        self.server.poll()
        await self.server.hub.sequencer.durable()
        await asyncio.sleep(0)

    async def request(self, method, path, body=None, token=TOKEN):
        """The status, and the body as JSON if it is that."""
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        url = f"http://{self.server.addresses['admin']}{path}"
        data = {"data": body} if isinstance(body, bytes) else {"json": body}
        async with self.http.request(method, url, headers=headers, **data) as response:
            is_json = response.content_type == "application/json"
            return response.status, await (response.json() if is_json else response.text())

    async def get(self, path):
        status, body = await self.request("GET", path)
        assert status == 200, body
        return body

    async def post(self, path, body=None):
        status, answer = await self.request("POST", path, body)
        assert status == 200, answer
        return answer

    async def quote(self, bid, ask, symbol="XYZ", venue="N"):
        await self.post("/api/quotes", [{"symbol": symbol, "venue": venue, "bid": bid, "ask": ask}])

    async def metric(self, sample):
        """The value of one sample, written with its labels as the scrape has it."""
        lines = (await self.get("/metrics")).splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(sample + " "))

    async def connect(self, listener):
        client = await SoupClient.connect(*self.address(listener))
        self.on_stop(client.close)
        return client

    async def soup(self, name, listener, sequence=0):
        """A logged-in Soup client."""
        client = await self.connect(listener)
        answer = await client.login(name, PASSWORD, sequence)
        assert answer[:1] == b"A", answer
        return client
