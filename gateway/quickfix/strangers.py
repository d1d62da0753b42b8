"""Turning away the sockets that never log on, which QuickFIX would keep for ever.

Each has a thread and a descriptor, and QuickFIX stops accepting for good once descriptors run out.
It does not show its sockets, so they are found among the process's descriptors. It sends nothing
before it answers a Logon, so the system's count of what was sent tells a member from a stranger.
"""

import os
import resource
import socket
import stat
import struct
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from .pair import distant_copy

MAX_STRANGERS = 128
MAX_STRANGER_BYTES = 1 << 16  # QuickFIX keeps all that it cannot yet make a message of
ACCEPTS_PER_SWEEP = 16
CLOSE_WAIT_S = 1.0

_TCP_INFO = struct.Struct("=B127xQ20xI")  # Linux's tcpi_state, bytes_received and data_segs_out
_LISTENING = 10


class Strangers:
    def __init__(self, port: int, timeout_s: float) -> None:
        self._port = port
        self._timeout_s = timeout_s
        self._most = min(MAX_STRANGERS, resource.getrlimit(resource.RLIMIT_NOFILE)[0] // 8)
        self._since_s: dict[int, float] = {}  # by inode, oldest first
        self._accepts = 0
        self._met: set[int] = set()  # inodes
        self._lock = threading.Lock()

    def on_accept(self) -> None:
        """QuickFIX accepts no other socket until this returns."""
        self._accepts += 1
        if self._accepts % ACCEPTS_PER_SWEEP == 0:
            deadline_s = time.monotonic() + CLOSE_WAIT_S
            while self.sweep() > 2 * self._most and time.monotonic() < deadline_s:
                time.sleep(0.005)

    def sweep(self) -> int:
        """Returns how many were open. Each one's own thread sees the end, and closes it."""
        if sys.platform != "linux":
            return 0
        with self._lock:
            now_s = time.monotonic()
            found = {inode: (number, size) for number, inode, size in self._find()}
            known = {inode: since_s for inode, since_s in self._since_s.items() if inode in found}
            self._since_s = known | {inode: now_s for inode in found if inode not in known}
            for index, (inode, since_s) in enumerate(self._since_s.items()):
                number, size = found[inode]
                is_late = now_s - since_s > self._timeout_s
                if index < len(found) - self._most or is_late or size > MAX_STRANGER_BYTES:
                    _shut(number, inode)
            return len(found)

    def newcomers(self) -> list[tuple[int, int]]:
        """The descriptor and inode of each stranger that was not there at the last call."""
        found = list(self._find()) if sys.platform == "linux" else []
        met, self._met = self._met, {inode for _, inode, _ in found}
        return [(number, inode) for number, inode, _ in found if inode not in met]

    def sender_of(self, size: int) -> str:
        """The address of the stranger that sent so many bytes, or "" if that cannot be told."""
        addresses = set()
        for number, _, received in self._find() if sys.platform == "linux" else ():
            if received >= size:
                with suppress(OSError), distant_copy(number) as copy:
                    addresses.add(copy.getpeername()[0])
        return addresses.pop() if len(addresses) == 1 else ""

    def _find(self) -> Iterator[tuple[int, int, int]]:
        """Each stranger's descriptor, inode and bytes received."""
        for number in _descriptors():
            with suppress(OSError):  # it has closed since
                if not stat.S_ISSOCK(os.fstat(number).st_mode):
                    continue
                with distant_copy(number) as copy:
                    if copy.family != socket.AF_INET or copy.getsockname()[1] != self._port:
                        continue
                    facts = copy.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, _TCP_INFO.size)
                    inode = os.fstat(copy.fileno()).st_ino
                if len(facts) == _TCP_INFO.size:
                    state, received, sent = _TCP_INFO.unpack(facts)
                    if state != _LISTENING and sent == 0:
                        yield number, inode, received


def _descriptors() -> Iterable[int]:
    try:
        return map(int, os.listdir("/proc/self/fd"))
    except OSError:  # there is no /proc, or no descriptor to read it with
        return range(resource.getrlimit(resource.RLIMIT_NOFILE)[0])


def _shut(number: int, inode: int) -> None:
    with suppress(OSError), copy_of(number, inode) as copy:
        copy.shutdown(socket.SHUT_RDWR)


@contextmanager
def copy_of(number: int, inode: int) -> Iterator[socket.socket]:
    with distant_copy(number) as copy:
        if os.fstat(copy.fileno()).st_ino != inode:
            raise OSError("the number has passed to another socket")
        yield copy
