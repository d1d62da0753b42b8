"""Faults against three NATS servers and three venues, under mixed load.

`python -m tests.support.nats_drill` runs the long version, and prints its times. See its --help.
"""

import asyncio
import os
import shutil
import signal
import tempfile
import time
from argparse import ArgumentParser
from collections import defaultdict
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path
from statistics import median

from contramid.gateway.config.load import load_config
from contramid.gateway.store.folder import days_in
from contramid.gateway.store.recovery import recover
from contramid.members.clients import Kind
from tests.support import orders
from tests.support.nats import PATIENCE_S, NatsCluster
from tests.support.nats_members import Member, faults_in_answers, faults_in_spells, journalled
from tests.support.nats_venues import TRADERS, VenueProcess, drill_tables, until

SNAPSHOT_COMMANDS = 5_000
QUORUM_OUT_S = 1.0  # how long the venues are watched for acknowledgements with no quorum


class Drill:
    def __init__(self, folder, cluster, venues, lease_s):
        self.folder = folder
        self.cluster = cluster
        tables = drill_tables(cluster.urls, SNAPSHOT_COMMANDS, lease_s)
        self.venues = [VenueProcess(folder / f"venue{n}", tables) for n in range(venues)]
        self.members = [Member(name, kind, self.venues) for name, kind in TRADERS.items()]
        self.times_s = defaultdict(list)
        self.trading = []

    async def kill_leader(self, lose_disk=False):
        leader = await self.settle()
        began_s = time.monotonic()
        leader.stop()
        await self._time_takeover("leader killed", began_s)
        if lose_disk:
            shutil.rmtree(leader.folder / "data")
        leader.start()

    async def pause_leader(self):
        """A member stays with the paused leader, and sends it an order to find when it wakes."""
        leader = await self.settle()
        stays = await leader.soup("STAYS", "ouch")
        began_s = time.monotonic()
        leader.pause()
        await self._time_takeover("leader paused", began_s)
        stays.send(orders.enter(f"LATE{len(self.times_s['leader paused, ready'])}"))
        leader.wake()
        told = [body for body in await stays.rest() if body[:1] == b"S"]
        stays.close()
        assert not told, f"a deposed leader sent {told}"

    async def kill_one_server(self):
        """The one that leads the stream, which is the worst to lose."""
        await self.settle()
        index = await asyncio.to_thread(self.cluster.stream_leader)
        began_s = time.monotonic()
        self.cluster.kill(index)
        await self._time_answers("one NATS server killed", began_s)
        return index

    async def kill_second_server(self, first):
        second = (first + 1) % 3
        self.cluster.kill(second)
        await until(lambda: not any(each.is_leader() for each in self.venues), "no leader")
        for venue in self.venues:
            await until(lambda: "no quorum" in venue.get("/readyz")[1], "no quorum")  # noqa: B023
            assert (venue.metric("quorum"), venue.metric("ready")) == (0, 0)
        told = [len(member.reports) for member in self.members]
        await asyncio.sleep(QUORUM_OUT_S)
        assert [len(member.reports) for member in self.members] == told
        began_s = time.monotonic()
        for index in (first, second):
            self.cluster.start(index)
        await self._time_answers("quorum restored", began_s)

    async def restart_venues_in_turn(self):
        for venue in self.venues:
            was_leader = venue is await self.settle()
            began_s = time.monotonic()
            stopping = asyncio.create_task(asyncio.to_thread(venue.stop, signal.SIGTERM))
            venue.is_paused = True  # so that it is not asked
            if was_leader:
                await self._time_takeover("leader stopped", began_s)
            assert await stopping == 0
            venue.is_paused = False
            venue.start()

    async def restart_servers_in_turn(self):
        for index in range(3):
            await self.settle()
            self.cluster.kill(index)
            self.cluster.start(index)

    async def restart_all_at_once(self):
        await self.settle()
        for venue in self.venues:
            venue.stop()
        for index in range(3):
            self.cluster.kill(index)
        began_s = time.monotonic()
        for index in range(3):
            self.cluster.start(index)
        for venue in self.venues:
            venue.start()
        await self._time_answers("everything killed and started", began_s)

    async def settle(self):
        """Wait for one leader, standbys beside it, and fresh answers to every member."""
        await asyncio.to_thread(self.cluster.wait_until_healthy)
        await self._fresh_answers()
        standbys = len(self.venues) - 1
        await until(lambda: sum(each.is_standby() for each in self.venues) == standbys, "standbys")
        return await until(self._leader, "a leader")

    async def check(self):
        """End the load, and compare all that members were told with the stream's journal."""
        from contramid.gateway.replication.transfer import export_stream

        await self.settle()
        for task in self.trading:
            task.cancel()
        async with asyncio.timeout(PATIENCE_S):
            for member in self.members:
                await member.client.answered()
            for member in self.members:  # again, for the fills that the others' orders gave
                member.sent.append(await member.client.enter("buy 100 XYZ 1.00"))
                await member.client.answered()
        await export_stream(load_config(self.venues[0].config), self.folder / "export")
        venue, _ = await asyncio.to_thread(recover, days_in(self.folder / "export")[-1])
        faults = faults_in_spells([spell for each in self.members for spell in each.spells])
        for member in self.members:
            kept = journalled(venue, member.name)
            assert any(report.kind is Kind.EXECUTED for report in kept)
            found = faults_in_answers(member.sent, member.reports, kept)
            faults += [f"{member.name}: {fault}" for fault in found]
        assert not faults, faults[:10]
        assert not journalled(venue, "STAYS"), "a deposed leader's record is in the stream"
        leader = await until(self._leader, "a leader")
        for standby in (each for each in self.venues if each is not leader):
            await until(lambda: standby.metric("state_checks_total"), "hashes")  # noqa: B023
        return sum(len(member.sent) for member in self.members)

    def _leader(self):
        return next((each for each in self.venues if each.is_leader()), None)

    async def _time_takeover(self, fault, began_s):
        await until(self._leader, "a takeover")
        self.times_s[f"{fault}, ready"].append(time.monotonic() - began_s)
        await self._time_answers(fault, began_s)

    async def _time_answers(self, fault, began_s):
        await self._fresh_answers()
        self.times_s[f"{fault}, all members answered"].append(time.monotonic() - began_s)

    async def _fresh_answers(self):
        """Until every member has an answer to an order that it sent after now."""
        counts = {member: len(member.sent) for member in self.members}
        await until(lambda: all(each.answered > n for each, n in counts.items()), "answers")
        for task in self.trading:
            assert not task.done(), task.result()


@asynccontextmanager
async def drill(folder, venues=3, orders_per_s=200, lease_s=2.0):
    """`orders_per_s` is each member's."""
    async with AsyncExitStack() as stack:
        cluster = stack.enter_context(NatsCluster(folder / "nats"))
        running = Drill(folder, cluster, venues, lease_s)
        for venue in running.venues:
            stack.callback(venue.stop)
            venue.start()
        for member in running.members:
            await stack.enter_async_context(member.client)
            running.trading.append(asyncio.create_task(member.trade(orders_per_s)))
            stack.callback(running.trading[-1].cancel)
            stack.callback(asyncio.create_task(member.listen()).cancel)
        yield running


async def long_version(folder, rounds, lease_s, orders_per_s, venues_only):
    async with drill(folder, orders_per_s=orders_per_s, lease_s=lease_s) as running:
        for number in range(rounds):
            await running.kill_leader(lose_disk=number % 4 == 3)
            await running.pause_leader()
        for _ in range(0 if venues_only else max(1, rounds // 4)):
            await running.kill_second_server(await running.kill_one_server())
            await running.restart_servers_in_turn()
            await running.restart_venues_in_turn()
            await running.restart_all_at_once()
        print(f"{await running.check():,} orders: none lost or doubled, and one leader at a time")
    for name, times_s in running.times_s.items():
        spread = f"{min(times_s):.2f}, {median(times_s):.2f}, {max(times_s):.2f}"
        print(f"{name}: least, median, most of {len(times_s)}: {spread} s")
    print(f"load average {os.getloadavg()[0]:.1f}, on {os.cpu_count()} cores")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("rounds", nargs="?", type=int, default=20)
    parser.add_argument("--lease-s", type=float, default=2.0)
    parser.add_argument("--orders-per-s", type=int, default=200, help="of each member")
    parser.add_argument("--venues-only", action="store_true", help="leave the NATS servers alone")
    options = vars(parser.parse_args())
    scratch = Path(tempfile.mkdtemp(prefix="contramid-drill-"))
    print(f"Logs are in {scratch}, which is kept if the drill fails.", flush=True)
    asyncio.run(long_version(scratch, **options))
    shutil.rmtree(scratch)
