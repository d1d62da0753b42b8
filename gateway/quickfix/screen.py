"""Turning away a Logon for a session that is connected, as quickly as any other.

QuickFIX would hold it for five seconds and tell no one, and the wait would show a stranger that the
name exists. So a new socket does not count as readable until its first message has been looked at.
"""

import re
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from .knocks import REFUSAL_S, tell_of_knock
from .strangers import MAX_STRANGER_BYTES, Strangers, copy_of

_FIRST_MESSAGE = re.compile(rb"8=.*?\x0110=\d+\x01", re.DOTALL)
_NAMES = [re.compile(rb"(?:^|\x01)%d=([^\x01]*)" % tag) for tag in (8, 56, 49)]


class Screen:
    """`is_connected` takes a QuickFIX SessionID as text."""

    def __init__(
        self, strangers: Strangers, control: socket.socket, is_connected: Callable[[str], bool]
    ) -> None:
        self._strangers = strangers
        self._control = control
        self._is_connected = is_connected
        self._held: dict[tuple[int, int], float | None] = {}  # since when each has been in the way
        self._lock = threading.Lock()

    def on_accept(self) -> None:
        """QuickFIX reads the socket only after this returns."""
        for number, inode in self._strangers.newcomers():
            with suppress(OSError), copy_of(number, inode) as copy, self._lock:
                copy.setsockopt(socket.SOL_SOCKET, socket.SO_RCVLOWAT, MAX_STRANGER_BYTES)
                self._held[number, inode] = None

    def poll(self) -> None:
        with self._lock:
            self._held = {key: self._held[key] for key in list(self._held) if self._stays(key)}

    def _stays(self, key: tuple[int, int]) -> bool:
        try:
            with copy_of(*key) as copy:
                return self._look_at(key, copy)
        except BlockingIOError:
            return True
        except OSError:  # it has closed
            return False

    def _look_at(self, key: tuple[int, int], copy: socket.socket) -> bool:
        data = copy.recv(MAX_STRANGER_BYTES, socket.MSG_PEEK | socket.MSG_DONTWAIT)
        first = _FIRST_MESSAGE.match(data, max(data.find(b"8="), 0))
        if first is None:
            return True
        if not self._is_connected(_session_of(first[0])):
            copy.setsockopt(socket.SOL_SOCKET, socket.SO_RCVLOWAT, 1)
            return False
        # It may be the member, back before the end of its last connection was seen.
        since_s = self._held[key] = self._held[key] or time.monotonic()
        if time.monotonic() < since_s + REFUSAL_S:
            return True
        copy.recv(len(data), socket.MSG_DONTWAIT)
        tell_of_knock(self._control, first[0], copy.getpeername()[0], is_taken=True)
        copy.shutdown(socket.SHUT_RDWR)
        return False


def _session_of(raw: bytes) -> str:
    found = (name.search(raw) for name in _NAMES)
    version, ours, theirs = (each[1].decode("latin-1") if each else "" for each in found)
    return f"{version}:{ours}->{theirs}"
