"""No release misreads what a later one wrote, and an earlier one's snapshot is a last resort."""

import json
import subprocess

import pytest
from structlog.testing import capture_logs

from contramid.engine.editions import CURRENT
from contramid.gateway.errors import DataError
from contramid.gateway.store import recovery
from contramid.gateway.store.journal import HEADER, JournalReader, encode_entry, entries_in, frame
from contramid.gateway.venue.records import Inbound
from tests.gateway.durability.process import toml
from tests.support.orders import ask, enter, hear
from tests.support.venue import document
from tests.upgrades.test_days import told, trade_on


def refusal_by(release_1, folder, setup):
    (folder / "venue.toml").write_text(toml(document(**setup)))
    serve = release_1.command(
        "serve", "--config", folder / "venue.toml", "--data-dir", folder / "data"
    )
    ended = subprocess.run(
        serve, cwd=release_1.tree, env=release_1.env, capture_output=True, text=True, timeout=60
    )
    assert ended.returncode == 1
    return ended.stderr


async def test_release_1_refuses_a_day_that_was_taken_over(release_1, take_over):
    left = release_1.left("psx", "stopped")
    venue = await take_over(left)
    await venue.stop()
    assert "snapshot has format 2 and" in refusal_by(release_1, venue.folder, left.setup)


async def test_release_1_refuses_a_day_that_began_later_at_its_first_record(release_1, venue):
    await venue.stop()
    (venue.folder / "data/2026-03-02/snapshot").unlink()
    words = refusal_by(release_1, venue.folder, {})
    assert f"a record at offset {len(HEADER)} that this release cannot read" in words


@pytest.mark.parametrize("opens_the_day", [True, False])
async def test_a_later_edition_is_refused(venue, cli, opens_the_day):
    await venue.stop()
    path = venue.folder / "data/2026-03-02/journal"
    path.with_name("snapshot").unlink()
    with JournalReader(path) as reader:
        (first,) = reader.entries()
    first.record.edition = CURRENT + 1
    later = frame(
        encode_entry(
            (first.time_ns, 0, first.record if opens_the_day else ["upgrade", CURRENT + 1])
        )
    )
    stored = (HEADER if opens_the_day else path.read_bytes()) + later
    path.write_bytes(stored)

    words = f"it is of edition {CURRENT + 1}, and the latest known here is {CURRENT}"
    with pytest.raises(DataError, match=words):
        await venue.start()
    with pytest.raises(DataError, match=words):
        next(entries_in(later, 0))  # as a standby gets it
    for tool in ("verify", "dump"):
        assert words in (await cli("journal", tool, path)).stderr
    assert path.read_bytes() == stored


@pytest.mark.parametrize("rulebook", ["psx", "nasdaq"])
async def test_a_day_that_does_not_replay_starts_from_release_1s_snapshot(
    release_1, take_over, monkeypatch, rulebook
):
    def diverge_halfway(path, venue, entry):
        if entry.offset > path.stat().st_size // 8:
            raise DataError("it diverges")
        replay(path, venue, entry)

    left, replay = release_1.left(rulebook, "stopped"), recovery.replay
    monkeypatch.setattr(recovery, "replay", diverge_halfway)
    with capture_logs() as lines:
        venue = await take_over(left)
    assert [line["cause"] for line in lines if "does not replay" in line["event"]] == [
        "it diverges"
    ]
    assert told(venue.venue) == left.told
    await trade_on(venue, left)


async def test_a_dump_goes_on_past_the_break_of_a_trade_that_its_replay_lacks(venue, cli, tmp_path):
    client = await venue.soup("OUCHA", "ouch")
    await ask(client, enter(1))
    await ask(client, enter(2, "S"), answers=3)
    await venue.post("/api/trades/1/break")
    await hear(client, 2)
    await ask(client, enter(3))
    with JournalReader(venue.folder / "data/2026-03-02/journal") as reader:
        entries = list(reader.entries())
    entries[2] = entries[2]._replace(record=Inbound("OUCHA", [enter(2, "S", price="10.01")]))
    (tmp_path / "copy").write_bytes(HEADER + b"".join(frame(encode_entry(e[1:])) for e in entries))

    dumped = await cli("journal", "dump", tmp_path / "copy")
    assert (dumped.exit_code, dumped.stderr.count("warning")) == (0, 1)
    kinds = [json.loads(line)["record"]["type"] for line in dumped.stdout.splitlines()]
    assert kinds == ["OpenDay", "Inbound", "Inbound", "BreakTrade", "Inbound"]
