"""Orders of every kind in FIX, with what the venue must make of each."""

from dataclasses import replace

from contramid.engine.reasons import RejectReason
from contramid.engine.terms import Display, Peg, Terms, TimeInForce
from tests.support.fix import limit_order, pairs
from tests.support.fix_desk import HOUR_NS

DAY = Terms(time_in_force=TimeInForce.MARKET_HOURS)
HIDDEN = replace(DAY, display=Display.HIDDEN)
MIDPOINT = replace(HIDDEN, peg=Peg.MIDPOINT)
CMO = replace(MIDPOINT, cmo=True)

ORDERS = [
    ("", 10_1000, DAY),
    ("40=1|44=", 0, DAY),
    ("59=1|9140=A", 10_1000, Terms(display=Display.ATTRIBUTED)),
    ("59=A|76=INET|9355=N|20006=N|9395=0|47=P|1=acct", 10_1000, Terms()),
    ("59=3|18=f", 10_1000, Terms(time_in_force=TimeInForce.IOC, iso=True)),
    ("59=4", 10_1000, Terms(time_in_force=TimeInForce.FILL_OR_KILL)),
    ("59=6|126=20240102-15:30:00", 10_1000, Terms(TimeInForce.TIMED, lifetime_ns=HOUR_NS)),
    ("9140=P", 10_1000, replace(DAY, post_only=True)),
    ("9140=n", 10_1000, replace(HIDDEN, trade_now=True)),
    ("9140=N|18=B|110=200", 10_1000, replace(HIDDEN, trade_now=True, min_shares=200)),
    ("111=200|8020=100|20107=7", 10_1000, replace(DAY, max_floor=200, floor_range=100, group=7)),
    ("40=P|18=M|44=", 0, MIDPOINT),
    ("18=M|9140=N", 10_1000, MIDPOINT),
    ("18=N|9140=M", 10_1000, MIDPOINT),
    ("9140=W", 10_1000, replace(MIDPOINT, post_only=True)),
    ("9140=C|44=", 0, CMO),
    ("40=P|18=M B|9140=C", 10_1000, replace(CMO, trade_now=True)),
    ("9140=c", 10_1000, replace(CMO, post_only=True)),
    ("40=P|18=R|211=-0.02", 10_1000, replace(DAY, peg=Peg.PRIMARY, peg_offset=-200)),
    ("40=P|18=P|44=0|9140=N", 0, replace(HIDDEN, peg=Peg.MARKET)),
    ("388=0|389=0.05", 10_1000, replace(DAY, discretion=10_1500)),
    ("54=2|388=0|389=0.05", 10_1000, replace(DAY, discretion=10_0500)),
    ("54=5|114=N|388=0|389=-0.05", 10_1000, replace(DAY, discretion=10_0500)),
    ("388=4", 10_1000, replace(DAY, discretion_peg=Peg.MIDPOINT)),
    (
        "9140=C|44=|388=0|389=0.05",
        0,
        replace(CMO, discretion_peg=Peg.MIDPOINT, discretion_offset=500),
    ),
    ("9392=10.05", 10_0500, replace(DAY, discretion=10_1000)),
    ("9140=C|9391=M", 10_1000, replace(CMO, discretion=10_1000)),
    (
        "40=P|18=M|44=|9391=R|9396=-0.01",
        0,
        replace(DAY, peg=Peg.PRIMARY, peg_offset=-100, discretion_peg=Peg.MIDPOINT),
    ),
]

REFUSALS = {
    RejectReason.SYMBOL: ["55=NONE", "55=\xa3", "55=" + "X" * 3000],
    RejectReason.SIDE: ["54=3", "54=Z"],
    RejectReason.SHARES: ["38=0", "38=-1", "38=1.5", "38=many", "38=1000000", "38=" + "9" * 40],
    RejectReason.PRICE: ["44=", "44=0", "44=-1", "44=10.001", "44=10.00001", "44=1e1"],
    RejectReason.DISPLAY: ["9140=Z", "18=M|9140=Y"],
    RejectReason.TIME_IN_FORCE: [
        "59=Z",
        "59=6",
        "59=6|126=20240102-14:00:00",
        "59=6|126=20240104-14:00:00",
    ],
    RejectReason.ORDER_TYPE: ["40=3", "18=B b"],
    RejectReason.PEG: ["40=P", "18=M R", "18=Q", "18=R|9140=C", "211=0.01", "9391=I"],
    RejectReason.MIN_SHARES: ["110=150", "110=600", "110=x"],
    RejectReason.MAX_FLOOR: ["111=150", "111=100|9140=N"],
    RejectReason.DISCRETION: ["389=0.05", "388=3", "388=0|389=-0.05", "9392=10.20"],
    RejectReason.ISO: ["18=y", "18=M f"],
    RejectReason.LOCATE: ["54=5", "54=5|114=Y"],
    RejectReason.ROUTING: ["76=AWAY", "9140=C|76=SCAN", "129=NX"],
    RejectReason.CROSS: ["59=2", "59=7", "9355=C", "9355=E", "9140=I"],
    RejectReason.MELO_CB: ["9140=B"],
    RejectReason.RETAIL: ["20006=R", "9140=Q"],
    RejectReason.UNSUPPORTED: ["18=G", "9395=1", "20107=32768", "47=?", "1=" + "x" * 33],
    RejectReason.FIRM: ["109=\xa3"],
}


def order_with(changes, name="A"):
    fields = dict(pairs(limit_order(name, shares=500, price="10.10")) + pairs(changes))
    return "|".join(f"{tag}={value}" for tag, value in fields.items() if value)


def change(name, target, shares, extra=""):
    return f"35=G|11={name}|41={target}|38={shares}|{extra}"


def break_a_trade(desk):
    desk.send(order_with(""))
    desk.send(limit_order("S", side=2, shares=200), "BETA")
    desk.told()
    desk.break_trade(desk.fills[-1].match)
    return desk.told()
