"""Venues in processes of their own, which share a NATS cluster."""

import asyncio
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import contramid
from tests.support.nats import PATIENCE_S, free_ports, http_get

PASSWORD = "secret"
TOKEN = "drill"
TRADERS = {"OUCH": "ouch42", "OUCH5": "ouch50", "RASH": "rash", "FIX": "fix42"}
LOGINS = TRADERS | {"STAYS": "ouch42"}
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


class VenueProcess:
    def __init__(self, folder, urls, snapshot_commands):
        self.folder = folder
        self.ports = dict(zip(("ouch", "rash", "fix", "admin"), free_ports(4), strict=True))
        self.process = None
        self.is_paused = False
        lines = ['[market]\nsymbols = ["XYZ", "AAPL"]', f'[admin]\ntoken = "{TOKEN}"']
        lines += [f"[journal]\nnats = {json.dumps(urls)}\nsnapshot_commands = {snapshot_commands}"]
        lines += ["[listen]", *(f"{name} = {port}" for name, port in self.ports.items())]
        for name, protocol in LOGINS.items():
            lines += [f'[[login]]\nname = "{name}"\nprotocol = "{protocol}"']
            lines += [f'firm = "{name[-4:]}"\npassword = "{PASSWORD}"']
        folder.mkdir(parents=True)
        self.config = folder / "venue.toml"
        self.config.write_text("\n".join(lines))

    def start(self):
        command = [sys.executable, "-P", "-m", "contramid", "serve", "--config", self.config]
        source = {"PYTHONPATH": str(Path(contramid.__file__).parents[1])}
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(
                [*command, "--data-dir", self.folder / "data"], stderr=log, env=os.environ | source
            )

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
