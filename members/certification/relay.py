"""The network between the client and the venue, which notes every message and fails on demand."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from ...gateway.config.addresses import Endpoint
from .frames import Cutter, Fate, Frame, Kind

PIECE_PAUSE_S = 0.03  # long enough for each piece to be read by itself
READ_BYTES = 1 << 14

Rule = Callable[[Frame], Fate]


def let_pass(frame: Frame) -> Fate:
    return Fate.PASSED


class Relay:
    """`rule` decides each frame's fate, and `on_frame` then hears of it."""

    def __init__(self, on_frame: Callable[[Frame], None]) -> None:
        self.rule: Rule = let_pass
        self.next_number = 1  # after the last of the venue's that the client was sent whole
        self._on_frame = on_frame

    async def open(self, address: Endpoint, venue: Endpoint) -> int:
        """Returns the port that the client should use."""
        raise NotImplementedError

    async def close(self) -> None:
        raise NotImplementedError

    def _judge(self, frame: Frame) -> Fate:
        frame.fate = self.rule(frame)
        self._on_frame(frame)
        return frame.fate


class StreamRelay(Relay):
    """It carries one connection at a time."""

    def __init__(self, protocol: str, on_frame: Callable[[Frame], None]) -> None:
        super().__init__(on_frame)
        self.on_end: Callable[[bool], None] = lambda by_client: None  # not called for a cut
        self.on_sent: Callable[[], None] = lambda: None
        self._protocol = protocol
        self._cutter = Cutter(protocol)
        self._ends: dict[bool, asyncio.StreamWriter] = {}  # by `inbound`: where such frames go
        self._server: asyncio.Server | None = None
        self._turn = asyncio.Lock()
        self._has_spoken = False  # the client, on this connection
        self._tasks: set[asyncio.Task[None]] = set()

    async def open(self, address: Endpoint, venue: Endpoint) -> int:
        self._venue = venue
        self._server = await asyncio.start_server(self._accept, *address)
        port: int = self._server.sockets[0].getsockname()[1]
        return port

    async def close(self) -> None:
        if self._server is not None:
            self._server.close()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    @property
    def stray_bytes(self) -> int:
        """Of the client's, which make no whole message yet."""
        return len(self._cutter.rest[True])

    def cut(self) -> None:
        """Close both ends with no goodbye. What was already written still arrives."""
        ends, self._ends = self._ends, {}
        for end in ends.values():
            end.close()

    def insert(self, frame: Frame) -> None:
        """Send the client a message as if from the venue."""
        if self._ends:
            self._judge(frame)
            _write(self._ends[False], frame.raw)

    def _accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if len(self._tasks) > 1:  # one may wait, since the last may be just closing
            writer.close()
            return
        task = asyncio.create_task(self._carry(reader, writer))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        task.add_done_callback(lambda _: writer.close())

    async def _carry(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        async with self._turn:
            from_venue, to_venue = await asyncio.open_connection(*self._venue)
            self._cutter, self._ends = Cutter(self._protocol), {True: to_venue, False: writer}
            self._has_spoken = False
            inward = asyncio.create_task(self._pump(reader, True))
            pumps = [inward, asyncio.create_task(self._pump(from_venue, False))]
            try:
                done, _ = await asyncio.wait(pumps, return_when=asyncio.FIRST_COMPLETED)
                for pump in done:
                    pump.result()
                if self._ends and self._has_spoken:  # or it was a check that the port is open
                    self.on_end(inward in done)
            finally:
                self.cut()
                for pump in pumps:
                    pump.cancel()

    async def _pump(self, source: asyncio.StreamReader, inbound: bool) -> None:
        sink = self._ends[inbound]
        with suppress(ConnectionError):
            while data := await source.read(READ_BYTES):
                self._has_spoken |= inbound
                for frame in self._cutter.feed(data, inbound):
                    if not self._ends:
                        return
                    await self._forward(frame, sink)
                await sink.drain()

    async def _forward(self, frame: Frame, sink: asyncio.StreamWriter) -> None:
        fate, raw = self._judge(frame), frame.raw
        half = max(len(raw) // 2, 1)
        if fate in (Fate.CUT, Fate.HALVED):
            sink.write(raw[: half if fate is Fate.HALVED else 0])
            self.cut()
        elif fate is not Fate.LOST:
            if fate is Fate.SPLIT:
                for piece in (raw[:1], raw[1:half]):
                    _write(sink, piece)
                    await asyncio.sleep(PIECE_PAUSE_S)
                raw = raw[half:]
            _write(sink, raw)
            if not frame.inbound and frame.number:
                is_soup_login = frame.kind is Kind.LOGIN and not frame.fields
                self.next_number = max(self.next_number, frame.number + (not is_soup_login))
                self.on_sent()


def _write(sink: asyncio.StreamWriter, data: bytes) -> None:
    if not sink.is_closing():
        sink.write(data)
