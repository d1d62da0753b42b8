"""Venues forked from a process that has done the imports, which are most of a start's cost."""

import asyncio
import os
import sys
from contextlib import suppress
from signal import SIGKILL

from tests.gateway.durability.process import PACKAGES, VenueProcess, until

PARENT = """
import gc, json, os, sys
import contramid.cli.commands.serve, contramid.gateway.server
from contramid.cli.main import main

def say(**line):
    os.write(2, b"\\n" + json.dumps(line).encode() + b"\\n")

gc.freeze()
while os.read(0, 1):
    if (pid := os.fork()) == 0:
        say(event="forked", pid=os.getpid())
        main(sys.argv[1:])
    say(event="ended", status=os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
"""


class ForkedVenue(VenueProcess):
    """Another hash seed takes another parent. Call `close` at the end."""

    _hash_seed = None

    async def start(self, hash_seed=0):
        if hash_seed != self._hash_seed:
            await self.close()
            self._hash_seed = hash_seed
            self.process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-c", PARENT, "serve", "--config", self.folder / "venue.toml"),
                *("--data-dir", self.folder / "data"),
                cwd=PACKAGES,
                env=os.environ | {"PYTHONHASHSEED": str(hash_seed)},
                stdin=asyncio.subprocess.PIPE,
                stderr=asyncio.subprocess.PIPE,
            )
            self._reader = asyncio.create_task(self._read_log())
        self.log = []
        self.process.stdin.write(b"\n")
        await until(lambda: self.logged("ready") or self.logged("ended") or self._reader.done())
        return bool(self.logged("ready"))

    async def stop(self, signal):
        if not self.logged("ended"):
            with suppress(ProcessLookupError):
                os.kill(self.logged("forked")[0]["pid"], signal)
            await until(lambda: self.logged("ended"))
        return self.logged("ended")[0]["status"]

    async def close(self):
        if self.process is not None:
            if self.logged("forked"):
                await self.stop(SIGKILL)
            self.process.stdin.close()
            await self._reader
            await self.process.wait()
            self.process = None
