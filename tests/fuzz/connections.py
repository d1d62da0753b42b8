"""Bytes from a socket, through the venue's own connections and on into the venue.

An input's first byte picks the configuration and the listener, and reads of the socket follow.
"""

import asyncio
from functools import partial
from unittest import mock

from contramid.gateway.findings import watch
from contramid.gateway.listeners.hub import Hub
from contramid.gateway.sequencer.clock import ManualClock
from contramid.gateway.sequencer.sequencer import Sequencer
from contramid.gateway.server import CONNECTIONS
from tests.fuzz import market
from tests.fuzz.messages import conversations, spoil
from tests.fuzz.orders import NEXT
from tests.fuzz.target import Target
from tests.support.fix import Decoder
from tests.support.soup import login_request, packet

SOUP = [("ouch", "ouch42"), ("ouch", "ouch50"), ("rash", "rash"), ("rash", "rash10")]
SOUP += [("feed", "ouch42")]
WAIT, AGAIN = b"wait", b"again"  # steps that move the clock, and connect anew
ADMINISTRATIVE = [
    *(b"35=0| 35=1|112=hello| 35=2|7=1|16=0| 35=3|45=1| 35=4|36=9| 35=4|123=Y|36=4|".split()),
    *(b"35=0|34=5| 35=0|34=1|43=Y|122=20260302-14:59:59| 35=5| 35=j|380=0| 35=ZZ|".split()),
    b"35=A|98=0|108=30|141=Y|34=1|",
    b"35=D|11=9|55=XYZ|54=1|38=100|40=2|44=10|95=7|96=a|10=b|554=secret|",
]


class _Journal:
    """Keeps nothing, and confirms at once."""

    records = 0
    closed = False

    def append(self, payload):
        assert b"\x01554=secret\x01" not in payload
        self.records += 1
        self.on_durable(self.records)


class _Socket(asyncio.Transport):
    def __init__(self):
        super().__init__({"peername": ("127.0.0.1", 1)})
        self.sent = b""
        self.reading = self.open = True

    def write(self, data):
        self.sent += data

    def is_reading(self):
        return self.reading

    def pause_reading(self):
        self.reading = False

    def resume_reading(self):
        self.reading = True

    def close(self):
        self.open = self.reading = False

    abort = close


class _Outspoken:
    """In place of the log, so that an error in examining a message is not hidden."""

    def exception(self, words):
        raise AssertionError(words)


@mock.patch.object(watch, "log", _Outspoken())
async def _visit(config, listener, reads):
    errors = []
    asyncio.get_running_loop().set_exception_handler(lambda _, context: errors.append(context))
    clock = ManualClock(market.NOW_NS)
    hub = Hub(config, Sequencer(market.open_day(config), _Journal(), clock))
    connection, sockets = None, []
    for read in reads:
        if connection is None or read == AGAIN or not sockets[-1].open:
            if connection is not None:
                connection.connection_lost(None)
            connection = CONNECTIONS[listener](hub, listener)
            sockets.append(_Socket())
            connection.connection_made(sockets[-1])
        if read == WAIT:
            clock.advance(20)
            hub.poll()
        elif read != AGAIN:
            connection.data_received(read)
        while sockets[-1].open and connection.ending is None and not sockets[-1].reading:
            await asyncio.sleep(0)
    if connection is not None:
        connection.connection_lost(None)
    assert not errors, errors
    for login in config.logins:
        for finding in hub.dossiers.of(login).findings.all():
            assert finding.view()["words"].isprintable()
    assert hub.sequencer.failure is None, hub.sequencer.failure
    return [socket.sent for socket in sockets]


def run_soup(data):
    variant, *reads = data.split(NEXT)
    listener, protocol = SOUP[sum(variant) % len(SOUP)]
    asyncio.run(_visit(market.config_of(protocol, protocol, 1), listener, reads))


def soup_seeds():
    seeds = []
    for variant, (listener, protocol) in enumerate(SOUP):
        login = login_request("FEED" if listener == "feed" else "PLAIN", "secret")
        messages = [b"U" + each for each in conversations(protocol)[1]] + [b"R", b"+hello", b"O"]
        framings = [[login, *map(packet, messages)]]
        if listener == "rash":
            framings += [[each + b"\r\n" for each in (first, *messages)] for first in _lines(login)]
        seeds += [NEXT.join([bytes([variant]), *reads, AGAIN, login, WAIT]) for reads in framings]
    return seeds


def _lines(login):
    return login[2:], login[2:-20] + b"1"


def run_fix(data):
    """A step that starts with tag 35 gets a sound frame and the next number. Others go as is."""
    variant, *steps = data.split(NEXT)
    name, version = (b"PLAIN", b"FIX.4.2") if sum(variant) % 2 else (b"LIMITS", b"FIX.4.4")
    seal = partial(_seal, sender=name, version=version)
    reads = [seal(step, n) if step[:3] == b"35=" else step for n, step in enumerate(steps, 1)]
    for sent in asyncio.run(_visit(market.config_of("fix42", "fix44", 1), "fix", reads)):
        Decoder().feed(sent)  # another party's parser checks each length and checksum


def _seal(body, number, **parties):
    """A stated MsgSeqNum takes the place of the counted one."""
    fields = body.split(b"|")
    stated = [field for field in fields if field[:3] == b"34=" and field[3:9].isdigit()]
    if stated:
        fields.remove(stated[0])
    return market.sealed(b"|".join(fields), int(stated[0][3:9]) if stated else number, **parties)


def fix_seeds():
    logon = b"35=A|98=0|108=30|554=secret|"
    entered = conversations("fix42")[1]
    seeds = [
        NEXT.join([bytes([variant]), logon, entered[0], step, *entered[1:], WAIT, AGAIN, logon])
        for step in ADMINISTRATIVE
        for variant in (0, 1)
    ]
    whole = market.sealed(logon) + market.sealed(entered[0], 2)
    return [*seeds, NEXT.join([b"\x01", whole[:12], whole[12:] + b"8=FI", WAIT, WAIT, WAIT])]


def mutate_fix(data, rng):
    steps = data.split(NEXT)
    at, choice = rng.randrange(len(steps)), rng.random()
    if choice < 0.3:
        steps.insert(at + 1, rng.choice([*ADMINISTRATIVE, WAIT, AGAIN]))
    elif steps[at][:3] == b"35=":
        steps[at] = spoil("fix", steps[at], rng)
    return NEXT.join(steps)


TARGETS = {"soup": Target(run_soup, soup_seeds), "fix-wire": Target(run_fix, fix_seeds, mutate_fix)}
