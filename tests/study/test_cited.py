"""PL Select, D-Peg and D-Limit, as buys of 200 in a market of 10.10 x 10.14, and IEX's signal."""

from dataclasses import replace

import pytest

from contramid.engine.commands import Enter, ListSymbol, Quote, SetPhase
from contramid.engine.terms import SECOND_NS, Display, Listing, Peg, Phase, Side, Terms, TimeInForce
from contramid.study.cases import KINDS
from contramid.study.crumbling import SignalScore, score
from contramid.study.flow import Flow, Marks
from contramid.study.record import MILLISECOND_NS, OPEN_NS, Crumbling
from contramid.study.scenes import FOREVER_NS, Cutter
from contramid.study.sources import taq_source
from contramid.study.trial import Schedule

HIDDEN = Terms(display=Display.HIDDEN)
IOC = replace(HIDDEN, time_in_force=TimeInForce.IOC)
SIGNAL = Crumbling(SECOND_NS, True, 101_000)


def sell(shares, limit, terms=HIDDEN):
    return Enter("other", b"%d" % shares, "FIRM", "XYZ", Side.SELL, shares, limit, terms)


def outcome(kind, *commands):
    """Its fills and refusals. The commands come a millisecond apart."""
    steps = [(0, ListSymbol(Listing("XYZ"))), (0, SetPhase(Phase.MARKET))]
    steps.append((0, Quote("XYZ", "AWAY", 101_000, 100, 101_400, 100)))
    steps += ((SECOND_NS + n * MILLISECOND_NS, each) for n, each in enumerate(commands))
    flow = Flow(["XYZ"], steps, 1, 1, 9 * SECOND_NS)
    marks, (terms, kind_of_trial, _) = Marks(flow, "psx"), KINDS[kind]
    marks.read(steps)
    trial = kind_of_trial(flow, marks.quotes, terms, Schedule(200, 5 * SECOND_NS), True, "psx")
    trial.play(Cutter(inferred=False).cut(steps))
    trial.finish()
    (order,) = trial.ended_before(FOREVER_NS)
    return [(fill.shares, fill.rank) for fill in order.fills], order.refusals


@pytest.mark.parametrize(
    ("incoming", "fills", "refusals"),
    [
        (sell(200, 101_000), [(200, 101_200)], []),
        (sell(201, 101_000), [], [(201, 200)]),
        (sell(100, 101_000, IOC), [], [(100, 200)]),
        (sell(100, 101_000, replace(HIDDEN, iso=True)), [], [(100, 200)]),
        (sell(300, 101_300), [], []),
    ],
)
def test_pl_select_ignores_an_ioc_an_iso_or_a_larger_order(incoming, fills, refusals):
    assert outcome("pl-select", incoming) == (fills, refusals)


def test_a_cmo_takes_the_order_that_pl_select_leaves():
    assert outcome("CMO", sell(300, 101_000)) == ([(200, 101_000)], [(300, 200)])


@pytest.mark.parametrize(("kind", "fills"), [("pl-select", [(50, 101_200)]), ("CMO", [])])
def test_pl_select_keeps_the_place_that_a_cmo_loses(kind, fills):
    peer = Enter("peer", b"1", "PEER", "XYZ", Side.BUY, 900, 0, replace(HIDDEN, peg=Peg.MIDPOINT))
    assert outcome(kind, peer, sell(300, 101_000, IOC), sell(50, 101_200))[0] == fills


def test_d_peg_steps_up_no_further_than_it_must_and_not_past_the_midpoint():
    sells = [sell(10, 101_100, IOC), sell(20, 101_300, IOC), sell(30, 101_200, IOC)]
    assert outcome("d-peg", *sells) == ([(10, 101_100), (30, 101_200)], [])


def test_d_peg_stays_behind_for_the_two_milliseconds_of_a_signal():
    sweep = sell(20, 100_900, replace(IOC, iso=True))
    found = outcome("d-peg", SIGNAL, sell(10, 101_000, IOC), sweep, sell(30, 101_000, IOC))
    assert found == ([(20, 100_900), (30, 101_000)], [(10, 200)])


def test_d_limit_moves_back_a_tick_and_stays_there():
    later = [sell(shares, 101_000, IOC) for shares in (10, 20, 30)]
    later.append(sell(40, 100_900, replace(IOC, iso=True)))
    assert outcome("d-limit", SIGNAL, *later) == (
        [(40, 100_900)],
        [(10, 200), (20, 200), (30, 200)],
    )
    unmoved = ([(shares, 101_000) for shares in (10, 20, 30, 40)], [])
    assert outcome("limit", SIGNAL, *later) == unmoved
    assert outcome("d-limit", SIGNAL._replace(buy=False, price=101_400), *later) == unmoved


@pytest.mark.parametrize(("step_s", "fired"), [(0.0001, 1), (0.01, 0)])
def test_the_signal_fires_when_exchanges_leave_the_bid_within_a_millisecond(
    tmp_path, step_s, fired
):
    rows = [f"09:30:00,{venue},10.10,1,10.14,1" for venue in "NTKZ"] + [
        "09:30:00,P,10.09,1,10.14,1"
    ]
    rows += (f"09:30:{1 + n * step_s:07.4f},{v},10.09,1,10.14,1" for n, v in enumerate("ZKTN"))
    quotes, trades = tmp_path / "q.csv", tmp_path / "t.csv"
    quotes.write_text("\n".join(["time,exchange,bid,bid_lots,ask,ask_lots", *rows]))
    trades.write_text("time,exchange,price,shares,conditions\n09:30:01.0003,N,10.10,100,\n")
    record = taq_source(quotes, trades, None).data
    # With two exchanges left of four the factor is 0.57, and with one it is 0.89.
    assert list(record.signals) == [Crumbling(OPEN_NS + SECOND_NS + 200_000, True, 101_000)][:fired]
    assert score(record) == SignalScore(1, fired, fired, fired, fired)
