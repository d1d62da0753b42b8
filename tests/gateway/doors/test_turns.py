"""A turn is bounded by time, so a flood of slow messages delays others no more than a quick one."""

import asyncio

import pytest

from contramid.gateway.listeners import turns
from contramid.gateway.store.journal import JournalReader
from contramid.gateway.venue.records import Inbound
from tests.support.orders import ask, enter


async def turns_of_a_burst(venue, order_s, count):
    """The messages in each turn, when each order takes so long."""
    client = await venue.soup("OUCHA", "ouch")

    def take_time(now_ns, command, events):
        venue.clock.advance(order_s if events else 0)

    venue.venue.tap = take_time
    await ask(client, *(enter(token) for token in range(count)))
    with JournalReader(venue.folder / "data/2026-03-02/journal") as reader:
        records = [entry.record for entry in reader.entries()]
    return [len(record.messages) for record in records if isinstance(record, Inbound)]


@pytest.mark.parametrize(
    ("order_s", "expected"),
    [
        (turns.TURN_S / 1_000, [64, 36]),
        (turns.TURN_S / 10.5, [64, 10, 10, 10, 6]),
        (turns.TURN_S * 10, [64, *[4] * 9]),
    ],
)
async def test_beside_another_trader_a_turn_is_what_fits_the_time(venue, order_s, expected):
    await venue.soup("OUCHB", "ouch")
    assert await turns_of_a_burst(venue, order_s, 100) == expected


async def test_a_lone_trader_has_long_turns(venue):
    await venue.soup("FEED", "feed")
    assert await turns_of_a_burst(venue, turns.TURN_S, 300) == [256, 44]


async def test_one_of_the_line_has_a_turn_in_each_round_of_the_loop_with_the_time_of_all():
    line, taken, message_s = turns.Turns(), [], turns.TURN_S / 10.5
    for name in "abc":
        line.wait(lambda name=name: taken.append((name, line.size(message_s))))
    for count in (1, 2, 3):
        await asyncio.sleep(0)
        assert taken == [("a", 31), ("b", 21), ("c", 10)][:count]


async def test_under_an_answer_delay_a_turn_tells_nothing_of_the_work(new_venue):
    venue = await new_venue(market={"answer_delay_s": 0.001})
    await venue.soup("OUCHB", "ouch")
    assert await turns_of_a_burst(venue, turns.TURN_S * 10, 100) == [64, 36]
