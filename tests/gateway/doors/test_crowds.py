"""More sockets than the venue has descriptors, none of which ever logs in."""

import asyncio
import gc
import resource
import signal
import socket
import ssl
import sys
from asyncio.subprocess import PIPE
from contextlib import ExitStack

import pytest
import trustme

from contramid.gateway.config.load import parse_config
from contramid.gateway.listeners.descriptors import allowed_sockets
from tests.gateway.durability.process import until
from tests.support.fix import assert_match, limit_order, need_quickfix
from tests.support.fix_client import FixClient
from tests.support.orders import ask, enter
from tests.support.soup import SoupClient
from tests.support.venue import PASSWORD, TOKEN, document, login

LIMIT = 1_024
CROWD = 1_100
ORDERS = 1_200  # enough that a stream goes to its file
CROWD_PROGRAM = f"""
import resource, socket, sys
resource.setrlimit(resource.RLIMIT_NOFILE, (4_096, 4_096))
held = [socket.create_connection(("127.0.0.1", port)) for port in sys.argv[1:] * {CROWD}]
print("in", flush=True)
sys.stdin.read()
"""

pytestmark = pytest.mark.usefixtures("many_descriptors")


async def crowd(stack, address, count=CROWD):
    def connect():
        return [stack.enter_context(socket.create_connection(address)) for _ in range(count)]

    return await asyncio.to_thread(connect)


async def test_members_are_served_beside_a_crowd_on_every_port(new_process, tmp_path):
    authority, trusting = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(trusting)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "pem")
    tls = {"certificate": "pem", "key": "pem", "listeners": ["rash"]}
    venue = new_process(tls=tls, journal={"snapshot_commands": 1_000})
    assert await venue.start(RLIMIT_NOFILE=LIMIT)
    assert venue.logged("descriptors allow fewer sockets", members=560, handshakes=112, admin=112)
    member = await venue.soup("OUCHA")
    with ExitStack() as stack:
        await crowd(stack, venue.address("ouch"))
        await crowd(stack, venue.address("admin"))
        for listener in ("rash", "fix", "feed", "tape", "glimpse"):
            await crowd(stack, venue.address(listener), 250)
        answers = await ask(member, *(enter(token) for token in range(ORDERS)))
        assert answers == [f"A {token}" for token in range(ORDERS)]
        await until(lambda: list(tmp_path.glob("data/*/snapshot")))

        assert await ask(await venue.soup("OUCHB"), enter(1)) == ["A 1"]
        late = await SoupClient.connect(*venue.address("rash"), ssl=trusting)
        assert (await late.login("RASHA", PASSWORD))[:1] == b"A"
        assert_match([await FixClient("FIXA").log_on(venue.address("fix"))], "35=A")
        assert (await venue.request("/api/symbols/XYZ"))[0] == 200  # built in a forked copy
    assert await venue.stop(signal.SIGTERM) == 0
    assert [line for line in venue.log if line.get("level") not in ("info", "warning")] == []


async def test_midnight_comes_beside_a_crowd(new_venue):
    """The venue is in this process for its clock's sake, so the crowd is in another."""
    gc.collect()  # closes the sockets of earlier tests
    resource.setrlimit(
        resource.RLIMIT_NOFILE, (LIMIT, resource.getrlimit(resource.RLIMIT_NOFILE)[1])
    )
    venue = await new_venue(limits={"login_timeout_s": 86_400})
    ports = [str(venue.address(listener)[1]) for listener in ("ouch", "admin")]
    others = await asyncio.create_subprocess_exec(
        sys.executable, "-c", CROWD_PROGRAM, *ports, stdin=PIPE, stdout=PIPE
    )
    try:
        assert await others.stdout.readline() == b"in\n"
        await venue.soup("OUCHA", "ouch")
        await venue.get("/healthz")
        assert len(venue.server.hub.connections) == 672
        await venue.advance(15 * 3_600)
        assert venue.venue.date == "2026-03-03"
        assert await ask(await venue.soup("OUCHA", "ouch"), enter(1)) == ["A 1"]
    finally:
        others.stdin.close()
        await others.wait()


@pytest.mark.parametrize("limit", [256, 600, 1_024, 2_500, 4_527, 4_528])
@pytest.mark.parametrize("tls", [False, True])
def test_the_sockets_never_need_more_than_the_limit(tmp_path, monkeypatch, limit, tls):
    tables = {"tls": {"certificate": "pem", "key": "pem"}} if tls else {}
    config = parse_config(document(**tables), tmp_path)
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (limit, limit))
    allowed = allowed_sockets(config)
    assert allowed.descriptors() <= limit
    assert min(allowed.members, allowed.admin) >= 16


async def test_the_operators_socket_outlasts_a_crowd(venue):
    reader, writer = await asyncio.open_connection(*venue.address("admin"))

    async def status():
        head = f"HEAD /api/status HTTP/1.1\r\nHost: v\r\nAuthorization: Bearer {TOKEN}\r\n\r\n"
        writer.write(head.encode())
        return (await reader.readuntil(b"\r\n\r\n")).split()[1]

    assert await status() == b"200"
    with ExitStack() as stack:
        await crowd(stack, venue.address("admin"), 300)
        assert await venue.metric('contramid_admin_refusals_total{status="503"}') > 0
        assert await status() == b"200"
    writer.close()


async def test_quickfix_serves_its_members_beside_a_crowd(new_process):
    need_quickfix()
    logins = [login(name, "fix42", acceptor="quickfix") for name in ("EARLY", "LATE")]
    venue = new_process(logins=logins, listen={"quickfix": 0})
    assert await venue.start(RLIMIT_NOFILE=LIMIT)
    early, late = FixClient("EARLY"), FixClient("LATE")
    await early.log_on(venue.address("quickfix"))
    with ExitStack() as stack:
        await crowd(stack, venue.address("quickfix"))
        assert_match([await late.log_on(venue.address("quickfix"))], "35=A")
        for member in (early, late):
            member.send(limit_order("ONE"))
            while (answer := await member.message()).get(35) != "8":
                pass
            assert_match([answer], "150=0")
    assert not venue.logged("the QuickFIX process died")
    await venue.stop(signal.SIGTERM)


async def test_quickfix_drops_a_socket_that_does_not_log_on_in_time(new_venue):
    need_quickfix()
    logins = [login("MEMBER", "fix42", acceptor="quickfix")]
    venue = await new_venue(logins=logins, listen={"quickfix": 0}, limits={"login_timeout_s": 0.1})
    assert await (await FixClient("MEMBER").connect(venue.address("quickfix"))).rest() == []
