"""What every link does: try each address in turn, notice silence, and tell its owner."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from ssl import SSLContext
from time import monotonic

from ....gateway.config.addresses import Endpoint, parse_endpoint
from ....protocols.errors import ProtocolError
from ..errors import ClientError
from ..watcher import Watcher

FIRST_PAUSE_S = 0.05  # between rounds of the addresses; it doubles up to the longest
LONGEST_PAUSE_S = 0.5
BEAT_S = 0.5
GOODBYE_S = 1.0
READ_BYTES = 1 << 16


@dataclass(frozen=True)
class Route:
    addresses: list[Endpoint]
    login: str
    password: str = field(repr=False)
    tls: SSLContext | None
    timeout_s: float
    wait_s: float

    def __post_init__(self) -> None:
        if not all(text.isascii() and text.isprintable() for text in (self.login, self.password)):
            raise ClientError("a login and its password must be printable ASCII")


def read_addresses(addresses: str | Sequence[str]) -> list[Endpoint]:
    listed = addresses.split(",") if isinstance(addresses, str) else addresses
    if not listed:
        raise ClientError("give at least one address")
    return list(dict.fromkeys(parse_endpoint(each.strip(), "address") for each in listed))


class Owner:
    """A client, as its link sees it."""

    def __init__(self, watcher: Watcher | None) -> None:
        self._watcher = watcher or Watcher()
        self._is_closed = False
        self._task: asyncio.Task[None] | None = None
        self._change = asyncio.Event()

    def _take(self, message: bytes) -> None:
        """The next message of the stream: never a repeat, and never out of turn."""
        raise NotImplementedError

    def _begin_day(self) -> None:
        """The stream starts afresh."""
        raise NotImplementedError

    def _is_ready(self) -> bool:
        raise NotImplementedError

    def _send_again(self) -> None:
        """What was sent and is still unanswered may never have arrived."""

    def _has_room(self) -> bool:
        return True

    def _wake(self) -> None:
        self._change.set()

    async def _until(self, condition: Callable[[], bool]) -> None:
        while not condition():
            if self._task is None or self._is_closed:
                raise ClientError("the client is not open; use it inside `async with`")
            if self._task.done():
                self._task.result()
                raise ClientError("the client has stopped")
            self._change.clear()
            await self._change.wait()

    async def _open(self, link: "Link") -> None:
        if self._task is not None:
            raise ClientError("a client can be opened only once")
        self._task = asyncio.create_task(link.run())
        self._task.add_done_callback(lambda _: self._wake())
        try:
            await self._until(self._is_ready)
        except BaseException:
            await self.__aexit__()
            raise

    async def __aexit__(self, *_: object) -> None:
        if self._task is not None:
            self._task.cancel()
            await asyncio.gather(self._task, return_exceptions=True)
        self._is_closed = True
        self._wake()


class HangUp(Exception):
    """This connection is over, for the reason given. `is_final` if another would fare no better."""

    def __init__(self, words: str, is_final: bool = False) -> None:
        super().__init__(words)
        self.is_final = is_final


class Link:
    def __init__(self, route: Route, owner: Owner) -> None:
        self.route = route
        self.owner = owner
        self.is_up = False
        self.next_in = 0  # the number of the next message from the venue
        self._logins = 0

    def send(self, message: bytes, again: bool) -> int:
        """Returns the number that the message went out with, if messages have one."""
        raise NotImplementedError

    async def visit(self, address: Endpoint) -> None:
        """Hold one connection for as long as it lasts, and then raise HangUp."""
        raise NotImplementedError

    async def run(self) -> None:
        """Only the first login can run out of time. Later ones are tried for ever."""
        addresses = list(self.route.addresses)
        deadline_s, pause_s = monotonic() + self.route.wait_s, FIRST_PAUSE_S
        while True:
            logins = self._logins
            endings: dict[Endpoint, HangUp] = {}
            while self._logins == logins and len(endings) < len(addresses):
                endings[addresses[0]] = ending = await self._try(addresses[0])
                addresses.append(addresses.pop(0))
            if self._logins > logins:
                if ending.is_final:
                    raise ClientError(f"{self.route.login} was logged out: {ending}")
                pause_s = FIRST_PAUSE_S
            elif all(each.is_final for each in endings.values()) or (
                not self._logins and monotonic() >= deadline_s
            ):
                causes = "; ".join(f"{address}: {why}" for address, why in endings.items())
                raise ClientError(f"cannot log in as {self.route.login} at {causes}")
            await asyncio.sleep(pause_s)
            pause_s = min(pause_s * 2, LONGEST_PAUSE_S)

    async def _try(self, address: Endpoint) -> HangUp:
        self._address = address
        ending = HangUp("the connection ended")
        try:
            await self.visit(address)
        except HangUp as error:
            ending = error
        except ProtocolError as error:
            ending = HangUp(f"the venue's message cannot be read ({error})", is_final=True)
        except ConnectionRefusedError:
            ending = HangUp("nothing is listening; start a venue with `contramid serve`")
        except OSError as error:
            ending = HangUp(str(error) or f"no answer in {self.route.timeout_s:g} s")
        finally:
            was_up, self.is_up = self.is_up, False
        if was_up:
            self.owner._watcher.disconnected(str(ending))
        return ending

    def _come_up(self) -> None:
        self.is_up = True
        self._logins += 1
        self.owner._watcher.connected(str(self._address))
        self.owner._send_again()


class StreamLink(Link):
    """A link over a socket of its own. A protocol fills in the first four methods."""

    _writer: asyncio.StreamWriter
    _silent_s = 0.0
    _last_words = ""  # the venue's reason for closing

    def _greet(self) -> None:
        raise NotImplementedError

    def _feed(self, data: bytes) -> None:
        raise NotImplementedError

    def _beat(self) -> None:
        raise NotImplementedError

    def _say_goodbye(self) -> None:
        raise NotImplementedError

    def _write(self, data: bytes) -> None:
        if not self._writer.is_closing():
            self._writer.write(data)

    async def visit(self, address: Endpoint) -> None:
        async with asyncio.timeout(self.route.timeout_s):
            reader, self._writer = await asyncio.open_connection(*address, ssl=self.route.tls)
        self._silent_s, self._last_words = 0.0, ""
        pulse = asyncio.create_task(self._pulse())
        try:
            self._greet()
            await self._read(reader)
        except asyncio.CancelledError:
            await self._leave(reader)
            raise
        finally:
            pulse.cancel()
            self._writer.transport.abort()

    async def _read(self, reader: asyncio.StreamReader) -> None:
        with suppress(ConnectionError):
            while data := await reader.read(READ_BYTES):
                self._silent_s = 0.0
                try:
                    self._feed(data)
                finally:
                    self.owner._wake()
                await self.owner._until(self.owner._has_room)
        unanswered = "the venue closed it unanswered; check the login, password, protocol and port"
        raise HangUp(self._last_words or ("the connection was cut" if self.is_up else unanswered))

    async def _leave(self, reader: asyncio.StreamReader) -> None:
        """Take what the venue still owes. Once it has closed, the login is free again."""
        if self.is_up:
            self._say_goodbye()
            with suppress(OSError, HangUp):
                async with asyncio.timeout(GOODBYE_S):
                    while self.owner._has_room() and (data := await reader.read(READ_BYTES)):
                        self._feed(data)

    async def _pulse(self) -> None:
        """Silence is counted in beats, so that a stall of our own is not taken for the venue's."""
        beat_s = min(BEAT_S, self.route.timeout_s / 4)
        while self._silent_s < self.route.timeout_s:
            await asyncio.sleep(beat_s)
            self._silent_s = self._silent_s + beat_s if self.owner._has_room() else 0.0
            if self.is_up:
                self._beat()
        self._last_words = f"nothing came from the venue for {self.route.timeout_s:g} s"
        self._writer.transport.abort()
