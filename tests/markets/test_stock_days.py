"""Files that must agree, alone and in folders."""

import os
import pickle
from datetime import date

import pytest

from contramid.gateway.errors import InputError
from contramid.markets.stock_days import stock_days
from contramid.study.sources import lobster_source, taq_source

QUOTES = (
    "time,exchange,bid,bid_lots,ask,ask_lots\n09:30:00,N,10,1,10.02,1\n09:31:00,N,10,1,10.03,1\n"
)
TRADES = "time,exchange,price,shares,conditions\n09:30:01,N,10.02,100,@\n09:30:40,N,10,100,@\n"
MESSAGES = "34201,1,1,100,100000,1\n34202,1,2,50,101000,-1\n34203,4,1,100,100000,1\n"
BOOK = "9999999999,0,100000,100\n101000,50,100000,100\n101000,50,-9999999999,0\n"


def with_column(text, name, *values):
    header, *rows = text.splitlines()
    return "\n".join([f"{header},{name}", *(f"{row},{each}" for each in values for row in rows)])


@pytest.fixture
def save(tmp_path):
    def saved(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return saved


def test_a_folder_is_sorted_into_stock_days(save, tmp_path):
    save("quotes_20240301.csv", with_column(QUOTES, "symbol", "BRK B", "XYZ", "ABC"))
    save(
        "more/trades.csv",
        with_column(with_column(TRADES, "symbol", "BRK.B", "XYZ"), "date", 20240301),
    )
    save("IBM_2024-03-04_1_2_message_1.csv", MESSAGES)
    save("IBM_2024-03-04_1_2_orderbook_1.csv", BOOK)
    save("README", "Some words")
    days, unused = stock_days([tmp_path])
    assert [(str(each), bool(each.orders and each.book), bool(each.trades)) for each in days] == [
        ("BRK.B on 2024-03-01", False, True),
        ("IBM on 2024-03-04", True, False),
        ("XYZ on 2024-03-01", False, True),
    ]
    assert ["README" in unused[0], "ABC on 2024-03-01, for which" in unused[1]] == [True, True]
    for each in pickle.loads(pickle.dumps(days[::2])):
        assert len(list(each.quotes.read([each.symbol], each.date))) == 2
    assert len(stock_days([tmp_path], ["XYZ"], date(2024, 3, 1))[0]) == 1


def test_a_file_that_names_nothing_joins_the_only_day_that_it_can(save):
    (day,), unused = stock_days([save("XYZ_20240301.csv", QUOTES), save("trades.csv", TRADES)])
    assert (str(day), unused) == ("XYZ on 2024-03-01", [])
    assert [each.symbol for each in day.trades.read([day.symbol], day.date)] == ["XYZ", "XYZ"]


@pytest.mark.parametrize(
    ("quotes", "trades", "cause"),
    [
        (
            ("q", with_column(QUOTES, "symbol", "XYZ")),
            ("t", with_column(TRADES, "symbol", "IBM")),
            "(?=.*of XYZ).*of IBM",
        ),
        (("XYZ_q", QUOTES), ("IBM_t", TRADES), "(?=.*of XYZ).*of IBM"),
        (("q_2024-03-01", QUOTES), ("t", with_column(TRADES, "date", "04MAR2024")), "03-01.*03-04"),
    ],
)
def test_files_of_two_stocks_or_days_are_refused(save, quotes, trades, cause):
    paths = [save(*quotes), save(*trades)]
    with pytest.raises(InputError, match=cause):
        taq_source(*paths, None)
    with pytest.raises(InputError, match=cause):
        stock_days(paths)


def test_files_that_name_nothing_must_agree_in_price(save):
    with pytest.raises(InputError, match="cannot be of one stock"):
        taq_source(save("q", QUOTES), save("t", TRADES.replace(",10", ",18")), None)
    with pytest.raises(InputError, match="cannot be of one stock"):
        lobster_source(save("m", MESSAGES), save("b", BOOK.replace("10", "20")))
    with pytest.raises(InputError, match=r"holds trades .* but quotes must be given"):
        taq_source(save("t", TRADES), save("q", QUOTES), None)


def test_one_of_two_dates_must_be_chosen(save):
    paths = [
        save(name, with_column(text, "date", 20240301, 20240304))
        for name, text in (("q", QUOTES), ("t", TRADES))
    ]
    with pytest.raises(InputError, match="line 4: 2024-03-04 follows 2024-03-01; choose one"):
        taq_source(*paths, None)
    assert "2 of other dates" in taq_source(*paths, None, date(2024, 3, 4)).accounts[1]


async def test_a_study_accounts_for_its_rows_whatever_the_files_are_called(save, cli, tmp_path):
    odd = os.fsdecode(b"caf\xe9")
    trades = save("t", TRADES + "09:30:41,N,10,.1,@  I\n09:30:42,D,10,1,@\n")
    result = await cli("study", "--taq", save(odd, QUOTES), trades, "--out", tmp_path / f"{odd}s")
    assert "2 dropped (1 with no price or no whole share, 1 off-exchange)" in result.stderr
    assert "caf\\xe9" in (tmp_path / f"{odd}s/study.html").read_text()
