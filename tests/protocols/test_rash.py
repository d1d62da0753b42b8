from functools import partial

import pytest

from contramid.engine.commands import SetHalt, SetPhase
from contramid.engine.terms import SECOND_NS, Display, Peg, Phase, SelfMatch, Terms, TimeInForce
from contramid.protocols.errors import ProtocolError
from contramid.protocols.rash.entry import RashEntry
from contramid.protocols.rash.layouts import CANCEL, V10, V11
from tests.support.outbox import messages_in
from tests.support.wire_desk import Desk, expect

MIDPOINT = {"display": Display.HIDDEN, "peg": Peg.MIDPOINT}
ORDER = {"side": "B", "shares": 300, "stock": "XYZ", "price": 10_2000, "time_in_force": 99_999}


class RashDesk(Desk):
    def __init__(self, version, **profile):
        super().__init__(lambda *given: RashEntry(*given, version), version.outbound, **profile)
        self.version = version

    def order(self, token="1", **fields):
        crossed = "iso" in fields or "cross_type" in fields
        layout = self.version.enter_cross if crossed else self.version.enter
        return layout.encode(ORDER | {"token": token} | fields)

    def enter(self, token="1", **fields):
        return self.send(self.order(token, **fields))


@pytest.fixture(params=[V10, V11], ids=["1.0", "1.1"])
def new_desk(request):
    return partial(RashDesk, request.param)


@pytest.fixture
def desk(new_desk):
    return new_desk()


def test_an_order_its_fill_and_its_cancel_byte_for_byte():
    desk = RashDesk(V11)
    rest = b"000000000000N+00000000000000000000N+0000000000P000000INET" + b"desk 4".ljust(32)
    desk.send(b"Oabc           B   300XYZ         10200099999    Y" + rest)
    desk.other_sells(100, 10_2000)
    desk.send(b"Xabc           000000")
    assert messages_in(desk.out) == [
        b"36000000Aabc           B000300XYZ     000010200099999ALFAY000000001" + rest,
        b"36000000Eabc           0001000000102000A000000001",
        b"36000000Cabc           000200U",
    ]


@pytest.mark.parametrize(
    ("fields", "terms"),
    [
        ({"display": "A", "iso": "Y"}, {"display": Display.ATTRIBUTED, "iso": True}),
        ({"display": "P"}, {"post_only": True}),
        ({"display": "M", "price": 0}, MIDPOINT),
        ({"display": "N", "peg": "M"}, MIDPOINT),
        ({"display": "W"}, MIDPOINT | {"post_only": True}),
        ({"display": "C", "min_shares": 200}, MIDPOINT | {"cmo": True, "min_shares": 200}),
        ({"display": "c", "peg": "M"}, MIDPOINT | {"cmo": True, "post_only": True}),
        ({"peg": "P"}, {"peg": Peg.MARKET}),
        (
            {"peg": "R", "peg_sign": "-", "peg_difference": 200},
            {"peg": Peg.PRIMARY, "peg_offset": -200},
        ),
        ({"max_floor": 200, "random_reserve": 100}, {"max_floor": 200, "floor_range": 100}),
        ({"discretion_price": 10_3000}, {"discretion": 10_3000}),
        (
            {"discretion_peg": "M", "discretion_sign": "-", "discretion_difference": 100},
            {"discretion_peg": Peg.MIDPOINT, "discretion_offset": -100},
        ),
        ({"time_in_force": 0}, {"time_in_force": TimeInForce.IOC}),
        ({"time_in_force": 99_998}, {"time_in_force": TimeInForce.MARKET_HOURS}),
        ({"time_in_force": 5}, {"time_in_force": TimeInForce.TIMED, "lifetime_ns": 5 * SECOND_NS}),
    ],
)
def test_fields_become_terms_and_are_echoed(desk, fields, terms):
    answer = desk.enter(**fields)[0]
    assert desk.command.terms == Terms(**terms)
    assert answer.items() >= ({"type": "R" if "iso" in fields else "A"} | fields).items()


def test_what_is_accepted_otherwise_than_entered(desk):
    expect(desk.enter("1", min_shares=100), "A time_in_force=0", "C shares=300 reason=I")
    expect(desk.enter("2", peg="M"), "A display=N")
    assert desk.command.terms == Terms(**MIDPOINT)
    expect(desk.enter("3", peg="M", display="P"), "A display=W")
    assert desk.command.terms == Terms(**MIDPOINT, post_only=True)


@pytest.mark.parametrize(
    ("default", "letter", "on"), [(False, "B", True), (True, "", True), (True, "N", False)]
)
def test_trade_now_is_the_orders_choice_or_else_the_logins(new_desk, default, letter, on):
    desk = new_desk(trade_now=default)
    expect(desk.enter(trade_now=letter), "A")
    assert desk.command.terms.trade_now is on


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"customer_type": "R"}, "A"),
        ({"trade_now": "?"}, "A"),
        *[({"display": letter}, "D") for letter in "IdB "],
        ({"max_floor": 150}, "D"),
        *[({"peg": letter}, "E") for letter in "QI"],
        ({"peg": "R", "display": "C"}, "E"),
        ({"peg": "M", "peg_difference": 100}, "E"),
        ({"peg_sign": "?"}, "E"),
        ({"cross_type": "C"}, "F"),
        ({"iso": "y"}, "F"),
        ({"discretion_price": 10_1000}, "F"),
        ({"side": "X"}, "I"),
        ({"min_shares": 400}, "K"),
        ({"time_in_force": 99_960}, "O"),
        ({"shares": 0}, "Q"),
        ({"route": "AWAY"}, "R"),
        ({"stock": "NONE"}, "S"),
        *[({"price": price}, "X") for price in (0, 10_0001, 9_999_999_999)],
    ],
)
def test_a_reject_uses_up_its_token(desk, fields, reason):
    expect(desk.enter(**fields), f"J token=1 reason={reason}")
    expect(desk.enter())


def test_a_size_or_price_that_is_no_number_is_rejected(desk):
    expect(desk.send(desk.order("1").replace(b"000300", b"0003x0")), "J reason=Q")
    expect(desk.send(desk.order("2").replace(b"0000102000", b"00010.2000")), "J reason=X")


def test_reports(desk):
    desk.enter(shares=400, max_floor=100)
    expect(desk.other_sells(200, 10_2000), "E liquidity=A match=1", "E liquidity=u match=2")
    expect(desk.break_last_trade(), "B token=1 match=2 reason=E")
    for shares, answers in [
        (50, ["C shares=150 reason=U"]),
        (50, []),
        (0, ["C shares=50"]),
        (0, []),
    ]:
        expect(desk.send(CANCEL.encode({"token": "1", "shares": shares})), *answers)


def test_no_message_tells_of_a_new_price(desk):
    expect(desk.enter(peg="R"), "A price=102000")
    expect(desk.quote(10_1000, 11_0000))
    expect(desk.other_sells(100, 10_1000), "E price=101000")


def test_self_match_prevention_is_a_plain_cancel(new_desk):
    desk = new_desk(self_match=SelfMatch.CANCEL_OLDEST)
    desk.enter()
    expect(desk.enter("2", side="S"), "A", "C token=1 shares=300 reason=Q")


def test_halts_and_hours(desk):
    desk.enter(display="C")
    expect(desk.run(SetHalt("XYZ", True)), "C token=1 reason=H")
    expect(desk.enter("2"), "J reason=H")
    desk.run(SetPhase(Phase.POST))
    expect(desk.enter("3", stock="AAPL", display="C"), "J reason=P")


def test_a_message_with_no_answer_is_an_error(desk):
    order = desk.order()
    wrong = [b"", b"U", order[:-1], order + b"NNN", order[:-1] + b"\n", b"X1             00000x"]
    for message in [*wrong, order.replace(b"99999", b"9999x")]:
        with pytest.raises(ProtocolError):
            desk.send(message)
    expect(desk.send(order), "A")
