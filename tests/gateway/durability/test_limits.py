"""Each limit is passed, on one real venue under a memory cap, beside a member that must not notice.

The limits are the defaults, but for open orders and the waits.
"""

import json
import resource
import signal
import socket
import sys
from contextlib import ExitStack
from itertools import count

import pytest

from contramid.gateway.config.schema import Limits
from tests.gateway.durability.process import until
from tests.support.fix_client import FixClient
from tests.support.orders import ask, enter
from tests.support.soup import SoupClient
from tests.support.venue import PASSWORD

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")

MEMORY_BYTES = 512 << 20
DEFAULT = Limits()
OPEN_ORDERS = 500


async def refused(venue, listener, reason):
    await until(lambda: venue.logged("connection ended", listener=listener, reason=reason))
    labels = f'listener="{listener}",reason="{reason}"'
    assert await venue.metric(f"contramid_disconnects_total{{{labels}}}") >= 1


async def connect(venue, listener):
    return await SoupClient.connect(*venue.address(listener))


async def soup_packet(venue):
    client = await venue.soup("OUCHB")
    client.writer.write((DEFAULT.soup_packet_bytes + 1).to_bytes(2))
    assert await client.rest() == [b"+a Soup packet is 1 to 1024 bytes, not 1025"]
    await refused(venue, "ouch", "protocol_error")


async def endless_line(venue):
    client = await connect(venue, "rash")
    client.writer.write(b"L" * (1 << 20))
    assert await client.rest() == []
    await refused(venue, "rash", "protocol_error")


async def fix_message(venue):
    client = FixClient("FIXA")
    await client.log_on(venue.address("fix"))
    client.writer.write(b"8=FIX.4.2\x019=2000000000\x01")
    assert "above the limit of 8192 bytes" in (await client.rest())[-1][58]
    await refused(venue, "fix", "protocol_error")


async def fix_holding_queue(venue):
    client = FixClient("FIXB")
    await client.log_on(venue.address("fix"))
    client.next_out += 1
    client.send(*["35=0"] * (DEFAULT.fix_holding_messages + 1))
    assert f"full at {DEFAULT.fix_holding_messages}" in (await client.rest())[-1][58]
    await until(lambda: venue.logged("connection ended", login="FIXB", reason="protocol_error"))


async def failed_logins(venue):
    for password in ["wrong"] * DEFAULT.failed_logins_per_minute + [PASSWORD]:
        client = await connect(venue, "ouch")
        assert await client.login("OUCHC", password) == b"JA"
        client.close()
    await refused(venue, "ouch", "locked_out")


async def feed_connections(venue):
    readers = [await venue.soup("FEED", "feed") for _ in range(DEFAULT.connections_per_feed_login)]
    assert await (await connect(venue, "feed")).login("FEED", PASSWORD) == b"JS"
    await refused(venue, "feed", "too_many_connections")
    for reader in readers:
        reader.close()


async def open_orders(venue):
    client = await venue.soup("OUCHD")
    answers = await ask(client, *(enter(token) for token in range(OPEN_ORDERS + 1)))
    assert [answer[0] for answer in answers] == ["A"] * OPEN_ORDERS + ["J"]
    await until(lambda: venue.logged("orders rejected", reason="open_orders", login="OUCHD"))
    assert await venue.metric('contramid_rejects_total{reason="open_orders"}') == 1
    client.close()


async def admin_body(venue):
    status, text = await venue.request("/api/quotes", "x" * DEFAULT.admin_body_bytes)
    assert (status, str(DEFAULT.admin_body_bytes) in json.loads(text)["error"]) == (413, True)
    await until(lambda: venue.logged("admin request refused", status=413))
    assert await venue.metric('contramid_admin_refusals_total{status="413"}') == 1


async def crowd(venue, listener, size, then):
    with ExitStack() as stack:
        for _ in range(size):
            stack.enter_context(socket.create_connection(venue.address(listener)))
        await then()


async def connections(venue):
    async def check():
        await refused(venue, "rash", "too_many_connections")
        (await venue.soup("RASHA", "rash")).close()

    await crowd(venue, "rash", DEFAULT.connections + 10, check)


@pytest.fixture
def many_descriptors():
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
    yield
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


async def test_sizes_and_counts(new_process, many_descriptors):
    venue = new_process(limits={"open_orders": OPEN_ORDERS, "idle_timeout_s": 600})
    assert await venue.start(RLIMIT_AS=MEMORY_BYTES)
    bystander, tokens = await venue.soup("OUCHA"), count()
    for attempt in (
        *(soup_packet, endless_line, fix_message, fix_holding_queue, failed_logins),
        *(feed_connections, open_orders, admin_body, connections),
    ):
        await attempt(venue)
        token = next(tokens)
        assert await ask(bystander, enter(token)) == [f"A {token}"], attempt.__name__
    assert await venue.stop(signal.SIGTERM) == 0


async def test_waits(new_process):
    venue = new_process(limits={"login_timeout_s": 1, "idle_timeout_s": 2, "stall_timeout_s": 0.2})
    assert await venue.start(RLIMIT_AS=MEMORY_BYTES)
    nameless, silent = await connect(venue, "rash"), await venue.soup("RASHA", "rash")
    assert await nameless.rest() == []
    await refused(venue, "rash", "login_timeout")
    assert await silent.rest() == [b"+nothing came from the member, not even a heartbeat"]
    await refused(venue, "rash", "idle")

    deaf = FixClient("FIXA")
    await deaf.log_on(venue.address("fix"))
    await deaf.ask("35=D|11=1|55=XYZ|54=1|38=100|40=2|44=10")
    deaf.writer.transport.pause_reading()
    deaf.send(*[f"35=D|11={n}|55=XYZ|54=1|38=100|40=2|44=10" for n in range(2, 200)])
    deaf.send(*["35=2|7=1|16=0"] * 1_000)  # far more than the sockets hold
    await refused(venue, "fix", "stalled")
    deaf.close()
