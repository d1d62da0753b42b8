import pytest

from contramid.engine.commands import SetHalt, SetPhase
from contramid.engine.terms import SECOND_NS, Display, Peg, Phase, SelfMatch, Terms, TimeInForce
from contramid.protocols.errors import ProtocolError
from contramid.protocols.ouch import layouts42 as wire
from contramid.protocols.ouch.entry42 import Ouch42Entry
from tests.support.outbox import messages_in
from tests.support.wire_desk import TEN_O_CLOCK_NS, Desk, expect

MIDPOINT = {"display": Display.HIDDEN, "peg": Peg.MIDPOINT}
ORDER = {"shares": 300, "price": 10_2000, "time_in_force": 99_999}


@pytest.fixture
def desk():
    return Desk(Ouch42Entry, wire.OUTBOUND)


def enter(token="1", **fields):
    return wire.ENTER.encode(ORDER | {"token": token, "side": "B", "stock": "XYZ"} | fields)


def replace(previous="1", token="2", **fields):
    return wire.REPLACE.encode(ORDER | {"previous_token": previous, "token": token} | fields)


def cancel(token="1", shares=0):
    return wire.CANCEL.encode({"token": token, "shares": shares})


def modify(side, shares):
    return wire.MODIFY.encode({"token": "1", "side": side, "shares": shares})


def test_an_acceptance_byte_for_byte(desk):
    order = b"Oabc           B\0\0\0\x64XYZ     \0\x01\x8e\x70\0\x01\x86\x9f"
    desk.send(order + b"    Y?N\0\0\0\0N")
    time, ref = TEN_O_CLOCK_NS.to_bytes(8, "big"), (1).to_bytes(8, "big")
    assert messages_in(desk.out) == [b"A" + time + order[1:] + b"ALFAY" + ref + b"ON\0\0\0\0NL "]


@pytest.mark.parametrize(
    ("fields", "terms"),
    [
        ({"customer_type": "N"}, {}),
        ({"display": "A", "iso": "Y"}, {"display": Display.ATTRIBUTED, "iso": True}),
        ({"display": "P"}, {"post_only": True}),
        ({"display": "L"}, {"display": Display.ATTRIBUTED, "post_only": True}),
        ({"display": "N", "min_shares": 150}, {"display": Display.HIDDEN, "min_shares": 150}),
        ({"display": "n"}, {"display": Display.HIDDEN, "trade_now": True}),
        ({"display": "M", "price": 0}, MIDPOINT),
        ({"display": "m"}, MIDPOINT | {"trade_now": True}),
        ({"display": "W"}, MIDPOINT | {"post_only": True}),
        ({"display": "C"}, MIDPOINT | {"cmo": True}),
        ({"display": "c"}, MIDPOINT | {"cmo": True, "post_only": True}),
        ({"min_shares": 100}, {"min_shares": 100, "time_in_force": TimeInForce.IOC}),
        ({"time_in_force": 0}, {"time_in_force": TimeInForce.IOC}),
        ({"time_in_force": 99_998}, {"time_in_force": TimeInForce.MARKET_HOURS}),
        ({"time_in_force": 100_000}, {}),
        ({"time_in_force": 5}, {"time_in_force": TimeInForce.TIMED, "lifetime_ns": 5 * SECOND_NS}),
    ],
)
def test_order_types(desk, fields, terms):
    expect(desk.send(enter(**fields))[:1], f"A display={fields.get('display', 'Y')}")
    assert desk.command.terms == Terms(**terms, fixed="peg" in terms)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"stock": "NONE"}, "S"),
        ({"side": "X"}, "O"),
        *[({"shares": shares}, "Z") for shares in (0, 1_000_000)],
        *[({"price": price}, "X") for price in (0, 10_0001, 0x7FFF_FFFF)],
        *[({"display": letter}, "D") for letter in "IOTQBZ \xff"],
        ({"iso": "y"}, "d"),
        ({"iso": "Y", "display": "C"}, "d"),
        ({"min_shares": 301}, "N"),
        ({"cross_type": "C"}, "R"),
        ({"customer_type": "R"}, "V"),
        ({"display": "W", "price": 1_0000}, "W"),
    ],
)
def test_a_reject_uses_up_its_token(desk, fields, reason):
    expect(desk.send(enter(**fields)), f"J token=1 reason={reason}")
    expect(desk.send(enter()))


def test_any_message_may_be_sent_twice(desk):
    messages = [enter(side="S", price=10_9000), modify("T", 200), replace(price=10_8000)]
    for message in [*messages, cancel("2", 100), cancel("2")]:
        assert len(desk.send(message)) == 1
        expect(desk.send(message))


def test_fills_cancels_and_a_break(desk):
    desk.send(enter(time_in_force=5))
    expect(desk.other_sells(100, 10_1000), "E token=1 shares=100 price=102000 liquidity=A match=1")
    expect(desk.break_last_trade(), "B token=1 match=1 reason=E")
    expect(desk.send(cancel(shares=200)))
    expect(desk.send(cancel(shares=50)), "C shares=150 reason=U")
    expect(desk.wait(5), "C shares=50 reason=T")
    expect(desk.send(enter("2", time_in_force=0)), "A state=L", "C shares=300 reason=I")


def test_a_replace_counts_the_fills_of_its_chain(desk):
    desk.send(enter(capacity="P", display="N", min_shares=100))
    desk.other_sells(100, 10_2000)
    answer = "U token=2 previous_token=1 shares=200 price=103000 capacity=P firm=ALFA"
    expect(desk.send(replace(price=10_3000, display="N", min_shares=300)), answer)
    expect(desk.send(replace("2", "3", shares=100)), "C token=2 shares=200 reason=U")


def test_the_other_outcomes_of_a_replace(desk):
    desk.send(enter())
    expect(desk.send(replace("9", "2")))
    expect(desk.send(replace("1", "1")))
    desk.run(SetHalt("XYZ", True))
    expect(desk.send(replace("1", "2")), "J token=2 reason=H")
    desk.run(SetHalt("XYZ", False))
    expect(desk.send(replace("1", "2")))
    expect(desk.send(replace("1", "3", price=10_0001)), "C token=1 shares=300 reason=U")
    expect(desk.send(enter("3")), "A token=3")
    expect(desk.send(replace("3", "4", display="?")), "C token=3 reason=U")


def test_modify(desk):
    desk.send(enter(side="S", price=10_9000))
    expect(desk.send(modify("B", 100)))
    expect(desk.send(modify("T", 100)), "M side=T shares=100")
    expect(desk.send(modify("E", 500)), "M side=E shares=500", "T price=109000 ref=2")
    expect(desk.send(modify("E", 1_000_000)))
    expect(desk.send(modify("E", 0)), "C shares=500")


def test_a_sliding_order_is_told_where_it_stands(desk):
    expect(desk.send(enter(price=11_0500)), "A price=110000 display=Z ref=1")
    expect(desk.quote(10_0000, 11_1000), "T token=1 price=110500 display=Y ref=2")
    expect(desk.send(enter("2", price=11_2000, display="A")), "A price=110900 display=A")


def test_trade_now_takes_what_locks_the_order(desk):
    desk.send(enter(display="N"))
    expect(desk.other_sells(100, 10_2000, Terms(post_only=True)))
    expect(desk.send(wire.TRADE_NOW.encode({"token": "1"})), "N token=1", "E liquidity=R")
    expect(desk.send(wire.TRADE_NOW.encode({"token": "9"})))


def test_self_match_decrements_count_toward_a_replace():
    desk = Desk(Ouch42Entry, wire.OUTBOUND, self_match=SelfMatch.DECREMENT)
    desk.send(enter())
    prevented = "shares=100 reason=Q prevented=100 price=102000"
    answers = desk.send(enter("2", side="S", shares=100))
    expect(answers, "A", f"D token=1 {prevented} liquidity=A", f"D token=2 {prevented} liquidity=R")
    expect(desk.send(replace("1", "3")), "U shares=200")


def test_hours(desk):
    desk.send(enter(display="C"))
    expect(desk.run(SetPhase(Phase.POST)), "C token=1 reason=T")
    expect(desk.send(enter("2", display="C")), "J reason=C")
    desk.run(SetPhase(Phase.CLOSED))
    expect(desk.send(enter("3")), "J reason=C")


@pytest.mark.parametrize("message", [b"", b"Z", enter()[:-1], enter() + b"NN", enter("a\nb")])
def test_a_message_with_no_answer_is_an_error(desk, message):
    with pytest.raises(ProtocolError):
        desk.send(message)
