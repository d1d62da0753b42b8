"""All objects are walked only while the books are small, and garbage does not wait for ever."""

import asyncio
import gc
import subprocess
import sys
import weakref

import pytest

from contramid.cli.serving import collector
from tests.support.orders import ask, cancel, enter


class Knot:
    def __init__(self):
        self.itself = self


@pytest.fixture
def knot():
    """Garbage that only the collector can free. None runs by itself meanwhile."""
    gc.collect()
    gc.disable()
    yield weakref.ref(Knot())
    gc.enable()


async def test_a_collection_that_is_due_waits_for_small_books(venue, knot, monkeypatch):
    monkeypatch.setattr(collector, "SMALL_BOOKS_ORDERS", 2)
    sweeper = collector.Collector(venue.server.hub.sequencer)
    sweeper.poll()
    assert knot() is not None

    client, held = await venue.soup("OUCHA", "ouch"), knot()
    await ask(client, enter(1), enter(2), enter(3))
    for _ in range(collector.DUE_OBJECTS // collector.YOUNG_OBJECTS):
        gc.collect(1)
    del held
    sweeper.poll()
    assert knot() is not None

    await ask(client, cancel(3, 0))
    sweeper.poll()
    assert knot() is None


async def test_with_many_symbols_only_the_end_of_a_day_makes_one_due(venue, knot, monkeypatch):
    monkeypatch.setattr(collector, "FEW_SYMBOLS", 0)
    sweeper, held = collector.Collector(venue.server.hub.sequencer), knot()
    for _ in range(collector.DUE_OBJECTS // collector.YOUNG_OBJECTS):
        gc.collect(1)
    del held
    sweeper.poll()
    await venue.advance(86_400)
    assert knot() is not None
    sweeper.poll()
    assert knot() is None


@pytest.mark.parametrize("listener", ["ouch", "feed", "glimpse", "fix"])
async def test_a_connection_is_freed_without_the_collector(venue, knot, listener):
    hub = venue.server.hub
    client = await venue.connect(listener)
    while not hub.connections:
        await asyncio.sleep(0.001)
    kind = type(next(iter(hub.connections)))
    if listener != "fix":
        await client.login("OUCHA" if listener == "ouch" else "FEED", "secret")
    client.close()
    while hub.connections:
        await asyncio.sleep(0.001)
    await asyncio.sleep(0)
    assert not [each for each in gc.get_objects() if type(each) is kind and each.hub is hub]


def test_a_growing_heap_is_walked_once_and_young_garbage_is_freed():
    program = """
import gc, weakref
from contramid.cli.serving import collector
class Knot: pass
collector.tune_collector()
knot = Knot()
knot.itself, knot = knot, weakref.ref(knot)
walked = set()
gc.callbacks.append(lambda phase, facts: walked.add(facts["generation"]))
heap = [[] for _ in range(1_000_000)]
print(walked, knot())
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "{1} None\n"
