"""Seeded flow of every kind from every login, some of it spoilt."""

from random import Random

from floor import TRADERS, in_symbol
from scenes import CMO, MIDPOINT

from engine.terms import Display, Peg, Side, Terms, TimeInForce
from protocols.ouch import layouts42, layouts50
from tests.fuzz.messages import spoil
from tests.support.wire import dollars

CENTRES = {"XYZ": (105_000, 100), "PNY": (9_990, 5)}  # and the step between prices
KINDS = ("m-elo", "m-elo+cb", "close", "io", "iso")
TERMS = [
    *[Terms()] * 6,
    *(MIDPOINT, CMO, CMO),
    Terms(display=Display.HIDDEN),
    Terms(display=Display.ATTRIBUTED, time_in_force=TimeInForce.MARKET_HOURS),
    Terms(display=Display.HIDDEN, min_shares=200),
    Terms(display=Display.HIDDEN, trade_now=True),
    Terms(time_in_force=TimeInForce.IOC),
    Terms(time_in_force=TimeInForce.IOC, min_shares=200),
    Terms(post_only=True),
    Terms(max_floor=100),
    Terms(discretion_peg=Peg.MIDPOINT),
    Terms(peg=Peg.PRIMARY),
    Terms(peg=Peg.MARKET, display=Display.HIDDEN),
    Terms(peg=Peg.MIDPOINT, display=Display.HIDDEN, post_only=True),
    Terms(peg=Peg.MIDPOINT, display=Display.HIDDEN, post_only=True, cmo=True),
    Terms(peg=Peg.MIDPOINT, display=Display.HIDDEN, min_shares=200, cmo=True),
]


class Crowd:
    def __init__(self, floor, seed):
        self.floor = floor
        self.rng = Random(seed)
        self.entered = []

    async def trade(self, steps):
        weights = {self.enter: 50, self.enter_kind: 6, self.cancel: 8, self.replace: 12}
        weights |= {self.spoil: 10, self.quote: 8, self.wait: 4, self.operate: 2}
        await self.floor.venue.quote("10.47", "10.53")
        await self.enter()
        for act in self.rng.choices(list(weights), list(weights.values()), k=steps):
            await act()

    def draw(self):
        rng = self.rng
        symbol = rng.choice(["XYZ", "XYZ", "XYZ", "PNY"])
        return rng.choice(list(TRADERS)), symbol, rng.choice([1, 50, 100, 200, 300, 500, 900])

    def price(self, symbol):
        centre, step = CENTRES[symbol]
        return centre + step * self.rng.randint(-5, 5)

    async def enter(self):
        name, symbol, shares = self.draw()
        side = self.rng.choice(["buy", "buy", "buy", "sell", "sell", "short"])
        price, terms = dollars(self.price(symbol)), self.rng.choice(TERMS)
        number = await self.floor.enter(name, side, shares, price, symbol, terms)
        self.entered.append((name, symbol, number))

    async def enter_kind(self):
        name, symbol, shares = self.draw()
        side, price = self.rng.choice("BS"), dollars(self.price(symbol))
        await self.floor.enter_kind(name, side, shares, price, self.rng.choice(KINDS), symbol)

    async def cancel(self):
        name, _, number = self.rng.choice(self.entered[-20:])
        await self.floor.cancel(name, number)

    async def replace(self):
        floor, (name, symbol, old) = self.floor, self.rng.choice(self.entered[-10:])
        fields = {"shares": self.draw()[2], "price": self.price(symbol)}
        if name.startswith("FIX"):
            change = f"38={fields['shares']}|44={dollars(fields['price'])}"
            new = await floor.fix_request(name, "G", old, change)
        elif name.startswith("OUCH"):
            new = next(floor.numbers)
            fields |= {"previous_token": str(old), "token": str(new), "time_in_force": 99_999}
            await floor.say(name, layouts42.REPLACE.encode(fields))
        elif name == "FIVE":
            new = next(floor.numbers)
            fields |= {"previous_user_ref": old, "user_ref": new}
            await floor.say(name, layouts50.REPLACE.encode(fields))
        else:
            return
        self.entered.append((name, symbol, new))

    async def spoil(self):
        name, symbol, shares = self.draw()
        if name.startswith("FIX"):
            return  # the scenes have FIX's refusals
        member, number = await self.floor.member(name), next(self.floor.numbers)
        sound = member.order(number, Side.BUY, shares, self.price(symbol), self.rng.choice(TERMS))
        spoilt = spoil(member.protocol, in_symbol(sound, symbol), self.rng)
        if name != "FIVE" or spoilt[:5] == sound[:5]:  # a high UserRefNum would void all later ones
            await self.floor.say(name, spoilt)

    async def quote(self):
        symbol = self.draw()[1]
        bid, ask = sorted([self.price(symbol), self.price(symbol)])
        odd = [(ask, bid), (None, ask), (bid, None)]
        sides = self.rng.choice([(bid, ask)] * 7 + odd)
        await self.floor.venue.quote(*(side and dollars(side) for side in sides), symbol)

    async def wait(self):
        await self.floor.venue.advance(self.rng.choice([0.02, 0.4, 1.2]))

    async def operate(self):
        venue, rng = self.floor.venue, self.rng
        await self.floor.break_trade(max(1, self.floor.last_match - rng.randrange(8)))
        match rng.randrange(3):
            case 0:
                await venue.post("/api/symbols/PNY/halt")
                await venue.post("/api/symbols/PNY/resume")
            case 1:
                await venue.post("/api/symbols/XYZ/price-test", {"active": rng.random() < 0.5})
            case 2:
                bands = rng.choice([{"lower": "10.47", "upper": "10.53"}, {}])
                await venue.post("/api/symbols/XYZ/bands", bands)
