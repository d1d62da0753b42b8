import pytest

from contramid.engine.engine import Engine
from contramid.engine.events import Printed
from contramid.markets import replay as replaying
from contramid.markets.market_file import open_market
from contramid.markets.replay_commands import Translator

TWO_BIDS = ["1,1,10,100,100000,1", "2,1,11,100,100000,1"]


def replay(path):
    return replaying.replay(open_market(path).read())


@pytest.fixture
def saved(tmp_path):
    def save(*rows):
        (tmp_path / "messages.csv").write_text("\n".join(rows))
        return tmp_path / "messages.csv"

    return save


def test_executions_at_one_time_are_one_incoming_order(saved):
    path = saved(
        *TWO_BIDS,
        "3,1,12,100,99900,1",
        "4,2,10,30,100000,1",
        "5,4,10,70,100000,1",
        "5,5,0,9,100050,1",
        "5,4,11,100,100000,1",
        "5,4,12,20,99900,1",
    )
    engine = Engine()
    translated = Translator(open_market(path).read()).steps()
    steps = [engine.apply(command) for step in translated for command in step.commands]
    prints = [(event.shares, event.price) for event in steps[-1] if isinstance(event, Printed)]
    assert prints == [(70, 100_000), (100, 100_000), (20, 99_900)]


def test_an_order_that_comes_into_view_late_is_queued_by_its_id(saved):
    agreement = replay(saved(*TWO_BIDS, "3,1,5,50,100000,1", "4,4,5,50,100000,1"))
    assert (agreement.agreed, agreement.compared, agreement.translator.late_adds) == (1, 1, 1)


async def test_a_fill_out_of_turn_is_counted_and_does_not_spread(saved, cli):
    path = saved(*TWO_BIDS, "3,4,11,100,100000,1", "4,4,10,100,100000,1", "5,4,99,1,100000,1")
    lines = (await cli("replay", path)).stdout.splitlines()
    assert lines[4:8] == [
        "Agreed: 1 of 2 executions whose order is in the file (50.00%)",
        "Agreed: 1 of 3 visible executions in all (33.33%)",
        "      1  the record passes over an older order at the same price",
        "      1  the file never adds the order",
    ]
    assert lines[-1].endswith("recorded 100 of 11 at 10.00; core 100 of 10 at 10.00")


def test_an_order_that_a_later_one_would_cross_has_left_unseen(saved):
    assert replay(saved(*TWO_BIDS, "3,1,12,100,99900,-1")).unrecorded_fills == 0


def test_the_aapl_hour(samples):
    agreement = replay(samples / "data/lobster/AAPL_2012-06-21_34200000_37800000_message_50.csv.gz")
    assert (agreement.agreed, agreement.compared) == (4_045, 4_055)


def test_several_symbols_with_replaces_and_a_clear(saved):
    rows = [
        *("A,B,10,100,1,XYZ", "A,B,10,100,2,XYZ", "A,B,20,100,1,ABC", "M,B,10,200,1,XYZ"),
        *("F,B,10,100,2,XYZ", "C,B,10,100,2,XYZ", "F,B,20,10,1,ABC", "C,B,20,10,1,ABC"),
        *("R,N,,0,0,ABC", "F,B,20,10,1,ABC", "F,B,10,200,1,XYZ"),
    ]
    lines = (f"{1_709_303_400 + second},{row}" for second, row in enumerate(rows))
    agreement = replay(saved("ts_event,action,side,price,size,order_id,symbol", *lines))
    counts = agreement.agreed, agreement.compared, agreement.translator.unknown_executions
    assert counts == (3, 3, 1)
