"""Set pieces, around the answers that later releases are likeliest to correct."""

from floor import FIX_TRADERS, TRADERS

from engine.terms import SECOND_NS, Display, Peg, Terms, TimeInForce
from protocols.ouch import layouts42, layouts50
from tests.support.fix import timestamp
from tests.support.fix_orders import ORDERS, REFUSALS, order_with

MIDPOINT = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT)
CMO = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, cmo=True)
ONE_OF_EACH = ("OUCHA", "FIVE", "RASHA", "FIXA", "FIX44")
# fmt: off
ODD_ORDERS = [
    "65=PRL", "55=BRK|65=B", "55=BRK.B", "55=BRK B", "18=6", "59=6|432=20260302", "40=2|44=",
    "50=DESK|115=CLIENT|116=TRADER", "57=SUB|128=FAR", "15=EUR", "15=USD|167=CS|207=XNAS|100=XNAS",
    "48=123456789|22=1", "167=OPT", "63=1", "99=10.00", "40=4|99=10.00", "152=1000", "21=3",
    "168=20260302-20:00:00", "210=100", "336=PRE", "58=a note", "38=", "54=", "55=", "40=", "11=",
    "44=398.001", "59=1", "54=6|114=N", "54=8", "453=1|448=ZZZZ|447=C|452=1", "109=ZZZZ",
    *(f"76={route}|55=ONE|44=11" for route in ("PMOP", "PTFY", "DOTA", "SCAR", "SCAN", "STGY")),
]
OTHER_MESSAGES = [
    "35=H|11=1|55=XYZ|54=1", "35=AF|584=all|585=7", "35=q|11=mass|530=7", "35=g|335=hours|263=0",
    "35=V|262=book|263=1|264=0|267=1|269=0|146=1|55=XYZ", "35=x|320=list|559=4", "35=E|66=list",
    "35=ZZ", "35=3|45=2|58=no", "35=j|45=2|372=8|380=0", "35=F|11=bare", "35=2|7=1|16=3",
    "35=PQ|11=p1|22202=2", "35=D|11=off|55=XYZ|54=1|38=100|40=2|44=9", "35=PQ|11=p2|22202=3",
    "35=PQ|11=p3|22202=9", "35=PQ|11=p4|22202=1|55=NONE", "35=PQ|11=p5|22202=1|55=BRK.B",
]
CHANGES = [
    "38=500|59=3", "38=400", "38=600|44=10.11", "38=500|44=398.001", "38=500|54=2", "38=0",
    "38=500|55=ONE", "38=500|110=200", "38=500|1=other|47=P", "38=500|65=PRL", "44=10.12",
    "38=500|9140=C", "38=500|76=PMOP", "38=500|50=DESK|115=CLIENT",
]
# fmt: on


async def play(floor, scenes):
    for scene in scenes:
        for symbol in ("XYZ", "ONE"):
            await floor.venue.quote("10.00", "11.00", symbol)
        await scene(floor)
        await floor.venue.post("/api/cancel", {})


async def every_fix_order_and_refusal(floor):
    refused = [changes for each in REFUSALS.values() for changes in each]
    for name in FIX_TRADERS:
        for changes in [*(each[0] for each in ORDERS), *refused, *ODD_ORDERS]:
            await floor.fix_order(name, changes)
        for message in OTHER_MESSAGES:
            await floor.say(name, message)
    await floor.say("COPY42", order_with("", "copy"))


async def fix_cancels_and_replaces(floor):
    for name in FIX_TRADERS:
        for corrected in (
            "65=PRL",
            "76=PMOP",
            "76=ISNY",
            "9355=O",
            "9355=H",
            "59=2|20006=R",
            "11=" + "x" * 65,
        ):
            await floor.fix_order(name, corrected)
        for change in CHANGES:
            await floor.fix_request(name, "G", await floor.fix_order(name), change)
        await floor.clear("XYZ")
        first = await floor.fix_order(name, "50=DESK|115=CLIENT|116=TRADER")
        for again in ("", "43=Y|122=20260302-15:00:00", "97=Y"):
            await floor.say(name, order_with(again, first))
        await floor.say(name, f"35=F|11={first}|41={first}")
        await floor.enter("OUCHA", "sell", 300, "10.10")
        second = await floor.fix_request(name, "G", first, "38=300")
        for target in (first, second, "unknown"):
            await floor.fix_request(name, "F", target)
            await floor.fix_request(name, "G", target, "38=700")
        await floor.fix_request(name, "F", await floor.fix_order(name), "55=ONE|54=2")


async def breaks_and_self_trades(floor):
    for name in ONE_OF_EACH:
        await floor.enter(name, "buy", 500, "10.10")
        await floor.enter("OUCHA", "sell", 100, "10.10")
        await floor.enter(name, "sell", 400, "10.10")
        await floor.break_trade(floor.last_match - 1)
        await floor.break_trade(floor.last_match)
        for ends in (True, False):
            number = await floor.enter(name, "buy", 500, "10.10")
            await floor.enter("RASH10", "sell", 100, "10.10")
            if ends:
                await floor.cancel(name, number)
            await floor.break_trade(floor.last_match)
        await floor.enter("FIXB", "sell", 400, "10.10")


async def expiries(floor):
    await enter_timed(floor, 2)
    await floor.enter("OUCHB", "sell", 100, "9.90")
    await floor.venue.advance(3)


async def enter_timed(floor, seconds):
    until = timestamp(floor.venue.clock.now_ns() + seconds * SECOND_NS)
    for name in FIX_TRADERS:
        await floor.fix_order(name, f"44=9.90|59=6|126={until}")
    for name in ("OUCHA", "RASHA"):
        lifetime = {"time_in_force": TimeInForce.TIMED, "lifetime_ns": seconds * SECOND_NS}
        await floor.enter(name, "buy", 100, "9.90", **lifetime)


async def ouch_mistakes(floor):
    await floor.enter("OUCHA", "buy", 100, "10.60", base=MIDPOINT)
    for price in (2**64 - 100_000, 2**63, 2**63 - 1, 2**32, 2_000_000_000):
        fields = {"user_ref": next(floor.numbers), "side": "B", "shares": 100, "stock": "XYZ"}
        await floor.say("FIVE", layouts50.ENTER.encode(fields | {"price": price}))
    for price in (3_980_010, 0, 2**32 - 1, 101_100):
        old = await floor.enter("OUCHA", "buy", 100, "10.10")
        fields = {"previous_token": str(old), "token": str(next(floor.numbers)), "shares": 100}
        fields |= {"price": price, "time_in_force": 99_999}
        await floor.say("OUCHA", layouts42.REPLACE.encode(fields))
        old = await floor.enter("FIVE", "buy", 100, "10.10")
        fields = {"previous_user_ref": old, "user_ref": next(floor.numbers), "shares": 100}
        await floor.say("FIVE", layouts50.REPLACE.encode(fields | {"price": price}))
    for route in ("PMOP", "PTFY", "DOTA", "SCAR", "SCAN"):
        for name in ("FIVE", "RASHA"):
            await floor.enter_kind(name, "B", 100, "11.00", "limit", "ONE", route)


async def minimum_quantities(floor):
    for kind in (CMO, MIDPOINT):
        for minimum in (100, 200):
            await floor.enter("OUCHA", "buy", 100, "11.00", base=kind)
            hidden = {"display": Display.HIDDEN, "min_shares": minimum}
            await floor.enter("RASHA", "sell", 200, "10.00", **hidden)
            await floor.enter("FIXA", "buy", 100, "10.20")
            await floor.clear("XYZ")


async def pegs_under_a_crossed_or_missing_nbbo(floor):
    for bid, ask in (("11.10", "11.00"), (None, "11.00")):
        await rest_midpoint_orders(floor, "XYZ")
        await floor.venue.quote(bid, ask)
        await floor.enter("FIVE", "buy", 100, "10.90", base=CMO, post_only=True)
        await floor.venue.advance(1.5)
        await floor.venue.quote("10.00", "11.00")
        await floor.enter("RASH10", "sell", 600, "10.00", time_in_force=TimeInForce.IOC)
        await floor.clear("XYZ")


async def rest_midpoint_orders(floor, symbol):
    for name in ("OUCHA", "FIVE", "FIX44"):
        for kind in (MIDPOINT, CMO):
            for post_only in (False, True):
                await floor.enter(name, "buy", 100, "10.90", symbol, kind, post_only=post_only)


async def one_side_quoted(floor):
    for bid, ask in (("10.00", None), (None, "11.00"), (None, None)):
        await floor.venue.quote(bid, ask, "ONE")
        for side in ("buy", "sell"):
            for name in ("RASHA", "FIXA"):
                await floor.enter(name, side, 100, None, "ONE", time_in_force=TimeInForce.IOC)
            await floor.fix_order("FIX44", f"55=ONE|40=1|44=|54={1 if side == 'buy' else 2}")
            for peg in (Peg.PRIMARY, Peg.MARKET):
                for name, display in (("RASHA", Display.HIDDEN), ("FIXA", Display.ANONYMOUS)):
                    await floor.enter(name, side, 100, None, "ONE", peg=peg, display=display)
                await floor.enter("FIVE", side, 100, "10.50", "ONE", peg=peg)
            await floor.venue.advance(1.5)
            await floor.clear("ONE")


async def post_only_below_a_dollar(floor):
    await floor.venue.quote("0.40", "0.60", "PNY")
    for display in (Display.ANONYMOUS, Display.HIDDEN):
        for price in ("0.5000", "0.5001", "0.5020", "0.5200", "0.6000"):
            await floor.enter("OUCHA", "sell", 100, "0.50", "PNY", display=display)
            await floor.enter("FIXA", "buy", 100, price, "PNY", post_only=True)
            await floor.clear("PNY")
    await floor.enter("FIVE", "buy", 100, "0.55", "PNY", MIDPOINT, post_only=True)


async def cmos_step_aside(floor):
    for name in ONE_OF_EACH:
        await floor.enter(name, "buy", 100, "11.00", base=CMO)
    await floor.enter_kind("FIVE", "B", 100, "11.00", "fixed cmo")
    await floor.enter("OUCHB", "sell", 1, "10.00", iso=True, time_in_force=TimeInForce.IOC)
    await floor.enter("OUCHB", "sell", 1_000, "10.00", time_in_force=TimeInForce.IOC)
    await floor.enter("OUCHB", "sell", 300, "10.40")
    await floor.enter("RASH10", "sell", 100, "10.10", display=Display.HIDDEN)


async def other_ouch_requests(floor):
    for name, layouts, key in (("OUCHA", layouts42, "token"), ("FIVE", layouts50, "user_ref")):
        number = await floor.enter(name, "sell", 500, "10.90")
        named = {key: number if name == "FIVE" else str(number)}
        for side, shares in (("T", 400), ("B", 300), ("S", 900)):
            await floor.say(name, layouts.MODIFY.encode(named | {"side": side, "shares": shares}))
        await floor.say(name, layouts.CANCEL.encode(named | {"shares": 100}))
    hidden = await floor.enter("OUCHA", "buy", 100, "10.40", display=Display.HIDDEN)
    await floor.enter("FIXA", "sell", 100, "10.40", post_only=True)
    await floor.say("OUCHA", layouts42.TRADE_NOW.encode({"token": str(hidden)}))
    for layout in (layouts50.DISABLE, layouts50.MASS_CANCEL, layouts50.ENABLE):
        await floor.say("FIVE", layout.encode({"user_ref": next(floor.numbers), "firm": "ALFA"}))
        await floor.enter("FIVE", "buy", 100, "10.10")
    await floor.say("FIVE", layouts50.QUERY.encode({}))


async def a_deep_sweep_and_a_flood(floor):
    for _ in range(60):
        await floor.enter("OUCHA", "buy", 100, "10.10")
    await floor.enter("RASHA", "sell", 6_000, "10.10")
    for _ in range(40):
        await floor.enter("SLOW", "buy", 100, "10.10")
    await floor.venue.post("/api/logins/SLOW/disconnect")


async def orders_for_unknown_crosses(floor):
    order = {"side": "B", "shares": 100, "stock": "XYZ", "price": 10_0000}
    for cross_type, display in ("OY", "OI", "HY", "HI"):
        fields = order | {"cross_type": cross_type}
        for name in ("OUCHA", "RASHA"):
            member = await floor.member(name)
            layout = layouts42.ENTER if name == "OUCHA" else member.version.enter_cross
            lettered = {"token": str(next(floor.numbers)), "display": display}
            await floor.say(name, layout.encode(fields | lettered | {"time_in_force": 99_999}))
        fields |= {"user_ref": next(floor.numbers), "handle_inst": display.strip("Y")}
        await floor.say("FIVE", layouts50.ENTER.encode(fields | {"time_in_force": "5"}))
        await floor.fix_order("FIXA", f"9355={cross_type}|9140={display}")


FIX_SCENES = [every_fix_order_and_refusal, fix_cancels_and_replaces, breaks_and_self_trades]
RULE_SCENES = [
    *(expiries, ouch_mistakes, minimum_quantities, pegs_under_a_crossed_or_missing_nbbo),
    *(one_side_quoted, post_only_below_a_dollar, cmos_step_aside),
    *(other_ouch_requests, orders_for_unknown_crosses, a_deep_sweep_and_a_flood),
]


async def enter_on_close(floor):
    await floor.venue.quote("10.00", "11.00")
    floor.on_close = [
        (name, await floor.enter_kind(name, side, 200, price, "close"))
        for name in ONE_OF_EACH
        for side, price in (("B", None), ("S", "10.40"))
    ]


async def cancel_on_close(floor):
    for name, number in floor.on_close[::2] * 3:
        await floor.cancel(name, number)
    for name, number in floor.on_close[1::2]:
        if name == "OUCHA":
            partial = layouts42.CANCEL.encode({"token": str(number), "shares": 100})
            for _ in range(3):
                await floor.say(name, partial)
        elif name in FIX_TRADERS:
            await floor.fix_request(name, "G", number, "38=100")


async def leave_work_unfinished(floor):
    """What the next release inherits: part-filled orders, timers, and pegs that wait."""
    await floor.clear("ONE")
    await floor.venue.quote("10.00", "11.00", "ONE")
    for name in TRADERS:
        await floor.enter(name, "buy", 500, "10.10", "ONE")
    await floor.fix_order("FIXA", "55=ONE|44=10.11|50=DESK|115=CLIENT")
    await floor.enter("OUCHA", "sell", 100, "10.10", "ONE")
    await floor.enter("OUCHA", "sell", 500, "10.10", "ONE")
    await rest_midpoint_orders(floor, "ONE")
    await floor.enter(
        "RASHA", "sell", 2_000, "10.20", "ONE", display=Display.HIDDEN, min_shares=2_000
    )
    await floor.venue.quote("11.10", "11.00", "ONE")
    await enter_timed(floor, 30)
    await floor.venue.post("/api/symbols/HLT/halt")
    await floor.venue.post("/api/symbols/SHO/price-test", {"active": True})


async def break_trades(floor, count):
    for match in range(floor.last_match - count + 1, floor.last_match + 1):
        await floor.break_trade(match)


async def leave_for_tomorrow(floor):
    await floor.venue.post("/api/symbols", {"symbol": "NEW"})
    await floor.venue.post("/api/logins/OUCHD/kill")


async def use_what_was_carried(floor):
    await floor.venue.quote("10.00", "11.00", "SHO")
    for name in ONE_OF_EACH:
        await floor.enter(name, "buy", 100, "10.00", "HLT")
        await floor.enter(name, "short", 100, "10.00", "SHO")
    await floor.enter("OUCHD", "buy", 100, "10.00", "NEW")
