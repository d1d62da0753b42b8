"""Venues in processes of their own, which share a NATS cluster."""

import asyncio
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import contramid
from tests.support.nats import PATIENCE_S, http_get
from tests.support.ports import free_ports
from tests.support.soup import SoupClient

PASSWORD = "secret"
TOKEN = "drill"
TRADERS = {"OUCH": "ouch42", "OUCH5": "ouch50", "RASH": "rash", "FIX": "fix42"}
LOGINS = TRADERS | {"STAYS": "ouch42"}
LISTENING = ("ouch", "rash", "fix", "feed", "tape", "admin")
LISTENERS = {"ouch42": "ouch", "ouch50": "ouch", "rash": "rash", "fix42": "fix"}


async def until(condition, what):
    """The first true result of a condition that may block."""
    try:
        async with asyncio.timeout(PATIENCE_S):
            while not (result := await asyncio.to_thread(condition)):
                await asyncio.sleep(0.02)
    except TimeoutError:
        raise AssertionError(f"waited in vain for {what}") from None
    return result


def drill_tables(urls, snapshot_commands, lease_s):
    logins = [
        {"name": name, "protocol": protocol, "firm": name[-4:], "password": PASSWORD}
        for name, protocol in LOGINS.items()
    ]
    return {
        "market": {"symbols": ["XYZ", "AAPL"]},
        "journal": {"nats": urls, "snapshot_commands": snapshot_commands},
        "nats": {"lease_s": lease_s},
        "login": logins,
    }


class VenueProcess:
    """`tables` is its configuration, but for ports and token. `release` is another than today's."""

    def __init__(self, folder, tables, release=None):
        self.folder = folder
        self.ports = dict(zip(LISTENING, free_ports(len(LISTENING)), strict=True))
        self.release = release
        self.process = None
        self.is_paused = False
        tables = tables | {"listen": self.ports, "admin": {"token": TOKEN}}
        folder.mkdir(parents=True)
        self.config = folder / "venue.toml"
        self.config.write_text("\n".join(f"{key} = {_toml(each)}" for key, each in tables.items()))

    def start(self):
        words = ["serve", "--config", self.config, "--data-dir", self.folder / "data"]
        if self.release is None:
            command = [sys.executable, "-P", "-m", "contramid", *words]
            place = {"env": os.environ | {"PYTHONPATH": str(Path(contramid.__file__).parents[1])}}
        else:
            command = self.release.command(*words)
            place = {"env": self.release.env, "cwd": self.release.tree}
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(command, stderr=log, **place)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    async def soup(self, name, listener, sequence=0):
        client = await SoupClient.connect("127.0.0.1", self.ports[listener])
        assert (await client.login(name, PASSWORD, sequence))[:1] == b"A"
        return client

    def stop(self, number=signal.SIGKILL):
        """Returns the exit status."""
        process, self.process = self.process, None
        if process is None:
            return None
        process.send_signal(number)
        return process.wait(PATIENCE_S)

    def pause(self):
        self.is_paused = True
        self.process.send_signal(signal.SIGSTOP)

    def wake(self):
        self.process.send_signal(signal.SIGCONT)
        self.is_paused = False

    def get(self, path):
        if self.process is None or self.is_paused:
            return 0, ""
        assert self.process.poll() is None, (self.folder / "log").read_text()[-2_000:]
        return http_get(self.ports["admin"], path)

    def is_leader(self):
        return self.get("/readyz")[0] == 200

    def is_standby(self):
        return "standby" in self.get("/readyz")[1]

    def metric(self, name):
        """None while the venue does not answer."""
        lines = self.get("/metrics")[1].splitlines()
        values = (line.split()[1] for line in lines if line.startswith(f"contramid_{name} "))
        return next(map(float, values), None)


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value)
