"""`contramid play` with no member trading: the venue's book is the record's."""

import asyncio
import json
import sys
from itertools import groupby

import pytest

from contramid.cli.serving.side_player import SidePlayer
from contramid.engine.books.ranks import price_of
from contramid.engine.events import HaltChanged, Printed
from contramid.gateway.config.load import load_config
from contramid.gateway.venue.records import Recorded
from contramid.markets.events import Depth
from contramid.markets.market_file import open_market
from contramid.markets.play import programme as programmes
from contramid.markets.play.player import RecordClock
from contramid.markets.play.programme import Choice, open_programme
from contramid.markets.synthetic.driver import submit_step, with_synthetic_logins
from contramid.markets.synthetic.market import SyntheticMarket
from contramid.members.clients.admin import AdminClient
from tests.markets.recorded import OPEN_NS, Day, file_books, reach, unruly_day, venue_books
from tests.support import venue as support
from tests.support.ports import free_ports


@pytest.fixture
def play(cli):
    async def run(venue, path, *options, status=0):
        result = await cli("play", path, "--speed", "max", *reach(venue), *options)
        assert result.exit_code == status, result.output
        return result

    return run


def listen(venue, kind):
    seen = []
    venue.venue.tap = lambda _, __, events: seen.extend(e for e in events if isinstance(e, kind))
    return seen


async def until(venue, state, **more):
    while not any(
        ({"state": state} | more).items() <= each.items() for each in await venue.get("/api/play")
    ):
        await asyncio.sleep(0.02)


@pytest.mark.parametrize("rulebook", ["psx", "nasdaq"])
async def test_an_unruly_record_is_kept_to_the_order(
    new_venue, play, tmp_path, monkeypatch, rulebook
):
    monkeypatch.setattr(programmes, "READ_AHEAD", 600)
    venue, path = (
        await new_venue(market={"rulebook": rulebook}),
        unruly_day(1, 3_000).save(tmp_path),
    )
    await venue.quote("9.98", "10.02")
    result = await play(venue, path)
    assert "prices between cents are played as they are" in result.stderr
    await venue.quote("10.06", "10.07")
    await venue.post("/api/symbols/XYZ/price-test", {"active": True})
    assert venue_books(venue) == file_books(path)
    assert await venue.get("/api/alerts") == []
    assert [(p["state"], p["progress"]) for p in await venue.get("/api/play")] == [("ended", 1)]


async def test_it_is_journalled_and_on_the_feed(venue, play, cli, tmp_path):
    path = unruly_day(2, 600).halt("AAPL").save(tmp_path)
    await play(venue, path)
    data, feed = venue.folder / "data", tmp_path / "feed.itch"
    for snapshot in (True, False):
        await venue.restart(snapshot)
        assert venue_books(venue) == file_books(path)
        assert venue.venue.recording.halted == {"AAPL"}
    assert (await cli("feed", data, feed)).exit_code == 0
    assert file_books(feed) == file_books(path)
    assert (await cli("journal", "verify", data)).exit_code == 0
    lines = map(json.loads, (await cli("journal", "dump", data)).stdout.splitlines())
    assert {"RecordedAdd", "RecordedSweep"} < {c["type"] for x in lines for c in x["commands"]}


async def test_a_venue_that_plays_anothers_feed_has_its_book(
    new_venue, play, cli, tmp_path, monkeypatch
):
    parse = support.parse_config
    monkeypatch.setattr(support, "parse_config", lambda *a: with_synthetic_logins(parse(*a)))
    first, second = await new_venue(demo={"symbols": ["XYZ", "AAPL"]}), await new_venue()
    market = SyntheticMarket(["XYZ", "AAPL"], 3)
    for _ in range(1_500):
        first.clock.advance(market.pause_s())
        submit_step(first.server.hub.sequencer, market)
    await first.advance(0)
    assert (await cli("feed", first.folder / "data", tmp_path / "f")).exit_code == 0
    await play(second, tmp_path / "f")
    assert venue_books(second) == venue_books(first) != {}
    assert second.venue.tally.shares == first.venue.tally.shares > 0


async def test_the_book_equals_databentos_ten_levels_at_every_moment(new_venue, samples):
    venue = await new_venue(market={"symbols": ["ARL"]})
    orders, levels = (
        open_market(samples / f"data/databento/ARL_2025-07-17_{name}.csv.gz")
        for name in ("mbo", "mbp-10")
    )
    stated = {e.time_ns: (e.bids, e.asks) for e in levels.read() if isinstance(e, Depth)}
    programme, book, built = (
        open_programme(Choice(orders, []), ["ARL"]),
        venue.venue.market.books["ARL"],
        {},
    )
    assert programme.is_read
    for time_ns, timed in groupby(
        zip(programme.times, programme.steps, strict=True), lambda x: x[0]
    ):
        venue.server.hub.sequencer.submit(Recorded([step for _, step in timed]))
        built[time_ns] = tuple(
            tuple((price_of(queue.rank), queue.shown) for queue in side.showing[:-11:-1])
            for side in (book.bids, book.asks)
        )
    assert len(stated) > 3_000
    assert stated.pop(min(stated)) == ((), ())  # the day's opening Clear, which is no step
    assert {time_ns: built[time_ns] for time_ns in stated} == stated


async def test_the_ritch_sample(new_venue, play, samples):
    venue = await new_venue(market={"symbols": ["ALC", "BOB", "CHAR"]})
    path = samples / "data/itch/ritch_ex20101224.TEST_ITCH_50.gz"
    await play(venue, path)
    assert venue_books(venue) == file_books(path)


async def test_it_starts_with_the_book_as_it_stood_and_stops_short(venue, play, tmp_path):
    day = Day().add(1, "B", 100, 999).add(2, "B", 200, 999).add(3, "S", 300, 1001).execute(1, 40)
    day.replace(3, 4, 50, 1002).halt().wait(60).halt("XYZ", b"T").execute(1, 10).wait(60).cancel(2)
    path = day.save(tmp_path)
    await play(venue, path, "--from", "09:30:30", "--until", "09:31")
    assert venue_books(venue) == file_books(path, OPEN_NS + 30 * 10**9)
    assert venue.venue.market.books["XYZ"].halted
    trades = listen(venue, Printed)
    result = await play(venue, path, "--from", "09:31", "--until", "09:32")
    assert venue_books(venue) == file_books(path, OPEN_NS + 120 * 10**9)
    assert [each.shares for each in trades] == [10]
    assert "10 rows: 9 kept, 1 dropped (1 at --until" in result.stderr


async def test_it_follows_halts_but_lifts_none_of_the_operators(venue, play, tmp_path):
    await venue.post("/api/symbols/AAPL/halt")
    day, halts = Day("XYZ", "AAPL"), listen(venue, HaltChanged)
    for number, symbol in enumerate(day.symbols):
        day.halt(symbol).add(number, "B", 100, 999, symbol).halt(symbol, b"T")
    await play(venue, day.save(tmp_path))
    assert [(each.symbol, each.halted) for each in halts] == [("XYZ", True), ("XYZ", False)]
    assert len(venue_books(venue)) == 2


async def test_a_recorded_halt_ends_with_the_day(venue, play, tmp_path):
    await play(venue, Day().add(1, "B", 100, 999).halt().save(tmp_path))
    await venue.advance(86_400)
    assert not venue.venue.market.books["XYZ"].halted
    assert venue_books(venue) == {}


async def test_what_cannot_be_played_is_counted(venue, play, tmp_path):
    day = Day("XYZ", "MSFT").add(1, "B", 100, 999).add(2, "S", 100, 20_000_000).cancel(2)
    day.add(3, "B", 4_000_000_000, 998).add(4, "B", 1, 0).add(5, "B", 100, 999, "MSFT")
    day.add(6, "S", 999_999_999, 19_999_999).execute(6, 999_999_998).replace(1, 7, 100, 0)
    result = await play(venue, day.save(tmp_path))
    assert "4 with a price or size that the venue cannot hold" in result.stderr
    assert "2 of other symbols, 1 of orders never added" in result.stderr
    assert venue_books(venue) == {"XYZ": [(False, 1_999_999_900, 1)]}


async def test_symbols_are_chosen_or_renamed(venue, play, tmp_path):
    other = Day("MSFT").add(1, "B", 100, 999, "MSFT").save(tmp_path, "other")
    assert "does not list MSFT" in (await play(venue, other, status=1)).stderr
    assert "does not list IBM" in (await play(venue, other, "--symbol", "IBM", status=1)).stderr
    assert "played as XYZ" in (await play(venue, other, "--symbol", "xyz")).stderr
    both = Day("XYZ", "AAPL").add(1, "S", 5, 1001).add(2, "S", 7, 1001, "AAPL").save(tmp_path)
    await play(venue, both, "--symbol", "AAPL")
    assert venue_books(venue) == {"XYZ": [(True, 99_900, 100)], "AAPL": [(False, 100_100, 7)]}


async def test_lobsters_unseen_orders(venue, play, tmp_path):
    rows = ["1,1,100,100100,-1", "1,2,100,100300,-1", "1,3,50,100200,1", "4,9,30,100200,1"]
    path = tmp_path / "XYZ_2012-06-21_34200000_57600000_message_10.csv"
    path.write_text("".join(f"3420{n},{row}\n" for n, row in enumerate(rows)))
    trades = listen(venue, Printed)
    await play(venue, path)
    assert venue_books(venue) == {"XYZ": [(True, 100_200, 50), (False, 100_300, 100)]}
    assert [(each.shares, each.price, each.shown_ref) for each in trades] == [(30, 100_200, 0)]


async def test_a_bad_row_plays_nothing_or_all_before_it(venue, play, tmp_path, monkeypatch):
    day = unruly_day(3, 2_000)
    whole = day.save(tmp_path, "whole")
    day.data += b"\0\x24A\0"
    assert "ends inside it" in (await play(venue, day.save(tmp_path), status=1)).stderr
    assert venue_books(venue) == {}
    monkeypatch.setattr(programmes, "READ_AHEAD", 100)
    assert "Stopped at 09:30:01" in (await play(venue, day.save(tmp_path), status=1)).stderr
    assert venue_books(venue) == file_books(whole)
    await until(venue, "stopped")


async def test_the_operator_pauses_and_speeds_it(venue, play, tmp_path):
    path = Day().add(1, "B", 100, 999).wait(20_000).add(2, "S", 100, 1001).save(tmp_path)
    assert (await venue.request("POST", "/api/play", {"paused": True}))[0] == 409
    playing = asyncio.create_task(play(venue, path, "--speed", "1"))
    await until(venue, "playing", steps=2)
    await venue.post("/api/play", {"paused": True, "speed": "max"})
    await asyncio.sleep(0.5)
    assert venue_books(venue) == {"XYZ": [(True, 99_900, 100)]}
    await venue.post("/api/play", {"paused": False, "speed": 100_000})
    await playing
    assert venue_books(venue) == file_books(path)


async def test_the_operator_withdraws_it(venue, play, tmp_path):
    path = Day().add(1, "B", 100, 999).halt().wait(20_000).cancel(1).save(tmp_path)
    playing = asyncio.create_task(play(venue, path, "--speed", "1", status=1))
    await until(venue, "playing", steps=3)
    assert (await venue.request("DELETE", "/api/play"))[0] == 200
    assert "the operator stopped it" in (await playing).stderr
    assert venue_books(venue) == {}
    assert not venue.venue.market.books["XYZ"].halted


async def test_the_route_refuses_what_it_cannot_apply(new_venue):
    venue = await new_venue(limits={"open_orders": 1})

    async def send(play, *steps, **more):
        body = {"play": play, "steps": steps} | more
        status, answer = await venue.request("POST", "/api/play/steps", body)
        return answer.get("error", status)

    add = ["a", "XYZ", 1, True, 100, 100_000]
    assert "may have been restarted" in await send("one", add)
    assert await send("one", add, file="one.itch") == 200
    assert "not listed" in await send("one", ["c", "XYZ"], ["c", "IBM"])
    assert "$.steps[0][5]" in await send("one", [*add[:5], 1 << 64])
    assert "add up to" in await send("one", ["e", "XYZ", True, [[1, 999_999_999, 1, 0]] * 2])
    assert venue_books(venue) == {"XYZ": [(True, 100_000, 100)]}
    await venue.advance(11)
    await until(venue, "lost")
    assert await send("two", ["a", "XYZ", 2, *add[3:]], file="two.itch") == 200
    assert "two.itch has begun to play in XYZ" in await send("one")
    assert "raise limits.open_orders" in await send("two", add)
    await venue.post("/api/phase", {"phase": "closed"})
    assert "the market is closed" in await send("three", add, file="three.itch")


def test_the_records_clock():
    now = [0.0]
    clock = RecordClock(0, 10, lambda: now[0])
    now[0] = 2
    assert (clock.now_ns(), clock.wait_s(50 * 10**9)) == (20 * 10**9, 3)
    clock.pace(10, True, 50 * 10**9)
    now[0] = 100
    clock.pace(2, False, 50 * 10**9)
    assert clock.wait_s(50 * 10**9) == 15
    now[0] = 1_000  # and it has fallen behind
    clock.pace(1, False, 50 * 10**9)
    assert clock.now_ns() == 50 * 10**9


async def test_serve_plays_a_file_and_lists_its_symbols(tmp_path):
    day = Day("MSFT", "BRK.B").add(1, "B", 100, 999, "MSFT").add(2, "S", 7, 1001, "BRK.B")
    (port,) = free_ports(1)
    config = f'market.symbols = ["XYZ"]\nlisten.admin = {port}\nadmin.token = "t"\n'
    (tmp_path / "venue.toml").write_text(config)
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "contramid", "serve", "--config", tmp_path / "venue.toml"),
        *("--data-dir", tmp_path / "data", "--play", "-", "--speed", "max"),
        stdin=day.save(tmp_path).open("rb"),
        stderr=asyncio.subprocess.PIPE,
    )
    try:
        while b"the file has been played" not in (line := await process.stderr.readline()):
            assert line
            assert b"stopped" not in line
        async with AdminClient(f"127.0.0.1:{port}", "t") as admin:
            assert await admin.get("/api/symbols") == ["XYZ", "BRK.B", "MSFT"]
            assert (await admin.get("/api/status"))["open_orders"] == 2
    finally:
        process.terminate()
        await process.communicate()
    assert process.returncode == 0


def test_with_no_configuration_it_is_the_demo_with_the_files_symbols(tmp_path):
    path = Day("XYZ", "MSFT").add(1, "B", 100, 999).save(tmp_path)
    config = SidePlayer(load_config(None), None, path, (), 1, "00:00", "24:00", None).config
    assert (config.market.symbols, config.demo.symbols) == (("MSFT", "XYZ"), ())
    assert config.logins == load_config(None).logins


async def test_serve_refuses_what_it_cannot_play(cli, tmp_path):
    for arguments, words in (
        (["--speed", "2"], "need --play FILE"),
        (["--play", Day().save(tmp_path)], "has no orders"),
        (["--play", Day().save(tmp_path), "--symbol", "TOOLONGNAME"], "cannot be listed"),
    ):
        result = await cli("serve", "--data-dir", tmp_path / "data", *arguments)
        assert result.exit_code != 0
        assert words in result.stderr


def test_a_quiet_symbol_in_a_long_file_is_read_in_short_turns(tmp_path, monkeypatch):
    monkeypatch.setattr(programmes, "OPENING_TURNS", 1)
    day = Day("XYZ", "MSFT").add(1, "B", 100, 999)
    start = len(day.data)
    day.data += day.add(2, "B", 100, 999, "MSFT").data[start:] * 50_000
    programme = open_programme(Choice(open_market(day.cancel(1).save(tmp_path)), []), ["XYZ"])
    shares = [programme.progress(len(programme.steps))]
    while not programme.is_read:
        programme.read_more()
        shares.append(programme.progress(len(programme.steps)))
    assert [type(step).__name__ for step in programme.steps] == ["Clear", "Add", "Cut"]
    assert shares == sorted(shares)
    assert (shares[0] < 0.4, shares[-1], len(set(shares)) > 4) == (True, 1, True)
