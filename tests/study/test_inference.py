from dataclasses import replace

import pytest

from contramid.engine.commands import Cancel, Enter
from contramid.engine.terms import SECOND_NS, Display, Peg, Side
from contramid.gateway.errors import InputError
from contramid.study.day import study_day
from contramid.study.inference import Assumptions, infer
from contramid.study.measures import Key
from contramid.study.record import OPEN_NS, Print, Record, Top
from contramid.study.results import Settings
from contramid.study.sources import lobster_source, taq_source

T = OPEN_NS + SECOND_NS
WIDE = Top(OPEN_NS, 100_000, 100, 101_000, 100)


def lobster_record(*given):
    return contents(lobster_source(*given).data)


def taq_record(*given):
    return contents(taq_source(*given).data)


def contents(record):
    lists = {
        name: list(getattr(record, name)) for name in ("tops", "prints", "postings", "signals")
    }
    return replace(record, accounts=(), **lists)


def orders(record, **assumptions):
    commands = [command for _, command in infer(record, Assumptions(**assumptions)).commands]
    return [each for each in commands if isinstance(each, Enter)]


def test_prints_are_signed_by_the_quote_before_their_timestamp():
    prints = [
        Print(T, "N", 100_900, 100, True, None),
        Print(T, "N", 101_000, 50, False, None),
        Print(T, "P", 101_000, 10, False, None),
        Print(T, "P", 100_500, 70, False, None),  # at the midpoint, on a downtick
    ]
    record = Record("XYZ", [WIDE, Top(T, 100_400, 100, 102_000, 100)], prints, T, T, True)
    assert [(o.side, o.shares, o.limit, o.terms.iso, o.terms.peg) for o in orders(record)] == [
        (Side.BUY, 150, 101_000, True, Peg.NONE),
        (Side.BUY, 10, 101_000, False, Peg.NONE),
        (Side.SELL, 70, 0, False, Peg.MIDPOINT),
    ]
    assert [order.shares for order in orders(record, join="all")] == [160, 70]
    assert [order.shares for order in orders(record, join="none")] == [100, 50, 10, 70]


def test_a_new_quote_that_reaches_the_midpoint_is_a_displayed_order():
    tops = [WIDE, Top(T, 100_500, 300, 101_000, 100), Top(T, 100_500, 300, 100_800, 100)]
    record = Record("XYZ", tops, [Print(OPEN_NS, "N", 100_000, 1, False, None)], T, T, True)
    (order,) = orders(record)
    assert (order.side, order.shares, order.limit) == (Side.BUY, 300, 100_500)
    assert order.terms.display is not Display.HIDDEN
    assert orders(record, posters=False) == []


def test_a_lobster_pair_and_its_messages_alone_give_the_same_record(tmp_path):
    messages, book = tmp_path / "XYZ_message_10.csv", tmp_path / "book.csv"
    messages.write_text("34201,1,1,100,100000,1\n34202,1,2,50,101000,-1\n34203,4,1,100,100000,1\n")
    rows = ["9999999999,0,100000,100", "101000,50,100000,100", "101000,50,-9999999999,0"]
    book.write_text("\n".join(rows))
    record = lobster_record(messages, book)
    assert record == lobster_record(messages, None)
    assert [(order.side, order.shares) for order in orders(record)] == [(Side.SELL, 100)]
    book.write_text("\n".join(rows[:2]))
    with pytest.raises(InputError, match="does not have one row for each message"):
        lobster_record(messages, book)


def test_a_file_of_several_symbols_needs_one_chosen(paper_files):
    quotes, trades = paper_files
    alone = taq_record(quotes, trades, None)
    header, *rows = quotes.read_text().splitlines()
    both = [f"{row},{symbol}" for symbol in ("ABC", "IBM") for row in rows]
    quotes.write_text("\n".join([f"{header},symbol", *both]))
    trades = trades.rename(trades.with_name("trades.csv"))
    assert taq_record(quotes, trades, "IBM") == replace(alone, symbol="IBM")
    with pytest.raises(InputError, match="line 9: 'IBM' follows 'ABC'; choose one --symbol"):
        taq_record(quotes, trades, None)


# The market is 10.00 x 10.10. A sell of 400 takes the bid, posts 300, is cut, and leaves at 9 s.
SWEPT = """34199,1,1,100,100000,1
34199,1,2,100,99000,1
34199,1,3,100,101000,-1
34202,4,1,100,100000,1
34202,1,4,300,100000,-1
34203,1,5,500,102000,-1
34204,2,4,50,100000,-1
34209,3,4,250,100000,-1
34230,4,2,10,99000,1
"""


def test_a_recorded_order_comes_whole_and_rests_as_long_as_it_did(tmp_path):
    (path := tmp_path / "XYZ_message_10.csv").write_text(SWEPT)
    source = lobster_source(path, None)
    flow = infer(source.data, Assumptions(recorded_orders=True, posters=False))
    lives = [
        ((time_ns - OPEN_NS) / SECOND_NS, each.shares if isinstance(each, Enter) else each.leaves)
        for time_ns, each in flow.commands
        if isinstance(each, Enter | Cancel)
    ]
    assert lives == [(2, 400), (2, 300), (4, 250), (9, 0), (30, 10)]
    day = study_day(source, Settings(), lambda fill: None).day
    taken = Key("markout", "taken", 1)
    assert day.row("CMO", taken).observations == 0
    # It buys at 10.00, and the market is then 9.90 x 10.00.
    row = day.row("CMO", taken, "recorded orders rest")
    assert (row.observations, row.value) == (1, -5)


def test_an_order_that_leaves_unseen_is_gone_once_the_quote_has_passed_it(tmp_path):
    messages, book = tmp_path / "XYZ_message_1.csv", tmp_path / "XYZ_orderbook_1.csv"
    messages.write_text("34200,1,1,100,100000,1\n34201,1,2,70,100600,1\n34202,4,9,10,101000,-1\n")
    book.write_text("101000,50,100000,100\n101000,50,100600,70\n101000,40,100000,100\n")
    assert [(p.order_id, p.shares) for p in lobster_record(messages, book).postings] == [
        (2, 70),
        (2, 0),
    ]
