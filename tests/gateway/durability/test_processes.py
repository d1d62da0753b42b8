"""What only a real process can show."""

import signal

import pytest

from tests.gateway.durability import kills
from tests.support.orders import ask, enter, gist


@pytest.mark.parametrize("durability", ["fsync", "os"])
async def test_kills_under_load_lose_and_double_nothing(tmp_path, durability):
    totals = await kills.run(tmp_path, 3, durability, seed=7, max_depth=300)
    assert totals["kills"] == 3
    assert totals["days 300 deep"] == totals["sweeps"] == 1
    assert totals["trades"] > 0


async def test_a_full_disk_stops_acknowledgements_and_a_restart_has_them_all(new_process):
    venue = new_process(journal={"durability": "fsync"})
    assert await venue.start(RLIMIT_FSIZE=20_000)
    client, told = await venue.soup("OUCHA"), []
    for token in range(1_000):
        client.send(enter(token))
        while (answer := await client.packet()) == b"H":
            pass
        if answer is None or answer[:1] != b"S":
            break
        told.append(answer[1:])
    assert 100 < len(told) < 1_000
    status, text = await venue.request("/readyz")
    assert (status, "File too large" in text) == (503, True)
    assert await venue.metric("contramid_ready") == 0
    assert (await venue.request("/api/symbols/XYZ/halt", {}))[0] == 503
    await venue.stop(signal.SIGTERM)

    assert await venue.start()
    client = await venue.soup("OUCHA", sequence=2)
    assert await client.messages(len(told)) == told
    assert await ask(client, enter(0), enter(len(told)), answers=1) == [f"A {len(told)}"]


async def test_a_second_process_is_refused_and_sigterm_leaves_a_snapshot(new_process, tmp_path):
    first, second = new_process(), new_process()
    assert await first.start(hash_seed=1)
    client = await first.soup("OUCHA")
    assert not await second.start()
    assert await second.stop(signal.SIGKILL) == 1
    assert "another venue is running" in second.log[-1]["event"]

    client.send(enter(1), enter(2, "S", 40))
    told = await client.messages(4)
    assert await first.stop(signal.SIGTERM) == 0
    assert await client.rest() == [b"+the venue is stopping"]
    (snapshot,) = tmp_path.glob("data/*/snapshot")

    for hash_seed in (2, 3):  # from the snapshot, and then from the journal alone
        assert await second.start(hash_seed)
        client = await second.soup("OUCHA", sequence=2)
        assert await client.messages(4) == told
        await second.stop(signal.SIGKILL)
        snapshot.unlink(missing_ok=True)
    assert sorted(gist(message)[:6] for message in told) == ["A 1", "A 2", "E 1 40", "E 2 40"]
