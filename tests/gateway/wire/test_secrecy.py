"""Nothing gives a CMO away: two days that differ only in A's order look the same to all others.

The clock stands still, so even the times are compared.
"""

from dataclasses import replace

import pytest

from contramid.gateway.store.journal import JournalReader
from contramid.gateway.venue.records import Note
from tests.support import wire
from tests.support.orders import whole_stream
from tests.support.venue import login
from tests.support.worked_cases import (
    BUY,
    CMO,
    CMO_POST_ONLY,
    DISPLAYED,
    HIDDEN,
    HIDDEN_IOC,
    MIDPOINT,
    SELL,
    Away,
    Order,
)

MPPO = replace(MIDPOINT, post_only=True)
MACHINE_METRICS = (
    "process_",
    "contramid_loop_lag",
    "contramid_answer",
    "contramid_journal_seconds",
    "contramid_disk_free",
)
# These trade afterwards, and so would show any number that had been used up.
AFTERWARDS = [Order("B", SELL, 300, 10_9000, DISPLAYED), Order("C", BUY, 400, 10_9000, DISPLAYED)]


@pytest.fixture(params=["ouch42", "ouch50", "rash", "fix42"])
def watch(request, new_venue, new_receiver):
    async def play(actions, mirrored):
        """All that outsiders saw, what A heard, and how often a CMO stepped aside."""
        receiver = new_receiver()
        drop_copy = login("DROP", "fix42", firm="AAAA", firms=["BBBB", "CCCC"], drop_copy=True)
        logins = [*wire.logins(request.param, "ABC"), drop_copy]
        venue = await new_venue(logins=logins, **receiver.tables())
        members = {name: await wire.connect(venue, name) for name in ["A", "B", "C", "DROP"]}
        for number, action in enumerate([Away(10_0000, 11_0000), *actions, *AFTERWARDS], start=1):
            await wire.act(venue, members, action.mirrored() if mirrored else action, number)
        seen = {name: await members[name].drain() for name in ("B", "C", "DROP")}
        seen["metrics"] = await tokenless_counters(venue)
        seen["batches"] = batches(venue)
        seen["feed"] = await whole_stream(venue, "FEED", "feed")
        seen["tape"] = await whole_stream(venue, "TAPE", "tape")
        seen["mold"] = [packet for packet in receiver.packets() if packet[3]]
        seen["glimpse"] = await wire.glimpse(venue)
        assert all(seen.values())
        seen["findings"] = [await venue.get(f"/api/logins/{name}/findings") for name in "BC"]
        steps_aside = await venue.metric("contramid_cmo_steps_aside_total")
        return seen, await members["A"].news(), steps_aside

    return play


async def tokenless_counters(venue):
    _, text = await venue.request("GET", "/metrics", token=None)
    assert "cmo" not in text
    samples = [line for line in text.splitlines() if not line.startswith("#")]
    varying = [line for line in samples if line.startswith(MACHINE_METRICS) or "_created" in line]
    return [line for line in samples if line not in varying]


def batches(venue):
    """What the latency histograms count, less the notes that FIX journals by the real clock."""
    with JournalReader(next(venue.folder.glob("data/*/journal"))) as reader:
        return [type(e.record) for e in reader.entries() if not isinstance(e.record, Note)]


def without_limits_of_a(seen):
    """A's own drop copy tells the limit that A entered."""
    copies = [copy for copy in seen["DROP"] if copy[57] == "A"]
    for copy in copies:
        assert copy.pop(44)
        del copy[9], copy[10]
    return seen


@pytest.mark.parametrize("mirrored", [False, True], ids=["buy", "sell"])
@pytest.mark.parametrize(
    "incoming",
    [
        [Order("B", SELL, 200, 10_0000, HIDDEN_IOC)],
        [Order("B", SELL, 200, 10_4000, DISPLAYED)],
        [Order("C", BUY, 500, 0, MIDPOINT), Order("B", SELL, 200, 10_4000, DISPLAYED)],
    ],
    ids=["ioc", "posts", "fills-the-order-behind"],
)
async def test_a_cmo_that_stepped_aside_was_as_good_as_never_there(watch, incoming, mirrored):
    near, heard_near, steps = await watch([Order("A", BUY, 100, 10_9000, CMO), *incoming], mirrored)
    far, heard_far, no_steps = await watch([Order("A", BUY, 100, 9_0000, CMO), *incoming], mirrored)
    assert (steps, no_steps) == (1, 0)
    assert without_limits_of_a(near) == without_limits_of_a(far)
    assert heard_near == heard_far == [wire.News("A", 2)]


@pytest.mark.parametrize("mirrored", [False, True], ids=["buy", "sell"])
@pytest.mark.parametrize(
    ("cmo", "plain"), [(CMO, MIDPOINT), (CMO_POST_ONLY, MPPO)], ids=["cmo", "po"]
)
async def test_a_cmo_is_filled_as_a_plain_midpoint_peg_is(watch, cmo, plain, mirrored):
    def day(terms):
        takes = [Order("B", SELL, 100, 10_4900, HIDDEN), Order("A", BUY, 300, 0, terms)]
        return [*takes, *[Order("C", SELL, 100, 10_4000, DISPLAYED)] * 2]

    as_cmo, as_plain = await watch(day(cmo), mirrored), await watch(day(plain), mirrored)
    assert as_cmo == as_plain
    assert [news.code for news in as_cmo[1]] == ["", "R", "k", "k"]
