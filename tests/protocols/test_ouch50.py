import msgspec
import pytest

from contramid.engine.commands import SetHalt, SetPhase
from contramid.engine.terms import SECOND_NS, Display, Peg, Phase, SelfMatch, Terms, TimeInForce
from contramid.protocols.errors import ProtocolError
from contramid.protocols.ouch import layouts50 as wire
from contramid.protocols.ouch.entry50 import Ouch50Entry
from tests.support.outbox import messages_in
from tests.support.wire_desk import TEN_O_CLOCK_NS, Desk, expect

MIDPOINT = {"display": Display.HIDDEN, "peg": Peg.MIDPOINT}
CMO = MIDPOINT | {"cmo": True}
ORDER = {"shares": 300, "price": 10_2000}


@pytest.fixture
def desk():
    return Desk(Ouch50Entry, wire.OUTBOUND, firms=("ALF2",))


def enter(number=1, **fields):
    return wire.ENTER.encode(ORDER | {"user_ref": number, "side": "B", "stock": "XYZ"} | fields)


def replace(previous=1, number=2, **fields):
    return wire.REPLACE.encode(ORDER | {"previous_user_ref": previous, "user_ref": number} | fields)


def request(layout, number=1, **fields):
    return layout.encode({"user_ref": number} | fields)


def appended(message, options):
    data = bytes.fromhex(options)
    return message[:-2] + len(data).to_bytes(2, "big") + data


def next_number(desk, **fields):
    (answer,) = desk.send(wire.QUERY.encode(fields))
    assert answer.get("user_ref_idx") == fields.get("user_ref_idx")
    return answer["next_user_ref"]


def test_a_cmo_post_only_byte_for_byte(desk):
    order = b"\0\0\0\x07B\0\0\0\x64XYZ     " + (10_6000).to_bytes(8, "big")
    desk.send(b"O" + order + b"0YANNmine          \0\x06\x02\x11C\x02\x0cP")
    desk.other_sells(100, 10_4000)
    time, one = TEN_O_CLOCK_NS.to_bytes(8, "big"), (1).to_bytes(8, "big")
    options = b"\0\x0c\x05\x02ALFA\x02\x0cP\x02\x11C"
    assert messages_in(desk.out) == [
        b"A" + time + order + b"0N" + one + b"ANNLmine          " + options,
        b"E" + time + b"\0\0\0\x07\0\0\0\x64" + (10_5000).to_bytes(8, "big") + b"k" + one + b"\0\0",
    ]


@pytest.mark.parametrize(
    ("fields", "terms"),
    [
        ({"shares_located": "Y", "route": "INET", "firm": "ALF2", "capacity": "R"}, {}),
        ({"display": "A", "iso": "Y"}, {"display": Display.ATTRIBUTED, "iso": True}),
        ({"post_only": "P", "group": 9}, {"post_only": True, "group": 9}),
        ({"display": "N", "min_shares": 200}, {"display": Display.HIDDEN, "min_shares": 200}),
        ({"display": "N", "price_type": "M", "price": 0}, MIDPOINT),
        (
            {"display": "N", "price_type": "m", "post_only": "P"},
            MIDPOINT | {"post_only": True, "fixed": True},
        ),
        ({"display": "N", "handle_inst": "C"}, CMO),
        ({"display": "N", "handle_inst": "C", "price_type": "M"}, CMO),
        ({"display": "N", "handle_inst": "C", "trade_now": "Y"}, CMO | {"trade_now": True}),
        ({"price_type": "R", "peg_offset": -200}, {"peg": Peg.PRIMARY, "peg_offset": -200}),
        ({"price_type": "P"}, {"peg": Peg.MARKET}),
        ({"max_floor": 200, "random_reserve": 100}, {"max_floor": 200, "floor_range": 100}),
        ({"discretion_price": 10_3000}, {"discretion": 10_3000}),
        (
            {"discretion_price_type": "M", "discretion_offset": -100},
            {"discretion_peg": Peg.MIDPOINT, "discretion_offset": -100},
        ),
        ({"time_in_force": "0"}, {"time_in_force": TimeInForce.MARKET_HOURS}),
        ({"time_in_force": "3"}, {"time_in_force": TimeInForce.IOC}),
        (
            {"time_in_force": "6", "expire_time": 5},
            {"time_in_force": TimeInForce.TIMED, "lifetime_ns": 5 * SECOND_NS},
        ),
        (
            {"aiq_strategy": "W", "aiq_group": "G1"},
            {"self_match": SelfMatch.CANCEL_NEWEST, "self_match_group": "G1"},
        ),
    ],
)
def test_options_become_terms_and_are_echoed(desk, fields, terms):
    answer = desk.send(enter(**fields))[0]
    assert desk.command.terms == Terms(**terms)
    assert answer.items() >= ({"type": "A"} | fields).items()


def test_what_is_accepted_otherwise_than_entered(desk):
    expect(desk.send(enter(1, min_shares=100)), "A time_in_force=3", "C reason=I")
    expect(desk.send(enter(2, price_type="M", capacity="?")), "A display=N capacity=O")
    expect(desk.send(enter(3, post_only="N", price_type="L")), "A post_only=None price_type=None")


@pytest.mark.parametrize("price", [0x7FFF_FFFF, 2_000_000_000, 2**64 - 1])
def test_a_market_order(desk, price):
    desk.other_sells(100, 10_9000)
    answers = desk.send(enter(price=price))
    expect(answers, f"A price={price} time_in_force=3", "E price=109000", "C shares=200 reason=I")


def test_the_login_settles_what_the_order_leaves_open():
    desk = Desk(Ouch50Entry, wire.OUTBOUND, trade_now=True, self_match=SelfMatch.CANCEL_OLDEST)
    desk.send(enter(1))
    assert desk.command.terms == Terms(trade_now=True, self_match=SelfMatch.CANCEL_OLDEST)
    desk.send(enter(2, trade_now="N", aiq_strategy="N"))
    assert desk.command.terms == Terms()


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"display": "Z"}, 0x03),
        ({"display": "N", "post_only": "P"}, 0x03),
        ({"max_floor": 150}, 0x04),
        ({"price_type": "Q"}, 0x05),
        ({"handle_inst": "C", "price_type": "R"}, 0x05),
        ({"peg_offset": 100}, 0x05),
        ({"iso": "y"}, 0x08),
        ({"side": "X"}, 0x09),
        *[({"min_shares": shares}, 0x0D) for shares in (150, 400)],
        *[({"time_in_force": letter}, 0x0F) for letter in "E6"],
        ({"time_in_force": "6", "expire_time": 86_400}, 0x0F),
        ({"expire_time": 5}, 0x0F),
        *[({name: "?"}, 0x0F) for name in ("handle_inst", "post_only", "trade_now")],
        *[({"shares": shares}, 0x13) for shares in (0, 1_000_000)],
        *[({"cross_type": letter}, 0x14) for letter in "OCE"],
        *[({"handle_inst": letter}, 0x14) for letter in "IBD"],
        ({"route": "AWAY"}, 0x16),
        ({"stock": "NONE"}, 0x17),
        *[({name: "R"}, 0x1A) for name in ("customer_type", "handle_inst")],
        ({"price_type": "M", "post_only": "P", "price": 1_0000}, 0x1B),
        *[({"price": price}, 0x1D) for price in (0, 10_0001, 2**40)],
        *[({"discretion_price": price}, 0x1D) for price in (10_1000, 2**64 - 1)],
        ({"shares_located": "?"}, 0x27),
        *[({"aiq_strategy": letter}, 0x40) for letter in "RyZ1"],
    ],
)
def test_a_reject_uses_up_its_number(desk, fields, code):
    expect(desk.send(enter(cl_ord_id="mine", **fields)), f"J reason={code} cl_ord_id=mine")
    expect(desk.send(enter()))


@pytest.mark.parametrize(
    "options", ["02 63 00", "02 0c 50 02 0c 50", "03 0c 50 50", "02 12 30", "02 1b 53", "01 0c"]
)
def test_an_unknown_repeated_or_misplaced_option_is_rejected(desk, options):
    expect(desk.send(appended(enter(), options)), "J user_ref=1 reason=15")


def test_numbers_rise_on_each_channel_by_itself(desk):
    expect(desk.send(enter(0)))
    expect(desk.send(enter(5)), "A user_ref=5 user_ref_idx=None")
    expect(desk.send(enter(4)))
    expect(desk.send(enter(5, user_ref_idx=2, shares=100)), "A user_ref=5 user_ref_idx=2")
    expect(desk.send(enter(6, user_ref_idx=2, shares=0)), "J user_ref=6 user_ref_idx=2")
    assert [next_number(desk), *(next_number(desk, user_ref_idx=n) for n in (1, 2))] == [6, 1, 7]
    expect(desk.send(replace(5, 7, user_ref_idx=1)))
    expect(desk.send(request(wire.CANCEL, 5)), "C shares=300 user_ref_idx=None")
    expect(desk.send(replace(5, 7, user_ref_idx=2)), "U previous_user_ref=5 user_ref_idx=2")
    expect(desk.other_sells(100, 10_2000), "E user_ref=7 user_ref_idx=2")
    expect(desk.break_last_trade(), "B user_ref=7 reason=E user_ref_idx=2")
    expect(desk.send(request(wire.CANCEL, 7, user_ref_idx=2)), "C shares=200 user_ref_idx=2")
    desk.send(enter(2**32 - 1))
    assert next_number(desk) == 2**32 - 1


def test_a_replace_keeps_the_options_that_it_does_not_send(desk):
    options = {"firm": "ALF2", "group": 3, "trade_now": "Y", "expire_time": 9}
    desk.send(enter(handle_inst="C", time_in_force="6", price=10_6000, **options))
    desk.other_sells(100, 10_5000)
    answer = "U shares=200 firm=ALF2 handle_inst=C min_shares=300 expire_time=None cl_ord_id=new"
    expect(desk.send(replace(min_shares=300, cl_ord_id="new")), answer)
    assert desk.command.order.terms == Terms(**CMO, group=3, trade_now=True, min_shares=200)
    expect(desk.send(replace(2, 3, handle_inst="", min_shares=0)), "U handle_inst=None display=Y")
    assert desk.command.order.terms == Terms(group=3, trade_now=True)


@pytest.mark.parametrize(
    "message",
    [
        *[replace(price=10_0001), replace(shares=0), replace(display="?"), replace(side="S")],
        *[replace(group=1), appended(replace(), "05 02 41 4c 46 32")],
    ],
)
def test_an_invalid_replace_cancels_and_leaves_its_number_free(desk, message):
    desk.send(enter())
    expect(desk.send(message), "C user_ref=1 shares=300 reason=U")
    expect(desk.send(replace()))
    assert next_number(desk) == 2


def test_a_replace_in_a_halt_is_rejected(desk):
    desk.send(enter(side="S", price=10_9000))
    desk.run(SetHalt("XYZ", True))
    expect(desk.send(replace()), "J user_ref=2 reason=7")
    desk.run(SetHalt("XYZ", False))
    expect(desk.send(replace()))
    expect(desk.send(replace(1, 3, side="T")), "U user_ref=3 side=T")


def test_cancel_and_modify_only_reduce(desk):
    desk.send(enter(side="S", price=10_9000))
    expect(desk.send(request(wire.CANCEL, shares=250) + b"\0\0"), "C shares=50")
    expect(desk.send(request(wire.CANCEL, shares=250)))
    expect(desk.send(request(wire.MODIFY, side="S", shares=251)))
    expect(desk.send(request(wire.MODIFY, side="B", shares=100)))
    modify = request(wire.MODIFY, side="T", shares=100, shares_located="Y")
    expect(desk.send(modify), "M side=T shares=100")
    expect(desk.send(modify))
    expect(desk.send(request(wire.CANCEL) + b"\0\x03\x02\x63\0"), "I user_ref=1")
    expect(desk.send(request(wire.MODIFY, side="T")), "C shares=100 reason=U")
    assert [len(message) for message in messages_in(desk.out)[1:]] == [18, 18, 13, 18]


def test_reserve_and_sliding_orders_are_restated(desk):
    desk.send(enter(max_floor=100))
    expect(desk.other_sells(100, 10_2000), "E", "R reason=R secondary_ref=3 display_shares=100")
    expect(desk.send(enter(2, price=11_0500)), "A price=110000 display=Z")
    restated = "R user_ref=2 reason=P secondary_ref=5 display_price=110100"
    expect(desk.quote(10_0000, 11_0200), "T price=110200 ref=5", restated)
    expect(desk.quote(10_0000, 11_1000), "T price=110500 ref=6")


@pytest.mark.parametrize(
    ("letter", "answers"),
    [
        ("N", ["E user_ref=1", "E user_ref=2"]),
        ("Y", ["C user_ref=1 shares=100 reason=Q", "C user_ref=2 shares=100 reason=Q"]),
        ("D", ["D user_ref=1 shares=100 aiq_strategy=D", "D user_ref=2 liquidity=R"]),
        ("O", ["D user_ref=1 shares=300 prevented=100 price=102000 aiq_strategy=O"]),
        ("W", ["D user_ref=2 shares=100 aiq_strategy=W"]),
    ],
)
def test_self_match_prevention(desk, letter, answers):
    desk.send(enter(aiq_strategy=letter))
    expect(desk.send(enter(2, side="S", shares=100, aiq_strategy=letter)), "A", *answers)


@pytest.mark.parametrize(
    ("filters", "cancelled"),
    [
        ({}, [1, 2, 3, 4]),
        ({"firm": "ALF2"}, [5]),
        ({"stock": "AAPL"}, [2]),
        ({"side": "S"}, [3]),
        ({"group": 7}, [4]),
        ({"group": 0, "stock": "XYZ"}, [1, 3]),
    ],
)
def test_mass_cancel(desk, filters, cancelled):
    orders = [
        {},
        {"stock": "AAPL"},
        {"side": "S", "price": 10_9000},
        {"group": 7},
        {"firm": "ALF2"},
    ]
    for number, fields in enumerate(orders, start=1):
        desk.send(enter(number, **fields))
    desk.other_sells(100, 10_9000)
    answer, *cancels = desk.send(request(wire.MASS_CANCEL, 6, **filters))
    assert answer.items() >= ({"type": "X", "user_ref": 6} | filters).items()
    expect(cancels, *(f"C user_ref={number} reason=U" for number in cancelled))
    assert desk.engine.account("BRAVO").orders
    expect(desk.send(request(wire.MASS_CANCEL, 6)))


@pytest.mark.parametrize(
    ("filters", "code"),
    [({"firm": "BRVO"}, 0x0C), ({"stock": "NONE"}, 0x17), ({"side": " "}, 0x09)],
)
def test_a_mass_cancel_that_makes_no_sense_is_rejected(desk, filters, code):
    desk.send(enter())
    expect(desk.send(request(wire.MASS_CANCEL, 2, **filters)), f"J user_ref=2 reason={code}")


def test_disable_blocks_a_firm_across_a_snapshot_until_enable(desk):
    desk.send(enter())
    expect(desk.send(request(wire.DISABLE, 2, firm="ALFA")), "G user_ref=2 firm=ALFA")
    saved = msgspec.msgpack.encode(desk.entry.save())
    desk.entry = desk.make_entry()
    desk.entry.restore(msgspec.msgpack.decode(saved))
    expect(desk.send(enter(2)))
    expect(desk.send(enter(3)), "J user_ref=3 reason=12")
    expect(desk.send(replace(1, 4)), "J user_ref=4 reason=12")
    expect(desk.send(enter(5, firm="ALF2")), "A")
    expect(desk.send(request(wire.CANCEL, shares=100)), "C shares=200")
    expect(desk.send(request(wire.ENABLE, 6)), "K user_ref=6")
    expect(desk.send(replace(1, 7)), "U")


def test_hours(desk):
    desk.run(SetPhase(Phase.POST))
    expect(desk.send(enter(1, handle_inst="C")), "J reason=17")
    desk.run(SetPhase(Phase.CLOSED))
    expect(desk.send(enter(2)), "J reason=2")


@pytest.mark.parametrize(
    "message",
    [
        *[b"", b"N", enter()[:-2], enter() + b"\0", enter(group=1)[:-1], replace()[:-1]],
        *[appended(enter(), "00"), appended(enter(), "05 02 41"), request(wire.CANCEL) + b"\0"],
    ],
)
def test_a_message_with_no_answer_is_an_error_and_changes_nothing(desk, message):
    with pytest.raises(ProtocolError):
        desk.send(message)
    assert next_number(desk) == 1
