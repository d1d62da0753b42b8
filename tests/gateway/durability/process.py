"""`contramid serve` as a process of its own, on free loopback ports."""

import asyncio
import json
import os
import resource
import sys
from pathlib import Path

import aiohttp

import contramid
from tests.support import waiting
from tests.support.soup import SoupClient
from tests.support.venue import PASSWORD, TOKEN, document

PATIENCE_S = 90
PACKAGES = Path(contramid.__file__).parents[1]  # installed or the source, as this process has them


def toml(tables):
    lines = []
    for name, table in tables.items():
        for each in table if isinstance(table, list) else [table]:
            lines.append(f"[[{name}]]" if isinstance(table, list) else f"[{name}]")
            lines += [f"{key} = {json.dumps(value)}" for key, value in each.items()]
    return "\n".join(lines)


class VenueProcess:
    def __init__(self, folder, logins=(), **tables):
        self.folder = folder
        self.process = None
        (folder / "venue.toml").write_text(toml(document(logins, **tables)))

    async def start(self, hash_seed=0, **limits):
        """True once it is ready, or False if it ended. `limits` are such as RLIMIT_AS=bytes."""

        def confine():
            for name, value in limits.items():
                resource.setrlimit(getattr(resource, name), (value, value))

        self.process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-m", "contramid", "serve", "--config", self.folder / "venue.toml"),
            *("--data-dir", self.folder / "data"),
            cwd=PACKAGES,
            env=os.environ | {"PYTHONHASHSEED": str(hash_seed)},
            stderr=asyncio.subprocess.PIPE,
            preexec_fn=confine if limits else None,
        )
        self.log = []
        self._reader = asyncio.create_task(self._read_log())
        await until(lambda: self.logged("ready") or self._reader.done())
        return bool(self.logged("ready"))

    async def _read_log(self):
        async for line in self.process.stderr:
            self.log.append(json.loads(line) if line[:1] == b"{" else {"event": line.decode()})

    def logged(self, event, **facts):
        wanted = (facts | {"event": event}).items()
        return [line for line in self.log if all(line.get(key) == value for key, value in wanted)]

    async def stop(self, signal):
        """The exit status."""
        if self.process.returncode is None:
            self.process.send_signal(signal)
        await self._reader
        return await self.process.wait()

    def address(self, listener):
        host, _, port = self.logged("ready")[0]["listen"][listener].rpartition(":")
        return host, int(port)

    async def soup(self, name, listener="ouch", sequence=0):
        client = await SoupClient.connect(*self.address(listener))
        assert (await client.login(name, PASSWORD, sequence))[:1] == b"A"
        return client

    async def request(self, path, body=None):
        """The status and the text. With a body it is a POST."""
        url = "http://{}:{}".format(*self.address("admin")) + path
        async with aiohttp.ClientSession(headers={"Authorization": f"Bearer {TOKEN}"}) as http:
            response = await (http.get(url) if body is None else http.post(url, json=body))
            return response.status, await response.text()

    async def metric(self, sample):
        lines = (await self.request("/metrics"))[1].splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(sample + " "))


async def until(condition):
    await waiting.until(condition, PATIENCE_S)
