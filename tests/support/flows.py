"""Seeded random command flows that use every command, order type and attribute.

    flow = Flow(seed, FLAVOURS["pegs"])
    for command in flow.commands(1_000):
        flow.observe(engine.apply(command))

`observe` tells the flow which orders are open, so that it can cancel and replace them. To leave
something out, as for a protocol that cannot say it, pass `FLAVOURS[name].but(amend=0, iso=0)`.
"""

import random
from dataclasses import replace

from contramid.engine import commands as c
from contramid.engine.events import Amended, Executed, Liquidity, Rejected, Replaced, Report
from contramid.engine.reasons import BreakReason, CancelReason, RejectReason
from contramid.engine.rulebook import PSX, Choices
from contramid.engine.terms import (
    MAX_PRICE,
    MAX_SHARES,
    NO_PRICE,
    SECOND_NS,
    Display,
    Peg,
    Phase,
    Pool,
    SelfMatch,
    Side,
    Terms,
    TimeInForce,
)
from tests.support.flavours import COMMANDS, FLAVOURS, ORDER_TYPES

FIRMS = {"ALPHA": "ALFA", "ALPHA2": "ALFA", "BRAVO": "BRVO", "CHARLI": "CHAR"}
START_NS = 34_200 * SECOND_NS
CROWD = 25  # more open orders than this, and the flow thins them out

# fmt: off
INVALID_TERMS = {
    "display": list(Display), "peg": list(Peg), "peg_offset": [100, 2 * MAX_PRICE], "cmo": [True],
    "post_only": [True], "iso": [True], "min_shares": [-1, 5_000], "floor_range": [-1, 900],
    "max_floor": [-100, 50, 150, 10**6], "discretion": [-1, 1, 10_0001],
    "discretion_offset": [100, 2 * MAX_PRICE], "time_in_force": [TimeInForce.TIMED],
}
# fmt: on


class Flow:
    def __init__(self, seed, flavour=FLAVOURS["mixed"]):
        self.random = random.Random(seed)
        self.take_on(flavour)
        self.crowd = CROWD
        self.now_ns = START_NS
        self.open = {}  # the latest report of each open order, by token
        self.last_fills = []
        self.tokens = 0
        self.open_ns = self.close_ns = 0
        self.next = []  # the last first: commands, seconds to let pass, or None for any command
        self.repairs = []  # commands that will end a halt or a phase, so that trading goes on

    def take_on(self, flavour):
        self.flavour = flavour
        self.listings = {listing.symbol: listing for listing, _ in flavour.markets}
        self.homes = {listing.symbol: price for listing, price in flavour.markets}
        self.centres = dict(self.homes)

    def commands(self, count):
        """The commands that open the market, then `count` more."""
        yield from self.opening()
        yield from self.ordinary(count)

    def opening(self):
        yield c.Tick(self.now_ns)
        if self.flavour.rulebook is not PSX:
            yield c.SetRulebook(self.flavour.rulebook)
        yield from (c.ListSymbol(listing) for listing in self.listings.values())
        yield c.SetPhase(Phase.MARKET)

    def ordinary(self, count):
        for _ in range(count):
            step = self.next.pop() if self.next else None
            if isinstance(step, int):
                self.now_ns += step * SECOND_NS
                yield c.Tick(self.now_ns)
            elif step is not None:
                yield step
            elif self.repairs and self.random.random() < 0.1:
                yield self.repairs.pop()
            elif len(self.open) > self.crowd and self.random.random() < 0.5:
                yield self._cancel()
            elif self.flavour.aimed and self.random.random() < self.flavour.aimed:
                yield self._aim()
            else:
                yield getattr(self, f"_{self._weighted(COMMANDS)}")()

    def observe(self, events):
        for event in events:
            if isinstance(event, Replaced | Amended):
                self.open.pop(event.previous.token, None)
            if isinstance(event, Executed):
                self.last_fills = [*self.last_fills[-1:], event]
            if isinstance(event, Report) and not isinstance(event, Rejected):
                if not event.leaves:
                    self.open.pop(event.order.token, None)
                elif not hasattr(event, "match") or event.order.token in self.open:
                    self.open[event.order.token] = event

    def _weighted(self, names):
        return self.random.choices(list(names), [self.flavour.odds[name] for name in names])[0]

    def _chance(self, name):
        return self.random.random() < self.flavour.odds[name]

    def _extra(self, name):
        """A chance that draws no number where it is off, and so leaves the flow as it would be."""
        return self.flavour.odds[name] > 0 and self._chance(name)

    def _pick(self, *choices):
        return self.random.choice(choices)

    def _symbol(self):
        return self._pick(*self.listings)

    def _price(self, symbol, ticks):
        """The valid price about `ticks` from where the symbol trades."""
        centre, tick = self.centres[symbol], self.listings[symbol].tick
        price = centre + ticks * (tick if centre > 1_0000 or (centre > 9_000 and ticks > 0) else 1)
        price = min(max(price, 1), MAX_PRICE)
        return price if price <= 1_0000 else price - price % tick

    def _near(self, symbol, sign=1, low=-1.0, high=1.0):
        spread = self.flavour.spread
        return self._price(symbol, sign * round(self.random.uniform(low, high) * spread))

    def _shares(self, symbol):
        lot = self.listings[symbol].round_lot
        if self._chance("odd_lot"):
            return self._pick(lot // 2 or 1, self.random.randint(1, 2 * lot))
        return lot * self._pick(1, 1, 1, 2, 2, 3, 5, 10)

    def _side(self, buy):
        if buy:
            return Side.BUY
        return (
            self._pick(*[Side.SHORT] * 4, Side.SHORT_EXEMPT) if self._chance("short") else Side.SELL
        )

    def _token(self):
        self.tokens += 1
        return b"T%d" % self.tokens

    def _some_order(self):
        """An open order's entry and size, or now and then one that the venue never saw."""
        if not self.open or self._chance("invalid"):
            return self._enter(), 100
        report = self._pick(*self.open.values())
        return report.order, report.leaves

    def _enter(self, like=None):
        owner = like.owner if like else self._pick(*FIRMS)
        symbol = like.symbol if like and like.symbol in self.listings else self._symbol()
        buy = like.side is Side.BUY if like else self._chance("buy")
        kind, shares = self._weighted(ORDER_TYPES), self._shares(symbol)
        limit = self._near(symbol, 1 if buy else -1, -1.2, 0.9)
        terms = self._terms(kind, symbol, buy, shares)
        if kind == "market" or (terms.peg is not Peg.NONE and self._pick(True, False)):
            limit = NO_PRICE
        if kind in ("on_close", "on_open", "halt_cross") and self._pick(True, False, False):
            limit = NO_PRICE
        side = self._side(buy)
        order = c.Enter(owner, self._token(), FIRMS[owner], symbol, side, shares, limit, terms)
        if self._chance("invalid"):
            self._spoil(order)
        return order

    def _aim(self):
        """Larger than a CMO and priced through it, often with a minimum that it would meet."""
        cmos = [report for report in self.open.values() if report.order.terms.cmo]
        order = self._enter()
        if cmos:
            cmo = self._pick(*cmos)
            buy, order.symbol = cmo.order.side is not Side.BUY, cmo.order.symbol
            order.side, order.shares = self._side(buy), min(cmo.leaves + 100, MAX_SHARES)
            order.limit = self._near(order.symbol, 1 if buy else -1, 0, 1.2)
            order.terms = Terms(
                self._pick(TimeInForce.IOC, TimeInForce.SYSTEM_HOURS),
                display=self._pick(Display.ANONYMOUS, Display.HIDDEN),
                min_shares=self._pick(0, cmo.leaves, cmo.leaves),
            )
        return order

    def _spoil(self, order):
        name, values = self._pick(*INVALID_TERMS.items())
        terms = replace(order.terms, **{name: self._pick(*values)})
        name, value = self._pick(
            *[("terms", terms)] * 6,
            ("symbol", "NONE"),
            ("side", self._pick(*Side)),
            ("shares", self._pick(0, MAX_SHARES, MAX_SHARES + 1)),
            ("limit", self._pick(-1, NO_PRICE, order.limit + 1, MAX_PRICE + 100)),
        )
        setattr(order, name, value)

    def _terms(self, kind, symbol, buy, shares):
        terms = self._order_type(kind, symbol) | self._time_in_force()
        lot, hidden = self.listings[symbol].round_lot, terms["display"] is Display.HIDDEN
        midpoint = terms.get("peg") is Peg.MIDPOINT
        if kind != "market" and (midpoint or not hidden) and self._chance("post_only"):
            terms["post_only"] = True
        elif kind != "market" and self._chance("discretion"):
            terms |= self._discretion(symbol, buy)
        if self._chance("minimum") and (hidden or self._chance("immediate")):
            terms["min_shares"] = min(shares, lot * self._pick(1, 2, 3, 5))
        if not hidden and self._chance("reserve"):
            floor = self._pick(1, 1, 2, 3)
            terms |= {"max_floor": lot * floor, "floor_range": lot * self.random.randrange(floor)}
        if self._chance("self_match"):
            terms["self_match"] = self._pick(*SelfMatch)
            terms["self_match_group"] = self._pick("", "", "", "G")
        terms["iso"] = "peg" not in terms and kind != "market" and self._chance("iso")
        terms |= {"trade_now": self._chance("auto_trade_now"), "group": self._pick(0, 0, 1)}
        return self._placed(kind, Terms(**terms))

    def _placed(self, kind, terms):
        """The terms in their pool, or fixed, or routable, and mostly rid of what cannot be."""
        if self._extra("misfit"):
            fixed, routable = self._pick(True, False), self._pick(True, False)
            return replace(terms, pool=self._pick(*Pool), fixed=fixed, routable=routable)
        plain = replace(terms, post_only=False, iso=False)
        if kind in list(Pool):
            plain = replace(plain, discretion=0, discretion_peg=Peg.NONE, discretion_offset=0)
            minimum = terms.min_shares if "melo" in kind else 0
            return replace(plain, pool=Pool(kind), min_shares=minimum)
        if terms.peg is Peg.MIDPOINT and self._extra("fixed"):
            return replace(terms, fixed=True)
        return replace(plain, routable=True, min_shares=0) if self._extra("routable") else terms

    def _order_type(self, kind, symbol):
        if kind in ("midpoint", "cmo", "melo", "melo_cb"):
            return {"display": Display.HIDDEN, "peg": Peg.MIDPOINT, "cmo": kind == "cmo"}
        if kind in ("primary_peg", "market_peg"):
            peg = Peg.PRIMARY if kind == "primary_peg" else Peg.MARKET
            return {"display": self._pick(*Display), "peg": peg, "peg_offset": self._offset(symbol)}
        displays = {"hidden": Display.HIDDEN, "attributed": Display.ATTRIBUTED}
        return {"display": displays.get(kind, Display.ANONYMOUS)}

    def _offset(self, symbol):
        return self._pick(0, self._near(symbol, 1, -0.7, 0.7) - self._price(symbol, 0))

    def _time_in_force(self):
        if self._chance("immediate"):
            whole = self._chance("fill_or_kill")
            return {"time_in_force": TimeInForce.FILL_OR_KILL if whole else TimeInForce.IOC}
        if self._chance("timed"):
            lifetime_ns = self._pick(1, 1, 2, 5) * SECOND_NS
            return {"time_in_force": TimeInForce.TIMED, "lifetime_ns": lifetime_ns}
        return {"time_in_force": TimeInForce.MARKET_HOURS} if self._chance("market_hours") else {}

    def _discretion(self, symbol, buy):
        end = self._near(symbol, 1 if buy else -1, 0, 1.2)
        if not self._chance("pegged_discretion"):
            return {"discretion": end}
        return {
            "discretion": self._pick(NO_PRICE, NO_PRICE, end),
            "discretion_peg": self._pick(Peg.MIDPOINT, Peg.PRIMARY, Peg.MARKET),
            "discretion_offset": self._offset(symbol),
        }

    def _cancel(self):
        order, leaves = self._some_order()
        return c.Cancel(order.owner, order.token, self._pick(0, 0, 0, leaves // 2, leaves))

    def _replace(self):
        old, _ = self._some_order()
        new = self._enter(like=old)
        if self._pick(True, False):
            new.terms = old.terms
        return c.Replace(old.token, new, cancel_if_invalid=self._pick(True, False))

    def _amend(self):
        old, leaves = self._some_order()
        new = self._enter(like=old)
        new.shares = self._pick(new.shares, leaves, leaves // 2)
        new.limit, new.terms = old.limit, old.terms
        return c.Amend(old.token, new)

    def _trade_now(self):
        order, _ = self._some_order()
        return c.TradeNow(order.owner, order.token)

    def _refuse(self):
        return c.Refuse(self._enter(), self._pick(*RejectReason))

    def _cancel_all(self):
        order, _ = self._some_order()
        values = (order.owner, order.firm, self._symbol(), order.side, order.terms.group)
        filters = [self._pick(None, value) for value in values]
        return c.CancelAll(
            self._pick(CancelReason.SUPERVISORY, CancelReason.DISCONNECTED), *filters
        )

    def _tick(self):
        self.now_ns += self._pick(1, SECOND_NS // 4, SECOND_NS // 4, SECOND_NS // 2, SECOND_NS)
        return c.Tick(self.now_ns)

    def _quote(self):
        symbol = self._symbol()
        venues = ["N", "N", "N", "P"]
        if self._chance("jump"):
            home = self.homes[symbol]
            self.centres[symbol] = min(home + home * self._pick(-7, -3, 0, 3, 7) // 100, MAX_PRICE)
            self.repairs.append(c.Quote(symbol, "P", NO_PRICE, 0, NO_PRICE, 0))
        bid, ask = self._near(symbol, -1, 0.1, 1), self._near(symbol, 1, 0.1, 1)
        if self._chance("wild_quote"):
            other = self._near(symbol)
            bid, ask = self._pick(
                *[(other, other), (ask, bid), (NO_PRICE, ask), (bid, NO_PRICE), (0, 0)],
                *[(other, self._near(symbol)), (bid + 1, ask), (bid, max(ask - 1, 1))],
                *[(self._near(symbol, 1, -2, -1), bid), (ask, self._near(symbol, 1, 1, 2))],
            )
        bid, venue = min(bid, MAX_PRICE), self._pick(*venues)
        if venue == "P" and self._pick(True, False):
            bid = ask = NO_PRICE
        size = self._pick(0, 30, 200, 200, 500, 2_000) if self._extra("quote_size") else 100
        return c.Quote(symbol, venue, bid, bid and size, ask, ask and size)

    def _melo_holding(self):
        return c.SetMeloHolding(self._pick(1, SECOND_NS // 100, SECOND_NS // 2, SECOND_NS))

    def _choices(self):
        costs = self._pick(0, 0, -50, 100, 250), self._pick(0, 0, 300, 3_000)
        return c.SetChoices(Choices(self._pick(True, True, False), *costs))

    def _closing_time(self):
        seconds = self._pick(0, 601, 601, 302, 302, 302, 122, 3)
        if self._extra("breaker") or self._extra("limit_state"):
            seconds = self._pick(1_520, 2_110)  # just before the bands double, or level 1 lapses
        self.close_ns = seconds and self.now_ns + seconds * SECOND_NS
        return c.SetClosingTime(self.close_ns)

    def _leap(self):
        """A tick of up to a minute, to the very time of a cut-off if one is that near."""
        cut_offs = [self.close_ns - minutes * 60 * SECOND_NS for minutes in (10, 5, 2, 0)]
        cut_offs += [self.open_ns - seconds * SECOND_NS for seconds in (300, 120, 30, 0)]
        later = [time_ns for time_ns in cut_offs if time_ns > self.now_ns]
        self.now_ns = min([*later, self.now_ns + self._pick(5, 20, 60) * SECOND_NS])
        return c.Tick(self.now_ns)

    def _opening_time(self):
        seconds = self._pick(0, 301, 301, 122, 122, 122, 32, 3)
        self.open_ns = seconds and self.now_ns + seconds * SECOND_NS
        return c.SetOpeningTime(self.open_ns)

    def _pre_market(self):
        self.repairs += [c.SetPhase(Phase.MARKET), self._quote(), self._quote()]
        return c.SetPhase(Phase.PRE)

    def _reopen(self):
        symbol = self._symbol()
        period_ns = self._pick(0, SECOND_NS // 2, 2 * SECOND_NS, 4 * SECOND_NS, 40 * SECOND_NS)
        self.repairs += [self._pick(self._quote(), self._quote(), c.SetHalt(symbol, False))]
        self.next += [c.Reopen(symbol, period_ns)]
        return c.SetHalt(symbol, True)

    def _breaker(self):
        self.repairs.append(c.SetBreaker(0))
        self.next += self._pick([], [], [None] * 5 + [595], [None] * 9 + [890])
        return c.SetBreaker(self._pick(1, 1, 2, 3))

    def _index_close(self):
        return c.AnnounceBreakerLevels(self.random.randrange(1, MAX_PRICE))

    def _prior_close(self):
        return c.SetPriorClose(self._symbol(), self._pick(0, 7_499, 7_500, 3_0000, 3_0001))

    def _limit_state(self):
        """The away market runs off for long enough to pause the symbol, and then time flies."""
        symbol = self._symbol()
        price = self.homes[symbol] * self._pick(70, 88, 94, 106, 112, 130) // 100
        self.centres[symbol] = min(max(price, 1), MAX_PRICE)
        bid, ask = self._price(symbol, -1), self._price(symbol, 1)
        script = [c.Quote(symbol, "P", NO_PRICE, 0, NO_PRICE, 0), self._pick(14, 15, 15)]
        self.next += [self._pick(285, 300), *[None] * 12, *script[::-1]]
        return c.Quote(symbol, "N", bid, 100, ask, 100)

    def _phase(self):
        self.repairs += [c.SetPhase(Phase.MARKET), c.SetPhase(self._pick(*Phase))]
        return c.SetPhase(self._pick(*Phase))

    def _peg_wait(self):
        return c.SetPegWait(self._pick(SECOND_NS // 2, SECOND_NS, 3 * SECOND_NS))

    def _halt(self):
        symbol = self._symbol()
        self.repairs.append(c.SetHalt(symbol, False))
        return c.SetHalt(symbol, True)

    def _price_test(self):
        return c.SetPriceTest(self._symbol(), self._pick(True, False))

    def _bands(self):
        symbol = self._symbol()
        lower, upper = self._near(symbol, -1, -0.3, 1), self._near(symbol, 1, -0.3, 1)
        lower, upper = sorted((lower, upper))
        lower = self._pick(NO_PRICE, lower, lower, max(lower - 7, 1))
        return c.SetBands(
            symbol, lower, self._pick(NO_PRICE, upper, upper, min(upper + 7, MAX_PRICE))
        )

    def _break_trade(self):
        if not self.last_fills:
            return self._tick()
        fills = [fill for fill in self.last_fills if fill.match == self.last_fills[-1].match]
        sides = [c.Standing(f.order, f.ref, f.chain, f.leaves, f.filled, f.value) for f in fills]
        fill = fills[0]
        printed_as = 0 if fill.liquidity is Liquidity.ROUTED else None
        reason = self._pick(*BreakReason)
        return c.Break(fill.match, fill.shares, fill.price, sides, reason, printed_as)

    def _relist(self):
        return c.ListSymbol(self.listings[self._symbol()])
