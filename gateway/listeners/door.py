"""A listening port. It accepts one socket at a time, so that each is counted before the next."""

import asyncio
import socket
import ssl
from collections.abc import Callable
from contextlib import ExitStack

import structlog

from ..config.addresses import Endpoint
from .lobby import Guest, Lobby

BACKLOG = 1_024
RETRY_S = 0.1  # after the system refused to accept

log = structlog.get_logger()


class Door:
    """A member's socket is in the lobby for its TLS handshake, and the admin port's throughout."""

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

    def _note_drop(self) -> None:
        log.warning("dropped the oldest socket", listener=self._listener)
        self._on_drop()

    def _watch(self, listening: socket.socket) -> None:
        if listening.fileno() >= 0:
            asyncio.get_running_loop().add_reader(listening.fileno(), self._accept, listening)

    def _accept(self, listening: socket.socket) -> None:
        """One for each turn of the event loop, so that a crowd takes turns with the members."""
        loop = asyncio.get_running_loop()
        try:
            sock, peer = listening.accept()
        except (BlockingIOError, ConnectionError):
            return
        except OSError as error:
            log.error("cannot accept", listener=self._listener, cause=error.strerror)
            loop.remove_reader(listening.fileno())
            loop.call_later(RETRY_S, self._watch, listening)
            return
        guest = Guest(sock, peer[0], self._note_drop)
        if self._tls is not None or self._listener == "admin":
            self._lobby.enter(guest)
        task = loop.create_task(self._welcome(guest))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _welcome(self, guest: Guest) -> None:
        try:
            guest.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            guest.transport, _ = await asyncio.get_running_loop().connect_accepted_socket(
                self._protocol, guest.socket, ssl=self._tls, ssl_handshake_timeout=self._timeout_s
            )
        except OSError:
            pass  # the handshake failed, and the socket is closed
        if self._listener != "admin":
            self._lobby.leave(guest)
