"""Whatever release 1 left opens by itself, tells what was told, and trades on."""

import json

import pytest

from contramid.engine.editions import CURRENT
from contramid.gateway.replication.hashes import state_hash
from contramid.gateway.streams import Cursor
from tests.support.fix_client import FixClient
from tests.support.orders import ask, cancel, enter, whole_stream
from tests.upgrades.release_1 import RULEBOOKS

DAY_S = 86_400


def told(venue):
    streams = {}
    for name, stream in venue.streams.by_name.items():
        cursor, streams[name] = Cursor(stream, 1), []
        while cursor.is_behind():
            streams[name] += cursor.messages()
    return streams


def assert_begins_with(now, then):
    assert now.keys() >= then.keys()
    for name, messages in then.items():
        assert now[name][: len(messages)] == messages, name


async def trade_on(venue, left):
    """Touch what release 1 left: its timers, its waiting pegs, its open orders and its trades."""
    last_match = venue.venue.market.last_match
    await venue.advance(1.5)
    await venue.quote("10.00", "11.00", "ONE")
    for name, version in (("FIXA", "FIX.4.2"), ("FIX44", "FIX.4.4")):
        client = FixClient(name, version, venue.clock.now_ns)
        client.next_out = left.fix_numbers[name]
        assert (await client.log_on(venue.address("fix"), heartbeat_s=0))[35] == "A"
        for count, token in enumerate(list(venue.venue.members[name].account.orders)[-12:]):
            request = "F" if count % 2 else "G|38=400"
            client.send(f"35={request}|11=new{count}|41={token.decode()}")
        client.send("35=D|11=new|21=1|55=ONE|54=1|38=100|40=2|44=10.30")
        assert [each[150] for each in await client.log_out() if each.get(11) == "new"][:1] == ["0"]
        client.close()
    client = await venue.soup("OUCHA", "ouch")
    client.send(*(cancel(token.decode()) for token in venue.venue.members["OUCHA"].account.orders))
    client.send(enter("sweep", "S", 3_000, "10.00", "ONE"))
    while not (await ask(client, answers=1))[0].startswith("E sweep"):
        pass
    for match in [1, *range(max(1, last_match - 4), last_match + 2)]:
        assert (await venue.request("POST", f"/api/trades/{match}/break"))[0] in (200, 409)
    await venue.advance(600)


@pytest.mark.parametrize("rulebook", RULEBOOKS)
@pytest.mark.parametrize("how", ["killed", "stopped", "rolled"])
async def test_a_day_opens_as_it_was_told_and_trades_on(release_1, take_over, cli, rulebook, how):
    """The snapshot must make no difference, since `journal verify` and a standby may have none."""
    left, ends = release_1.left(rulebook, how), []
    for snapshots in (True, False):
        venue = await take_over(left, snapshots)
        assert told(venue.venue) == left.told
        assert venue.venue.market.edition.number == CURRENT
        ends.append(state_hash(venue.venue))
    assert ends[0] == ends[1]
    assert await whole_stream(venue, "FIVE") == left.told["login-FIVE"]

    await trade_on(venue, left)
    after = told(venue.venue)
    assert_begins_with(after, left.told)
    await venue.restart()
    assert_begins_with(told(venue.venue), after)
    verified = await cli("journal", "verify", venue.folder / "data")
    assert verified.exit_code == 0, verified.output


@pytest.mark.parametrize("rulebook", RULEBOOKS)
async def test_a_day_that_is_over_by_then_is_ended_and_archived(
    release_1, take_over, cli, rulebook
):
    left = release_1.left(rulebook, "killed")
    venue = await take_over(left, later_s=DAY_S)
    assert venue.venue.date == "2026-03-03"
    assert (await venue.get("/api/symbols/HLT"))["state"] == "halted"
    verified = await cli("journal", "verify", venue.folder / "data/archive" / left.date)
    assert verified.exit_code == 0, verified.output


@pytest.mark.parametrize("rulebook", RULEBOOKS)
async def test_an_archived_day_verifies_and_gives_its_whole_feed(
    release_1, cli, tmp_path, rulebook
):
    left = release_1.left(rulebook, "rolled")
    day = left.copy_to(tmp_path) / "archive/2026-03-02"
    verified = await cli("journal", "verify", day)
    assert verified.exit_code == 0, verified.output
    assert await exported_feed(cli, day, tmp_path) == binary_file(left.days[day.name]["feed"])


async def test_the_tools_read_both_sides_of_the_upgrade(release_1, take_over, cli, tmp_path):
    left = release_1.left("nasdaq", "killed")
    venue = await take_over(left)
    await trade_on(venue, left)
    data = venue.folder / "data"

    dumped = await cli("journal", "dump", data)
    assert (dumped.exit_code, dumped.stderr) == (0, "")
    lines = [json.loads(line) for line in dumped.stdout.splitlines()]
    kinds = [line["record"]["type"] for line in lines]
    upgrade = kinds.index("Upgrade")
    assert kinds[0] == "OpenDay"
    assert kinds.count("Upgrade") == 1
    for part in (lines[:upgrade], lines[upgrade:]):
        assert "Broken" in {
            e["type"] for line in part for c in line["commands"] for e in c["events"]
        }

    story = await cli("journal", "story", data, "--login", "OUCHA", "--token", "sweep")
    assert (story.exit_code, story.stderr) == (0, "")
    assert "executed" in story.stdout

    assert await exported_feed(cli, data, tmp_path) == binary_file(told(venue.venue)["feed"])

    short = ["--symbol", "ONE", "--patience", 3_600, "--block", 3_600]
    studied = await cli("study", "--journal", data, "--out", tmp_path / "study", *short)
    assert studied.exit_code == 0, studied.output
    assert "diverges" not in (tmp_path / "study/study.json").read_text()


async def exported_feed(cli, folder, tmp_path):
    exported = await cli("feed", folder, tmp_path / "feed.itch")
    assert exported.exit_code == 0, exported.output
    return (tmp_path / "feed.itch").read_bytes()


def binary_file(messages):
    return b"".join(len(message).to_bytes(2) + message for message in messages)
