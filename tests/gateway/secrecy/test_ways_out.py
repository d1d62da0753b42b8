"""The answer delay over sockets. Only lower bounds are timed, which no load can break."""

import asyncio
from time import perf_counter

import pytest

from tests.support import wire
from tests.support.fix import limit_order, need_quickfix
from tests.support.fix_client import FixClient
from tests.support.orders import ask, enter, hear
from tests.support.venue import login
from tests.support.waiting import until
from tests.support.wire_mold import Receiver

DELAY_S = 0.2
DELAYED = {"answer_delay_s": DELAY_S}


async def waited_s(began_s, awaitable):
    await awaitable
    return perf_counter() - began_s


async def fix(venue, name, listener="fix"):
    client = FixClient(name)
    venue.on_stop(client.close)
    assert (await client.log_on(venue.address(listener)))[35] == "A"
    return client


@pytest.mark.parametrize("durability", ["os", "fsync"])
async def test_no_way_out_is_quicker(new_venue, durability):
    receiver = Receiver()
    logins = [
        login("DROP", "fix42", firm="OAXX", drop_copy=True),
        login("DATA", "fix42", dialect="standard"),
    ]
    journal = {"durability": durability}
    venue = await new_venue(logins=logins, market=DELAYED, journal=journal, **receiver.tables())
    venue.on_stop(receiver.socket.close)
    member, drop = await venue.soup("OUCHA", "ouch"), await fix(venue, "DROP")
    data = await fix(venue, "DATA")
    subscribe = "35=V|262=M|263=1|264=0|265=1|267=2|269=0|269=1|146=1|55=XYZ"
    assert (await data.ask(subscribe))[0][35] == "W"
    feed, tape = await venue.soup("FEED", "feed"), await venue.soup("TAPE", "tape")
    before = await wire.glimpse(venue)
    receiver.packets()

    async def snapshot_changes():
        while await wire.glimpse(venue) == before:
            await asyncio.sleep(0.01)

    began_s = perf_counter()
    member.send(enter(1, display="A"))
    ways = [member.message(), drop.message(), data.message(), feed.message(), tape.message()]
    ways += [receiver.answer(), snapshot_changes()]
    assert min(await asyncio.gather(*(waited_s(began_s, way) for way in ways))) >= DELAY_S


@pytest.mark.parametrize("listener", ["fix", "quickfix"])
async def test_both_fix_acceptors_wait(new_venue, listener):
    settings, listen = {}, {}
    if listener == "quickfix":
        need_quickfix()
        settings, listen = {"acceptor": listener, "allow_from": ["127.0.0.1/32"]}, {listener: 0}
    venue = await new_venue(logins=[login("M", "fix42", **settings)], market=DELAYED, listen=listen)
    member = await fix(venue, "M", listener)
    assert await waited_s(perf_counter(), member.ask(limit_order("1"))) >= DELAY_S


async def test_a_test_request_behind_an_order_waits_behind_it(new_venue):
    member = await fix(await new_venue(market=DELAYED), "FIXA")
    member.send(limit_order("1"))
    await asyncio.sleep(0.05)
    began_s = perf_counter()
    assert [message[35] for message in await member.ask("35=1|112=P", 2)] == ["8", "0"]
    assert perf_counter() - began_s >= DELAY_S


async def test_a_flood_keeps_its_order(new_venue):
    venue = await new_venue(market={"answer_delay_s": 0.001})
    member, sequencer = await venue.soup("OUCHA", "ouch"), venue.server.hub.sequencer
    assert await ask(member, *map(enter, range(3_000))) == [f"A {n}" for n in range(3_000)]
    assert sequencer.backlog() == 0


@pytest.mark.parametrize("durability", ["os", "fsync"])
@pytest.mark.parametrize("ending", ["stop", "midnight"])
async def test_an_ending_neither_loses_nor_hurries_an_answer(new_venue, durability, ending):
    venue = await new_venue(market=DELAYED, journal={"durability": durability})
    member = await venue.soup("OUCHA", "ouch")
    began_s = perf_counter()
    venue.server.hub.sequencer.venue.members["OUCHA"].stream.readers.append(
        lambda: released_s.append(perf_counter())
    )
    released_s = []
    member.send(enter(1))
    await until(lambda: venue.venue.tally.orders == 1)
    await (venue.restart() if ending == "stop" else venue.advance(86_400))
    assert released_s[0] - began_s >= DELAY_S
    if ending == "stop":
        member = await venue.soup("OUCHA", "ouch", sequence=member.next_number)
    assert await hear(member) == ["A 1"]
