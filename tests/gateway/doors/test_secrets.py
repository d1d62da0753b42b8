"""No token or password reaches the log of a real process, however it was sent."""

import asyncio
import json
import logging
import signal
from contextlib import suppress

import pytest
import structlog

from contramid.gateway.logs import configure_logs
from tests.gateway.durability.process import until
from tests.support.fix import need_quickfix
from tests.support.fix_client import FixClient
from tests.support.soup import login_request, packet
from tests.support.venue import TOKEN, login

SECRET = "hunter2hun"
BEARER = f"Authorization: Bearer {TOKEN}"
LOGIN_BODY = json.dumps({"name": "NEW", "protocol": "ouch42", "password": SECRET})


def http(line, *headers, body=""):
    return "\r\n".join([f"{line} HTTP/1.1", "Host: v", *headers, "", body]).encode("latin-1")


def post(body, *headers):
    return http("POST /api/logins", BEARER, f"Content-Length: {len(body)}", *headers, body=body)


REQUESTS = [
    *(http("GET /api/status", BEARER + end) for end in ("\r", "\0", "\n", "\x7f", "x" * 9_000)),
    http("GET /api/status", f"Authorization : Bearer {TOKEN}"),
    http("GET /api/status", f"Bearer {TOKEN}"),
    http("GET /api/status", f"Authorization: {TOKEN}"),
    http(f"GET /api/{TOKEN}"),
    http(f"GET /api/status?token={TOKEN}"),
    http(f"GET /api/symbols/{TOKEN}", BEARER),
    http(f"GET /console%23token={TOKEN}"),
    http(f"GET http://admin:{TOKEN}@v:port/api/status"),
    http(f"GET /api/status {TOKEN}"),
    post(LOGIN_BODY),
    post(LOGIN_BODY[:-1]),
    post(LOGIN_BODY, "Content-Encoding: gzip"),
    http("POST /api/logins", BEARER, "Transfer-Encoding: chunked", body=LOGIN_BODY + "\r\n"),
    http("POST /api/logins", BEARER, "Content-Length: 2", body=LOGIN_BODY + "\r\n\r\n"),
    http("POST /api/logins", BEARER, "Content-Length: 999", body=LOGIN_BODY),
]
SOUP_LOGINS = [
    login_request("MINE", SECRET + "x"),
    login_request("MINE", SECRET, SECRET),
    login_request("MINE", SECRET, 1, SECRET),
    login_request(SECRET[:6], SECRET),
    login_request("MINE", SECRET) * 2,
    login_request("MINE", SECRET) + packet(b"U" + login_request("MINE", SECRET)[2:]),
    packet(f"LMINE {SECRET}".encode()),
    f"LMINE {SECRET} {SECRET} {SECRET}\n".encode(),
]
LOGON_TAILS = [f"554={SECRET}x", f"554{SECRET}", f"{SECRET}=554", f"554={SECRET}|554={SECRET}"]
LOGON_TAILS += [f"554={SECRET}|{tail}" for tail in (f"141={SECRET}", f"95=x|96={SECRET}", SECRET)]


async def visit(address, data):
    reader, writer = await asyncio.open_connection(*address)
    writer.write(data)
    with suppress(TimeoutError, ConnectionError):
        await asyncio.wait_for(reader.read(1), 0.5)
    writer.close()


def logon(tail):
    """With a right length and checksum around whatever is wrong."""
    head = FixClient("MYFIX").encode("35=A|98=0|108=30|141=Y")
    body = head.split(b"\x01", 2)[2][:-7] + tail.replace("|", "\x01").encode() + b"\x01"
    framed = b"8=FIX.4.2\x019=%d\x01%b" % (len(body), body)
    return framed + b"10=%03d\x01" % (sum(framed) % 256)


async def said_by(venue):
    assert await venue.request("/readyz") == (200, "ready\n")
    assert await venue.stop(signal.SIGTERM) == 0
    return json.dumps(venue.log).lower()


async def test_malformed_requests_and_logins(new_process):
    logins = [login("MINE", "rash", password=SECRET), login("MYFIX", "fix42", password=SECRET)]
    venue = new_process(logins=logins)
    assert await venue.start()
    await asyncio.gather(*(visit(venue.address("admin"), each) for each in REQUESTS))
    for data in [*SOUP_LOGINS, *map(logon, LOGON_TAILS), REQUESTS[0]]:
        await asyncio.gather(
            *(visit(venue.address(each), data) for each in ("rash", "fix", "admin"))
        )
    await until(lambda: venue.logged("admin request is not HTTP"))

    log = await said_by(venue)
    assert TOKEN not in log
    assert SECRET[:6] not in log
    assert [line for line in venue.log if line.get("level") not in ("info", "warning")] == []


async def test_malformed_logons_to_quickfix(new_process):
    need_quickfix()
    logins = [login("MYFIX", "fix42", password=SECRET, acceptor="quickfix")]
    venue = new_process(logins=logins, listen={"quickfix": 0})
    assert await venue.start()
    for tail in LOGON_TAILS:
        await visit(venue.address("quickfix"), logon(tail))
        await visit(venue.address("quickfix"), logon(f"554={SECRET}") + logon(tail))
    await until(lambda: venue.logged("logged in"))
    assert SECRET[:6] not in await said_by(venue)


@pytest.fixture
def logged(capsys):
    handlers, level = logging.root.handlers[:], logging.root.level
    yield lambda: capsys.readouterr().err
    logging.root.handlers[:], logging.root.level = handlers, level


def test_asyncio_says_where_a_callback_failed_and_not_with_what(logged):
    configure_logs()
    loop = asyncio.new_event_loop()
    loop.call_soon(int, SECRET)
    loop.run_until_complete(asyncio.sleep(0))
    loop.close()
    line = json.loads(logged())
    assert line["event"] == "Exception in callback int"
    assert line["exception"].endswith("ValueError")
    assert SECRET not in str(line)


def test_a_url_loses_its_credentials(logged):
    configure_logs()
    structlog.get_logger().warning("trouble", cause=f"no route to nats://me:{SECRET}@host:4222")
    assert json.loads(logged())["cause"] == "no route to nats://***@host:4222"
