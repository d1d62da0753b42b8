"""A bare uvloop echo: the least that a round trip through Python can cost. PORT [FILE MODE]

With a FILE, each read is appended to it before it is answered, and synced too if MODE is `fsync`.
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


class AppendingEcho(Echo):
    def __init__(self) -> None:
        self._descriptor = os.open(sys.argv[2], os.O_WRONLY | os.O_APPEND)
        self._syncs = sys.argv[3] == "fsync"

    def data_received(self, data: bytes) -> None:
        os.write(self._descriptor, data)
        if self._syncs:
            os.fdatasync(self._descriptor)
        self.transport.write(data)

    def connection_lost(self, exc: Exception | None) -> None:
        os.close(self._descriptor)


async def serve(port: int) -> None:
    protocol = AppendingEcho if sys.argv[2:] else Echo
    server = await asyncio.get_running_loop().create_server(protocol, "127.0.0.1", port)
    await server.serve_forever()


uvloop.run(serve(int(sys.argv[1])))
