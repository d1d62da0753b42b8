"""One seed against one `contramid serve`, and then its journal against the interpreted source.

Each step pipelines a batch from every member, while the operator and the spare logins do their
worst. The bystander must then be served, and every member must still be connected.
"""

import asyncio
import os
import re
import signal
import socket
import sys
from contextlib import AsyncExitStack, suppress
from pathlib import Path
from typing import NamedTuple

import aiohttp

from contramid.protocols.ouch import layouts42
from tests.extremes import sessions
from tests.extremes.admin import SPARE, Operator
from tests.extremes.fix import Envelope, Fix
from tests.extremes.fixed_width import Ouch42, Ouch50, Rash, Rash10
from tests.extremes.shape import SYMBOLS, Shape
from tests.gateway.durability.process import VenueProcess
from tests.support import soup
from tests.support.venue import PASSWORD, TOKEN, login

SOURCE = Path(__file__).resolve().parents[2]  # `make extremes` reaches the tests by a link
PATIENCE_S = 300
FLOWS = {"ouch42": Ouch42, "ouch50": Ouch50, "rash": Rash, "rash10": Rash10}
FLOWS |= {"fix42": Fix, "fix44": Fix}
MEMBERS = [protocol.upper() for protocol in FLOWS]
REQUESTS_PER_STEP = 6


class Outcome(NamedTuple):
    messages: int
    orders: int  # that were accepted
    trades: int


def tables(shape):
    """The configuration. Two firms share the members, so that some trades are self-matches."""
    firms = ["ALFA", "BETA"]
    logins = [
        login(protocol.upper(), protocol, shape.rng.choice(firms), firms=firms, **shape.limits())
        for protocol in FLOWS
    ]
    logins[1]["firm"] = "ALFA"  # OUCH 5.0 disables BETA now and then
    logins += [login("COPY", "fix44", "ALFA", drop_copy=True), login("CALM", "ouch42")]
    logins += [login(SPARE, "fix44", strict=shape.rng.random() < 0.3)]
    logins += [login("SPAREO", "ouch50"), login("SPARER", "rash")]
    return {
        "logins": logins,
        "market": {"symbols": ["CALM"], "rulebook": shape.rulebook},
        "listen": {"mold": 0},
        "limits": {"idle_timeout_s": PATIENCE_S, "stall_timeout_s": PATIENCE_S},
    }


class Member:
    """It does not parse what it is told, since the replay compares every byte of that."""

    def __init__(self, protocol, shape):
        self.name = protocol.upper()
        self.listener = re.match("[a-z]+", protocol)[0]
        self._flow = FLOWS[protocol](shape)
        self._envelope = Envelope(protocol, self.name) if self.listener == "fix" else None

    async def connect(self, address):
        self._reader, self.writer = await asyncio.open_connection(*address, limit=1 << 22)
        if self._envelope:
            self.writer.write(self._envelope.seal([sessions.logon()])[0])
        else:
            self.writer.write(soup.login_request(self.name, PASSWORD))

    def send(self, count):
        messages = self._flow.messages(count)
        marker, self._awaited = self._flow.marker()
        messages.append(marker)
        if self._envelope:
            self.writer.write(b"".join(self._envelope.seal(messages)))
        else:
            self.writer.write(b"".join([soup.packet(b"U" + message) for message in messages]))

    async def catch_up(self):
        told = b""
        while self._awaited not in told:
            more = await self._reader.read(1 << 22)
            assert more, f"{self.name} was disconnected after {told[-200:]}"
            told = told[-200:] + more


class Trial:
    def __init__(self, folder, seed):
        self.shape = Shape(seed)
        self.venue = VenueProcess(folder, **tables(self.shape))
        self.sent = 0
        self._members = [Member(protocol, self.shape) for protocol in FLOWS]
        self._operator = Operator(self.shape, MEMBERS)

    async def run(self, messages, batch, replayer=SOURCE):
        """`batch` is how many messages each member sends in a step, and `replayer` is the folder
        that holds the package which replays the journal."""
        assert await self.venue.start(), self.venue.log
        try:
            async with AsyncExitStack() as stack:
                await self._connect(stack)
                while self.sent < messages:
                    async with asyncio.timeout(PATIENCE_S):
                        await self._step(batch)
        except Exception as error:
            await asyncio.sleep(0.5)  # for the venue's last words
            error.add_note(f"the venue's log ends: {self.venue.log[-8:]}"[-6_000:])
            raise
        finally:
            status = await self.venue.stop(signal.SIGTERM)
        faults = [line for line in self.venue.log if line.get("level") in ("error", "critical")]
        assert (status, faults) == (0, []), (status, faults[:3], self.venue.log[-3:])
        return Outcome(self.sent, *await verify(self.venue.folder / "data", replayer))

    async def _connect(self, stack):
        url, headers = "http://{}:{}", {"Authorization": f"Bearer {TOKEN}"}
        http = aiohttp.ClientSession(url.format(*self.venue.address("admin")), headers=headers)
        self._http = await stack.enter_async_context(http)
        for symbol in SYMBOLS:
            assert (await self.venue.request("/api/symbols", symbol))[0] == 200
        self._udp = stack.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        for member in self._members:
            await member.connect(self.venue.address(member.listener))
            stack.callback(member.writer.close)
        self._bystander = await self.venue.soup("CALM")
        stack.callback(self._bystander.close)
        async with self._http.get("/api/status") as response:
            self._session = (await response.json())["session"]

    async def _step(self, batch):
        """Everything is drawn before anything is awaited, so a seed always sends the same."""
        for member in self._members:
            member.send(batch)
        requests = [each for _ in range(REQUESTS_PER_STEP) for each in self._operator.draw()]
        visits = [sessions.soup_visit(self.shape), sessions.fix_visit(self.shape)]
        request = sessions.mold_request(self.shape, self._session)
        self._udp.sendto(request, self.venue.address("mold"))
        self.sent += batch * len(self._members) + len(requests) + 1
        self.sent += sum(len(messages) for _, messages in visits)
        async with asyncio.TaskGroup() as tasks:
            for member in self._members:
                tasks.create_task(member.catch_up())
            for visit in visits:
                tasks.create_task(self._visit(*visit))
            for request in requests:
                await self._ask(*request)
            await self._serve_the_bystander()

    async def _ask(self, method, path, body):
        async with self._http.request(method, path, json=body) as response:
            words = await response.read()
            assert response.status < 500, (path, str(body)[:200], words)

    async def _visit(self, listener, messages):
        reader, writer = await asyncio.open_connection(*self.venue.address(listener))
        with suppress(ConnectionError):
            writer.write(b"".join(messages))
            await reader.read(1 << 16)
        writer.close()

    async def _serve_the_bystander(self):
        token = {"token": str(self.sent)}
        order = {"side": "B", "shares": 100, "stock": "CALM", "price": 100_000, "time_in_force": 0}
        self._bystander.send(layouts42.ENTER.encode(token | order))
        told = []
        while len(told) < 2:
            message = layouts42.OUTBOUND.decode(await self._bystander.message())
            if message["type"] != "S":  # the operator may have closed and opened the market
                told.append((message["type"], message["token"], message.get("shares")))
        assert told == [("A", token["token"], 100), ("C", token["token"], 100)]


async def verify(data, replayer):
    """The orders and trades in a journal that replays to the very same bytes."""
    env = {name: value for name, value in os.environ.items() if name != "PYTHONMALLOC"}
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "contramid", "journal", "verify", data),
        cwd=replayer,
        env=env | {"PYTHONPATH": str(replayer)},
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.STDOUT,
    )
    said = (await process.communicate())[0].decode()
    assert process.returncode == 0, said
    counts = re.search(r"([\d,]+) orders, ([\d,]+) trades", said).groups()
    return [int(count.replace(",", "")) for count in counts]
