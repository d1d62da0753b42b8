"""Members who say each order type in their protocol's own letters."""

from datetime import date, time

import pytest

from contramid.gateway.prices import parse_price
from contramid.gateway.sequencer.schedule import instant_ns
from contramid.protocols.itch import layouts as itch
from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.tape import layouts as tape
from tests.support import wire
from tests.support.orders import whole_stream
from tests.support.venue import login

# fmt: off
LETTERED = {
    "limit": {}, "midpoint": {"display": "M"}, "cmo": {"display": "C"}, "cmo+po": {"display": "c"},
    "m-elo": {"display": "M", "cross_type": "E"}, "m-elo+cb": {"display": "B", "cross_type": "E"},
    "close": {"cross_type": "C"}, "io": {"display": "I", "cross_type": "C"}, "iso": {"iso": "Y"},
    "open": {"cross_type": "O"}, "opening io": {"display": "I", "cross_type": "O"},
    "halt": {"cross_type": "H"},
}
OUCH50 = {
    "limit": {}, "midpoint": {"price_type": "M"}, "cmo": {"handle_inst": "C"},
    "cmo+po": {"handle_inst": "C", "post_only": "P"}, "m-elo": {"cross_type": "E"},
    "m-elo+cb": {"cross_type": "E", "handle_inst": "B"}, "close": {"cross_type": "C"},
    "io": {"cross_type": "C", "handle_inst": "I"}, "iso": {"iso": "Y"},
    "fixed cmo": {"handle_inst": "C", "price_type": "m"},
    "open": {"cross_type": "O"}, "opening io": {"handle_inst": "I", "cross_type": "O"},
    "halt": {"cross_type": "H"},
}
FIX = {
    "limit": "", "midpoint": "|18=M", "cmo": "|9140=C", "cmo+po": "|9140=c", "m-elo": "|9355=E",
    "m-elo+cb": "|9140=B", "close": "|59=7", "io": "|9140=I|9355=C", "iso": "|18=f",
    "open": "|59=2", "opening io": "|9140=I|9355=O", "halt": "|9355=H",
}
CROSSES = ("open", "halt", "close")
# fmt: on


def order(member, number, side, shares, price, kind, route):
    protocol, limit = member.protocol, parse_price(price) if price else 0
    if protocol.startswith("fix"):
        text = f"35=D|11={number}|21=1|55=XYZ|54={'1' if side == 'B' else '2'}|38={shares}"
        text += f"|40=2|44={price}" if price else "|40=1" if kind in CROSSES else "|40=P"
        return text + FIX[kind] + (f"|76={route}" if route else "")
    fields = {"side": side, "shares": shares, "stock": "XYZ", "price": limit}
    fields |= {"route": route} if route else {}
    if kind in CROSSES and not price and protocol.startswith("ouch"):
        fields["price"] = 0x7FFF_FFFF
    if protocol == "ouch50":
        fields |= {"user_ref": number, "time_in_force": "5"}
        return layouts50.ENTER.encode(fields | OUCH50[kind])
    fields |= {"token": str(number), "time_in_force": 99_999} | LETTERED[kind]
    return (layouts42.ENTER if protocol == "ouch42" else member.version.enter_cross).encode(fields)


class Trader:
    def __init__(self, member):
        self.member = member
        self.cancel, self.say = member.cancel, member.say

    async def enter(self, number, side, shares, price=None, kind="limit", route=""):
        await self.say(order(self.member, number, side, shares, price, kind, route))

    async def news(self):
        """Such as "A 1", "J 2", "C 1 U" or "E 1 100 10.5000 k"."""
        return [
            f"E {each.number} {each.shares} {wire.dollars(each.price)} {each.code}"
            if each.kind == "E"
            else f"{each.kind} {each.number} {each.code}".strip()
            for each in await self.member.news()
        ]

    async def messages(self):
        outbound = getattr(self.member, "outbound", None)
        messages = await self.member.drain()
        return list(map(outbound.decode, messages)) if outbound else messages


class Floor:
    """A and B speak one protocol, and DROP gets A's drop copy. XYZ is 10.00 x 11.00 away."""

    def __init__(self, venue):
        self.venue = venue

    async def connect(self):
        members = [await wire.connect(self.venue, name) for name in ("A", "B", "DROP")]
        self.a, self.b, self.drop = map(Trader, members)

    async def restart(self, snapshot):
        """For OUCH, where a login need not remember its numbers."""
        await self.venue.restart(snapshot)
        self.a, self.b = [Trader(await wire.connect(self.venue, name)) for name in "AB"]

    async def close(self):
        await self.venue.post("/api/phase", {"phase": "post"})

    async def feed(self, letters):
        messages = await whole_stream(self.venue, "FEED", "feed")
        return [each for each in map(itch.MESSAGES.decode, messages) if each["type"] in letters]

    async def tape(self):
        messages = await whole_stream(self.venue, "TAPE", "tape")
        return [each for each in map(tape.MESSAGES.decode, messages) if each["type"] in "TB"]


@pytest.fixture
def new_floor(new_venue):
    async def start(protocol, at=None, **market):
        """`at` is a time on the day after Thanksgiving, when the exchange closes at one."""
        logins = [*wire.logins(protocol, "AB"), login("DROP", "fix42", "AAAA", drop_copy=True)]
        venue = await new_venue(
            start_ns=at and instant_ns(date(2026, 11, 27), time.fromisoformat(at)),
            logins=logins,
            market={"rulebook": "nasdaq", "schedule": "exchange" if at else "manual"} | market,
            limits={"idle_timeout_s": 86_400},
        )
        await venue.quote("10.00", "11.00")
        floor = Floor(venue)
        await floor.connect()
        return floor

    return start


@pytest.fixture(params=wire.PROTOCOLS)
def protocol(request):
    return request.param
