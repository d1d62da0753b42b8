import asyncio
import shutil

import pytest
from click.testing import CliRunner

from contramid.cli.main import main
from contramid.gateway.errors import DataError
from tests.support.nats_scene import DAY_S, journal_of, leads, level, next_day, stream_of, uploaded
from tests.support.orders import ask, enter, whole_stream


async def test_an_empty_folder_starts_from_the_snapshot_and_the_rest_of_the_stream(node):
    leader = await node(journal={"snapshot_commands": 60})
    client = await leader.soup("OUCHA", "ouch")
    for first in (100, 200):  # so that the second upload adds to the first
        await ask(client, *map(enter, range(first, first + 60)))
        await uploaded(leader)
    await ask(client, enter("LAST"))

    standby = await node()
    await level(standby, leader)
    assert standby.server.days.tally.orders == 1  # all that it had to replay
    assert journal_of(standby) == journal_of(leader)
    told = await whole_stream(leader, "OUCHA")
    await leader.stop()
    await leads(standby)
    assert await whole_stream(standby, "OUCHA") == told


@pytest.mark.parametrize("file", ["journal", "streams/login-OUCHA"])
async def test_a_damaged_file_that_was_uploaded_is_passed_over(node, file):
    leader = await node(journal={"snapshot_commands": 60})
    client = await leader.soup("OUCHA", "ouch")
    await ask(client, enter("FLIP"))
    told = await whole_stream(leader, "OUCHA")
    client = await leader.soup("OUCHB", "ouch")
    leader.venue.streams.spill()
    path = leader.folder / "data" / leader.venue.date / file
    path.write_bytes(path.read_bytes().replace(b"FLIP", b"FLOP"))
    await ask(client, *map(enter, range(60)))
    await uploaded(leader)

    await level(standby := await node(), leader)
    await leader.stop()
    await leads(standby)
    assert (await whole_stream(standby, "OUCHA"))[:2] == told


async def test_only_the_owner_can_read_what_is_fetched_into_an_open_folder(node):
    leader, standby = await node(journal={"snapshot_commands": 60}), await node()
    await standby.stop()
    await leader.post("/api/symbols", {"symbol": "NEW"})
    await ask(await leader.soup("OUCHA", "ouch"), *map(enter, range(60)))
    await uploaded(leader)
    shutil.rmtree(data := standby.folder / "data")
    data.mkdir(mode=0o755)
    await level(await standby.start(), leader)
    modes = {path.name: path.stat().st_mode & 0o777 for path in data.rglob("*") if path.is_file()}
    assert {"journal", "snapshot", "login-OUCHA", "roster"} <= modes.keys()
    assert set(modes.values()) == {0o600}


async def test_records_longer_than_the_servers_messages_arrive_whole(node):
    market = {"symbols": ["XYZ", *(f"S{number}" for number in range(300))]}
    leader, standby = await node(market=market), await node(market=market)
    quote = {"venue": "N", "bid": "10.00", "ask": "11.00"}
    await leader.post("/api/quotes", [quote | {"symbol": name} for name in market["symbols"]])
    await level(standby, leader)
    assert journal_of(standby) == journal_of(leader)


async def test_a_folder_that_ends_inside_a_batch_goes_on_from_there(node):
    leader, standby = await node(), await node()
    client = await leader.soup("OUCHA", "ouch")
    await leader.post("/api/quotes", [{"symbol": "XYZ", "venue": "N", "bid": "9.00"}] * 300)
    await ask(client, *map(enter, range(200)))
    await level(standby, leader)
    await standby.stop()
    day = standby.folder / "data" / standby.venue.date
    (day / "snapshot").unlink()
    (day / "journal").write_bytes(journal_of(standby)[:-10])
    await standby.start()
    await level(standby, leader)
    assert journal_of(standby) == journal_of(leader)


async def test_the_stream_forgets_old_days_and_a_venue_that_missed_them_joins_today(node, tables):
    leader, standby = await node(journal={"keep_days": 1}), await node()
    await standby.stop()
    for token in range(3):
        await ask(await leader.soup("OUCHA", "ouch"), enter(token))
        await next_day(leader)
        await leader.server.node._chores["forget old days"]
    async with stream_of(tables(), leader.folder) as stream:
        assert (await stream.get((await stream.bounds())[0])).place.day == "2026-03-03"
    await standby.start()
    await level(standby, leader)
    assert standby.venue.date == "2026-03-05"


async def test_a_leap_of_the_date_makes_the_stream_forget_nothing(node, tables):
    leader = await node(journal={"keep_days": 1})
    await next_day(leader)
    leader.clock.advance(365 * DAY_S)
    await next_day(leader)
    await leader.server.node._chores["forget old days"]
    async with stream_of(tables(), leader.folder) as stream:
        assert (await stream.get((await stream.bounds())[0])).place.day == ""


async def test_a_stream_that_was_uploaded_damaged_is_rebuilt_from_the_journal(node):
    leader = await node(journal={"snapshot_commands": 60})
    client = await leader.soup("OUCHA", "ouch")
    leader.venue.streams.spill()
    path = leader.venue.streams.folder / "feed"
    whole = path.read_bytes()
    path.write_bytes(whole[:-1] + b"?")
    await ask(client, *map(enter, range(60)))
    await uploaded(leader)

    standby = await node()
    await level(standby, leader)
    standby.venue.streams.spill()
    assert (standby.venue.streams.folder / "feed").read_bytes().startswith(whole)
    assert len(await whole_stream(standby, "FEED", "feed")) == 69


async def test_a_folder_of_another_journal_is_refused(node, new_venue, tables):
    other = await new_venue()
    await ask(await other.soup("OUCHB", "ouch"), enter(1))
    await other.stop()
    with pytest.raises(DataError, match="contramid stream import"):
        await other.start(**tables())
    await ask(await (await node()).soup("OUCHA", "ouch"), *map(enter, range(5)))
    with pytest.raises(DataError, match="is not the journal that the stream holds"):
        await other.start(**tables())


async def test_a_folder_is_imported_and_exported_again(node, new_venue, tables, tmp_path):
    async def run(action, folder):
        arguments = ["stream", action, str(folder), "--config", str(tmp_path / "venue.toml")]
        return await asyncio.to_thread(CliRunner().invoke, main, arguments)

    servers, stream = tables()["journal"]["nats"], tables()["nats"]["stream"]
    (tmp_path / "venue.toml").write_text(
        f'market.symbols = ["XYZ"]\njournal.nats = {servers}\nnats.stream = "{stream}"'
    )
    single = await new_venue()
    await ask(await single.soup("OUCHA", "ouch"), enter(1))
    await single.advance(DAY_S)
    await ask(await single.soup("OUCHA", "ouch"), *map(enter, range(200)))
    told, data = await whole_stream(single, "OUCHA"), single.folder / "data"
    assert "another venue is running" in (await run("import", data)).output
    await single.stop()
    assert "imported 2026-03-02: 3 records\n" in (await run("import", data)).output
    assert "is not empty" in (await run("import", data)).output

    leader = await node(single.clock.now_ns())
    assert await whole_stream(leader, "OUCHA") == told
    await ask(await leader.soup("OUCHA", "ouch"), enter("LAST"))
    told = await whole_stream(leader, "OUCHA")
    assert "give an empty folder" in (await run("export", data)).output
    yesterday = (data / "archive/2026-03-02/journal").read_bytes()
    shutil.rmtree(data)
    assert (await run("export", data)).exit_code == 0
    assert (data / "archive/2026-03-02/journal").read_bytes() == yesterday
    assert await whole_stream(await single.start(), "OUCHA") == told
