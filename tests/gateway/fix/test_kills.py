"""Real kill -9s under load, with a member that recovers as any FIX engine does."""

import asyncio
import os
import random
import signal
import sys
from pathlib import Path

from tests.support.fix import limit_order, timestamp
from tests.support.fix_client import PATIENCE_S, FixClient
from tests.support.ports import free_ports

ROUNDS = int(os.environ.get("CONTRAMID_KILL_ROUNDS", "3"))
ORDERS_PER_ROUND = 200
CONFIG = """
[market]
symbols = ["XYZ"]
[listen]
{listener} = {port}
[[login]]
name = "MEMBER"
firm = "MEMB"
protocol = "fix42"
allow_from = ["127.0.0.1/32"]
acceptor = "{acceptor}"
"""


class Member(FixClient):
    def __init__(self):
        super().__init__("MEMBER")
        self.next_in = 1
        self.acknowledged = []

    async def recover(self, address):
        self.has_asked = False
        for _ in range(PATIENCE_S * 20):
            try:
                logon = await self.log_on(address)
            except ConnectionError:
                logon = None
            if logon is not None:
                assert logon[35] == "A", logon
                return self.take(logon)
            await asyncio.sleep(0.05)
        raise AssertionError("the venue did not come back")

    async def read_until(self, count):
        while len(self.acknowledged) < count and (message := await self.message()) is not None:
            self.take(message)

    def take(self, message):
        number, kind = int(message[34]), message[35]
        assert kind in "A0248" or message[58] == "the venue has gone", message
        assert number >= self.next_in or message.get(43) == "Y", message
        if kind == "2" and message.get(43) != "Y":
            self.resend(int(message[7]))
        if number > self.next_in and not self.has_asked:
            self.has_asked = True
            self.send(f"35=2|7={self.next_in}|16=0")
        elif number == self.next_in:
            self.next_in = int(message.get(36, number + 1))
            if kind == "8":
                self.acknowledged.append(int(message[11]))

    def resend(self, first):
        again = f"|43=Y|122={timestamp(self.now_ns() - 10**9)}"
        for number in range(first, self.next_out):
            text = self.sent[number]
            text = text if text.startswith("35=D") else f"35=4|123=Y|36={number + 1}"
            self.writer.write(self.encode(text + again, number))


def children(pid):
    return [int(each) for each in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


async def test_every_order_is_acknowledged_exactly_once(tmp_path, listener):
    address = ("127.0.0.1", *free_ports(1))
    acceptor = "quickfix" if listener == "quickfix" else "asyncio"
    config = tmp_path / "venue.toml"
    config.write_text(CONFIG.format(listener=listener, port=address[1], acceptor=acceptor))
    rng, member, sent, venue = random.Random(1), Member(), 0, None
    try:
        for round_ in range(ROUNDS + 1):
            venue = venue or await asyncio.create_subprocess_exec(
                *(sys.executable, "-m", "contramid", "serve"),
                *("--config", str(config), "--data-dir", str(tmp_path / "data")),
            )
            await member.recover(address)
            member.send(*[limit_order(n) for n in range(sent, sent + ORDERS_PER_ROUND)])
            sent += ORDERS_PER_ROUND
            if round_ == ROUNDS:
                break
            await member.read_until(sent - rng.randrange(ORDERS_PER_ROUND * 2))
            await asyncio.sleep(rng.random() / 100)
            victims = children(venue.pid) if sys.platform == "linux" and round_ % 3 else []
            if not victims or round_ % 3 == 1:  # the venue, both processes, or QuickFIX alone
                victims.append(venue.pid)
            for pid in victims:
                os.kill(pid, signal.SIGKILL)
            member.writer.transport.abort()  # with whatever it had not read
            if venue.pid in victims:
                await venue.wait()
                venue = None
        await member.read_until(sent)
        assert member.acknowledged == list(range(sent))
        member.send("35=1|112=last")
        while (message := await member.message()).get(112) != "last":
            member.take(message)
        assert len(member.acknowledged) == sent
    finally:
        member.close()
        if venue is not None:
            venue.terminate()
            await venue.wait()
