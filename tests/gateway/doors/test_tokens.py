"""Guessing the admin token is slow, and does not keep the operator out."""

import asyncio
from time import monotonic

import aiohttp

from contramid.gateway.admin.gate import PAUSE_S
from tests.support.venue import TOKEN

LIMITS = {"failed_logins_per_minute": 3}


async def status(venue, token, path="/api/status", source="127.0.0.1"):
    """On a socket of its own."""
    connector = aiohttp.TCPConnector(local_addr=(source, 0))
    url, headers = (
        f"http://{venue.server.addresses['admin']}{path}",
        {"Authorization": f"Bearer {token}"},
    )
    async with (
        aiohttp.ClientSession(connector=connector) as http,
        http.get(url, headers=headers) as answer,
    ):
        return answer.status


async def test_wrong_tokens_get_429_for_the_rest_of_the_minute_and_the_right_one_200(new_venue):
    venue = await new_venue(limits=LIMITS)
    assert [await status(venue, "guess") for _ in range(5)] == [401, 401, 401, 429, 429]
    assert await status(venue, TOKEN) == 200
    assert await status(venue, "guess") == 429
    assert await venue.metric('contramid_admin_refusals_total{status="429"}') == 3
    await venue.advance(60)
    assert await status(venue, "guess") == 401


async def test_guesses_on_many_sockets_wait_in_one_line_and_so_does_a_right_one(new_venue):
    venue = await new_venue(limits=LIMITS)
    began_s = monotonic()
    guesses = [asyncio.create_task(status(venue, n, "/metrics")) for n in range(14)]
    assert await asyncio.gather(*guesses) == [200] * 14
    assert await status(venue, TOKEN) == 200
    assert monotonic() - began_s >= 10 * PAUSE_S


async def test_a_socket_that_has_shown_the_token_does_not_wait(new_venue, monkeypatch):
    monkeypatch.setattr("contramid.gateway.admin.gate.PAUSE_S", 3_600)
    venue = await new_venue(limits=LIMITS)
    await venue.get("/api/status")
    assert [await status(venue, "guess") for _ in range(4)][-1] == 429
    async with asyncio.timeout(30):
        assert (await venue.get("/api/status"))["ready"]
        assert await status(venue, TOKEN, source="127.0.0.2") == 200


async def test_requests_with_no_token_are_not_guesses(new_venue):
    venue = await new_venue(limits=LIMITS)
    assert {(await venue.request("GET", "/api/status", token=None))[0] for _ in range(9)} == {401}
