import asyncio
import random
import socket
from collections import Counter

import pytest

from contramid.members.clients import FeedClient
from tests.support.venue import PASSWORD


def free_udp_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


async def trade(client, chance):
    for _ in range(60):
        side, price = chance.choice(["buy", "sell"]), f"10.{chance.randrange(40, 60)}"
        style = chance.choice(["", "", "hidden", "attributed"])
        token = await client.enter(f"{side} {chance.randrange(2, 9)}00 XYZ {price} {style}")
        if chance.random() < 0.2:
            await client.replace(token, limit=10_5000)
        elif chance.random() < 0.3:
            await client.cancel(token, chance.choice([0, 100]))
    await client.answered()


async def agree(desk, feed):
    view, shown = await desk.venue.get("/api/symbols/XYZ"), {"bids": Counter(), "asks": Counter()}
    for side, levels in shown.items():
        for row in view[side]:
            if row["shown_price"]:
                levels[round(float(row["shown_price"]) * 10_000)] += row["shares"]
    expected = [list(levels.items()) for levels in shown.values()]
    assert any(expected)
    async with asyncio.timeout(10):
        await feed.until(lambda: [feed.book("XYZ").bids, feed.book("XYZ").asks] == expected)


@pytest.mark.parametrize("snapshot", [False, True])
@pytest.mark.parametrize("transport", ["soup", "mold"])
async def test_the_book_follows_the_venue_through_losses_and_days(new_desk, transport, snapshot):
    live = f"127.0.0.1:{free_udp_port()}"
    desk = await new_desk(listen={"mold": 0, "glimpse": 0}, mold={"destination": live})
    client, chance, server = await desk.client("ouch42"), random.Random(2), desk.venue.server
    await trade(client, chance)
    relay = await desk.relay("feed")
    address = relay.address if transport == "soup" else str(server.addresses["mold"])
    glimpse = str(server.addresses["glimpse"]) if snapshot else None
    mold = live if transport == "mold" else None

    async def heartbeats():
        while True:
            await desk.venue.advance(1)
            await asyncio.sleep(0.1)

    beating = asyncio.create_task(heartbeats())
    feed = await desk.open(FeedClient(address, "FEED", PASSWORD, glimpse=glimpse, mold=mold))
    await agree(desk, feed)

    relay.loses.add("reports")
    server.mold.lose_packets = 3
    await trade(client, chance)
    relay.cut()
    await agree(desk, feed)
    assert feed.book("XYZ").volume > 0

    await desk.venue.advance(86_400)
    async for report in client:
        if report.kind == "new-day":
            break
    await client.enter("buy 100 XYZ 9.99")
    await client.answered()
    await agree(desk, feed)
    assert feed.book("XYZ").volume == 0
    await desk.venue.post("/api/symbols/XYZ/halt")
    await feed.until(lambda: feed.book("XYZ").halted)
    beating.cancel()


async def test_multicast_on_loopback(new_desk):
    group = f"239.255.0.7:{free_udp_port()}"
    mold = {"destination": group, "interface": "127.0.0.1", "ttl": 0}
    desk = await new_desk(listen={"mold": 0, "glimpse": 0}, mold=mold)
    server, glimpse = (str(desk.venue.server.addresses[name]) for name in ("mold", "glimpse"))
    feed = FeedClient(server, "FEED", PASSWORD, glimpse=glimpse, mold=group, interface="127.0.0.1")
    await desk.open(feed)
    await trade(await desk.client("ouch42"), random.Random(4))
    await agree(desk, feed)


async def test_it_follows_a_circuit_breaker_and_the_cross_that_ends_it(new_desk):
    desk = await new_desk(market={"rulebook": "nasdaq"}, limits={"idle_timeout_s": 86_400})
    await desk.venue.post("/api/circuit-breaker", {"level": 2})
    await desk.venue.advance(890)
    feed_address, glimpse = (str(desk.venue.server.addresses[name]) for name in ("feed", "glimpse"))
    feed = await desk.open(FeedClient(feed_address, "FEED", PASSWORD, glimpse=glimpse))
    book = feed.book("XYZ")
    assert (feed.breaker_level, book.state, book.halt_reason) == (2, "Q", "MWCQ")
    client = await desk.client("ouch42")
    for words in ("buy 300 XYZ market halt-cross", "sell 100 XYZ 10.50"):
        await client.enter(words)
    await client.answered()
    async with asyncio.timeout(10):
        await desk.venue.advance(1)
        await feed.until(lambda: book.imbalance and book.imbalance["paired"] == 100)
        await desk.venue.advance(9)
        await feed.until(lambda: not book.halted)
    assert (book.last, book.imbalance) == ((10_5000, 100), None)
