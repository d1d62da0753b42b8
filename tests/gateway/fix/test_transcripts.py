"""QuickFIX's acceptance conversations that need no echo of orders, against the real listener."""

import asyncio
import re
import socket

import pytest

from tests.support.fix import Decoder
from tests.support.fix_transcripts import assert_as_written, completed, steps_of, transcripts

WITHOUT_ECHO = 44
STEP_S = 0.2  # of the venue's clock, while something is awaited
LOGIN = {"name": "TW42", "firm": "TWFT", "protocol": "fix42", "allow_from": ["127.0.0.1/32"]}


class Player:
    """Loopback delivers as it sends, so a few turns of the loop bring all that is due."""

    def __init__(self, venue):
        self.venue = venue
        self.socket = socket.create_connection(venue.address("fix"))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket.setblocking(False)
        venue.on_stop(self.socket.close)
        self.decoder, self.inbox, self.is_closed = Decoder(), [], False

    async def settle(self):
        for _ in range(3):
            await asyncio.sleep(0.001)
            await self.venue.server.hub.sequencer.durable()

    async def send(self, text):
        self.socket.sendall(completed(text, self.venue.clock.now_ns()))
        await self.settle()

    async def wait_until(self, condition):
        for _ in range(round(10 / STEP_S)):
            try:
                while data := self.socket.recv(1 << 16):
                    self.inbox += self.decoder.feed(data)
                self.is_closed = True
            except BlockingIOError:
                pass
            if condition():
                return
            await self.venue.advance(STEP_S)
            await self.settle()
        pytest.fail("nothing happened for ten seconds")

    async def expect(self, text):
        await self.wait_until(lambda: self.inbox)
        assert_as_written(self.inbox.pop(0), text)

    async def close(self, by_venue):
        if by_venue:
            await self.wait_until(lambda: self.is_closed)
            assert self.inbox == []
        self.socket.close()
        await self.settle()


def needs_echo(path):
    return re.search(r"^E(\d,)?8=.*\x0135=[Dd]\x01", path.read_text("latin-1"), re.MULTILINE)


@pytest.mark.parametrize("dialect", ["nasdaq", "standard"])
async def test_transcripts(new_venue, samples, dialect):
    paths = [path for path in transcripts(samples) if not needs_echo(path)]
    assert len(paths) == WITHOUT_ECHO
    login = LOGIN | {"dialect": dialect, "strict": True, "reset_on_logon": True}
    venue = await new_venue(logins=[login], market={"comp_id": "ISLD"})
    for path in paths:
        players = {}
        for action, which, text in steps_of(path):
            if text == "CONNECT":
                players[which] = Player(venue)
            elif text == "DISCONNECT":
                await players[which].close(by_venue=action == "e")
            elif action == "I":
                await players[which].send(text)
            else:
                await players[which].expect(text)
        for player in players.values():
            await player.close(by_venue=False)
