"""`tuning.spin_s` keeps the event loop awake after an input, and at no one's cost."""

import asyncio
import selectors
import signal

import pytest
import uvloop

from contramid.gateway.config.load import parse_config
from contramid.gateway.errors import ConfigError
from contramid.gateway.sequencer import spin
from tests.support.orders import ask, enter, hear
from tests.support.venue import document


def test_the_loop_does_not_sleep_until_the_time_after_the_last_input_is_up(monkeypatch):
    now_s, polls = [0], []

    class Selector(selectors.DefaultSelector):
        def select(self, timeout=None):
            """Each poll takes a second. A second input comes at the third."""
            polls.append(timeout)
            now_s[0] += 1
            if len(polls) == 3:
                spinner[0].renew()
            if timeout is None:
                loop.stop()
            return []

    def first_input():
        spinner.append(spin.Spin(4))
        spinner[0].renew()

    monkeypatch.setattr(spin, "monotonic", lambda: now_s[0])
    spinner, loop = [], asyncio.SelectorEventLoop(Selector())
    loop.call_soon(first_input)
    loop.run_forever()
    loop.close()
    assert polls == [0] * 7 + [None]


def test_timers_and_signals_are_served_meanwhile(monkeypatch):
    async def main():
        spin.Spin(1).renew()
        stop = asyncio.Event()
        asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, stop.set)
        await asyncio.sleep(0.001)
        signal.raise_signal(signal.SIGUSR1)
        return await stop.wait()

    monkeypatch.setattr(spin, "monotonic", lambda: 0.0)  # so that it never ends
    assert uvloop.run(main())


@pytest.mark.parametrize("durability", ["os", "fsync"])
async def test_members_and_the_operator_are_served_meanwhile(new_venue, monkeypatch, durability):
    looks = []
    monkeypatch.setattr(spin, "monotonic", lambda: looks.append(None) or 0.0)
    venue = await new_venue(tuning={"spin_s": 0.001}, journal={"durability": durability})
    buyer = await venue.soup("OUCHA", "ouch")
    assert await ask(buyer, enter(1)) == ["A 1"]
    await ask(await venue.soup("OUCHB", "ouch"), enter(1, "S"), answers=2)
    assert await hear(buyer) == ["E 1 100 100000"]
    before = len(looks)
    assert await venue.get("/readyz") == "ready\n"
    assert len(looks) > before


async def test_it_is_off_by_default(venue):
    assert venue.config.tuning.spin_s == 0
    assert venue.server.hub.sequencer.spin is None


@pytest.mark.parametrize("value", [-0.001, 1.5, float("inf"), float("nan"), "1ms", True])
def test_a_value_out_of_range_is_refused_by_name(tmp_path, value):
    with pytest.raises(ConfigError, match=r"tuning\.spin_s"):
        parse_config(document(tuning={"spin_s": value}), tmp_path)
