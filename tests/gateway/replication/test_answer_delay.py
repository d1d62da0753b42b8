import asyncio
from time import perf_counter

from tests.support.nats_scene import leads, level
from tests.support.orders import ask, enter, hear
from tests.support.waiting import until

DELAY_S = 0.2
DELAYED = {"answer_delay_s": DELAY_S}


async def test_a_standbys_feed_is_no_quicker_than_the_leaders_answer(node):
    leader, standby = await node(market=DELAYED), await node(market=DELAYED)
    member = await leader.soup("OUCHA", "ouch")
    await ask(member, enter(1))
    await level(standby, leader)
    await asyncio.sleep(2 * DELAY_S)
    feed = await standby.soup("FEED", "feed")

    async def waited_s(client):
        await client.message()
        return perf_counter() - began_s

    began_s = perf_counter()
    member.send(enter(2))
    assert min(await asyncio.gather(waited_s(member), waited_s(feed))) >= DELAY_S


async def test_what_is_held_outlives_midnight_and_a_takeover(node):
    leader, standby = await node(market=DELAYED), await node(market=DELAYED)
    member = await leader.soup("OUCHA", "ouch")
    member.send(enter(1))
    await until(lambda: leader.venue.tally.orders == 1)
    for venue in (leader, standby):
        venue.clock.advance(86_400)
    assert await hear(member) == ["A 1"]
    await until(lambda: standby.venue.date == "2026-03-03")
    await leads(leader)
    await ask(await leader.soup("OUCHA", "ouch"), enter(2))
    await leader.stop()
    await leads(standby)
    member = await standby.soup("OUCHA", "ouch")
    assert await ask(member, enter(3, side="S"), answers=2) == ["A 3", "E 2 100 100000"]
