"""Clients of the test venue, and a relay that can lose what passes through it."""

import asyncio
from contextlib import AsyncExitStack, suppress

import pytest

from contramid.gateway.config.addresses import listener_of
from contramid.members.clients import OrderClient
from contramid.members.clients.dialects import PROTOCOLS
from tests.support.venue import PASSWORD, login

LOGINS = [login(name.upper(), name, "FIRM", strict=name.startswith("fix")) for name in PROTOCOLS]


class Relay:
    """One address for the client, whichever port the venue has now."""

    def __init__(self, target):
        self.target = target
        self.loses = set()  # "requests", "reports"
        self.lost = asyncio.Event()
        self._writers = []

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", 0)
        self.address = f"127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        return self

    async def __aexit__(self, *_):
        self._server.close()
        self.cut()

    def cut(self):
        for writer in self._writers:
            writer.transport.abort()
        self._writers.clear()
        self.loses.clear()

    async def _serve(self, reader, writer):
        try:
            far_reader, far_writer = await asyncio.open_connection(*self.target())
        except OSError:
            writer.close()
            return
        self._writers += [writer, far_writer]
        await asyncio.gather(
            self._copy(reader, far_writer, "requests"), self._copy(far_reader, writer, "reports")
        )

    async def _copy(self, reader, writer, what):
        with suppress(OSError, RuntimeError):
            while data := await reader.read(1 << 16):
                if what in self.loses:
                    self.lost.set()
                else:
                    writer.write(data)
        writer.close()


class Desk:
    def __init__(self, venue, stack):
        self.venue = venue
        self._stack = stack

    def listener(self, name):
        return listener_of(self.venue.server.hub.access.find(name))

    def address(self, name):
        return str(self.venue.server.addresses[self.listener(name)])

    async def open(self, client):
        return await self._stack.enter_async_context(client)

    async def client(self, name, addresses=None, **options):
        protocol = self.venue.server.hub.access.find(name).protocol
        addresses = addresses or self.address(name)
        clock = self.venue.clock.now_ns
        return await self.open(
            OrderClient(protocol, addresses, name.upper(), PASSWORD, clock=clock, **options)
        )

    async def relay(self, listener):
        return await self.open(Relay(lambda: self.venue.address(listener)))

    async def relayed(self, name, **options):
        relay = await self.relay(self.listener(name))
        return await self.client(name, relay.address, **options), relay

    async def reports(self, client, count):
        async with asyncio.timeout(10):
            return [await anext(client) for _ in range(count)]

    async def news(self, client, count):
        """Each report's kind, shares and leaves."""
        return [(r.kind.value, r.shares, r.leaves) for r in await self.reports(client, count)]

    async def resting(self, side="bids"):
        return [row["shares"] for row in (await self.venue.get("/api/symbols/XYZ"))[side]]


@pytest.fixture
async def new_desk(new_venue):
    async with AsyncExitStack() as stack:

        async def start(logins=(), **tables):
            return Desk(await new_venue(logins=[*LOGINS, *logins], **tables), stack)

        yield start


@pytest.fixture
async def desk(new_desk):
    desk = await new_desk()
    await desk.venue.quote("10.00", "11.00")
    return desk


@pytest.fixture(params=PROTOCOLS)
def protocol(request):
    return request.param
