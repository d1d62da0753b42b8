"""Each vendor's fields, units and time zone, as whole lists of events."""

import struct
import sys
from datetime import date
from itertools import groupby

import databento_dbn as dbn
import pyarrow
import pyarrow.csv
import pyarrow.parquet
import pytest
from msgspec.structs import astuple

from contramid.gateway.errors import InputError
from contramid.markets.events import Depth, Trade
from contramid.markets.formats import itch
from contramid.markets.market_file import open_market
from contramid.markets.recorded_book import RecordedBook
from contramid.protocols.itch import layouts

OPEN = 34_200 * 10**9
UNIX_OPEN = 1_709_303_400 * 10**9  # on DAY
DAY = date(2024, 3, 1)
DAILY = "Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size\n"
POLYGON = f"""ticker,ask_exchange,ask_price,ask_size,bid_price,bid_size,conditions,sip_timestamp
XYZpA,10,25.02,3,25.00,2,"1,81",{UNIX_OPEN + 7}
"""
MBO = "ts_recv,ts_event,publisher_id,instrument_id,action,side,price,size,order_id,flags,symbol\n"


@pytest.fixture
def read(tmp_path):
    def events(data, name="file", symbols=None, sizes=None):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        events.reading = open_market(tmp_path / name, sizes=sizes).read(symbols)
        return [(type(each).__name__, *astuple(each)[1:]) for each in events.reading]

    return events


@pytest.mark.parametrize(
    ("rows", "name", "option", "shares", "note"),
    [
        ("10|600|11|100\nEND|20251031|1", "f", None, 60_000, "lots of 100, by the date, though"),
        ("10|600|11|100\nEND|20251103|1", "f_20240301", None, 600, "shares, by the date"),
        ("10|6|11|1", "f_20240301", None, 600, "lots of 100, by the date"),
        ("10|600|11|100", "f", None, 600, "shares, by their values"),
        ("400|80|401|40", "f", None, 80, "shares, by their values"),
        ("10|80|11|40", "f", None, 8_000, "lots of 100, by their values"),
        ("10|600|11|100", "f_20260401", "lots", 60_000, "lots of 100, as --sizes says"),
    ],
)
def test_sizes_are_lots_or_shares(read, rows, name, option, shares, note):
    (quote,) = read(f"{DAILY}093000000000000|N|XYZ|{rows}\n", name, sizes=option)
    assert (quote[6], f"sizes in {note}" in read.reading.account()) == (shares, True)


def test_an_old_day_that_its_vendor_has_restated_in_shares(read):
    header, row = POLYGON.replace(",3,25.00,2,", ",300,25.00,200,").splitlines()
    assert read("\n".join([header, *[row] * 30]))[0][6] == 200


def test_daily_taq_nbbo_rows_are_not_the_quotes_beside_them(read):
    best = "|Best_Bid_Price|Best_Bid_Size|Best_Offer_Price|Best_Offer_Size\n"
    text = DAILY.strip() + best + "093000000000000|N|BRK B|9|1|12|1|10|2|11|3\nEND|20240301|1"
    assert read(text) == [("Quote", "BRK.B", DAY, OPEN, "NBBO", 100_000, 200, 110_000, 300)]


def test_taqs_own_nbbo_file_is_said_to_be_incomplete(read):
    header = "TIME_M,NATBBO_IND,BEST_BID,BEST_BIDSIZ,BEST_ASK,BEST_ASKSIZ"
    for names, is_said in ((header, True), (header.replace("SIZ", "SIZESHARES"), False)):
        assert len(read(f"{names}\n9:30:00,4,10,100,11,100\n")) == 1
        assert ("complete_nbbo" in read.reading.account()) is is_said


def test_alpacas_updates_become_taqs_corrections(read):
    updates = ("", "canceled", "incorrect", "corrected")
    rows = "".join(f"2024-03-01T14:30:00Z,N,10,5,@,1,A,{each}\n" for each in updates)
    assert [trade[8] for trade in read(f"t,x,p,s,c,i,z,u\n{rows}")] == [0, 8, 12, 1]


def test_wrds_trades(read):
    text = """DATE,TIME_M,TIME_M_NANO,EX,SYM_ROOT,SYM_SUFFIX,TR_SCOND,SIZE,PRICE,TR_CORR
20240301,9:30:00.000001,5,N,XYZ,NA,F I,5,9.5,00
20240301,9:30:01,0,D,XYZ,PRL,NA,2.25,25.123456,08
"""
    assert read(text) == [
        ("Trade", "XYZ", DAY, OPEN + 1_005, "N", 95_000, 5, "F I", 0, None, 0),
        ("Trade", "XYZ.PRL", DAY, OPEN + 10**9, "D", 251_235, 2, "", 8, None, 0.25),
    ]
    assert "prices rounded to four decimals" in read.reading.account()
    assert len(read(text, symbols=["XYZ"])) == 1
    assert read.reading.account().endswith("2 rows: 1 kept, 1 dropped (1 of other symbols)")


def test_polygon_and_alpaca(read):
    quote = ("Quote", "XYZ.PRA", DAY, OPEN + 7, "NBBO", 250_000, 200, 250_200, 300)
    trade = ("Trade", "XYZ", DAY, OPEN, "P", 100_100, 5, "FI", 0, None, 0)
    assert read(POLYGON) == [quote]
    header = "ticker,conditions,correction,exchange,id,price,sip_timestamp,size,tape\n"
    assert read(f'{header}XYZ,"14,37,41",0,11,1,10.01,{UNIX_OPEN},5,1') == [trade]
    header = "symbol,t,ax,ap,as,bx,bp,bs,c,z\n"
    assert read(header + "XYZ.PRA,2024-03-01T14:30:00.000000007Z,N,25.02,3,P,25,2,R,A") == [quote]
    header = "symbol,timestamp,exchange,price,size,id,conditions,tape\n"
    assert read(header + "XYZ,2024-03-01 14:30:00,P,10.01,5.0,1,\"['F', 'I']\",A") == [trade]


def test_lean_joins_the_two_sides_of_the_nbbo(read):
    rows = ["100000,200,0,0,N,1,0", "0,0,100100,300,P,1,0", "0,0,900,1,P,1,1", "0,0,100200,1,P,1,0"]
    text = "\n".join(f"34200000,{row}" for row in rows)
    assert read(text, "20240301_xyz_Quote_Tick.csv") == [
        ("Quote", "XYZ", DAY, OPEN, "NBBO", 100_000, 200, ask, shares)
        for ask, shares in ((100_100, 300), (100_200, 1))
    ]
    assert read("34200000.5,100100,5,P,A0000020,0") == [
        ("Trade", "", None, OPEN + 500_000, "P", 100_100, 5, "FI", 0, None, 0)
    ]


@pytest.mark.parametrize("form", ["dollars", "billionths", "dbn"])
def test_databento_orders(read, form):
    rows = [
        *(("R", "N", 0, 0, 0), ("A", "B", 10, 100, 7), ("T", "A", 10, 30, 0)),
        *(("F", "B", 10, 30, 7), ("C", "B", 10, 30, 7), ("C", "B", 10, 20, 7)),
        *(("M", "B", 11, 60, 7), ("T", "N", 12, 5, 0)),
    ]
    if form == "dbn":
        data = dbn.Metadata("XNAS.ITCH", 0, None, dbn.SType.INSTRUMENT_ID, dbn.Schema.MBO).encode()
        for action, side, price, size, order in rows:
            kind = dbn.Action(action), dbn.Side(side)
            data += bytes(dbn.MBOMsg(2, 1, UNIX_OPEN, order, price * 10**9, size, *kind, UNIX_OPEN))
        with pytest.raises(InputError, match="ends inside a DBN record"):
            read(data[:-1], "XYZ.dbn")
        with pytest.raises(InputError, match="cannot be read as DBN"):
            read(data[:-56] + b"\x08" + data[-55:], "XYZ.dbn")
    else:
        scale = 10**9 if form == "billionths" else 1
        lines = (f"0,{UNIX_OPEN},2,1,{a},{s},{p * scale},{n},{i},0,XYZ" for a, s, p, n, i in rows)
        data = MBO + "\n".join(lines)
    assert [(each[0], *each[4:]) for each in read(data, "XYZ.dbn")] == [
        ("Clear",),
        ("Add", 7, True, 100, 100_000),
        ("Execute", 7, 30, 100_000, True, False),
        ("Cancel", 7, 20),
        ("Replace", 7, 7, 60, 110_000, True),
        ("HiddenTrade", 5, 120_000, None),
    ]


def test_databento_instruments_with_no_symbols_are_not_merged(read):
    rows = "".join(f"0,{UNIX_OPEN},2,{number},A,B,10,1,{number},0\n" for number in (1, 2))
    with pytest.raises(InputError, match="line 3: a second instrument"):
        read(MBO.replace(",symbol", "") + rows)


def test_a_tbbo_quote_stands_just_before_its_trade(read):
    header = (
        "ts_event,publisher_id,action,side,price,size,bid_px_00,ask_px_00,bid_sz_00,ask_sz_00\n"
    )
    assert read(f"{header}{UNIX_OPEN},2,T,B,11.0,5,10.0,11.0,7,8") == [
        ("Quote", "", DAY, OPEN - 1, "Q", 100_000, 7, 110_000, 8),
        ("Trade", "", DAY, OPEN, "Q", 110_000, 5, "", 0, True, 0),
    ]


def itch_day(lengths=True, locates=True):
    def message(layout, locate, **fields):
        body = layout.encode(
            {"locate": locate * locates, "tracking": 9, "timestamp": OPEN} | fields
        )
        return struct.pack(">H", len(body) * lengths) + body

    order = {"side": "S", "shares": 100, "stock": "XYZ", "price": 100_000}
    return b"".join(
        [
            message(layouts.SYSTEM_EVENT, 0, event="O"),
            message(layouts.ADD, 2, **order | {"ref": 5, "stock": "ABC"}),
            message(layouts.ADD_ATTRIBUTED, 1, ref=7, firm="FIRM", **order),
            message(layouts.DELETE, 2, ref=5),
            message(layouts.EXECUTED, 1, ref=7, shares=10, match=1),
            message(layouts.CANCEL, 1, ref=7, shares=20),
            message(layouts.REPLACE, 1, previous_ref=7, ref=8, shares=50, price=100_100),
            message(layouts.EXECUTED_AT, 1, ref=8, shares=5, match=2, printable="N", price=9),
            message(
                layouts.CROSS_TRADE, 1, shares=5, stock="XYZ", price=9, match=3, cross_type="C"
            ),
            message(layouts.TRADE, 1, ref=0, match=4, **order),
            message(layouts.DELETE, 1, ref=8),
            message(layouts.TRADING_ACTION, 1, stock="XYZ", state="H", reason="T1"),
        ]
    )


@pytest.mark.parametrize("form", [{}, {"lengths": False}, {"locates": False}])
def test_itch(read, form):
    events = read(itch_day(**form) + bytes(2), "03012024.NASDAQ_ITCH50", ["XYZ"])
    assert {each[1:4] for each in events} == {("XYZ", DAY, OPEN)}
    assert [(each[0], *each[4:]) for each in events] == [
        ("Add", 7, False, 100, 100_000),
        ("Execute", 7, 10, 0, None, False),
        ("Cancel", 7, 20),
        ("Replace", 7, 8, 50, 100_100, None),
        ("Execute", 8, 5, 9, None, True),
        ("Trade", "ITCH", 9, 5, "6", 0, None, 0),
        ("HiddenTrade", 100, 100_000, None),
        ("Cancel", 8, 0),
        ("Halt", True, "T1"),
    ]
    assert "12 rows: 9 kept, 3 dropped (2 of other symbols, 1 that" in read.reading.account()


def test_itch_across_chunks_and_when_damaged(read):
    copies = 2 * itch.CHUNK_BYTES // len(itch_day())
    assert len(read(itch_day() * copies)) == 11 * copies
    with pytest.raises(InputError, match="message 12: the file ends inside it"):
        read(itch_day()[:-1])
    with pytest.raises(InputError, match=r"message 13: it is not ITCH 5\.0"):
        read(itch_day() + b"\0\3Abc")


def test_parquet_reads_as_its_text_does(read, tmp_path):
    expected = read(POLYGON + POLYGON.splitlines()[1].replace("XYZpA", "ABC"), symbols=["ABC"])
    table = pyarrow.csv.read_csv(tmp_path / "file")
    stamps = table["sip_timestamp"].cast(pyarrow.timestamp("ns", "America/New_York"))
    typed = table.set_column(7, "sip_timestamp", stamps)
    typed = typed.set_column(2, "ask_price", table["ask_price"].cast("float32"))
    typed = typed.set_column(0, "ticker", table["ticker"].dictionary_encode())
    for each in (table, typed.append_column("list", [[["R"], None]])):
        pyarrow.parquet.write_table(each, tmp_path / "saved")
        assert read((tmp_path / "saved").read_bytes(), symbols=["ABC"]) == expected


def test_parquet_names_its_extra(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=r"contramid\[parquet\]"):
        read(b"PAR1")


def test_the_book_from_databento_orders_is_its_ten_level_file(samples):
    """At the end of each time that both describe."""
    orders, levels = (
        open_market(samples / f"data/databento/ARL_2025-07-17_{name}.csv.gz").read()
        for name in ("mbo", "mbp-10")
    )
    stated = {each.time_ns: (each.bids, each.asks) for each in levels if isinstance(each, Depth)}
    book, built = RecordedBook(), {}
    for time_ns, events in groupby(orders, lambda each: each.time_ns):
        for event in events:
            book.apply(event)
        built[time_ns] = tuple(book.bids.levels()[:10]), tuple(book.asks.levels()[:10])
    assert len(stated) > 3_000
    assert {time_ns: built[time_ns] for time_ns in stated} == stated


def test_databento_binary_samples(samples):
    reading = open_market(samples / "data/databento/XNAS_tbbo.dbn.zst").read()
    trade = next(each for each in reading if isinstance(each, Trade))
    assert astuple(trade)[1:7] == (
        "NVDA",
        date(2020, 12, 28),
        14_712_576_690_768,
        "Q",
        5_210_000,
        36,
    )
