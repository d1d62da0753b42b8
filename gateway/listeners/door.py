"""Accepting the sockets that the hub cannot count: the admin port's, and those in a TLS handshake.

Without a limit they could take every descriptor, and a venue that cannot open its files stops.
"""

import asyncio
import socket
import ssl
from collections.abc import Callable
from contextlib import ExitStack, suppress

import structlog

from ..config.addresses import Endpoint

BACKLOG = 1_024
MAX_ADMIN_SOCKETS = 200
RETRY_S = 0.1  # after the system refused to accept

log = structlog.get_logger()


class Lobby:
    """Sockets, oldest first. When it is full the oldest makes room, as in the hub."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._guests: dict[socket.socket, Door] = {}

    def enter(self, guest: socket.socket, door: "Door") -> None:
        if len(self._guests) >= self._size:
            self._guests = {each: its for each, its in self._guests.items() if each.fileno() >= 0}
        if len(self._guests) >= self._size:
            oldest = next(iter(self._guests))
            self._guests.pop(oldest).drop(oldest)
        self._guests[guest] = door

    def leave(self, guest: socket.socket) -> None:
        self._guests.pop(guest, None)


class Door:
    """A member's socket leaves the lobby after its handshake. The admin port's never do."""

    def __init__(
        self,
        listener: str,
        protocol: Callable[[], asyncio.BaseProtocol],
        tls: ssl.SSLContext | None,
        handshake_timeout_s: float,
        lobby: Lobby,
        on_drop: Callable[[], None],
    ) -> None:
        self._listener = listener
        self._protocol = protocol
        self._tls = tls
        self._timeout_s = handshake_timeout_s if tls else None
        self._lobby = lobby
        self._on_drop = on_drop
        self._tasks: set[asyncio.Task[None]] = set()

    def open(self, address: Endpoint) -> int:
        """Returns the port."""
        places = dict.fromkeys(socket.getaddrinfo(*address, type=socket.SOCK_STREAM))
        with ExitStack() as stack:
            self._sockets = [
                stack.enter_context(socket.create_server(place, family=family, backlog=BACKLOG))
                for family, *_, place in places
            ]
            stack.pop_all()
        for listening in self._sockets:
            listening.setblocking(False)
            self._watch(listening)
        return int(self._sockets[0].getsockname()[1])

    def close(self) -> None:
        for listening in self._sockets:
            asyncio.get_running_loop().remove_reader(listening.fileno())
            listening.close()
        for task in self._tasks:
            task.cancel()

    def drop(self, guest: socket.socket) -> None:
        log.warning("dropped the oldest socket", listener=self._listener)
        self._on_drop()
        with suppress(OSError):
            guest.shutdown(socket.SHUT_RDWR)  # its transport sees the end, and closes it

    def _watch(self, listening: socket.socket) -> None:
        if listening.fileno() >= 0:
            asyncio.get_running_loop().add_reader(listening.fileno(), self._accept, listening)

    def _accept(self, listening: socket.socket) -> None:
        """One for each turn of the event loop, so that a crowd takes turns with the members."""
        loop = asyncio.get_running_loop()
        try:
            guest, _ = listening.accept()
        except (BlockingIOError, ConnectionError):
            return
        except OSError as error:
            log.error("cannot accept", listener=self._listener, cause=error.strerror)
            loop.remove_reader(listening.fileno())
            loop.call_later(RETRY_S, self._watch, listening)
            return
        self._lobby.enter(guest, self)
        task = loop.create_task(self._welcome(guest))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _welcome(self, guest: socket.socket) -> None:
        try:
            guest.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await asyncio.get_running_loop().connect_accepted_socket(
                self._protocol, guest, ssl=self._tls, ssl_handshake_timeout=self._timeout_s
            )
        except OSError:
            pass  # the handshake failed, and the socket is closed
        if self._listener != "admin":
            self._lobby.leave(guest)
