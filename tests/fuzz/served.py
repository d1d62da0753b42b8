"""What needs a running venue: Mold re-requests, the admin API, and a data folder to damage."""

import asyncio
import shutil
import socket
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from contramid.gateway.errors import DataError
from contramid.gateway.store import journal
from contramid.gateway.store.folder import DayFolder
from contramid.gateway.store.recovery import recover
from contramid.gateway.streams import Cursor
from contramid.protocols.errors import ProtocolError
from contramid.protocols.itch.layouts import MESSAGES as ITCH
from contramid.protocols.mold import packets
from contramid.protocols.tape.layouts import MESSAGES as TAPE
from tests.fuzz.files import swap_word
from tests.fuzz.target import Target
from tests.support.orders import ask, enter
from tests.support.venue import RunningVenue

SESSION = "CM20260302"
POSTS = {
    "quotes": b'[{"symbol":"XYZ","venue":"N","bid":"10.00","bid_size":100,"ask":11.5}]',
    "phase": b'{"phase":"market"}',
    "symbols/XYZ/price-test": b'{"active":true}',
    "symbols/XYZ/bands": b'{"lower":"9.50","upper":12}',
    "symbols/XYZ/resume": b"{}",
    "trades/1/break": b'{"reason":"erroneous"}',
    "cancel": b'{"login":"OUCHB","firm":"ALFA","symbol":"XYZ","side":"buy"}',
    "logins/FIXA/numbers": b'{"next_in":5,"next_out":7}',
    "faults": b'{"fault":"skip","login":"FIXA","numbers":2}',
    "symbols": b'{"symbol":"NEW","tick":"0.005","round_lot":10}',
    "logins": b'{"name":"NEW","protocol":"rash","firm":"ALFA","password":"p","max_order_shares":5}',
}
STORED = ("journal", "snapshot", "streams/login-OUCHA", "streams/feed")


class Served:
    """One venue for all inputs, on loopback, whose loop turns only while an input is tried."""

    def __init__(self):
        self._folder = TemporaryDirectory(prefix="contramid-fuzz-")
        self._loop = asyncio.new_event_loop()
        self._errors = []
        self._loop.set_exception_handler(lambda _, context: self._errors.append(context))
        self.running = RunningVenue(Path(self._folder.name))
        self.pristine = self.running.folder / "pristine"
        self.run(self._start())
        self.streams = streams_of(self.running.venue)

    async def _start(self):
        running = self.running
        await running.start(listen={"mold": 0}, mold={"requests_per_s": 10**9})
        await self._trade(0)
        await running.restart()
        await self._trade(10)
        shutil.copytree(running.folder / "data" / "2026-03-02", self.pristine)

    async def _trade(self, first):
        client = await self.running.soup("OUCHA", "ouch")
        await ask(client, enter(first, shares=300))
        await ask(client, enter(first + 1, "S"), answers=3)
        await ask(client, enter(first + 2, "S", price="10.50", display="N"))

    def run(self, step):
        result = self._loop.run_until_complete(step)
        errors, self._errors = self._errors, []
        assert not errors, errors
        assert self.running.server.hub.sequencer.failure is None
        return result

    def stop(self):
        self._loop.run_until_complete(self.running.stop())
        self._loop.close()
        self._folder.cleanup()


served = cache(Served)


def streams_of(venue):
    return {name: Cursor(stream, 1).messages() for name, stream in venue.streams.by_name.items()}


def run_mold(data):
    """The bytes are tried as a re-request, as a downstream packet, and as a message."""
    messages = [data]
    with suppress(ProtocolError):
        messages += packets.read_packet(data).messages
    for message in messages:
        for catalog in (ITCH, TAPE):
            with suppress(ProtocolError):
                catalog.decode(message)
    feed = streams_of(served().running.venue)["feed"]
    for answer in served().run(_ask_again(served().running.address("mold"), data)):
        _, number, messages, _ = packets.read_packet(answer)
        assert messages == feed[number - 1 : number - 1 + len(messages)]
        assert 0 < len(messages) <= int.from_bytes(data[18:])


async def _ask_again(address, request):
    """The answers. A sound request from another socket follows, and shows when they are in."""
    loop = asyncio.get_running_loop()
    with _datagrams(address) as asker, _datagrams(address) as follower:
        asker.send(request)
        follower.send(packets.header(SESSION, 1, 1))
        await asyncio.wait_for(loop.sock_recv(follower, 2_000), 30)
        with suppress(BlockingIOError):
            return [asker.recv(2_000)]
    return []


def _datagrams(address):
    opened = socket.socket(type=socket.SOCK_DGRAM)
    opened.setblocking(False)
    opened.connect(address)
    return opened


def mold_seeds():
    feed, tape = (served().streams[name] for name in ("feed", "tape"))
    requests = [packets.header(SESSION, 1, 0xFFFF), packets.header(SESSION, 3, 2)]
    return [*requests, *feed, *tape, *(packets.fill(SESSION, 1, each)[0] for each in (feed, tape))]


def run_admin(data):
    """The first byte picks the route, and the rest is the body."""
    path = list(POSTS)[sum(data[:1]) % len(POSTS)]
    status, answer = served().run(served().running.request("POST", f"/api/{path}", data[1:]))
    assert status == 200 or (400 <= status < 500 and answer["error"]), (status, answer)


def admin_seeds():
    return [bytes([index]) + body for index, body in enumerate(POSTS.values())]


def run_store(data):
    """Damage to a stored file is refused, or else recovery gives a true start of every stream.

    The input is the file, the kind of damage, two bytes of offset, and the bytes to put there.
    """
    file, kind, patch = sum(data[:1]) % len(STORED), sum(data[1:2]) % 5, data[4:]
    day = DayFolder(served().running.folder / "damaged")
    shutil.rmtree(day.path, ignore_errors=True)
    shutil.copytree(served().pristine, day.path)
    path = day.path / STORED[file]
    whole = path.read_bytes()
    at = int.from_bytes(data[2:4]) % len(whole)
    if kind == 4:  # past the checksums, to the decoder
        day.journal.write_bytes(journal.HEADER + journal.frame(patch))
        with suppress(DataError), journal.JournalReader(day.journal) as reader:
            list(reader.entries())
        return
    rest = [whole[at + len(patch) :], whole[at:], b"", whole[at + len(patch) + 1 :]][kind]
    path.write_bytes(whole[:at] + patch + rest)
    with suppress(DataError):
        for name, messages in streams_of(recover(day)[0]).items():
            assert messages == served().streams[name][: len(messages)]


def store_seeds():
    with journal.JournalReader(served().pristine / "journal") as reader:
        payloads = [journal.encode_entry(entry[1:]) for entry in reader.entries()]
    damage = [bytes([file, kind, 0, 30, 7]) for file in range(len(STORED)) for kind in range(4)]
    return damage + [bytes([0, 4, 0, 0]) + payload for payload in payloads]


TARGETS = {
    "mold": Target(run_mold, mold_seeds),
    "admin": Target(run_admin, admin_seeds, swap_word),
    "store": Target(run_store, store_seeds),
}
