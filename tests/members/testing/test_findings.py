"""Findings through the fixture, and our own clients' want of them."""

import asyncio
import socket
import subprocess
import sys

import pytest

from contramid import PrivateVenue
from tests.support.orders import cancel, enter
from tests.support.soup import login_request, packet

FAILING = """
import socket

def test_my_client(contramid_venue):
    with socket.create_connection(contramid_venue.address("ouch")) as link:
        link.sendall({data!r})
        contramid_venue.wait_for_order("OUCH42")
    assert not contramid_venue.findings("OUCH42")
"""
MISTAKE = login_request("OUCH42", "secret") + packet(b"U" + cancel("B7")) + packet(b"U" + enter(1))


@pytest.mark.parametrize("name", ["OUCH42", "OUCH50", "RASH", "FIX42", "FIX44"])
async def test_our_client_draws_none_even_when_its_link_breaks(name):
    with PrivateVenue() as venue:
        async with venue.client(name) as client, venue.feed():
            token = await client.enter("buy 300 XYZ 10.00")
            await client.answered()
            venue.fill(name, shares=100)
            await venue.settle()
            if name != "RASH":
                token = await client.replace(token, limit=10_0100)
                await client.answered()
            venue.post("/api/faults", {"fault": "hold", "login": name, "seconds": 60})
            await client.cancel(token)
            await client.enter("sell 100 XYZ 11.00")
            while [order["side"] for order in venue.orders(name)] != ["sell"]:
                pass
            venue.post("/api/faults", {"fault": "drop", "login": name})
            await client.enter("sell 100 XYZ 11.01")
            await client.answered()
        texts = [line["text"] for line in venue.messages(name) if line["direction"] == "in"]
        assert sum("Logon" in text or "Login Request" in text for text in texts) == 2
        assert venue.findings(name) == venue.findings("FEED") == []


@pytest.mark.parametrize("name", ["OUCH42", "FIX44"])
async def test_our_client_draws_none_across_a_restart_and_midnight(name):
    with PrivateVenue() as venue:
        async with venue.client(name) as client:
            for step in (venue.restart, lambda: venue.advance(86_400), lambda: None):
                await client.enter("buy 100 XYZ 10.00")
                await client.answered()
                assert venue.findings(name) == []
                step()
                while not venue.get(f"/api/logins/{name}")["connections"]:
                    await asyncio.sleep(0.01)
                await asyncio.sleep(0.05)


def test_a_failed_assertion_carries_the_transcript():
    def fail():
        with PrivateVenue() as venue, socket.create_connection(venue.address("ouch")) as link:
            link.sendall(MISTAKE)
            venue.wait_for_order("OUCH42")
            assert not venue.findings("OUCH42")

    with pytest.raises(AssertionError, match="!! unknown_order: Cancel Order with token 'B7'"):
        fail()


def test_a_failed_test_shows_the_transcripts_end(tmp_path):
    (tmp_path / "test_mine.py").write_text(FAILING.format(data=MISTAKE))
    plugin = ["--disable-plugin-autoload", "-p", "contramid.members.testing.plugin"]
    command = [sys.executable, "-m", "pytest", *plugin, "--tb=short"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    section = run.stdout.partition("The end of OUCH42's transcript:")[2]
    assert run.returncode == 1
    assert "in  -> OUCH 4.2 Cancel Order: type=X token=B7" in section
    assert "!! unknown_order" in section


async def test_settle_does_not_wait_for_an_answer_that_rash_never_gives():
    with PrivateVenue({"market": {"rulebook": "nasdaq", "schedule": "exchange"}}) as venue:
        venue.advance(5 * 3_600 + 52 * 60)
        async with venue.client("RASH") as client, asyncio.timeout(10):
            token = await client.enter("buy 300 XYZ market on-close")
            for _ in range(2):
                await client.cancel(token)
                other = await client.enter("buy 100 XYZ 10")
                await venue.settle()
                assert client.open_orders.keys() >= {token, other}
        assert [(x["cause"], x["count"]) for x in venue.findings("RASH")] == [("cross_cut_off", 2)]
