"""A leader whose event loop stands still for longer than its lease."""

import os
import sys
import time
from contextlib import asynccontextmanager

import pytest

from tests.support.nats import PATIENCE_S, NatsCluster
from tests.support.nats_scene import leads, level, next_day
from tests.support.nats_venues import VenueProcess, until
from tests.support.orders import ask, enter, hear
from tests.support.venue import document

LEASE_S = 1.0
needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="the pulse reads /proc")


def work(seconds):
    end_s = time.monotonic() + seconds
    while time.monotonic() < end_s:
        os.sched_yield()


def stall_after_next_record(leader, stall):
    journal = leader.server.hub.sequencer.journal

    def append(payload):
        del journal.append
        journal.append(payload)
        stall()

    journal.append = append


@pytest.fixture
def pair(node, tables, tmp_path):
    """A leader in this process, and a standby that goes on running while it stalls."""

    @asynccontextmanager
    async def start(busy_s):
        with NatsCluster(tmp_path / "nats", 1) as server:
            journal, lease = {"nats": server.urls}, {"lease_s": LEASE_S}
            leader = await node(time.time_ns(), journal=journal, nats=lease | {"busy_s": busy_s})
            await until(lambda: server.clients() == 2, "the pulse process")
            with VenueProcess(tmp_path / "standby", document(**tables(journal, lease))) as standby:
                await until(standby.is_standby, "a standby")
                yield leader, standby
            await leader.stop()

    return start


async def test_a_lease_that_ran_out_is_renewed_and_the_day_rolls(node):
    leader, standby = await node(nats={"lease_s": LEASE_S}), await node()
    await ask(await leader.soup("OUCHA", "ouch"), enter(1))
    stall_after_next_record(leader, lambda: time.sleep(1.5 * LEASE_S))  # the standby stalls too
    await next_day(leader)
    await level(standby, leader)
    assert [await each.metric("contramid_takeovers_total") for each in (leader, standby)] == [1, 0]


async def test_a_leader_whose_every_answer_comes_too_late_commits_all_the_same(node):
    leader = await node(nats={"lease_s": LEASE_S})
    client, writer = await leader.soup("OUCHA", "ouch"), leader.server.node._writer
    confirm = writer._confirm
    writer._confirm = lambda sequence: (time.sleep(LEASE_S), confirm(sequence))
    assert await ask(client, enter(1)) == ["A 1"]
    del writer._confirm
    assert await leader.metric("contramid_takeovers_total") == 1


@needs_proc
async def test_a_standby_waits_for_a_leader_that_is_at_work(pair):
    async with pair(busy_s=120) as (leader, standby):
        client = await leader.soup("OUCHA", "ouch")
        stall_after_next_record(leader, lambda: work(2.5 * LEASE_S))
        assert await ask(client, enter(1)) == ["A 1"]
        assert await leader.metric("contramid_takeovers_total") == 1
        assert standby.metric("takeovers_total") == 0


@needs_proc
@pytest.mark.parametrize("how", ["deadlocked", "at work for too long"])
async def test_a_leader_that_hangs_is_deposed_and_answers_nothing(pair, how):
    async with pair(busy_s=3_600 if how == "deadlocked" else 1.2 * LEASE_S) as (leader, standby):

        def hang():
            for _ in range(int(PATIENCE_S / LEASE_S)):
                (time.sleep if how == "deadlocked" else work)(1.5 * LEASE_S)
                if standby.is_leader():
                    return

        client = await leader.soup("OUCHA", "ouch")
        stall_after_next_record(leader, hang)
        client.send(enter(1))
        assert await client.rest() == [b"+the venue cannot take orders now"]
        again = await standby.soup("OUCHA", "ouch")
        assert await ask(again, enter(1)) == ["A 1"]
        again.close()


async def test_what_was_stored_just_before_a_deposal_is_told_only_by_the_next_leader(pair):
    async with pair(busy_s=3_600) as (leader, standby):
        client, writer = await leader.soup("OUCHA", "ouch"), leader.server.node._writer
        confirm = writer._confirm

        def confirm_late(sequence):
            if any(b"STORED" in each.data for each in writer._flying if each.sequence <= sequence):
                while not standby.is_leader():
                    time.sleep(1.5 * LEASE_S)
            confirm(sequence)

        writer._confirm = confirm_late
        client.send(enter("STORED"))
        assert await client.rest() == [b"+the venue cannot take orders now"]
        again = await standby.soup("OUCHA", "ouch", sequence=2)
        assert await hear(again) == ["A STORED"]
        again.close()


async def test_a_pulse_process_that_dies_is_started_again(node, monkeypatch):
    monkeypatch.setattr("contramid.gateway.replication.pulse.RESTART_S", 0.0)
    leader = await node(nats={"busy_s": 120})
    pulse = leader.server.node._pulse
    (first := pulse.process).kill()
    await until(lambda: pulse.process not in (None, first), "another process")
    await leads(leader)
    second = pulse.process
    await leader.stop()
    assert second.returncode is not None
