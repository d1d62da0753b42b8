"""No login can fill the disk, whatever it sends and however often it connects."""

import asyncio
import logging
import shutil
from contextlib import suppress
from itertools import count

import pytest

from contramid.gateway.listeners.allowance import BYTES_PER_MESSAGE, LOCKOUT_S, MEASURE_EVERY_BYTES
from contramid.gateway.logs import BURST_LINES, Thinning
from tests.gateway.doors.counters import ended
from tests.support.fix import limit_order, need_quickfix
from tests.support.fix_client import FixClient
from tests.support.orders import ask, cancel, enter
from tests.support.venue import PASSWORD, login
from tests.support.waiting import until

FLOOD_BYTES = 20_000
LIMITS = {"flood_bytes": FLOOD_BYTES}
SOUP_FLOODS = {
    "orders": ("ouch42", "ouch", enter),
    "one token": ("ouch42", "ouch", lambda n: enter(1)),
    "cancels of nothing": ("ouch42", "ouch", cancel),
    "OUCH 5.0": ("ouch50", "ouch", lambda n: b"Q\0\0"),
    "RASH": ("rash", "rash", lambda n: b"X%-14d000000" % n),
}
FIX_FLOODS = {
    "orders": lambda n: limit_order(f"O{n}"),
    "test requests": lambda n: "35=1|112=" + "x" * 200,
    "rejects": lambda n: "35=1",
    "unsupported": lambda n: "35=B|148=news",
}


def journal_size(venue):
    return (venue.folder / "data" / venue.venue.date / "journal").stat().st_size


async def flood(venue, client, make):
    """Until the venue lets the login go."""
    reading, numbers = asyncio.create_task(client.rest()), count()
    async with asyncio.timeout(60):
        while venue.server.hub.by_login["FLOOD"]:
            with suppress(RuntimeError):  # the socket has closed
                client.send(*(make(next(numbers)) for _ in range(50)))
            await asyncio.sleep(0.001)
        return await reading


async def answer_to_login(venue, name="FLOOD", listener="ouch"):
    return (await (await venue.connect(listener)).login(name, PASSWORD, 0))[:2]


@pytest.mark.parametrize("kind", SOUP_FLOODS)
async def test_a_soup_flood_is_cut_off_and_kept_out(new_venue, kind):
    protocol, listener, make = SOUP_FLOODS[kind]
    venue = await new_venue(logins=[login("FLOOD", protocol, max_messages_per_s=10)], limits=LIMITS)
    before = journal_size(venue)
    await flood(venue, await venue.soup("FLOOD", listener), make)

    assert await venue.metric(ended("flooding", listener)) == 1
    assert FLOOD_BYTES < journal_size(venue) - before < 2 * FLOOD_BYTES
    assert await answer_to_login(venue, listener=listener) == b"JS"
    assert await ask(await venue.soup("OUCHA", "ouch"), enter(1)) == ["A 1"]
    await venue.advance(LOCKOUT_S + 2)
    assert await answer_to_login(venue, listener=listener) == b"AC"


@pytest.mark.parametrize("kind", FIX_FLOODS)
@pytest.mark.parametrize("listener", ["fix", "quickfix"])
async def test_a_fix_flood_is_cut_off_and_kept_out(new_venue, listener, kind):
    member, tables = login("FLOOD", "fix42", max_messages_per_s=10), {}
    if listener == "quickfix":
        need_quickfix()
        member["acceptor"], tables = "quickfix", {"listen": {"quickfix": 0}}
    venue = await new_venue(logins=[member], limits=LIMITS, **tables)
    client = FixClient("FLOOD")
    await client.log_on(venue.address(listener))
    await flood(venue, client, FIX_FLOODS[kind])

    assert await venue.metric(ended("flooding", listener)) == 1
    assert journal_size(venue) < 5 * FLOOD_BYTES
    assert await client.log_on(venue.address(listener), "141=Y") is None
    client.close()


async def test_connecting_again_does_not_start_the_count_again(new_venue):
    venue = await new_venue(logins=[login("FLOOD", "ouch42", max_messages_per_s=10)], limits=LIMITS)
    for visit in range(4):
        client = await venue.soup("FLOOD", "ouch")
        await ask(client, *(enter(f"{visit}-{n}") for n in range(100)))
    assert (await client.rest())[-1].startswith(b"+the login sent far more than its rate")


async def test_logging_on_over_and_over_is_a_flood(new_venue):
    logins = [login("FLOOD", "fix42", max_messages_per_s=10)]
    venue = await new_venue(logins=logins, limits={"flood_bytes": 1_000})
    client, visits = FixClient("FLOOD"), 0
    while await client.log_on(venue.address("fix"), "141=Y") and visits < 100:
        visits += 1
        client.close()
        await until(lambda: not venue.server.hub.by_login["FLOOD"])
    assert 5 < visits < 100


async def test_asking_for_resends_over_and_over_is_a_flood(new_venue):
    logins = [login("FLOOD", "fix42", max_messages_per_s=10)]
    venue = await new_venue(logins=logins, limits={"flood_bytes": 200})
    client = FixClient("FLOOD")
    await client.log_on(venue.address("fix"))
    await flood(venue, client, lambda n: "35=2|7=1|16=1")
    assert await venue.metric(ended("flooding", "fix")) == 1


async def test_a_login_that_keeps_to_its_rate_may_cancel_everything_at_once(new_venue):
    venue = await new_venue(logins=[login("CALM", "ouch42", max_messages_per_s=100)], limits=LIMITS)
    client = await venue.soup("CALM", "ouch")
    for second in range(20):
        tokens = range(second * 100, second * 100 + 100)
        assert await ask(client, *map(enter, tokens)) == [f"A {n}" for n in tokens]
        await venue.advance(1)
    assert await ask(client, *map(cancel, range(2_000))) == [f"C {n} 100 U" for n in range(2_000)]
    assert await venue.metric(ended("flooding")) == 0


async def test_a_login_with_no_rate_is_not_held_to_one(new_venue):
    venue = await new_venue(limits=LIMITS)
    client = await venue.soup("OUCHA", "ouch")
    assert await ask(client, *map(enter, range(2_000))) == [f"A {n}" for n in range(2_000)]


async def test_no_login_takes_more_of_the_disk_than_it_leaves(new_venue, monkeypatch):
    size = 24 * MEASURE_EVERY_BYTES  # what the feeds take is seen only at each measurement

    def usage(folder):
        used = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
        return size, used, size - used

    monkeypatch.setattr(shutil, "disk_usage", usage)
    limits = {"transcript_bytes": 20_000}  # a limit of its own, by default more than this disk
    venue = await new_venue(logins=[login("FLOOD", "ouch42")], limits=limits)
    await flood(venue, await venue.soup("FLOOD", "ouch"), enter)

    assert await venue.metric(ended("disk_share")) == 1
    assert await venue.metric("contramid_disk_size_bytes") == size
    assert 0.3 * size < await venue.metric("contramid_disk_free_bytes") < 0.7 * size
    assert await ask(await venue.soup("OUCHA", "ouch"), enter(1)) == ["A 1"]
    size //= 2  # something else takes more
    await venue.advance(60)
    assert await answer_to_login(venue) == b"JS"
    size *= 4
    await venue.advance(1)
    assert await answer_to_login(venue) == b"AC"


async def test_a_days_quota_lasts_until_the_day_ends(new_venue):
    logins = [login("FLOOD", "ouch42")]
    venue = await new_venue(logins=logins, limits={"login_bytes_per_day": 50_000})
    await flood(venue, await venue.soup("FLOOD", "ouch"), enter)
    assert journal_size(venue) < 50_000
    await venue.advance(3_600)
    assert await answer_to_login(venue) == b"JS"
    await venue.advance(14 * 3_600)
    assert await answer_to_login(venue) == b"AC"


def test_a_flood_of_one_line_is_thinned_and_hides_no_other():
    now_s = 0.0
    thinning = Thinning(lambda: now_s)

    def line(event, name=None):
        record = logging.makeLogRecord({"msg": {"event": event, "login": name}})
        return record.msg if thinning.filter(record) else None

    assert sum(bool(line("connection ended")) for _ in range(5_000)) == BURST_LINES
    assert line("connection ended", "OUCHA")
    assert line("logged in")
    assert all(line("operator action") for _ in range(5_000))
    now_s += 1
    assert line("connection ended")["skipped"] == 5_000 - BURST_LINES
    assert line("connection ended") is None


async def test_all_that_quickfix_stores_is_paid_for(new_venue):
    """It goes on answering for a moment after the venue has let the member go."""
    need_quickfix()
    logins = [login("FLOOD", "fix42", max_messages_per_s=1, acceptor="quickfix")]
    venue = await new_venue(logins=logins, limits=LIMITS, listen={"quickfix": 0})
    client, waited_s = FixClient("FLOOD"), 0
    await client.log_on(venue.address("quickfix"))
    await flood(venue, client, lambda n: "35=1|112=" + "x" * 5_000)
    stored = sum(path.stat().st_size for path in venue.folder.glob("data/quickfix/*/*.body"))
    answer = None
    while answer is None:
        await venue.advance(30)
        waited_s += 30
        if answer := await client.log_on(venue.address("quickfix"), "141=Y"):
            client.send(limit_order("BACK"))
            while answer and answer[35] != "8":
                answer = await client.message()
    client.close()
    assert stored <= 2 * FLOOD_BYTES + waited_s * BYTES_PER_MESSAGE


async def test_quickfix_takes_a_member_back_that_went_on_sending_as_it_was_dropped(new_venue):
    """Its thread for the socket then hangs up while ours still sends reports."""
    need_quickfix()
    logins = [login("RUDE", "fix42", acceptor="quickfix")]
    venue = await new_venue(logins=logins, listen={"quickfix": 0})
    client = FixClient("RUDE")
    for visit in range(10):
        assert (await client.log_on(venue.address("quickfix"), "141=Y"))[35] == "A"
        client.send(*(limit_order(f"V{visit}O{n}") for n in range(200)))
        assert (await client.message())[35] == "8"
        client.send("35=5", "35=0", "35=0")
        await client.rest()
    client.close()
