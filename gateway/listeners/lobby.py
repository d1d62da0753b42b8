"""The sockets that the hub cannot count: the admin port's, and those in a TLS handshake."""

import asyncio
import socket
from collections import Counter
from collections.abc import Callable
from contextlib import suppress


class Guest:
    def __init__(self, sock: socket.socket, address: str, on_drop: Callable[[], None]) -> None:
        self.socket = sock
        self.address = address
        self.transport: asyncio.Transport | None = None  # after the handshake
        self.is_known = False
        self._on_drop = on_drop

    def drop(self) -> None:
        self._on_drop()
        if self.transport is not None:
            self.transport.abort()
        else:
            with suppress(OSError):
                self.socket.shutdown(socket.SHUT_RDWR)  # the handshake sees the end, and closes it


class Lobby:
    """When it is full, the oldest stranger from the address that has the most makes room."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._guests: dict[Guest, None] = {}  # oldest first

    def enter(self, guest: Guest) -> None:
        if len(self._guests) >= self._size:
            self._guests = {each: None for each in self._guests if each.socket.fileno() >= 0}
        if len(self._guests) >= self._size:
            guests = [each for each in self._guests if not each.is_known] or list(self._guests)
            crowds = Counter(each.address for each in guests)
            leaver = max(guests, key=lambda each: crowds[each.address])
            self.leave(leaver)
            leaver.drop()
        self._guests[guest] = None

    def leave(self, guest: Guest) -> None:
        self._guests.pop(guest, None)

    def find(self, transport: asyncio.BaseTransport | None) -> Guest | None:
        sock = None if transport is None else transport.get_extra_info("socket")
        if sock is None or (descriptor := sock.fileno()) < 0:
            return None
        return next((each for each in self._guests if each.socket.fileno() == descriptor), None)
