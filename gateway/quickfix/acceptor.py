"""Starts the QuickFIX process, takes its links, and starts it anew each day or if it dies."""

import asyncio
import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import structlog
from msgspec import json

from ...protocols.words.endings import Ending
from ..config.addresses import Endpoint
from ..errors import ConfigError
from ..listeners.fix import Seat, is_told_why
from ..listeners.hub import Hub
from . import frames
from .link import LISTENER, Link

START_TIMEOUT_S = 60.0
STOP_TIMEOUT_S = 3.0
WATCH_S = 0.02
RETRY_S = 1.0

log = structlog.get_logger()


class QuickFixAcceptor:
    """`folder` is for QuickFIX's stores. After `start`, `address` has the real port."""

    def __init__(self, hub: Hub, address: Endpoint, folder: Path) -> None:
        self.address = address
        self.process: subprocess.Popen[bytes] | None = None
        self._hub = hub
        self._folder = folder
        self._day = ""
        self._answer = b""
        self._tasks: list[asyncio.Task[None]] = []

    async def start(self) -> None:
        with _reserved(self.address.port) as port:
            self.address = Endpoint(self.address.host, port)
            await self._spawn()
        log.warning(
            "QuickFIX listens on every interface, whatever listen.quickfix says; "
            "give its logins allow_from, and put a firewall before the port",
            port=self.address.port,
        )
        self._watcher = asyncio.create_task(self._watch())

    async def stop(self) -> None:
        self._watcher.cancel()
        await asyncio.wait([self._watcher])
        for connection in list(self._hub.connections):
            if isinstance(connection, Link):
                connection.end(Ending.SHUTDOWN)
        await self._retire()

    async def _watch(self) -> None:
        while True:
            await asyncio.sleep(WATCH_S)
            has_died = self.process is None or self.process.poll() is not None
            if has_died or self._day != self._hub.sequencer.venue.date:
                if self.process is not None and has_died:
                    log.error("the QuickFIX process died", status=self.process.returncode)
                await self._retire()
                try:
                    await self._spawn()
                except (ConfigError, OSError) as error:
                    log.error("the QuickFIX process could not start", cause=str(error))
                    await asyncio.sleep(RETRY_S)

    async def _spawn(self) -> None:
        self._day = self._hub.sequencer.venue.date
        plan = self._plan()
        self._control, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_DGRAM)
        self._control.setblocking(False)
        self._answer = b""
        with theirs:
            process = self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}.process", str(theirs.fileno())],
                stdin=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,  # Ctrl-C is for the venue, which says goodbye first
            )
        asyncio.get_running_loop().add_reader(self._control.fileno(), self._hear)
        assert process.stdin is not None
        with suppress(BrokenPipeError), process.stdin:
            process.stdin.write(json.encode(plan))
        await _wait_for(lambda: bool(self._answer) or process.poll() is not None, START_TIMEOUT_S)
        self._hear()
        if self._answer != frames.READY:
            await self._retire()
            cause = self._answer.decode() or f"its process ended with status {process.returncode}"
            raise ConfigError(f"listen.quickfix: QuickFIX did not start: {cause}")

    async def _retire(self) -> None:
        process = self.process
        if process is not None:
            process.terminate()
            await _wait_for(lambda: process.poll() is not None, STOP_TIMEOUT_S)
            process.kill()
            process.wait()
            asyncio.get_running_loop().remove_reader(self._control.fileno())
            self._control.close()
            self.process = None

    def _plan(self) -> frames.Plan:
        hub = self._hub
        logins = [
            frames.LoginPlan(
                login.name,
                Seat(hub, login).entry.version,
                login.strict,
                login.dialect,
                is_told_why(login),
            )
            for login in hub.access.logins.values()
            if login.acceptor == LISTENER
        ]
        if not logins:
            raise ConfigError('listen.quickfix: give some FIX login acceptor = "quickfix"')
        comp_id, folder = hub.config.market.comp_id, str(self._folder.absolute())
        port, timeout_s = self.address.port, hub.limits.login_timeout_s
        return frames.Plan(os.getpid(), port, comp_id, folder, self._day, logins, timeout_s)

    def _hear(self) -> None:
        """The process sends one answer as it starts, and then a socket for each link."""
        with suppress(BlockingIOError):
            message, fds, _, _ = socket.recv_fds(self._control, frames.MAX_ANSWER_BYTES, 1)
            self._answer = self._answer if fds else message
            for fd in fds:
                os.set_inheritable(fd, False)
                task = asyncio.create_task(self._connect(socket.socket(fileno=fd), self._day))
                self._tasks.append(task)
                task.add_done_callback(self._tasks.remove)

    async def _connect(self, link: socket.socket, day: str) -> None:
        await asyncio.get_running_loop().connect_accepted_socket(
            lambda: Link(self._hub, day).as_protocol(), link
        )


async def _wait_for(condition: Callable[[], bool], timeout_s: float) -> None:
    deadline_s = time.monotonic() + timeout_s
    while not condition() and time.monotonic() < deadline_s:
        await asyncio.sleep(WATCH_S)


@contextmanager
def _reserved(port: int) -> Iterator[int]:
    """That port, or for 0 a free one, since QuickFIX cannot say which it was given.

    A socket that is bound and does not listen keeps the system from giving the port to another.
    """
    if port:
        yield port
        return
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("", 0))  # as QuickFIX will
        yield holder.getsockname()[1]
