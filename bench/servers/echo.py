"""A bare uvloop echo: the least that a round trip through Python can cost. PORT [FILE]

With a FILE, each read is appended to it and synced before it is answered.
"""

import asyncio
import os
import sys
from typing import cast

import uvloop


class Echo(asyncio.Protocol):
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        self.transport.write(data)


class SyncedEcho(Echo):
    def __init__(self) -> None:
        self._descriptor = os.open(sys.argv[2], os.O_WRONLY | os.O_APPEND)

    def data_received(self, data: bytes) -> None:
        os.write(self._descriptor, data)
        os.fdatasync(self._descriptor)
        self.transport.write(data)

    def connection_lost(self, exc: Exception | None) -> None:
        os.close(self._descriptor)


async def serve(port: int) -> None:
    protocol = SyncedEcho if sys.argv[2:] else Echo
    server = await asyncio.get_running_loop().create_server(protocol, "127.0.0.1", port)
    await server.serve_forever()


uvloop.run(serve(int(sys.argv[1])))
