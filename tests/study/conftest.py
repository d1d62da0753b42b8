import pytest

QUOTES = """time,exchange,bid,bid_lots,ask,ask_lots
09:29:59.000,N,10.00,1,10.10,1
09:30:02.000,N,9.96,1,10.06,1
09:30:05.500,P,9.98,1,10.20,1
09:30:13.000,P,10.00,1,10.20,1
09:30:13.001,P,9.98,1,10.20,1
09:30:15.000,N,9.96,1,10.01,5
09:30:30.000,N,9.96,1,10.02,1
"""
TRADES = """time,exchange,price,shares,conditions,correction
09:30:00.500,N,10.10,9000,O,0
09:30:01.000,D,10.00,500,,0
09:30:01.500,N,10.00,500,,8
09:30:02.000,N,10.00,100,F,0
09:30:02.000,N,10.00,200,F,0
09:30:05.000,N,9.96,40,I,0
09:30:12.000,N,10.06,100,,0
"""


@pytest.fixture
def paper_files(tmp_path):
    """The half minute that test_paper_case.py works out."""
    quotes, trades = tmp_path / "XYZ_quotes.csv", tmp_path / "XYZ_trades.csv"
    quotes.write_text(QUOTES)
    trades.write_text(TRADES)
    return quotes, trades
