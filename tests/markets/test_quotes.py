import asyncio
import gzip
import os

import pytest

from contramid.markets import quote_player
from contramid.markets.market_file import open_market
from tests.support.venue import TOKEN

FILE = """time,exchange,bid,bid_lots,ask,ask_lots
09:00:00,N,9.00,1,12.00,1
09:10:00,P,9.50,2,11.50,3
09:20:00,N,10.00,4,11.00,5
09:30:00,T,10.10,1,0,0
09:30:10,P,0,0,0,0
"""
TWO_SYMBOLS = """time,symbol,exchange,bid,bid_lots,ask,ask_lots
09:30:00,XYZ,N,10.00,1,11.00,1
09:31:00,AAPL,N,20.00,1,21.00,1
"""


@pytest.fixture
def play(venue, cli, tmp_path):
    async def run(text, *options, name="XYZ_quotes.csv"):
        (tmp_path / name).write_text(text)
        where = ("--url", venue.server.addresses["admin"], "--token", TOKEN)
        return await cli("quotes", tmp_path / name, "--speed", "max", *where, *options)

    return run


async def away(venue, symbol="XYZ"):
    quotes = (await venue.get(f"/api/symbols/{symbol}"))["away"]
    return sorted(tuple(quote.values()) for quote in quotes)


async def test_each_exchange_ends_on_its_last_quote(venue, play):
    result = await play(FILE)
    assert result.stdout.startswith("5 quotes in XYZ, 09:00:00 to 09:30:10")
    assert await away(venue) == [("N", "10.00", 400, "11.00", 500), ("T", "10.10", 100, None, 0)]


async def test_a_later_start_brings_the_quotes_that_stand_then(venue, play):
    result = await play(FILE, "--from", "09:25", "--until", "09:30:10", "--exchanges", "n,p")
    assert result.stdout.startswith("2 quotes")
    assert await away(venue) == [
        ("N", "10.00", 400, "11.00", 500),
        ("P", "9.50", 200, "11.50", 300),
    ]


async def test_the_symbol_option_renames_one_symbol_and_chooses_among_several(venue, play):
    await play(TWO_SYMBOLS, "--symbol", "AAPL")
    assert await away(venue) == []
    assert await away(venue, "AAPL") == [("N", "20.00", 100, "21.00", 100)]
    await play(TWO_SYMBOLS.replace("AAPL", "XYZ").replace("XYZ", "IBM"), "--symbol", "XYZ")
    assert await away(venue) == [("N", "20.00", 100, "21.00", 100)]


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        (FILE, "quotes.csv", "give --symbol"),
        (FILE, "IBM.csv", "does not list IBM"),
        (FILE + "09:31:00,N,ten,1,11,1", "XYZ.csv", "line 7: bid"),
        (FILE + "04:00:00,N,10,1,11,1", "XYZ.csv", "line 7: time goes back"),
        (FILE.splitlines()[0], "XYZ.csv", "has no quotes"),
    ],
)
async def test_a_bad_file_sends_nothing(venue, play, text, name, cause):
    result = await play(text, name=name)
    assert (result.exit_code, cause in result.stderr) == (1, True)
    assert await away(venue) == []


async def test_quotes_are_paced_by_their_times(tmp_path, monkeypatch):
    now_s, sent = [50.0], []

    async def sleep(seconds):
        now_s[0] += seconds

    class Admin:
        async def post(self, path, body):
            sent.append((now_s[0] - 50, len(body)))

    monkeypatch.setattr(quote_player, "monotonic", lambda: now_s[0])
    monkeypatch.setattr(quote_player.asyncio, "sleep", sleep)
    (tmp_path / "file").write_text(FILE)
    playlist = quote_player.Playlist(open_market(tmp_path / "file"), "XYZ", from_ns=33_300 * 10**9)
    await quote_player.play(Admin(), playlist, 10, lambda count, time_ns: None)
    assert sent == [(0, 3), (60, 1), (61, 1)]


async def test_it_says_what_it_took(play):
    result = await play(TWO_SYMBOLS.replace("AAPL", "XYZ PRL"), "--symbol", "XYZ")
    assert result.stderr.splitlines()[1:] == [
        "  prices in dollars; times US Eastern; sizes in lots of 100, as the header says",
        "  2 rows: 1 kept, 1 dropped (1 of other symbols)",
    ]
    assert "TAQ quotes; XYZ; no date given" in result.stderr


async def test_a_row_of_the_nbbo_replaces_the_last_whoever_set_it(venue, play):
    text = "timestamp,bid_price,bid_size,bid_exchange,ask_price,ask_size,ask_exchange\n"
    text += "2022-01-12 14:33:00Z,10.01,3,K,10.02,1,T\n2022-01-12 14:33:01Z,10,2,P,10.03,1,N\n"
    assert (await play(text)).stdout.startswith("2 quotes in XYZ, 09:33:00")
    assert await away(venue) == [("NBBO", "10.00", 200, "10.03", 100)]
    assert "--exchanges cannot be used" in (await play(text, "--exchanges", "N")).stderr


async def test_an_order_level_file_gives_its_best_quote(venue, play):
    await play("1,1,1,70,100000,1\n2,1,2,50,101000,-1\n3,1,3,9,99000,1\n4,4,1,30,100000,1\n")
    assert await away(venue) == [("BOOK", "10.00", 40, "10.10", 50)]


async def test_a_pipe_is_read(venue, cli, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    where = ("--url", venue.server.addresses["admin"], "--token", TOKEN)
    result, _ = await asyncio.gather(
        cli("quotes", pipe, "--speed", "max", "--symbol", "XYZ", *where),
        asyncio.to_thread(pipe.write_bytes, gzip.compress(FILE.encode())),
    )
    assert result.stdout.startswith("5 quotes in XYZ")


@pytest.mark.parametrize("options", [(), ("--symbol", "IBM")])
async def test_an_escape_in_a_symbol_does_not_reach_the_terminal(play, options):
    result = await play(TWO_SYMBOLS.replace("AAPL", "\x1b[2J"), *options)
    assert ("\x1b" in result.output, "\\x1b[2J" in result.stderr) == (False, True)
