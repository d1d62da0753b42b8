"""Two worlds that differ only in a secret look the same, byte for byte, to all other members.

CONTRAMID_SECRECY_SEEDS plays more seeds than the usual three.
"""

import os
from collections import Counter

import pytest

from contramid.engine.editions import FIRST
from contramid.engine.events import Executed, SteppedAside
from contramid.gateway.streams import Cursor
from contramid.gateway.venue.records import Upgrade
from tests.gateway.secrecy import worlds
from tests.gateway.secrecy.worlds import ABSENT, PLAIN, Step
from tests.support import wire
from tests.support.venue import MONDAY_AT_TEN, RunningVenue
from tests.support.wire_mold import Receiver

SEEDS = range(int(os.environ.get("CONTRAMID_SECRECY_SEEDS", "3")))
READERS = {*worlds.FIRMS, "DROP", "DROPS"}
STEPS_PER_LOOK = 60  # at what is asked for and not streamed


async def watch(folder, tables, steps, is_secret, tap):
    """Every output that a firm other than the owner can reach, and the venue's own totals."""
    folder.mkdir()
    receiver = Receiver()
    venue = await RunningVenue(folder).start(**tables, **receiver.tables())
    try:
        venue.venue.tap = tap and (lambda _, __, events: tap(venue.venue, events))
        seen = {"mold": [], "mold again": [], "glimpse": [], "no token": []}
        paths = [p for p in (await venue.get("/openapi.json"))["paths"] if not p.startswith("/api")]
        for number, step in enumerate(steps, start=1):
            venue.clock.advance((step.time_ns - venue.clock.now_ns()) / 1e9)
            record = step.record if is_secret else step.stand_in or step.record
            assert venue.server.hub.sequencer.submit(record) is None
            seen["mold"] += [packet for packet in receiver.packets() if packet[3]]
            if number % STEPS_PER_LOOK == 0 or number == len(steps):
                seen["glimpse"] += await wire.glimpse(venue)
                for path in [*paths, "/openapi.json", "/console", "/api/status"]:
                    seen["no token"].append(await look(venue, path))
                seen["mold again"].append(await ask_again(venue))
        for name, stream in venue.venue.streams.by_name.items():
            if name in ("feed", "tape") or name.removeprefix("login-") in READERS:
                seen[name], cursor = [], Cursor(stream, 1)
                while cursor.is_behind():
                    seen[name] += cursor.messages()
        return seen, venue.venue.tally
    finally:
        await venue.stop()
        receiver.socket.close()


async def look(venue, path):
    status, body = await venue.request("GET", path, token=None)
    if path == "/metrics" and status == 200:  # most of the rest is of the machine
        body = [line for line in body.splitlines() if line.startswith("contramid_open_orders")]
    return status, body


async def ask_again(venue):
    asker = Receiver()
    with asker.socket:
        asker.request(venue, max(1, venue.venue.publisher.feed_stream.released - 10), 20)
        return await asker.answer()


@pytest.fixture
def play(tmp_path):
    async def both(seed, rulebook, stand_in, tap=None, first=(), **changes):
        steps = [*first, *worlds.secret_day(seed, rulebook, stand_in)]
        tables = worlds.tables(seed, rulebook) | changes
        secret, tally = await watch(tmp_path / f"{seed}-secret", tables, steps, True, tap)
        other, other_tally = await watch(tmp_path / f"{seed}-other", tables, steps, False, tap)
        assert other_tally.cmo_steps_aside == other_tally.cmo_fills == 0
        return secret, other, tally

    return both


def leaks(secret, other):
    return {name for name in secret if secret[name] != other[name]}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("stand_in", [ABSENT, PLAIN])
@pytest.mark.parametrize("rulebook", ["psx", "nasdaq"])
async def test_no_output_tells_the_worlds_apart(play, rulebook, stand_in, seed):
    secret, other, tally = await play(seed, rulebook, stand_in)
    for name, messages in secret.items():
        assert messages == other[name], name
    assert len(secret) == 6 + len(READERS)
    assert all(secret.values())
    assert (tally.cmo_steps_aside if stand_in == ABSENT else tally.cmo_fills) > 0


@pytest.mark.parametrize("stand_in", [ABSENT, PLAIN])
async def test_the_days_reach_every_mechanism_and_every_member(play, stand_in):
    secret, _, tally = await play(0, "nasdaq", stand_in)
    feed = secret["feed"]
    crosses = {chr(message[39]) for message in feed if message[:1] == b"Q"}
    imbalances = {chr(message[48]) for message in feed if message[:1] == b"I"}
    assert crosses == imbalances == {"O", "H", "C"}
    halts = {message[21:25].strip() for message in feed if message[:1] == b"H"}
    assert {b"LUDP", b"MWC1"} <= halts
    for name, protocol in (worlds.OTHERS | worlds.STANDARD).items():
        marks = {"fix": (b"\x0131=", 0), "ouc": (b"E", 0), "ras": (b"E", 8)}[protocol[:3]]
        is_fix = protocol.startswith("fix")
        assert any(
            marks[0] in message if is_fix else message[marks[1] :][:1] == marks[0]
            for message in secret[f"login-{name}"]
        ), name
    kinds = Counter(m.partition(b"\x01")[0] for n in worlds.STANDARD for m in secret[f"login-{n}"])
    assert {b"35=8", b"35=W", b"35=X"} <= set(kinds)
    assert (tally.cmo_steps_aside if stand_in == ABSENT else tally.cmo_fills) >= 10


async def test_it_finds_the_order_references_that_release_1_used_up(play):
    secret, other, _ = await play(0, "nasdaq", ABSENT, first=[Step(MONDAY_AT_TEN, Upgrade(FIRST))])
    assert {"feed", "mold", "glimpse", "login-OUCH42", "login-FIX42"} <= leaks(secret, other)


async def test_it_finds_the_count_of_open_orders_where_metrics_need_no_token(play):
    found = set()
    for seed in range(3):
        found |= leaks(*(await play(seed, "nasdaq", ABSENT, admin={}))[:2])
    assert found == {"no token"}


def on_stepping_aside(act):
    return lambda venue, events: [act(venue) for e in events if isinstance(e, SteppedAside)]


def on_a_cmos_fill(act):
    return lambda venue, events: [
        act(venue) for e in events if isinstance(e, Executed) and e.order.terms.cmo
    ]


@pytest.mark.parametrize(
    ("stand_in", "tap", "shown_on"),
    [
        (ABSENT, on_stepping_aside(lambda v: v.market.next_match()), {"tape", "login-DROP"}),
        (ABSENT, on_stepping_aside(lambda v: v.publisher.feed.announce(b"A")), {"feed", "mold"}),
        (PLAIN, on_a_cmos_fill(lambda v: v.market.next_ref()), {"login-STD44", "login-RASH"}),
    ],
    ids=["a match number", "a feed message", "a reference at a fill"],
)
async def test_it_finds_a_planted_leak(play, stand_in, tap, shown_on):
    secret, other, _ = await play(0, "psx", stand_in, tap)
    assert shown_on <= leaks(secret, other)
