import os
import subprocess
import sys
from pathlib import Path

import pytest

from contramid.gateway.errors import DataError
from contramid.gateway.store import recovery, snapshots
from tests.gateway.durability.process import PACKAGES
from tests.gateway.durability.simulation import Simulation, simulate

QUICK = {"steps": 800, "max_depth": 60}
MAX_SEEDS_TO_CATCH = 60


def test_nothing_told_is_lost_or_changed():
    """In a process of its own, where Python's allocator notices memory that is misused."""
    root = Path(__file__).parents[3]
    ended = subprocess.run(
        [sys.executable, "-m", "tests.gateway.durability", "--seeds=4", "--max-depth=300"],
        cwd=PACKAGES,
        env=os.environ | {"PYTHONMALLOC": "debug", "PYTHONPATH": str(root)},
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0, ended.stderr[-4_000:]
    for event in ("crashes", "power cuts", "told again", "piled", "sweeps"):
        assert f"'{event}'" in ended.stdout


def test_a_seed_gives_the_same_run_again(tmp_path):
    assert simulate(tmp_path / "first", 7, **QUICK) == simulate(tmp_path / "second", 7, **QUICK)


def simulate_many(folder):
    for seed in range(MAX_SEEDS_TO_CATCH):
        simulate(folder / str(seed), seed, **QUICK)


def test_it_catches_a_snapshot_whose_journal_was_not_synced(tmp_path, monkeypatch):
    sync = snapshots.sync_path
    monkeypatch.setattr(snapshots, "sync_path", lambda path: path.name == "journal" or sync(path))
    with pytest.raises(DataError, match="records that its snapshot was taken after"):
        simulate_many(tmp_path)


def test_it_catches_a_torn_tail_that_is_left_to_be_overwritten(tmp_path, monkeypatch):
    monkeypatch.setattr(recovery, "_cut", lambda path, offset, tail: None)
    with pytest.raises(AssertionError, match="a torn tail was left"):
        simulate_many(tmp_path)


class FailedSync(Simulation):
    async def run(self, steps):
        self.power_cut_share = 0
        await self.start()
        self.quote()
        self.disk.fuse, self.disk.on_fuse = 0, self.note_failure
        self.disk.finish_sync()
        self.crash()
        await self.bury()

        self.disk.fuse, self.power_cut_share = None, 1
        await self.start()
        self.quote()
        self.disk.finish_sync()
        await super().run(0)


def test_records_that_a_failed_sync_left_in_memory_survive_a_later_power_cut(tmp_path):
    totals, _ = simulate(tmp_path, 1, kind=FailedSync)
    assert totals["disk failures"] == 1
    assert totals["power cuts"] > 0
