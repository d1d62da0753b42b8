"""Nothing is told before its sync, and a disk that fails stops the venue from taking orders."""

import errno

import pytest

from contramid.gateway.store.disk import Disk
from tests.support.orders import enter, hear
from tests.support.venue import PASSWORD
from tests.support.waiting import until


class SlowDisk(Disk):
    """Syncs end when the test says, and writes fail when it says."""

    def __init__(self):
        super().__init__()
        self.syncs = []
        self.full = False

    def write(self, descriptor, offset, data):
        super().write(descriptor, offset, data[:10] if self.full else data)
        if self.full:
            raise OSError(errno.ENOSPC, "No space left on device")

    def sync_later(self, descriptor, done):
        self.syncs.append(done)


async def slow_venue(new_venue):
    disk = SlowDisk()
    venue = await new_venue(disk=disk, journal={"durability": "fsync"})
    return venue, disk, await venue.soup("OUCHA", "ouch")


async def send_and_wait_for_the_core(venue, client, token):
    client.send(enter(token))
    account, name = venue.venue.members["OUCHA"].account, str(token).encode().ljust(14)
    await until(lambda: account.find(name) is not None, patience_s=10)


async def test_nothing_leaves_before_its_sync_and_one_sync_covers_all_that_waited(new_venue):
    venue, disk, client = await slow_venue(new_venue)
    feed, stream = venue.venue.publisher.feed_stream, venue.venue.members["OUCHA"].stream
    feed_before = feed.released
    for token in (1, 2, 3):
        await send_and_wait_for_the_core(venue, client, token)
    assert (stream.released, feed.released, len(disk.syncs)) == (1, feed_before, 1)

    disk.syncs.pop()(None)
    assert await hear(client) == ["A 1"]
    assert stream.released == 2
    disk.syncs.pop()(None)
    assert await hear(client, 2) == ["A 2", "A 3"]
    assert (feed.released, disk.syncs) == (feed_before + 3, [])


@pytest.mark.parametrize("fault", ["write", "fsync"])
async def test_a_failing_disk_stops_acknowledgements_and_readiness(new_venue, fault):
    venue, disk, client = await slow_venue(new_venue)
    await send_and_wait_for_the_core(venue, client, 1)
    disk.syncs.pop()(None)
    assert await hear(client) == ["A 1"]

    disk.full = fault == "write"
    await send_and_wait_for_the_core(venue, client, 2)
    if fault == "fsync":
        disk.syncs.pop()(OSError(errno.EIO, "Input/output error"))

    assert await client.rest() == [b"+the venue cannot take orders now"]
    status, words = await venue.request("GET", "/readyz")
    assert (status, "Errno" in words) == (503, True)
    assert (await venue.request("POST", "/api/symbols/XYZ/halt"))[0] == 503
    assert await venue.get("/healthz") == "ok\n"
    assert await venue.metric("contramid_ready") == 0
    assert await (await venue.connect("ouch")).login("OUCHA", PASSWORD) == b"JS"

    await venue.restart()
    tokens = [bid["token"] for bid in (await venue.get("/api/symbols/XYZ"))["bids"]]
    assert tokens == (["1"] if fault == "write" else ["1", "2"])


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (KeyError("ALPHA's CMO"), "KeyError"),
        (OSError(errno.EIO, "Input/output error", "login-ALPHA"), "OSError: Input/output error"),
    ],
)
async def test_readiness_quotes_an_error_only_to_the_operator(venue, error, words):
    venue.server.hub.sequencer.fail(error)
    assert "ALPHA" in (await venue.request("GET", "/readyz"))[1]
    told = await venue.request("GET", "/readyz", token=None)
    assert told == (503, f"not ready: {words}; the log has the rest\n")
