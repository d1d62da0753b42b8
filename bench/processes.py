"""The servers under test, each in a process of its own on loopback, and pinned to a core."""

import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from contramid.gateway.config.addresses import Endpoint, endpoints, listener_of
from contramid.gateway.config.load import load_config
from contramid.members.load import flow
from contramid.members.load.dialects import dialect_of
from contramid.members.load.drivers import Result, pipelined
from contramid.members.load.line import Line

from cores import SERVER, pinned
from table import INSTALLED, Build

SERVERS = Path(__file__).parent / "servers"
LOGINS = {"OUCH": "ouch42", "OTHER": "ouch42", "RASH": "rash", "FIX": "fix42", "FEED": "itch"}
DEPTH = 200
START_PATIENCE_S = 120


def free_addresses(count: int) -> list[Endpoint]:
    with ExitStack() as stack:
        sockets = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [Endpoint(*each.getsockname()) for each in sockets]


def launch(
    arguments: Sequence[object], address: Endpoint, **options: Any
) -> subprocess.Popen[bytes]:
    """Run Python with these arguments until something listens at the address."""
    with pinned(SERVER):
        process = _start(arguments, **options)
    deadline_s = time.monotonic() + START_PATIENCE_S
    while process.poll() is None and time.monotonic() < deadline_s:
        with socket.socket() as probe:
            if probe.connect_ex(address) == 0:
                return process
        time.sleep(0.01)
    stop(process)
    raise RuntimeError(f"{arguments} did not start")


def _start(arguments: Sequence[object], **options: Any) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-P", *map(str, arguments)]
    return subprocess.Popen(command, process_group=0, **options)


def stop(process: subprocess.Popen[bytes]) -> None:
    """With its children, or one that is writing a snapshot would outlive the folder."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


@contextmanager
def baseline(script: str, *arguments: object) -> Iterator[Endpoint]:
    (address,) = free_addresses(1)
    process = launch([SERVERS / script, address.port, *arguments], address)
    try:
        yield address
    finally:
        stop(process)


@contextmanager
def running(
    address: Endpoint, script: str, *arguments: object, gives_way: bool = False
) -> Iterator[None]:
    """A client in a process of its own, on the generator's core, for as long as the block runs.

    A busy one `gives_way` to the generator, whose delay would otherwise be put down to the venue.
    """
    process = _start([SERVERS / script, address.port, *arguments], stdout=subprocess.PIPE)
    try:
        assert process.stdout is not None
        assert process.stdout.readline() == b"ready\n"
        for thread in Path(f"/proc/{process.pid}/task").iterdir() if gives_way else ():
            os.sched_setscheduler(int(thread.name), os.SCHED_IDLE, os.sched_param(0))
        yield
        assert process.poll() is None, f"{script} ended early"
    finally:
        stop(process)


class Venue:
    """The installed venue with its metrics, surveillance and feed on."""

    def __init__(
        self,
        durability: str = "os",
        symbols: int = 0,
        logins: int = 0,
        extra: str = "",
        build: Build = INSTALLED,
        market: str = "",
    ) -> None:
        self._build = build
        self.symbols = [f"S{number}" for number in range(symbols)]
        self._folder = tempfile.TemporaryDirectory(prefix="contramid-bench-")
        self.folder = Path(self._folder.name)
        names = ("ouch", "rash", "fix", "feed", "admin")
        lines = [f"[market]\nsymbols = {json.dumps([*self.symbols, *LOGINS])}", market]
        lines += [f'[journal]\ndurability = "{durability}"', '[admin]\ntoken = "bench"', "[listen]"]
        lines += [f'{name} = "{at}"' for name, at in zip(names, free_addresses(5), strict=True)]
        for name, protocol in (LOGINS | {f"L{n}": "ouch42" for n in range(logins)}).items():
            lines += ["[[login]]", f'name = "{name}"', f'protocol = "{protocol}"']
            lines += [f'firm = "{name[:4]}"', 'allow_from = ["127.0.0.1/32"]']
        (self.folder / "venue.toml").write_text("\n".join([*lines, extra]))
        self.config = load_config(self.folder / "venue.toml")
        self.addresses = endpoints(self.config)
        self.logins = {login.name: login for login in self.config.logins}

    def __enter__(self) -> "Venue":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        stop(self.process)
        self._folder.cleanup()

    def start(self) -> None:
        package, environment = "contramid", dict(os.environ)
        if folder := self._build.folder:
            package = "gateway" if (folder / "gateway").is_dir() else package  # as in release 1
            environment["PYTHONPATH"] = str(folder)
        arguments = ["-m", package, "serve", "--config", self.folder / "venue.toml"]
        with (self.folder / "log").open("ab") as log:
            data = ["--data-dir", self.folder / "data"]
            self.process = launch(
                arguments + data, self.addresses["admin"], stderr=log, env=environment
            )

    def line(self, name: str, count: int, depth: int = 0) -> Line:
        """Orders ready to go, on a connection that is logged in."""
        line = self.prepare(name, count, depth)
        line.connect(self.addresses[listener_of(self.logins[name])])
        return line

    def prepare(self, name: str, count: int, depth: int = 0) -> Line:
        """Each of LOGINS has a symbol to itself, so it hears both sides of its trades."""
        seed = list(self.logins).index(name)
        orders = flow.orders(count, [name] if name in LOGINS else self.symbols, seed, depth)
        return Line(dialect_of(self.logins[name], "NQPX"), orders)

    def orders_taken(self) -> float:
        url = f"http://{self.addresses['admin']}/metrics"
        request = Request(url, headers={"Authorization": "Bearer bench"})
        with build_opener(ProxyHandler({})).open(request) as answer:
            return float(answer.read().partition(b"\ncontramid_orders_total ")[2].split()[0])

    def resident_bytes(self) -> int:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition("VmRSS:")[2].split()[0]) * 1024


def warmed(stack: ExitStack, venue: Venue) -> Venue:
    """Started, with some orders resting."""
    stack.enter_context(venue)
    for name in ("OUCH", "RASH", "FIX"):
        checked(pipelined([venue.line(name, DEPTH + 2_000, DEPTH)]), DEPTH)
    return venue


def following(venue: Venue) -> AbstractContextManager[None]:
    return running(venue.addresses["feed"], "reader.py", "FEED", "follow")


def followed(stack: ExitStack, venue: Venue) -> Venue:
    """Warmed, with a reader on its feed."""
    stack.enter_context(following(warmed(stack, venue)))
    return venue


def rate_of(venue: Venue, name: str, count: int) -> float:
    return checked(pipelined([venue.line(name, count)])).rate


def checked(result: Result, resting: int = 0) -> Result:
    """Every order was accepted, and each pair after the resting ones made one trade."""
    expected = {"accepted": result.orders, "executed": (result.orders - resting) // 2 * 2}
    if +result.reports != {kind: count for kind, count in expected.items() if count}:
        raise RuntimeError(f"expected the reports {expected}, not {dict(result.reports)}")
    return result
