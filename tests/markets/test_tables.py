import bz2
import gzip
import io
import lzma
import zipfile
from datetime import date

import pytest
import zstandard
from msgspec.structs import astuple

from contramid.gateway.errors import InputError
from contramid.markets.files.symbols import identity, symbol_in_name
from contramid.markets.files.times import Clock, date_in_name, format_time
from contramid.markets.market_file import open_market

HEADER = "time,exchange,bid,bid_lots,ask,ask_lots\n"
ROWS = "09:30:00.125,N,10.01,2,10.05,3\n09:30:01,P,0,0,10.0450,1\n"
QUOTES = [
    (34_200_125_000_000, "N", 100_100, 200, 100_500, 300),
    (34_201_000_000_000, "P", 0, 0, 100_450, 100),
]
MESSAGES = "34200.0000000015,1,7,100,100100,1\n34201,4,7,40,100100,1\n"


def zipped(*contents):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for number, content in enumerate(contents):
            archive.writestr(f"day/{number}.csv", content)
    return data.getvalue()


def indexed(text, first, corner, quote="", delimiter=","):
    """As pandas and R write a table, with a made-up header if it had none."""
    rows = [line.split(",") for line in text.splitlines()]
    header = rows.pop(0) if "time" in text else [f"{'V' * first}{n + first}" for n in range(6)]
    rows = [[*corner, *header], *([str(n), *row] for n, row in enumerate(rows, first))]
    return "\n".join(delimiter.join(quote + cell + quote for cell in row) for row in rows).encode()


FORMS = {
    "zstd": lambda text: zstandard.compress(text.encode()),
    "zstd frames": lambda text: b"".join(zstandard.compress(c.encode()) for c in text),
    "xz": lambda text: lzma.compress(text.encode()),
    "bz2": lambda text: bz2.compress(text.encode()),
    "zip with a readme": lambda text: zipped("Read me", text),
    "utf16 in a gzip in a zip": lambda text: zipped(gzip.compress(text.encode("utf-16"))),
    "pandas": lambda text: indexed(text, 0, [""]),
    "write.csv": lambda text: indexed(text, 1, [""], '"'),
    "write.table": lambda text: indexed(text, 1, [], '"', " "),
    "write.csv2": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "windows title": lambda text: ("Donn\xe9es\n" + text).encode("cp1252"),
    "plain": lambda text: text.encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16 unmarked": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "semicolons": lambda text: text.replace(",", ";").encode(),
    "excel hint": lambda text: ("sep=;\n" + text.replace(",", ";")).encode(),
    "tabs": lambda text: text.replace(",", "\t").encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "capitals": lambda text: text.upper().replace("_", " ").encode(),
    "title": lambda text: ("Export, January 2018\n\n" + text).encode(),
    "blank rows": lambda text: text.replace("\n", "\n\n,,,,,\n").encode(),
    "trailing commas": lambda text: text.replace("\n", ",,\n").encode(),
}


def saved(folder, data):
    path = folder / "file.csv"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def read(folder, data, *symbols):
    return [astuple(each)[3:] for each in open_market(saved(folder, data)).read(symbols or None)]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_table_reads_the_same(tmp_path, form):
    assert read(tmp_path, FORMS[form](HEADER + ROWS)) == QUOTES
    assert read(tmp_path, FORMS[form](MESSAGES)) == [
        (34_200_000_000_002, 7, True, 100, 100_100),
        (34_201_000_000_000, 7, 40, 100_100, True, False),
    ]


@pytest.mark.parametrize("form", ["gzip", "zstd", "xz", "bz2", "zip with a readme"])
def test_a_packed_file_that_is_cut_short_is_refused(tmp_path, form):
    with pytest.raises(InputError, match="damaged or unfinished"):
        read(tmp_path, FORMS[form](HEADER + ROWS * 5_000)[:-9])


def test_cells_that_r_and_pandas_rewrite(tmp_path):
    row = "9:30:00.125,TRUE,10.030000000000001,1e+05,NA,NaN\n9.3001e+13,N,$10.5,2.0,,"
    assert read(tmp_path, HEADER + row) == [
        (34_200_125_000_000, "T", 100_300, 10_000_000, 0, 0),
        (34_201_000_000_000, "N", 105_000, 200, 0, 0),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n\n", "is empty"),
        (ROWS, "no header in the first 20 lines is of a known format"),
        (HEADER.replace("ask,", "x,") + ROWS, "nearest to TAQ quotes, but lacks the columns ask;"),
        (HEADER.strip() + ",BID\n", "line 1: the header has the column bid twice"),
        (HEADER + ROWS + "09:30:02,N,10.01,2,10", "line 4: the row has 5 fields"),
        (HEADER + "09:30:02,N,10,01,2,10,05,3", "line 2: the row has 8 fields"),
        (HEADER + '09:30,N,"1,234",2,11,3', "line 2: bid: the comma in '1,234' could mark"),
        (HEADER + "25:00:00,N,10,2,11,3", "line 2: time: '25:00:00' is not a time"),
        (HEADER + "30:00.1,N,10,2,11,3", "has lost its hour"),
        (HEADER + "1.77082E+18,N,10,2,11,3", "has lost digits"),
        (HEADER + "9.3001E+13,N,10,2,11,3", "has lost digits"),
        (HEADER + "09:30,N,10,1.000,11,3", "bid_lots: '1.000' is not a whole number"),
        (HEADER + '09:30,N,"10,2,11,3\n', "line 2: its quotation marks are wrong"),
        (HEADER + "9" * 100_001, "line 2: it is longer than 100,000 characters"),
        ("x" + MESSAGES, "line 1: time"),
        ("#REF!,100,5,P,1,0\n34200000,100,5,P,1,0", "line 1: time"),
        (b"\x7fELF\2\1\1\0\0\0\0\0", "is not a text table"),
        (zipped(zipped(zipped(zipped(HEADER)))), "packed more than 3 times"),
        (zipped(HEADER, HEADER), "holds day/0.csv, day/1.csv; unpack"),
    ],
    ids=lambda each: each[-40:] if isinstance(each, str) else "bytes",
)
def test_what_cannot_be_read_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


def test_an_exponent_is_read_unless_it_has_lost_digits(tmp_path):
    row = "3.42005e+04,1.000e+00,1.6113575e+07,1.00e+02,1e+05,-1.0e+00"
    assert read(tmp_path, row) == [(34_200_500_000_000, 16_113_575, False, 100, 100_000)]
    for lossy in ("1.61E", "1.6114e"):
        with pytest.raises(InputError, match="order_id"):
            read(tmp_path, row.replace("1.6113575e", lossy))


@pytest.mark.parametrize(
    ("row", "column"), [(",5,F", "price"), ("9,,F", "shares"), ("9,5,<F>", "cond")]
)
def test_a_damaged_trade_is_not_dropped_in_silence(tmp_path, row, column):
    with pytest.raises(InputError, match=f"line 2: {column}"):
        read(tmp_path, f"time,exchange,price,shares,conditions\n09:30,N,{row}")


def test_rows_of_other_symbols_are_not_parsed(tmp_path):
    text = f'symbol,{HEADER}BAD,never,"N\nEND,09:30,N,1,1,2,1\n"NA",09:30,N,3,1,4,1\n'
    assert [row[2] for row in read(tmp_path, text, "END", "NA")] == [10_000, 30_000]


@pytest.mark.parametrize(
    "text",
    [
        *("2024-03-13 09:30:00.25", "2024-03-13T13:30:00.250Z", "2024-03-13 14:30:00.25+01:00"),
        *("2024-03-13 09:30:00.250-0400", "3/13/2024 9:30:00.25 AM", "13/03/24 09:30:00,25"),
        *("13.03.2024 09:30:00.25", "13MAR2024:09:30:00.25", "20240313 09:30:00.25 EDT"),
        *("1710336600250000000", "1710336600250", "1710336600.25", "1.71033660025e+18"),
    ],
)
def test_one_moment_in_many_spellings(text):
    day, time_ns = Clock().moment(text)
    assert (day, format_time(time_ns, 9)) == (date(2024, 3, 13), "09:30:00.250000000")


def test_utc_follows_the_seasons_and_the_eastern_date():
    assert Clock(utc=True).moment("2024-01-03 00:30") == (date(2024, 1, 2), 70_200 * 10**9)
    assert Clock(utc=True).moment("2024-07-03 00:30") == (date(2024, 7, 2), 73_800 * 10**9)


def test_a_date_that_reads_two_ways_is_settled_or_announced():
    assert Clock(likely=date(2024, 1, 3)).date("3/1/2024") == date(2024, 1, 3)
    clock = Clock()
    assert clock.date("3/1/2024") == date(2024, 3, 1)
    assert clock.notes == {"3/1/2024 taken as month first (if it is not, give --date 2024-01-03)"}
    with pytest.raises(InputError, match="in the order of those before"):
        clock.date("13/1/2024")


def test_what_names_tell():
    names = ["XXX_2018-01-02_quotes.csv.gz", "BRK.B.csv", "QUOTES.csv", "Quotes.csv"]
    assert [symbol_in_name(name) for name in names] == ["XXX", "BRK.B", "", ""]
    names = ["01302019.NASDAQ_ITCH50.gz", "S013019-v50.txt", "A_2019-01-30_34200000_57600000_m"]
    assert {date_in_name(name) for name in names} == {date(2019, 1, 30)}
    assert len({identity(each) for each in ("BAC PRL", "BACpL", "BAC-L", "BAC.PR.L")}) == 1
    assert len({identity(each) for each in ("BAC", "BACPL", "BACpL", "BAC.L")}) == 4
