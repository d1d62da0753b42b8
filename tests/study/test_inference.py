from dataclasses import replace
from random import Random

import pytest

from contramid.engine.commands import Enter
from contramid.engine.terms import SECOND_NS, Display, Peg, Side
from contramid.gateway.errors import InputError
from contramid.study.cases import KINDS, cases_for
from contramid.study.flow import quotes_of
from contramid.study.inference import Assumptions, infer
from contramid.study.record import OPEN_NS, Print, Record, Top
from contramid.study.sources import Source, lobster_source, taq_source
from contramid.study.trial import Schedule, run_trial

T = OPEN_NS + SECOND_NS
WIDE = (OPEN_NS, Top(100_000, 100, 101_000, 100))


def lobster_record(*given):
    return lobster_source(*given).data


def taq_record(*given):
    return taq_source(*given).data


def orders(record, **assumptions):
    commands = [command for _, command in infer(record, Assumptions(**assumptions)).commands]
    return [each for each in commands if isinstance(each, Enter)]


def random_record(seed, start_s, end_s):
    random, tops, prints = Random(seed), [], []
    for time_ns in range(OPEN_NS + start_s * SECOND_NS, OPEN_NS + end_s * SECOND_NS, 10**8):
        bid = 100_000 + 100 * random.randint(0, 3)
        tops.append((time_ns, Top(bid, 200, bid + 100 * random.randint(0, 4), 100)))
        for _ in range(random.randint(0, 3)):
            price, shares = 100_000 + 50 * random.randint(0, 14), random.choice([10, 100, 300])
            prints.append(Print(time_ns, random.choice("NP"), price, shares, False, None))
    return tops, prints


def test_nothing_looks_ahead():
    """Under every assumption, what happens after a time changes no fill before it."""
    past, cut_ns = random_record(1, 0, 7), OPEN_NS + 7 * SECOND_NS
    futures = [random_record(seed, 7, 14) for seed in (2, 3)]
    records = [
        Record("XYZ", past[0] + tops, past[1] + prints, tops[-1][0], True)
        for tops, prints in futures
    ]
    for case in cases_for(Source("taq", "", records[0]), Schedule(100, SECOND_NS)):
        fills = []
        for record in records:
            flow = infer(record, case.assumptions)
            quotes = quotes_of(flow, "psx")
            rested = run_trial(flow, quotes, KINDS["CMO"], case.schedule, True, "psx")
            fills.append([f for order in rested for f in order.fills if f.time_ns < cut_ns])
        assert fills[0] == fills[1] != []


def test_prints_are_signed_by_the_quote_before_their_timestamp():
    prints = [
        Print(T, "N", 100_900, 100, True, None),
        Print(T, "N", 101_000, 50, False, None),
        Print(T, "P", 101_000, 10, False, None),
        Print(T, "P", 100_500, 70, False, None),  # at the midpoint, on a downtick
    ]
    record = Record("XYZ", [WIDE, (T, Top(100_400, 100, 102_000, 100))], prints, T, True)
    assert [(o.side, o.shares, o.limit, o.terms.iso, o.terms.peg) for o in orders(record)] == [
        (Side.BUY, 150, 101_000, True, Peg.NONE),
        (Side.BUY, 10, 101_000, False, Peg.NONE),
        (Side.SELL, 70, 0, False, Peg.MIDPOINT),
    ]
    assert [order.shares for order in orders(record, join="all")] == [160, 70]
    assert [order.shares for order in orders(record, join="none")] == [100, 50, 10, 70]


def test_a_new_quote_that_reaches_the_midpoint_is_a_displayed_order():
    tops = [WIDE, (T, Top(100_500, 300, 101_000, 100)), (T, Top(100_500, 300, 100_800, 100))]
    record = Record("XYZ", tops, [Print(OPEN_NS, "N", 100_000, 1, False, None)], T, True)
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
