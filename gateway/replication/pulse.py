"""A word to the standbys from a leader that is too busy to renew its lease.

One record can take seconds, such as the end of a day with deep books, and compiled code lets no
other thread run meanwhile. So a small process watches the leader, and says for it that it is still
at work. A standby that hears this waits. That is advice alone: the stream's fencing decides who
may write, whatever is said here.
"""

import asyncio
import os
import subprocess
import sys
from contextlib import suppress
from time import monotonic

import msgspec
import structlog
from nats.aio.client import Client

from ..config.schema import Config, Nats
from .connection import NATS_TROUBLE, connect

LOOKS_PER_LEASE = 8
RESTART_S = 5.0  # at least, between two starts of the process

log = structlog.get_logger()


class _Plan(msgspec.Struct):
    servers: tuple[str, ...]
    nats: Nats
    venue_pid: int


class Pulse:
    """The venue's end. The process reads its plan, and then the term at each renewal, as lines."""

    def __init__(self, config: Config) -> None:
        nats = config.nats
        self.process: subprocess.Popen[bytes] | None = None
        self._plan = _Plan(config.journal.nats, nats, os.getpid())
        self._is_wanted = nats.may_lead and nats.busy_s > nats.lease_s
        self._started_s = self._told_s = -RESTART_S
        self._term = ""

    def start(self) -> None:
        """Unless it is running."""
        if not self._is_wanted or monotonic() - self._started_s < RESTART_S:
            return
        if self.process is not None:
            if self.process.poll() is None:
                return
            log.warning("the pulse process ended; starting it", status=self.process.returncode)
            self.stop()
        self._started_s = monotonic()
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                bufsize=0,
                stdin=subprocess.PIPE,  # since the plan holds secrets
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,  # Ctrl-C is for the venue
            )
        except OSError as error:
            log.warning("no pulse process, so long work may cost the lead", cause=str(error))
        else:
            assert self.process.stdin is not None
            os.set_blocking(self.process.stdin.fileno(), False)
            self._write(msgspec.json.encode(self._plan))

    def renewed(self, term: str) -> None:
        """An empty term says that this venue does not lead."""
        is_due = monotonic() - self._told_s >= self._plan.nats.lease_s / LOOKS_PER_LEASE
        if is_due or term != self._term:
            self._term, self._told_s = term, monotonic()
            self._write(term.encode())

    def stop(self) -> None:
        if self.process is not None:
            with self.process as process:
                process.kill()
            self.process = None

    def _write(self, line: bytes) -> None:
        if self.process is not None and self.process.stdin is not None:
            with suppress(BrokenPipeError):
                self.process.stdin.write(line + b"\n")


class _Watch:
    def __init__(self, plan: _Plan) -> None:
        self.term = b""
        self.renewed_s = 0.0
        self._plan = plan
        self._ticks = 0

    async def run(self) -> None:
        nats = self._plan.nats
        client = await connect(self._plan.servers, nats)
        while True:
            await asyncio.sleep(look_s := nats.lease_s / LOOKS_PER_LEASE)
            is_late = 2 * look_s < monotonic() - self.renewed_s < nats.busy_s
            if self.term and self._is_working() and is_late:
                await self._say(client)

    async def _say(self, client: Client) -> None:
        if client.is_connected:  # or it would be kept, and said when it is no longer true
            with suppress(*NATS_TROUBLE):
                await client.publish(f"{self._plan.nats.stream}.live", self.term)

    def _is_working(self) -> bool:
        """Whether the venue runs, waits for a processor or the disk, or has run since last asked.

        One that is stopped, dead or deadlocked does not. See proc_pid_stat(5) for the fields.
        """
        try:
            with open(f"/proc/{self._plan.venue_pid}/stat", "rb") as file:
                fields = file.read().rpartition(b")")[2].split()
        except OSError:
            return False
        before, self._ticks = self._ticks, int(fields[11]) + int(fields[12])
        return fields[0] in (b"R", b"D") or (fields[0] == b"S" and self._ticks > before)


async def _main() -> None:
    """Until the venue's end of the pipe closes, as it does however the venue ends."""
    lines = asyncio.StreamReader()
    protocol = asyncio.StreamReaderProtocol(lines)
    await asyncio.get_running_loop().connect_read_pipe(lambda: protocol, sys.stdin)
    if plan := await lines.readline():
        watch = _Watch(msgspec.json.decode(plan, type=_Plan))
        watching = asyncio.create_task(watch.run())
        while (line := await lines.readline()) and not watching.done():
            watch.term, watch.renewed_s = line.strip(), monotonic()
    os._exit(0)  # nothing is left to flush, and nats-py may swallow a cancellation


if __name__ == "__main__":
    # The venue tells of its own trouble with NATS, and this would only repeat it.
    structlog.configure(logger_factory=structlog.ReturnLoggerFactory())
    asyncio.run(_main())
