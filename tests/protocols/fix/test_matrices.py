"""The order state change matrices, as numbered in volume 4 of FIX 4.4. FIX 4.2 has the same cases.

The venue answers each request before it takes the next, so the optional pending states never occur
and a fill "while the request is active" comes just before it. Group H needs orders that outlive a
day, and the others that are left out a broker who takes orders by telephone or stops them.
"""

import pytest

from contramid.engine.commands import CancelAll, SetHalt, SetPhase
from contramid.engine.reasons import CancelReason
from contramid.engine.terms import Phase, SelfMatch
from contramid.protocols.fix.message import parse
from tests.support.fix import limit_order
from tests.support.fix_desk import HOUR_NS
from tests.support.fix_orders import change, order_with
from tests.support.fix_standard import VERSIONS, StandardDesk


@pytest.fixture(params=VERSIONS)
def empty(request):
    desk = StandardDesk(request.param)
    yield desk
    desk.check()


@pytest.fixture
def desk(empty):
    """ALPHA bids 10.10 for 500, as X."""
    empty.expect(empty.send(order_with("", "X")), "11=X|37=1|150=0|39=0|38=500|14=0|151=500|32=0")
    return empty


def cancel(name, target):
    return f"35=F|11={name}|41={target}|55=XYZ|54=1"


def test_a1a_filled_order(desk):
    desk.expect(desk.sell(200), "11=X|150=F|39=1|38=500|14=200|151=300|32=200|31=10.10")
    desk.expect(desk.sell(300), "11=X|150=F|39=2|38=500|14=500|151=0|32=300|6=10.10")


def test_a1a_rejected_order(empty):
    empty.expect(empty.send(order_with("55=NONE")), "37=NONE|150=8|39=8|38=500|14=0|151=0|103=1")


def test_a1b_a_part_filled_day_order_ends_with_the_day(desk):
    desk.sell(200)
    desk.apply(SetPhase(Phase.POST))
    desk.expect(desk.told(), "11=X|150=C|39=C|38=500|14=200|151=0")


def test_a_timed_order_expires(empty):
    empty.send(order_with("59=6|126=20240102-15:00:00"))
    empty.wait(HOUR_NS)
    empty.expect(empty.told(), "150=C|39=C|38=500|151=0|126=20240102-15:00:00.000")
    empty.expect(empty.send(cancel("Y", "A")), "35=9|39=C|102=0")
    empty.expect(empty.told("COPY"), "150=0", "150=C|39=C")


def test_b1a_b1d_b1e_cancel_of_a_zero_filled_order(desk):
    desk.expect(desk.send(cancel("Y", "X")), "11=Y|41=X|150=4|39=4|38=500|14=0|151=0")


def test_b1b_cancel_of_a_part_filled_order(desk):
    desk.sell(200)
    desk.expect(desk.send(cancel("Y", "X")), "11=Y|41=X|150=4|39=4|38=500|14=200|151=0|32=0")


def test_b1c_the_order_fills_before_the_cancel(desk):
    desk.sell(500)
    desk.expect(desk.send(cancel("Y", "X")), "35=9|11=Y|41=X|37=1|39=2|434=1|102=0")


def test_b1f_cancel_of_an_unknown_order(empty):
    empty.expect(empty.send(cancel("Y", "X")), "35=9|11=Y|41=X|37=NONE|39=8|434=1|102=1")


def test_c1a_increase_of_a_zero_filled_order(desk):
    desk.expect(desk.send(change("Y", "X", 600)), "11=Y|41=X|37=1|150=5|39=0|38=600|14=0|151=600")
    desk.expect(desk.sell(100), "11=Y|41=|150=F|39=1|38=600|14=100|151=500")


def test_c1b_increase_of_a_part_filled_order(desk):
    desk.sell(100)
    desk.expect(desk.send(change("Y", "X", 700)), "11=Y|41=X|150=5|39=1|38=700|14=100|151=600")
    desk.expect(desk.sell(600), "11=Y|150=F|39=2|38=700|14=700|151=0")


def test_c1c_increase_of_a_filled_order_is_refused(desk):
    desk.sell(500)
    desk.expect(desk.send(change("Y", "X", 700)), "35=9|11=Y|41=X|39=2|434=2|102=0")


def test_c2a_replace_of_the_price(desk):
    desk.expect(desk.send(change("Y", "X", 500, "44=10.20")), "150=5|39=0|44=10.20|151=500")
    desk.sell(500)
    desk.expect(desk.send(change("Z", "Y", 500, "44=10.30")), "35=9|11=Z|41=Y|39=2|102=0")


def test_c3a_decrease_to_more_than_is_filled(desk):
    desk.sell(100)
    desk.expect(desk.send(change("Y", "X", 400)), "11=Y|41=X|150=5|39=1|38=400|14=100|151=300")


@pytest.mark.parametrize("shares", [300, 200])
def test_c3b_c3c_decrease_to_what_is_filled_or_less(desk, shares):
    desk.sell(300)
    desk.expect(desk.send(change("Y", "X", shares)), "11=Y|41=X|150=5|39=2|38=300|14=300|151=0")
    assert desk.sell(100) == []
    desk.expect(desk.send(cancel("Z", "Y")), "35=9|39=2|102=0")
    desk.expect(desk.status("Y"), "11=Y|41=|150=I|39=2|38=300")


def test_d1a_d2a_d2b_two_replaces(desk):
    desk.sell(100)
    desk.expect(desk.send(change("Y", "X", 400)), "11=Y|41=X|150=5|39=1|151=300")
    desk.expect(desk.send(change("Z", "Y", 300)), "11=Z|41=Y|150=5|39=1|38=300|14=100|151=200")
    desk.expect(desk.send(cancel("W", "X")), "35=9|11=W|41=X|37=1|39=1")


def test_d1b_d1c_a_rejected_replace_and_then_an_accepted_one(desk):
    desk.sell(100)
    desk.expect(desk.send(change("Y", "X", 400, "44=10.101")), "35=9|11=Y|41=X|39=1|434=2")
    desk.expect(desk.sell(100), "11=X|150=F|39=1|38=500")
    desk.expect(desk.send(change("Z", "X", 300)), "11=Z|41=X|150=5|39=1|38=300|14=200|151=100")


def test_d2c_a_replace_chained_on_a_rejected_one(desk):
    desk.expect(desk.send(change("Y", "X", 400, "44=10.101")), "35=9|11=Y|41=X|39=0")
    desk.expect(desk.send(change("Z", "Y", 300)), "35=9|11=Z|41=X|37=1|39=0")


def test_e1a_an_unsolicited_cancel(desk):
    desk.sell(100)
    desk.apply(CancelAll(CancelReason.SUPERVISORY))
    desk.expect(desk.told(), "11=X|41=|150=4|39=4|38=500|14=100|151=0")


@pytest.mark.parametrize("version", VERSIONS)
def test_e1c_an_unsolicited_reduction(version):
    desk = StandardDesk(version, self_match=SelfMatch.DECREMENT)
    desk.send(order_with("", "X"))
    told = [each for each in desk.send(limit_order("S", 2, 100, "10.10")) if each[11] == "X"]
    desk.expect(told, "150=D|39=0|378=5|38=400|151=400")
    desk.check()


def test_f1a_a_duplicate_name(desk):
    desk.sell(100)
    told = desk.send(order_with("38=900", "X"))
    desk.expect(told, "11=X|37=1|150=8|103=6|39=1|38=500|14=100|151=400")
    desk.sell(400)
    desk.expect(desk.send(order_with("", "X")), "150=8|103=6|39=2|14=500")
    desk.send(cancel("Y", "NONE"))
    desk.expect(desk.send(order_with("", "Y")), "11=Y|37=NONE|150=8|103=6|39=8")


def test_f1b_a_possible_resend(desk):
    desk.expect(desk.send(order_with("97=Y", "X")), "11=X|150=I|39=0|17=0|38=500|151=500")
    desk.expect(desk.send(order_with("97=Y", "Y")), "11=Y|150=0|39=0")
    assert desk.send(order_with("43=Y", "X")) == []


def test_g1a_status_of_an_unknown_order(empty):
    assert not empty.entry.send_status(b"Y", empty.now_ns)
    empty.entry.send_unknown_status(parse(b"35=H\x0111=Y\x0155=XYZ\x0154=1\x01"), empty.now_ns)
    empty.expect(empty.told(), "11=Y|37=NONE|17=0|150=I|39=8|103=5|38=0|14=0|151=0|55=XYZ")


def test_g1b_g1c_status_through_an_orders_life(desk):
    desk.expect(desk.status("X"), "11=X|17=0|150=I|39=0|38=500|14=0|151=500|40=2|44=10.10")
    desk.sell(200)
    desk.expect(desk.status("X"), "150=I|39=1|14=200|151=300|32=0")
    desk.send(change("Y", "X", 600))
    desk.expect(desk.status("X"), "11=Y|41=X|150=I|39=1|38=600")
    desk.sell(400)
    desk.expect(desk.status("Y"), "11=Y|41=|150=I|39=2|38=600|14=600|151=0|6=10.10|44=10.10")
    assert (desk.entry.name_of(1), desk.entry.name_of(2)) == (b"Y", b"")
    desk.send(order_with("55=NONE", "R"))
    desk.expect(desk.status("R"), "11=R|150=I|39=8|55=NONE")


@pytest.mark.parametrize(
    ("time_in_force", "rest"),
    [(4, ["150=4|39=4|38=500|14=0"]), (3, ["150=F|39=1|14=100", "150=4|39=4|38=500|14=100|151=0"])],
)
def test_i1a_i1b_immediate_orders_that_cannot_fill(empty, time_in_force, rest):
    empty.send(limit_order("S", 2, 100, "10.10"), "BETA")
    empty.expect(empty.send(order_with(f"59={time_in_force}")), "150=0|39=0", *rest)


def test_j1a_a_fill_of_a_filled_order_is_broken(desk):
    (fill,) = desk.sell(100)
    desk.sell(400)
    desk.told("COPY")
    desk.break_trade(1)
    for told in desk.told(), desk.told("COPY"):
        desk.expect(told, f"150=H|39=4|19={fill[17]}|32=100|38=500|14=400|151=0|6=10.10")
    desk.expect(desk.status("X"), "150=I|39=4|38=500|14=400")


def test_j1b_a_fill_of_a_cancelled_order_is_broken(desk):
    desk.sell(100)
    desk.send(cancel("Y", "X"))
    desk.break_trade(1)
    desk.expect(desk.told(), "150=H|39=4|38=500|14=0|151=0|6=0")


def test_j1c_a_fill_of_an_expired_order_is_broken(desk):
    desk.sell(100)
    desk.apply(SetPhase(Phase.POST))
    desk.break_trade(1)
    desk.expect(desk.told(), "150=C", "150=H|39=C|38=500|14=0|151=0")


def test_a_fill_of_an_open_order_is_broken(desk):
    desk.sell(100)
    desk.send(change("Y", "X", 500, "44=10.20"))
    desk.break_trade(1)
    desk.expect(
        desk.told(), "11=Y|150=H|39=0|38=500|14=0|151=400|44=10.20", "150=D|39=0|38=400|151=400"
    )
    desk.expect(desk.send(change("Z", "Y", 300)), "150=5|39=0|38=300|14=0|151=300")
    desk.expect(desk.sell(300), "150=F|39=2|38=300|14=300|6=10.20")
    desk.expect(desk.status("Z"), "150=I|39=2|38=300|14=300|6=10.20")


def test_k1a_k1b_a_halt_keeps_a_limit_order_and_cancels_a_midpoint_peg(desk):
    desk.send(order_with("40=P|18=M", "P"))
    desk.apply(SetHalt("XYZ", True))
    desk.expect(desk.told(), "11=P|150=4|39=4")
    desk.apply(SetHalt("XYZ", False))
    desk.expect(desk.sell(500), "11=X|150=F|39=2")


def test_each_side_of_a_trade_has_its_own_exec_id(desk):
    told = desk.send(limit_order("S", 2, 500, "10.10"))
    assert [each[17] for each in told[1:]] == ["1-B", "1-S"]
    desk.break_trade(1)
    kind = "2" if desk.version == "FIX.4.2" else "H"
    assert [(each[19], each[150]) for each in desk.told()] == [("1-B", kind), ("1-S", kind)]
