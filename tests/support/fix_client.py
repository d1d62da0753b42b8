"""A FIX member on a real socket, built on `simplefix` and sharing no code with the venue."""

import asyncio
import time
from collections import deque

from tests.support.fix import Decoder, encode

PATIENCE_S = 15


class FixClient:
    """It keeps its numbers from one connection to the next."""

    def __init__(self, name, version="FIX.4.2", now_ns=time.time_ns):
        self.name = name
        self.version = version
        self.now_ns = now_ns
        self.next_out = 1
        self.sent = {}
        self.writer = None

    async def connect(self, address, **options):
        self.close()
        self.reader, self.writer = await asyncio.open_connection(*address, **options)
        self._decoder, self._inbox = Decoder(), deque()
        return self

    async def log_on(self, address, extra="", password="secret", heartbeat_s=30):
        """The answer, or None if the venue closes without one."""
        await self.connect(address)
        if "141=Y" in extra:
            self.next_out = 1
        self.send(f"35=A|98=0|108={heartbeat_s}|554={password}|{extra}")
        return await self.message()

    def encode(self, text, number=None):
        if number is None:
            number, self.next_out = self.next_out, self.next_out + 1
            self.sent[number] = text
        return encode(text, number, self.now_ns(), self.name, version=self.version)

    def send(self, *texts):
        self.writer.write(b"".join(self.encode(text) for text in texts))

    async def message(self):
        """The next message, or None once the venue has closed."""
        while not self._inbox:
            try:
                data = await asyncio.wait_for(self.reader.read(4096), PATIENCE_S)
            except ConnectionError:
                return None
            if not data:
                return None
            self._inbox += self._decoder.feed(data)
        return self._inbox.popleft()

    async def messages(self, count):
        return [await self.message() for _ in range(count)]

    async def ask(self, text, count=1):
        self.send(text)
        return await self.messages(count)

    async def rest(self):
        """All until the venue closes."""
        messages = []
        while (message := await self.message()) is not None:
            messages.append(message)
        return messages

    async def log_out(self):
        self.send("35=5")
        return await self.rest()

    def close(self):
        if self.writer is not None:
            self.writer.close()
