"""Symbols and logins that the operator adds while the venues run."""

import shutil

import pytest

from contramid.gateway.config.load import parse_config
from tests.support.nats_scene import leads, level, next_day, stream_of, uploaded
from tests.support.orders import ask, enter
from tests.support.venue import document, login

pytest.importorskip("nats", reason="needs the nats extra")

from contramid.gateway.replication.transfer import export_stream, import_folder


async def add(leader, name, protocol="ouch42", **settings):
    await leader.post("/api/logins", login(name, protocol, **settings))


async def remove(leader, name):
    assert (await leader.request("DELETE", f"/api/logins/{name}"))[0] == 200


async def admits(venue, name, password="secret"):
    return (await (await venue.connect("ouch")).login(name, password))[:1] == b"A"


async def test_what_was_added_changed_and_removed_is_so_after_a_takeover(node, tables):
    leader, standby = await node(), await node()
    await leader.post("/api/symbols", {"symbol": "NEW"})
    for name in ("ADDED", "OTHER", "GONE"):
        await add(leader, name)
    await ask(await leader.soup("ADDED", "ouch"), enter(1))
    await remove(leader, "GONE")
    await remove(leader, "OTHER")
    await add(leader, "OTHER", password="CHANGED")
    await leader.stop()
    await leads(standby)

    assert await ask(await standby.soup("ADDED", "ouch"), enter(2)) == ["A 2"]
    assert not await admits(standby, "GONE")
    assert not await admits(standby, "OTHER")
    assert await admits(standby, "OTHER", "CHANGED")
    async with stream_of(tables(), leader.folder) as stream:
        first, last = await stream.bounds()
        stored = b"".join([(await stream.get(n)).data for n in range(first, last + 1)])
    assert b"password_hash" in stored
    assert b"secret" not in stored
    assert b"CHANGED" not in stored
    await next_day(standby)
    assert "NEW" in await standby.get("/api/symbols")


async def test_a_venue_that_was_away_or_is_new_finds_the_roster(node):
    leader, away = await node(journal={"keep_days": 1, "snapshot_commands": 60}), await node()
    await add(leader, "GONE")
    await level(away, leader)
    await away.stop()
    await remove(leader, "GONE")
    for number in range(12):  # so that it is cut in pieces
        await add(leader, f"NEW{number}")
    for _ in range(3):
        await next_day(leader)
        await leader.server.node._chores["forget old days"]
    await ask(await leader.soup("NEW0", "ouch"), *map(enter, range(60)))
    await uploaded(leader)

    for standby in (await away.start(), await node()):
        await level(standby, leader)
        await leader.stop()
        await leads(leader := standby)
        assert await admits(standby, "NEW11")
        assert not await admits(standby, "GONE")


async def test_a_standby_serves_an_added_reader_until_it_is_removed(node):
    leader, standby = await node(), await node()
    await add(leader, "READER", "itch")
    await level(standby, leader)
    reader = await standby.soup("READER", "feed")
    await remove(leader, "READER")
    assert (await reader.rest())[-1][:1] == b"+"


async def test_import_and_export_carry_the_roster(node, new_venue, tables):
    single = await new_venue()
    await add(single, "ADDED")
    await single.stop()
    config, data = parse_config(document(**tables()), single.folder), single.folder / "data"
    await import_folder(config, data)
    assert await admits(await node(), "ADDED")
    shutil.rmtree(data)
    await export_stream(config, data)
    assert await admits(await single.start(), "ADDED")
