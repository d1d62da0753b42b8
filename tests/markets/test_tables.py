import gzip

import pytest

from contramid.gateway.errors import InputError
from contramid.markets import cells
from contramid.markets.lobster import read_messages
from contramid.markets.taq import read_quotes, read_trades, symbol_in_name

HEADER = "time,exchange,bid,bid_lots,ask,ask_lots\n"
ROWS = "09:30:00.125,N,10.01,2,10.05,3\n09:30:01,P,0,0,10.0450,1\n"
QUOTES = [
    (34_200_125_000_000, "", "N", 100_100, 200, 100_500, 300),
    (34_201_000_000_000, "", "P", 0, 0, 100_450, 100),
]
MESSAGES = "34200.0000000015,1,7,100,100100,1\n34201,4,7,40,100100,1\n"

FORMS = {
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


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_table_reads_the_same(tmp_path, form):
    quotes = read_quotes(saved(tmp_path, FORMS[form](HEADER + ROWS)))
    assert [row[1:] for row in quotes] == QUOTES
    assert [row[1:] for row in read_messages(saved(tmp_path, FORMS[form](MESSAGES)))] == [
        (34_200_000_000_002, 1, 7, 100, 100_100, True),
        (34_201_000_000_000, 4, 7, 40, 100_100, True),
    ]


def test_daily_taq_and_wrds_columns(tmp_path):
    daily = (
        "Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size\n"
        "093000125000000|N|IBM|10.01|2|10.05|3\nEND|20180102|1||||\n"
    )
    assert [row[1:] for row in read_quotes(saved(tmp_path, daily))] == [
        (QUOTES[0][0], "IBM", *QUOTES[0][2:])
    ]
    wrds = (
        "DATE,TIME_M,EX,SYM_ROOT,TR_SCOND,SIZE,PRICE,TR_CORR\n20180102,9:30:01,N,IBM,F I,5,9.5,00"
    )
    assert [row[1:] for row in read_trades(saved(tmp_path, wrds))] == [
        (34_201_000_000_000, "IBM", "N", 95_000, 5, "F I", 0)
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n\n", "is empty"),
        (ROWS, "no header in the first 20 lines has the columns time, exchange"),
        (HEADER.replace("ask,", "x,") + ROWS, "has the columns ask;"),
        (HEADER.strip() + ",BID\n", "line 1: the header has the column bid twice"),
        (HEADER + ROWS + "09:30:02,N,10.01,2,10", "line 4: the row has 5 fields"),
        (HEADER + "09:30:02,N,10,01,2,10,05,3", "line 2: the row has 8 fields"),
        (HEADER.replace(",", ";") + "09:30;N;10,01;2;11;3", "line 2: bid: '10,01' is not a price"),
        (HEADER + "25:00:00,N,10,2,11,3", "line 2: time: '25:00:00' is not a time"),
        (HEADER + "09:30,N,10,1.000,11,3", "bid_lots: '1.000' is not a whole number"),
        (HEADER + '09:30,N,"10,2,11,3\n', "line 2: unexpected end of data"),
        ("PK\3\4\24\0\0\0", "is not a text table"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        list(read_quotes(saved(tmp_path, text)))


def test_a_damaged_first_message_is_not_taken_for_a_title(tmp_path):
    with pytest.raises(InputError, match="line 1: time"):
        list(read_messages(saved(tmp_path, "x" + MESSAGES)))


def test_an_exponent_is_read_unless_it_has_lost_digits(tmp_path):
    row = "3.42005e+04,1.000e+00,1.6113575e+07,1.00e+02,1.001000e+05,-1.0e+00"
    (message,) = read_messages(saved(tmp_path, row))
    assert message[1:] == (34_200_500_000_000, 1, 16_113_575, 100, 100_100, False)
    with pytest.raises(InputError, match="order_id"):
        list(read_messages(saved(tmp_path, row.replace("1.6113575e", "1.61E"))))


@pytest.mark.parametrize(
    ("row", "column"), [(",5,F", "price"), ("9,,F", "shares"), ("9,5,<F>", "cond")]
)
def test_a_damaged_trade_is_not_dropped_in_silence(tmp_path, row, column):
    text = f"time,exchange,price,shares,conditions\n09:30,N,{row}"
    with pytest.raises(InputError, match=f"line 2: {column}"):
        list(read_trades(saved(tmp_path, text)))


def test_names_and_times(tmp_path):
    names = ["XXX_2018-01-02_quotes.csv.gz", "BRK.B.csv", "quotes.csv", "Quotes.csv"]
    assert [symbol_in_name(tmp_path / name) for name in names] == ["XXX", "BRK.B", None, None]
    assert cells.format_time(cells.time_of_day("2018-01-02 09:30:00.25")) == "09:30:00.250"
