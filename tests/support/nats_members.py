"""Members that trade through every fault, and the check of all that they were told."""

import asyncio
import random
import re
import time
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, zip_longest

from contramid.gateway.streams import Cursor
from contramid.members.clients import Kind, OrderClient, Watcher
from contramid.members.clients.dialects import dialect_for
from contramid.protocols.fix.wire import FIX42, Envelope
from tests.support.nats import PATIENCE_S
from tests.support.nats_venues import LISTENERS, PASSWORD

SILENCE_S = 3.0  # after which a member tries another address
ORDERS_PER_BURST = 5
MAX_OPEN_ORDERS = 100


@dataclass
class Spell:
    """When one connection got its first and its last acknowledgement."""

    venue: int
    first_s: float
    last_s: float


class Member:
    def __init__(self, name, protocol, venues):
        self.name = name
        self.protocol = protocol
        self.sent = []
        self.reports = []
        self.answered = 0
        self.spells = []
        self._addresses = [f"127.0.0.1:{each.ports[LISTENERS[protocol]]}" for each in venues]
        self._random = random.Random(name)
        self.client = OrderClient(
            protocol,
            self._addresses,
            name,
            PASSWORD,
            timeout_s=SILENCE_S,
            wait_s=PATIENCE_S,
            watcher=_Connections(self),
        )

    async def trade(self, orders_per_s):
        client, draw, cancelled = self.client, self._random, set()
        while True:
            for _ in range(ORDERS_PER_BURST):
                side, symbol = draw.choice(["buy", "sell"]), draw.choice(["XYZ", "AAPL"])
                how = draw.choice(["", "", "", "hidden", "ioc", "cmo"])
                order = f"{side} {draw.randint(1, 5)}00 {symbol} 10.0{draw.randrange(8)} {how}"
                self.sent.append(await client.enter(order))
            for token in list(client.open_orders)[:-MAX_OPEN_ORDERS]:
                if token not in cancelled:
                    cancelled.add(token)
                    await client.cancel(token)
            await asyncio.sleep(ORDERS_PER_BURST / orders_per_s)

    async def listen(self):
        async for report in self.client:
            if report.raw:
                self.reports.append(report)
            if report.kind in (Kind.ACCEPTED, Kind.REJECTED):
                self.answered += 1
                now_s = time.monotonic()
                if self.spell is None:
                    self.spell = Spell(self.venue, now_s, now_s)
                    self.spells.append(self.spell)
                self.spell.last_s = now_s


class _Connections(Watcher):
    def __init__(self, member):
        self._member = member

    def connected(self, address):
        self._member.venue, self._member.spell = self._member._addresses.index(address), None


def journalled(venue, name):
    """The login's reports, as a replay of the journal gives them."""
    member = venue.members[name]
    dialect = dialect_for(member.settings.protocol, time.time_ns)
    cursor, reports = Cursor(member.stream, 1), []
    while cursor.is_behind():
        for message in cursor.messages():
            if message.startswith(b"35="):
                message = Envelope(FIX42, b"V", b"M").seal(message, 1, b"20260101-00:00:00")
            if report := dialect.read(message):
                report.raw = message
                reports.append(report)
    return reports


def faults_in_answers(sent, told, kept):
    """`told` is the reports that a member got, and `kept` those that the journal gives."""
    answers = Counter(each.token for each in kept if each.kind in (Kind.ACCEPTED, Kind.REJECTED))
    faults = [f"order {token} was lost" for token in sent if answers[token] == 0]
    faults += [f"order {token} was doubled" for token, count in answers.items() if count > 1]
    for number, (heard, held) in enumerate(zip_longest(map(_body, told), map(_body, kept))):
        if heard != held:
            return [*faults, f"report {number} was {heard}, and the journal has {held}"]
    return faults


def faults_in_spells(spells):
    return [
        f"two leaders acknowledged at once: {one} and {other}"
        for one, other in combinations(spells, 2)
        if one.venue != other.venue and one.first_s < other.last_s and other.first_s < one.last_s
    ]


def _body(report):
    """All its bytes, less the FIX fields that differ with each sending."""
    if not report.raw.startswith(b"8=FIX"):
        return report.raw
    return re.sub(rb"\x01(9|10|34|43|49|52|56|97|122)=[^\x01]*", b"", report.raw)
