"""The public interface, on the half minute that test_paper_case.py works out."""

import re
import sys
from dataclasses import replace
from pathlib import Path

import pandas
import pytest

from contramid import Display, Kind, Order, Peg, Side, Strategy, Terms, TimeInForce, backtest

MANUAL = Path(__file__).parents[2] / "docs/study.md"
CMO = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, cmo=True)
TAKE = Terms(TimeInForce.IOC, routable=True)


def test_the_example_in_the_manual(paper_files, tmp_path, monkeypatch):
    (code,) = re.findall(r"(?ms)^```python\n(.*?)^```", MANUAL.read_text())
    monkeypatch.setattr(sys, "argv", ["example.py", str(tmp_path)])
    exec(code, names := {"__name__": "__main__"})
    # It enters at 2 s, buys 40 at 5 s, and steps aside for the offer of 500.
    assert names["fills"][["shares", "price", "contra", "markout_1s"]].values.tolist() == [
        [40, 10.01, "other", 1]
    ]


def test_it_sees_each_quote_and_can_enter_change_and_cancel(paper_files):
    class Chaser(Strategy):
        def on_start(self, market):
            self.quotes, self.reports = [], []
            self.token = market.enter(Order(Side.BUY, 500, "XYZ", 99_000))
            market.change(self.token, shares=400)
            market.change(self.token, limit=100_100)
            assert (market.bid, market.open_orders) == (100_100, {self.token: 400})

        def on_quote(self, market):
            self.quotes.append((market.time_ns / 1e9 - 34_200, market.bid, market.ask))

        def on_report(self, market, report):
            self.reports.append((report.kind, report.shares, report.price, report.leaves))
            market.cancel(self.token)

    fills = pandas.DataFrame(backtest(paper_files, strategy := Chaser(), horizons_s=[2]))
    assert strategy.reports == [(Kind.EXECUTED, 300, 100_100, 100), (Kind.CANCELLED, 100, 0, 0)]
    assert strategy.quotes[:2] == [(2, 99_600, 100_600), (5.5, 99_800, 100_600)]
    columns = ["symbol", "kind", "shares", "price", "markout_0s", "markout_2s"]
    assert fills[columns].values.tolist() == [["XYZ", "Chaser", 300, 10.01, 0, 0]]


class Once(Strategy):
    def __init__(self, order):
        self.order = order

    def on_start(self, market):
        market.enter(self.order)


def test_an_assumption_can_be_chosen(paper_files):
    strategy = Once(Order(Side.BUY, 100, "XYZ", terms=CMO))
    (fill,) = backtest(paper_files, strategy, assumption="takers rest 1 ms", take_fee=0.003)
    assert (fill["contra"], fill["price"], fill["fee"]) == ("taken", 10.00, 0.003)


@pytest.mark.parametrize(
    ("order", "options", "cause"),
    [
        (Order(Side.BUY, 100, "ABC", 99_000), {}, "rejects order 1: .*symbol"),
        (Order(Side.BUY, 100, "XYZ", 99_050), {}, "not in whole cents"),
        (None, {"assumption": "nothing"}, "allows the assumptions 'baseline', "),
        (None, {"rulebook": "nyse"}, "psx or nasdaq"),
        (None, {"symbols": ["ABC"]}, "no stock-day"),
    ],
)
def test_a_mistake_is_named(paper_files, order, options, cause):
    with pytest.raises(ValueError, match=cause):
        backtest(paper_files, Once(order), **options)


def test_a_strategy_that_answers_itself_for_ever_is_stopped(paper_files, monkeypatch):
    class Loop(Once):
        def on_report(self, market, report):
            market.enter(self.order)

    monkeypatch.setattr("contramid.study.strategy.MAX_REPORTS", 50)
    with pytest.raises(RuntimeError, match="50 reports at one instant"):
        backtest(paper_files, Loop(Order(Side.BUY, 1, "XYZ", 9_000, Terms(TimeInForce.IOC))))


def test_a_routable_order_takes_the_recorded_quote_which_stays(paper_files):
    class Taker(Strategy):
        def on_quote(self, market):
            if market.ask == 100_100:
                market.enter(Order(Side.BUY, 800, "XYZ", 100_100, TAKE))
                assert (market.bid, market.ask, market.open_orders) == (99_800, 100_100, {})

    fills = pandas.DataFrame(backtest(paper_files, Taker(), take_fee=0.003))
    columns = ["shares", "price", "bid", "ask", "contra", "fee", "markout_1s"]
    assert fills[columns].values.tolist() == [[500, 10.01, 9.98, 10.01, "taken", 0.003, -1.5]]


def test_it_hears_of_a_trade_only_with_the_quote_that_the_trade_left(paper_files):
    """At 2 s a sweep takes the bid of 10.00. It is then too late to sell to that bid."""

    class Follower(Strategy):
        def on_start(self, market):
            self.heard = []
            market.enter(Order(Side.BUY, 100, "XYZ", terms=replace(CMO, cmo=False)))

        def on_report(self, market, report):
            self.heard.append((report.kind, report.price, market.bid))
            if report.token == "1":
                market.enter(Order(Side.SELL, 100, "XYZ", 100_000, TAKE))

        def on_trade(self, market, price, shares):
            self.heard.append((shares, price, market.bid))

    (fill,) = backtest(paper_files, strategy := Follower())
    assert (fill["side"], fill["price"]) == ("buy", 10.05)
    assert strategy.heard == [
        (Kind.EXECUTED, 100_500, 99_600),
        (Kind.CANCELLED, 0, 99_600),
        (100, 100_000, 99_600),
        (200, 100_000, 99_600),
        (40, 99_600, 99_600),
        (100, 100_600, 99_800),
    ]
