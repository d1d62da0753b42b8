"""What the real release 1 leaves in JetStream, and a standby of this release behind it."""

import asyncio
import json
import signal
import time

import aiohttp
import pytest

from contramid.gateway.config.load import parse_config
from tests.support.nats_scene import leads, level, stream_of
from tests.support.nats_venues import TOKEN, VenueProcess, until
from tests.support.orders import ask, enter, whole_stream
from tests.support.venue import RunningVenue, document, login
from tests.upgrades.release_1 import find_release_1
from tests.upgrades.test_days import told, trade_on

pytest.importorskip("nats", reason="needs the nats extra")

from contramid.gateway.replication.messages import Kind
from contramid.gateway.replication.transfer import export_stream


@pytest.fixture(scope="session")
def release_1(pytestconfig, tmp_path_factory):
    return find_release_1(pytestconfig, tmp_path_factory)


@pytest.fixture
async def old(release_1, tables, tmp_path):
    """Release 1, leading on this test's stream."""
    settings = tables(journal={"snapshot_commands": 40})
    settings["nats"] = {"stream": settings["nats"]["stream"], "lease_s": 3}
    with VenueProcess(tmp_path / "old", document(**settings), release_1) as venue:
        await until(venue.is_leader, "release 1")
        yield venue


@pytest.fixture
async def upgraded(old, tables):
    """Starts this release on the folder that release 1 had."""
    venue = RunningVenue(old.folder, time.time_ns())
    yield lambda: venue.start(**tables())
    if venue.server is not None:
        await venue.stop()


async def trade(old):
    """All that the login was told: the start of the day, 31 acceptances, and both sides' fills."""
    client = await old.soup("OUCHA", "ouch", sequence=1)
    client.send(*map(enter, range(30)), enter("SELL", "S", 200))
    messages = await client.messages(1 + 31 + 4)
    client.close()
    return messages


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM], ids=["killed", "stopped"])
async def test_a_day_that_it_led_opens_from_its_folder_or_from_none(old, upgraded, node, how):
    was_told = await trade(old)
    await asyncio.to_thread(old.stop, how)
    await leads(leader := await upgraded())
    assert await whole_stream(leader, "OUCHA") == was_told
    client = await leader.soup("OUCHA", "ouch")
    assert (await ask(client, enter(5), enter("NEW", "S"), answers=3))[0] == "A NEW"
    await level(fresh := await node(time.time_ns()), leader)
    assert told(fresh.venue) == told(leader.venue)


@pytest.mark.parametrize(("rulebook", "how"), [("psx", "rolled"), ("nasdaq", "stopped")])
async def test_days_of_varied_flow_open_byte_for_byte(
    release_1, new_venue, tables, tmp_path, rulebook, how
):
    left, settings = release_1.left(rulebook, how), tables()
    data, config = left.copy_to(tmp_path), tmp_path / "venue.toml"
    config.write_text(
        f'market.symbols = ["XYZ"]\njournal.nats = {json.dumps(settings["journal"]["nats"])}\n'
        f'nats.stream = "{settings["nats"]["stream"]}"'
    )
    imported = await asyncio.to_thread(release_1.run, "stream", "import", data, "--config", config)
    assert imported.returncode == 0, imported.stderr

    leader = await new_venue(left.now_ns, **left.setup | settings)
    await leads(leader)
    assert told(leader.venue) == left.told
    await trade_on(leader, left)
    await level(standby := await new_venue(left.now_ns, **left.setup | settings), leader)
    assert told(standby.venue) == told(leader.venue)

    await export_stream(parse_config(document(**settings), tmp_path), tmp_path / "copy")
    for journal in data.rglob("journal"):
        copy = tmp_path / "copy" / journal.relative_to(data)
        assert copy.read_bytes().startswith(journal.read_bytes().rstrip(b"\0"))


async def hear_a_hash(stream, sequence):
    """Until release 1 has put a mark, and then its hash, after this number."""
    for kind in (Kind.MARK, Kind.HASH):
        while True:
            while (await stream.bounds())[1] <= sequence:
                await asyncio.sleep(0.1)
            sequence += 1
            if (await stream.get(sequence)).kind is kind:
                break


async def test_a_rolling_upgrade(old, upgraded, node, tables, monkeypatch):
    monkeypatch.setattr("contramid.gateway.replication.hashes.EVERY_S", 0.2)
    standby = await node(time.time_ns())
    await until(lambda: standby.server.hub.sequencer.is_following, "a standby")
    was_told = await trade(old)
    async with aiohttp.ClientSession(headers={"Authorization": f"Bearer {TOKEN}"}) as http:
        url = f"http://127.0.0.1:{old.ports['admin']}/api/logins"
        assert (await http.post(url, json=login("ADDED", "ouch42"))).status == 200
    async with stream_of(tables(), old.folder) as stream, asyncio.timeout(60):
        await hear_a_hash(stream, (await stream.bounds())[1])
    assert standby.server.node.fatal is None
    assert await asyncio.to_thread(old.stop, signal.SIGTERM) == 0

    await leads(standby)
    assert await whole_stream(standby, "OUCHA") == was_told
    assert await ask(await standby.soup("OUCHA", "ouch"), enter("NEW")) == ["A NEW"]
    second = await upgraded()
    await until(lambda: second.server.days.hashes.agreed, "equal hashes")

    await standby.stop()  # the roster that release 1 kept to itself goes out when its folder leads
    await leads(second)
    await level(await standby.start(), second)
    await until(lambda: standby.server.hub.access.find("ADDED"), "the roster")
