"""Members on real sockets who say the same orders in OUCH 4.2, OUCH 5.0, RASH or FIX."""

import asyncio
from typing import NamedTuple

from contramid.engine.terms import SECOND_NS, Display, Peg, Side, TimeInForce
from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.rash.layouts import V10, V11
from tests.support.fix_client import FixClient
from tests.support.soup import PATIENCE_S
from tests.support.venue import login
from tests.support.worked_cases import Away, Order

PROTOCOLS = ("ouch42", "ouch50", "rash", "rash10", "fix42", "fix44")
SIDES = {Side.BUY: "B", Side.SELL: "S", Side.SHORT: "T", Side.SHORT_EXEMPT: "E"}
PEGS = {Peg.NONE: "N", Peg.MIDPOINT: "M", Peg.PRIMARY: "R", Peg.MARKET: "P"}
DISPLAYS = {Display.ANONYMOUS: "Y", Display.ATTRIBUTED: "A", Display.HIDDEN: "N"}


class News(NamedTuple):
    """What every protocol says of an order: A accepted, E executed, C cancelled or J rejected."""

    kind: str
    number: int
    shares: int = 0
    price: int = 0
    code: str = ""  # the liquidity flag, or the reason for a cancel
    match: int = 0


def dollars(price):
    return f"{'-' * (price < 0)}{abs(price) // 10_000}.{abs(price) % 10_000:04}"


def display_letter(terms):
    if terms.cmo:
        return "c" if terms.post_only else "C"
    if terms.peg is Peg.MIDPOINT:
        return "W" if terms.post_only else "M"
    if terms.post_only:
        return "L" if terms.display is Display.ATTRIBUTED else "P"
    return DISPLAYS[terms.display]


def seconds(terms):
    named = {TimeInForce.IOC: 0, TimeInForce.MARKET_HOURS: 99_998, TimeInForce.SYSTEM_HOURS: 99_999}
    return named.get(terms.time_in_force, terms.lifetime_ns // SECOND_NS)


def lettered_time_in_force(terms):
    """OUCH 5.0 and FIX have the same letters."""
    named = {TimeInForce.MARKET_HOURS: "0", TimeInForce.IOC: "3", TimeInForce.SYSTEM_HOURS: "5"}
    return named[terms.time_in_force]


class Member:
    """`enter` and `cancel` return once the venue has applied the message."""

    def __init__(self, venue, name, protocol):
        self.venue = venue
        self.name = name
        self.protocol = protocol
        self.stream = venue.venue.members[name].stream

    async def enter(self, number, side, shares, limit, terms):
        await self.say(self.order(number, side, shares, limit, terms))

    async def say(self, message):
        counts = self.venue.venue.tally.messages
        before = counts.get(self.protocol, 0)
        self.client.send(message)
        async with asyncio.timeout(PATIENCE_S):
            while counts.get(self.protocol, 0) == before:
                await asyncio.sleep(0)
        await self.venue.server.hub.sequencer.durable()

    async def news(self):
        heard = [self.read(message) for message in await self.drain()]
        return [each for each in heard if each is not None]


class SoupMember(Member):
    async def connect(self):
        self.client = await self.venue.soup(self.name, self.protocol[:4])
        return self

    async def drain(self):
        return await self.client.drain(self.stream)

    def read(self, message):
        fields = self.outbound.decode(message)
        kind = {"R": "A" if self.protocol.startswith("rash") else "R"}.get(fields["type"])
        kind = kind or fields["type"]
        number = int(fields.get("token") or fields.get("user_ref", 0))
        if kind == "E":
            fill = (fields[name] for name in ("shares", "price", "liquidity", "match"))
            return News(kind, number, *fill)
        if kind == "C":
            return News(kind, number, code=fields["reason"])
        return News(kind, number) if kind in "AJ" else None


class Ouch42(SoupMember):
    outbound = layouts42.OUTBOUND

    def order(self, number, side, shares, limit, terms):
        fields = {"token": str(number), "side": SIDES[side], "shares": shares, "stock": "XYZ"}
        fields |= {"price": limit, "time_in_force": seconds(terms), "iso": "NY"[terms.iso]}
        fields |= {"display": display_letter(terms), "min_shares": terms.min_shares}
        return layouts42.ENTER.encode(fields)

    async def cancel(self, number):
        await self.say(layouts42.CANCEL.encode({"token": str(number)}))


class Ouch50(SoupMember):
    outbound = layouts50.OUTBOUND

    def order(self, number, side, shares, limit, terms):
        fields = {"user_ref": number, "side": SIDES[side], "shares": shares, "stock": "XYZ"}
        fields |= {"price": limit, "time_in_force": lettered_time_in_force(terms)}
        fields |= {"display": DISPLAYS[terms.display], "iso": "NY"[terms.iso]}
        options = {
            "handle_inst": "C" * terms.cmo,
            "price_type": "" if terms.cmo else PEGS[terms.peg].strip("N"),
            "peg_offset": terms.peg_offset,
            "post_only": "P" * terms.post_only,
            "trade_now": "Y" * terms.trade_now,
            "min_shares": terms.min_shares,
            "max_floor": terms.max_floor,
            "random_reserve": terms.floor_range,
            "discretion_price": terms.discretion,
            "discretion_price_type": PEGS[terms.discretion_peg].strip("N"),
            "discretion_offset": terms.discretion_offset,
        }
        return layouts50.ENTER.encode(fields | {k: v for k, v in options.items() if v})

    async def cancel(self, number):
        await self.say(layouts50.CANCEL.encode({"user_ref": number}))


class Rash(SoupMember):
    def __init__(self, venue, name, protocol):
        super().__init__(venue, name, protocol)
        self.version = V10 if protocol == "rash10" else V11
        self.outbound = self.version.outbound

    def order(self, number, side, shares, limit, terms):
        fields = {"token": str(number), "side": SIDES[side], "shares": shares, "stock": "XYZ"}
        fields |= {"price": limit, "time_in_force": seconds(terms), "peg": PEGS[terms.peg]}
        fields |= {"display": display_letter(terms), "min_shares": terms.min_shares}
        fields |= {"max_floor": terms.max_floor, "random_reserve": terms.floor_range}
        fields |= {"discretion_price": terms.discretion, "trade_now": "NB"[terms.trade_now]}
        fields["discretion_peg"] = PEGS[terms.discretion_peg]
        for name, offset in (("peg", terms.peg_offset), ("discretion", terms.discretion_offset)):
            fields |= {f"{name}_sign": "+-"[offset < 0], f"{name}_difference": abs(offset)}
        if terms.iso:
            return self.version.enter_cross.encode(fields | {"iso": "Y"})
        return self.version.enter.encode(fields)

    async def cancel(self, number):
        await self.say(self.version.inbound.layouts[b"X"].encode({"token": str(number)}))


class Fix(Member):
    async def connect(self):
        version = f"FIX.4.{self.protocol[-1]}"
        self.client = FixClient(self.name, version, self.venue.clock.now_ns)
        self.venue.on_stop(self.client.close)
        answer = await self.client.log_on(self.venue.address("fix"), heartbeat_s=0)
        assert answer[35] == "A", answer
        self._requests = 0
        return self

    async def drain(self):
        """A Test Request is answered after all that came before it."""
        self.client.send("35=1|112=end")
        messages = []
        while (message := await self.client.message()).get(112) != "end":
            messages.append(message)
        return messages

    def order(self, number, side, shares, limit, terms):
        code = {Side.BUY: "1", Side.SELL: "2", Side.SHORT: "5|114=N", Side.SHORT_EXEMPT: "6|114=N"}
        text = f"35=D|11={number}|21=1|55=XYZ|54={code[side]}|38={shares}"
        text += f"|40={'2' if terms.peg is Peg.NONE else 'P'}|9140={display_letter(terms)}"
        text += f"|59={lettered_time_in_force(terms)}|18={PEGS[terms.peg]}{' f' * terms.iso}"
        text += f"|44={dollars(limit)}" if limit else ""
        return text + (f"|110={terms.min_shares}" if terms.min_shares else "")

    async def cancel(self, number):
        self._requests += 1
        await self.say(f"35=F|11=X{self._requests}|41={number}|55=XYZ")

    def read(self, message):
        if message[35] != "8":
            assert message[35] == "9", message
            return None
        number, kind = int(message.get(41) or message[11]), message[150]
        if kind in "12F":
            price, flag = round(float(message[31]) * 10_000), message[9882]
            return News("E", number, int(message[32]), price, flag, int(message[17]))
        if kind == "4":
            return News("C", number, code=message[58][0])
        return News({"0": "A", "8": "J"}[kind], number)


def logins(protocol, names, **settings):
    return [login(name, protocol, firm=name * 4, **settings) for name in names]


async def connect(venue, name):
    protocol = venue.venue.members[name].settings.protocol
    kind = {"ouch42": Ouch42, "ouch50": Ouch50, "rash": Rash, "rash10": Rash}.get(protocol, Fix)
    return await kind(venue, name, protocol).connect()


async def act(venue, members, action, number=1):
    """Play the action of a worked case's step."""
    if isinstance(action, Away):
        await venue.quote(dollars(action.bid), dollars(action.ask))
    elif isinstance(action, Order):
        side = Side.BUY if action.buy else Side.SELL
        await members[action.name].enter(number, side, action.shares, action.limit, action.terms)
    else:
        await venue.advance(action.duration_ns / SECOND_NS)


async def snapshot(client):
    """The messages of a GLIMPSE connection, up to and with End of Snapshot."""
    messages = [await client.message()]
    while messages[-1][:1] != b"G":
        messages.append(await client.message())
    return messages


async def glimpse(venue):
    client = await venue.soup("FEED", "glimpse", sequence=1)
    messages = await snapshot(client)
    client.close()
    return messages
