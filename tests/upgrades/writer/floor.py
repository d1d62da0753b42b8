"""The members of release 1's venue, on real sockets, each waiting for its message to be applied."""

from dataclasses import replace
from itertools import count

from engine.terms import Side, Terms
from gateway.prices import parse_price
from tests.gateway.nasdaq.conftest import order as named_order
from tests.support import wire
from tests.support.fix_client import FixClient
from tests.support.fix_orders import order_with
from tests.support.venue import login

TRADERS = {
    "OUCHA": login("OUCHA", "ouch42", "ALFA"),
    "OUCHB": login("OUCHB", "ouch42", "BETA", self_match="cancel_oldest", trade_now=True),
    "FIVE": login("FIVE", "ouch50", "ALFA"),
    "RASHA": login("RASHA", "rash", "BETA", self_match="cancel_newest"),
    "RASH10": login("RASH10", "rash10", "GAMA", max_order_shares=800, max_order_dollars=7_000),
    "FIXA": login("FIXA", "fix42", "ALFA"),
    "FIX44": login("FIX44", "fix44", "BETA"),
    "FIXB": login("FIXB", "fix44", "GAMA", self_match="decrement", max_price_distance_percent=5),
}
COPIES = [
    login("COPY42", "fix42", "ALFA", drop_copy=True, firms=["BETA"]),
    login("COPY44", "fix44", "GAMA", drop_copy=True, firms=["ALFA"]),
]
SLOW = login("SLOW", "ouch42", "GAMA", max_messages_per_s=5, cancel_on_disconnect=True)
FIX_TRADERS = ("FIXA", "FIX44")
SETUP = {
    "logins": [*TRADERS.values(), *COPIES, SLOW],
    "market": {
        "symbols": ["XYZ", "ONE", "PNY", "HLT", "SHO", "BRK.B"],
        "schedule": "exchange",
    },
    "limits": {"idle_timeout_s": 86_400},
}


class Floor:
    def __init__(self, venue):
        self.venue = venue
        self.numbers = count(1)  # one series serves as every login's tokens
        self.members = {}
        self.fix = {}

    def forget_connections(self):
        self.members.clear()

    def begin_day(self):
        self.members.clear()
        self.fix.clear()

    async def member(self, name):
        if name not in self.members or not self.venue.server.hub.by_login.get(name):
            protocol = self.venue.venue.members[name].settings.protocol
            is_fix = protocol.startswith("fix")
            connect = self._log_on(name, protocol) if is_fix else wire.connect(self.venue, name)
            self.members[name] = await connect
        return self.members[name]

    async def _log_on(self, name, protocol):
        member = wire.Fix(self.venue, name, protocol)
        fresh = FixClient(name, f"FIX.4.{protocol[-1]}", self.venue.clock.now_ns)
        member.client = self.fix.setdefault(name, fresh)
        answer = await member.client.log_on(self.venue.address("fix"), heartbeat_s=0)
        assert answer[35] == "A", answer
        return member

    async def say(self, name, message):
        member = await self.member(name)
        if isinstance(message, bytes):
            await member.say(message)
            return
        # The answer to a Test Request is found as bytes, since parsing the rest is slow.
        mark = f"112=T{member.client.next_out}"
        member.client.send(message, f"35=1|{mark}")
        heard = b""
        while f"\x01{mark}\x01".encode() not in heard:
            data = await member.client.reader.read(1 << 16)
            assert data, (message, heard)
            heard += data

    async def fix_order(self, name, changes=""):
        """A buy of 500 XYZ at 10.10, but for the changes. Returns its ClOrdID."""
        number = next(self.numbers)
        await self.say(name, order_with(changes, number))
        return number

    async def fix_request(self, name, kind, target, fields=""):
        number = next(self.numbers)
        await self.say(name, f"35={kind}|11={number}|41={target}|{fields}")
        return number

    async def enter(self, name, side, shares, price, symbol="XYZ", base=None, **terms):
        """An order by its terms, in the login's own protocol. Returns its token."""
        number, member = next(self.numbers), await self.member(name)
        limit, terms = parse_price(price) if price else 0, replace(base or Terms(), **terms)
        message = member.order(number, Side(side), shares, limit, terms)
        await self.say(name, in_symbol(message, symbol))
        return number

    async def enter_kind(self, name, side, shares, price, kind, symbol="XYZ", route=""):
        """The same for the kinds that have a name: "close", "m-elo" and so on."""
        number, member = next(self.numbers), await self.member(name)
        message = named_order(member, number, side, shares, price, kind, route)
        await self.say(name, in_symbol(message, symbol))
        return number

    async def cancel(self, name, number):
        if name.startswith("FIX"):
            await self.fix_request(name, "F", number)
        else:
            await (await self.member(name)).cancel(number)

    async def clear(self, symbol):
        await self.venue.post("/api/cancel", {"symbol": symbol})

    async def break_trade(self, match):
        await self.venue.request("POST", f"/api/trades/{match}/break")

    @property
    def last_match(self):
        return self.venue.venue.market.last_match


def in_symbol(message, symbol):
    if isinstance(message, bytes):
        return message.replace(b"XYZ", symbol.encode())
    return message.replace("XYZ", symbol)
