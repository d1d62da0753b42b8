"""Flows whose every seed draws its own shape: how deep, at what prices, and with which features.

With everything on at once, orders get in each other's way and no book grows. So a swarm flow turns
most features off, piles up orders of a few kinds, and then strikes the pile with one command.
"""

import math
from dataclasses import replace

from contramid.engine import commands as c
from contramid.engine.reasons import CancelReason
from contramid.engine.rulebook import NASDAQ, PSX
from contramid.engine.terms import (
    MAX_PRICE,
    MAX_SHARES,
    NO_PRICE,
    SECOND_NS,
    Allocation,
    Display,
    Listing,
    Peg,
    Phase,
    Pool,
    SelfMatch,
    Side,
    Terms,
    TimeInForce,
)
from tests.support.flavours import CHANCES, COMMANDS, ORDER_TYPES, Flavour
from tests.support.flows import FIRMS, Flow

MAX_DEPTH = 20_000
ROUNDS = 4
MAX_TRIES = 30
NASDAQ_ONLY = set(Pool)
EDGES = [2**bits for bits in (31, 32, 40, 62, 63, 64)]
EXTREMES = [
    *(sign * edge + step for edge in EDGES for sign in (1, -1) for step in (-100_000, -1, 0)),
    *(0, 1, -1, MAX_SHARES, MAX_SHARES + 1, MAX_PRICE, MAX_PRICE + 100, -MAX_PRICE, 10**30),
]
NUMBERS = ("peg_offset", "min_shares", "max_floor", "floor_range", "discretion")
NUMBERS += ("discretion_offset", "lifetime_ns")


class Swarm(Flow):
    def __init__(self, seed, max_depth=MAX_DEPTH):
        super().__init__(seed)
        self.depth = round(math.exp(self.random.uniform(0, math.log(max_depth))))
        self.take_on(self._draw_flavour())
        self.crowd = math.inf
        self.striking = False  # the latest command is one that may touch a whole pile

    def commands(self, count=40):
        """`count` ordinary commands come before each pile, and as many after it."""
        yield from self.opening()
        for _ in range(ROUNDS):
            yield self._quote()
            yield from self.ordinary(count)
            yield from reversed(self.repairs)
            self.repairs.clear()
            kinds = yield from self._kinds(self._pick(1, 1, 2, 3))
            yield from self._pile(kinds)
            yield from self.ordinary(self._pick(0, count))
            for _ in range(8):
                yield self._extreme()
            self.striking = True
            for _ in range(3):
                yield self._strike(self._pick(*kinds))
            self.striking = False
            yield c.SetPhase(Phase.MARKET)
            yield c.CancelAll(CancelReason.SUPERVISORY, self._pick(None, None, *FIRMS))

    def _draw_flavour(self):
        rulebook, draw = self._pick(PSX, NASDAQ), self.random
        kinds = [kind for kind in ORDER_TYPES if rulebook is NASDAQ or kind not in NASDAQ_ONLY]
        odds = dict.fromkeys([*COMMANDS, *ORDER_TYPES, *CHANCES], 0)
        odds |= {name: COMMANDS[name] or 0.3 for name in draw.sample(list(COMMANDS), 9)}
        odds |= dict.fromkeys(draw.sample(kinds, self._pick(1, 2, 3)), 1)
        odds |= {name: self._pick(0.1, 0.5, 0.9) for name in draw.sample(list(CHANCES), 6)}
        odds |= {"enter": 50, "buy": self._pick(0.1, 0.5, 0.9), "displayed": self._pick(0.1, 1)}
        listing = Listing("XYZ", self._pick(100, 100, 50, 1), self._pick(100, 100, 10, 1))
        listing = replace(listing, allocation=self._pick(Allocation.PRICE_TIME, *Allocation))
        listing = replace(listing, luld_tier=self._pick(0, 0, 1, 2))
        price = self._pick(4, 1_0000, 10_0000, 10_0000, 585_0000, MAX_PRICE - 900)
        return Flavour(((listing, price),), self._pick(2, 5, 40), odds, rulebook)

    def _kinds(self, count):
        """Enter orders until `count` have stayed open, since others would make no pile."""
        kinds = []
        for _ in range(MAX_TRIES):
            yield (kind := self._kind())
            kinds += [kind] * (kind.token in self.open)
            if len(kinds) == count:
                break
        return kinds or [kind]

    def _kind(self):
        """An order to make many of. It is priced to rest, and may be a reserve order."""
        order, lot = self._enter(), self.listings["XYZ"].round_lot
        order.symbol, order.shares = "XYZ", self._pick(1, lot, 5 * lot, 5 * lot, MAX_SHARES)
        if order.limit != NO_PRICE:
            order.limit = self._near("XYZ", -1 if order.side is Side.BUY else 1, 0, 1)
        if order.terms.time_in_force in (TimeInForce.IOC, TimeInForce.FILL_OR_KILL):
            order.terms = replace(order.terms, time_in_force=TimeInForce.SYSTEM_HOURS)
        if order.terms.display is not Display.HIDDEN and self._pick(True, False):
            order.terms = replace(order.terms, max_floor=lot, floor_range=0)
        return order

    def _pile(self, kinds):
        """One deep queue, a few, or a level for each order."""
        levels, tick = self._pick(1, 1, 7, self.depth), self.listings["XYZ"].tick
        for index in range(self.depth):
            kind = kinds[index % len(kinds)]
            step = index % levels * (-tick if kind.side is Side.BUY else tick)
            limit = kind.limit + step if kind.limit and 0 < kind.limit + step <= MAX_PRICE else None
            yield self._like(kind, limit=limit or kind.limit)

    def _like(self, order, **changes):
        names = ("owner", "firm", "symbol", "side", "shares", "limit", "terms")
        fields = {name: getattr(order, name) for name in names} | changes
        return c.Enter(token=self._token(), **fields)

    def _strike(self, kind):
        strikes = [self._sweep] * 5 + [self._mass_cancel, self._expire]
        others = [self._quote, self._quote, self._bands, self._price_test, self._halt, self._phase]
        strike = self._pick(*strikes, *others)
        return strike(kind) if strike in strikes else strike()

    def _sweep(self, kind):
        """From the pile's own firm, which self-match prevention may then keep it from."""
        buy = kind.side is not Side.BUY
        terms = Terms(
            time_in_force=self._pick(TimeInForce.IOC, TimeInForce.SYSTEM_HOURS),
            self_match=self._pick(SelfMatch.ALLOW, SelfMatch.CANCEL_OLDEST, *SelfMatch),
            iso=self._pick(True, False),
        )
        limit = self._pick(MAX_PRICE if buy else 1, kind.limit or self._near("XYZ"))
        shares = self._pick(100, MAX_SHARES, min(self.depth * kind.shares, MAX_SHARES))
        return self._like(kind, side=self._side(buy), shares=shares, limit=limit, terms=terms)

    def _mass_cancel(self, kind):
        return c.CancelAll(CancelReason.SUPERVISORY, self._pick(None, kind.owner))

    def _expire(self, kind):
        self.now_ns += max(kind.terms.lifetime_ns, SECOND_NS)
        return c.Tick(self.now_ns)

    def _extreme(self):
        """A member's command with one number at the edge of a machine word, or of our ranges."""
        number, (old, _) = self._pick(*EXTREMES), self._some_order()
        name = self._pick("limit", "limit", "limit", "shares", "leaves", *NUMBERS)
        if name == "leaves":
            return c.Cancel(old.owner, old.token, number)
        order = self._enter(like=old)
        if name in NUMBERS:
            needs = {
                "lifetime_ns": {"time_in_force": TimeInForce.TIMED},
                "peg_offset": {"peg": Peg.PRIMARY},
                "discretion_offset": {"discretion_peg": Peg.PRIMARY},
            }
            order.terms = replace(order.terms, **{name: number}, **needs.get(name, {}))
        else:
            order.terms = self._pick(order.terms, Terms())
            setattr(order, name, number)
        amend = c.Amend(old.token, self._like(old, shares=number))
        return self._pick(order, order, c.Replace(old.token, order), amend)
