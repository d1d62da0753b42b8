"""Packets captured on real markets, through our decoders."""

import pytest
from itch.parser import MessageParser

from contramid.engine.commands import Enter
from contramid.engine.terms import Side, Terms, TimeInForce
from contramid.protocols.itch.layouts import MESSAGES
from contramid.protocols.mold.packets import fill, read_packet
from contramid.protocols.ouch.entry50 import Ouch50Entry
from contramid.protocols.ouch.layouts50 import ACCEPTED, ENTER, OUTBOUND
from contramid.protocols.soup.packets import Splitter
from contramid.protocols.soup.server import SoupServer
from tests.support.wire_desk import Desk

ITCHFEED_NAMES = {"locate": "stock_locate", "match": "match_number", "tracking": "tracking_number"}


@pytest.fixture
def payloads(samples):
    lines = (samples / "wire" / "samples" / "payloads.txt").read_text().splitlines()
    rows = [line.split() for line in lines if line and not line.startswith("#")]
    return lambda part: [bytes.fromhex(data) for name, data in rows if part in name]


def unframed(data):
    splitter = Splitter()
    splitter.feed(data)
    return splitter.next_packet()[1:]


def test_itch_in_mold_reads_as_itchfeed_reads_it(payloads):
    letters = set()
    for datagram in payloads("itch50/"):
        packet = read_packet(datagram)
        if len(datagram) <= 1_420:  # Nasdaq fills its packets further than this venue does
            assert fill(packet.session, packet.sequence, packet.messages)[0] == datagram
        for message in packet.messages:
            ours, theirs = MESSAGES.decode(message), MessageParser().get_message_type(message)
            assert MESSAGES.layout_of(message).encode(ours) == message
            for name in ("timestamp", "locate", "tracking", "shares", "price", "match"):
                if hasattr(theirs, their_name := ITCHFEED_NAMES.get(name, name)):
                    assert ours[name] == getattr(theirs, their_name)
            letters.add(ours["type"])
    assert letters == set("ACDEFHPSUXY")


def test_an_ouch50_order_becomes_a_command(payloads):
    message = unframed(*payloads("ouch50/EnterOrder"))
    assert ENTER.encode(ENTER.decode(message)) == message
    order = Desk(Ouch50Entry, OUTBOUND).entry.receive(message, 0)
    assert isinstance(order, Enter)
    assert (order.token, order.firm, order.symbol) == (b"113", "LIME", "CVLT")
    assert (order.side, order.shares, order.limit) == (Side.SHORT, 225, 63_0200)
    assert order.terms == Terms(TimeInForce.MARKET_HOURS)


def test_an_ouch50_acceptance_reads_and_writes_the_same(payloads):
    message = unframed(*payloads("ouch50/OrderAccepted"))
    fields = OUTBOUND.decode(message)
    assert [fields[name] for name in ("stock", "shares", "state", "bbo_weight")] == [
        "ADBE",
        40,
        "L",
        "0",
    ]
    assert ACCEPTED.encode(fields) == message


def test_a_login_and_a_heartbeat(payloads):
    server = SoupServer(allow_lines=True)
    server.feed(b"".join(payloads("soupbin/LoginRequest") + payloads("ClientHeartbeat")))
    login = server.next_event(1)
    assert (login.username, login.password, login.session, login.sequence) == (
        "user",
        "password",
        "",
        0,
    )
    assert (server.next_event(1), server.next_event(1)) == ([], None)
