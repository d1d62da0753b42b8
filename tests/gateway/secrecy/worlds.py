"""Seeded trading days in which one firm, the owner, has a secret, and pairs of worlds to play them.

In one world the owner's orders are CMOs. In the other they are their *stand-ins*:

- ABSENT: CMOs with a limit that nothing reaches, so the pair asks whether stepping aside shows.
- PLAIN: plain midpoint pegs, so the pair asks whether a CMO's fill shows.

What the rules make public is kept out of a day: a scout plays it first, and the owner withdraws its
orders just before any step at which `Scout.is_public`. All else must give the same bytes.
"""

import random
from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from itertools import count
from pathlib import Path
from types import SimpleNamespace

from contramid.engine.events import Executed, Imbalance, Liquidity, SteppedAside
from contramid.engine.terms import (
    SECOND_NS,
    Allocation,
    Cross,
    Display,
    Peg,
    Phase,
    Side,
    Terms,
    TimeInForce,
)
from contramid.gateway.config.journalled import settings_of
from contramid.gateway.config.load import parse_config
from contramid.gateway.sequencer.schedule import day_bounds_ns
from contramid.gateway.streams import Streams
from contramid.gateway.venue import records
from contramid.gateway.venue.venue import Venue
from contramid.protocols.ouch import layouts42, layouts50
from contramid.protocols.rash.layouts import V10, V11
from tests.gateway.fix.standard import VERSIONS, data_request
from tests.support import fix, orders, wire
from tests.support.venue import MONDAY_AT_TEN, document, login

ABSENT, PLAIN = "absent", "plain"
SECRET_FIRM = "SCRT"
OWNERS = {"OWN42": "ouch42", "OWN50": "ouch50", "OWNR": "rash", "OWNF": "fix42"}
OTHERS = {protocol.upper(): protocol for protocol in wire.PROTOCOLS}
STANDARD = {"STD42": "fix42", "STD44": "fix44"}
PROTOCOLS = OWNERS | OTHERS | STANDARD
FIRMS = {name: f"F{index}" for index, name in enumerate(OTHERS | STANDARD)}
LOGINS = [
    *(login(name, protocol, SECRET_FIRM) for name, protocol in OWNERS.items()),
    *(login(name, protocol, FIRMS[name]) for name, protocol in OTHERS.items()),
    *(login(name, p, FIRMS[name], dialect="standard") for name, p in STANDARD.items()),
    login("DROP", "fix42", "F0", firms=list(FIRMS.values()), drop_copy=True),
    login("DROPS", "fix44", "F0", firms=list(FIRMS.values()), drop_copy=True, dialect="standard"),
]
REQUESTS = ("35=AF|584=S|585=7", "35=x|320=L|559=4", "35=g|335=S|263=0", data_request("S", 0))

_HIDDEN = Terms(display=Display.HIDDEN)
_MIDPOINT = replace(_HIDDEN, peg=Peg.MIDPOINT)
_ENCODERS = {
    "ouch42": (wire.Ouch42, None),
    "ouch50": (wire.Ouch50, None),
    "rash": (wire.Rash, V11),
    "rash10": (wire.Rash, V10),
}


@dataclass(frozen=True)
class Step:
    time_ns: int
    record: object
    stand_in: object = None  # the other world's record, where it differs


def tables(seed, rulebook):
    symbol = {"symbol": "XYZ", "allocation": list(Allocation)[seed % 3].value, "luld_tier": 1}
    return {
        "logins": LOGINS,
        "market": {"rulebook": rulebook, "symbols": [symbol]},
        "admin": {"metrics_need_token": True},
        "fees": {"per_share": {"A": "-0.002", "R": "0.003", "k": "-0.001", "m": "0.002"}},
    }


class Author:
    """Draws a day from before the open to after the close. It never looks at a venue."""

    def __init__(self, seed, stand_in):
        self.random = random.Random(seed)
        self.stand_in = stand_in
        self.now_ns = MONDAY_AT_TEN
        self.steps = []
        self.bid, self.ask = 10_0000, 10_1000
        self._tokens, self._sent, self._entered = count(1), Counter(), []

    def day(self, length):
        open_ns = self.now_ns + 12 * SECOND_NS
        self.add(records.ChangePhase(Phase.PRE))
        for name in STANDARD:
            self.add(self.inbound(name, data_request(extra="265=1|")))
        self.quote()
        self.trade_until(self.now_ns + SECOND_NS, length // 12, "O")
        self.add(records.MarketHours(open_ns, 0))  # only now, or those orders would be too late
        self.trade_until(open_ns, length // 24)
        self.add(records.ChangePhase(Phase.MARKET))
        for interruption in self.random.sample([self.halt, self.pause, self.breaker], 3):
            self.trade_until(self.now_ns + 30 * SECOND_NS, length // 5)
            interruption()
        close_ns = self.now_ns + 20 * SECOND_NS
        self.trade_until(self.now_ns + SECOND_NS, length // 12, "C")
        self.add(records.MarketHours(open_ns, close_ns))
        self.trade_until(close_ns, length // 5)
        self.add(records.ChangePhase(Phase.POST))
        self.trade_until(self.now_ns + SECOND_NS, length // 20)
        return self.steps

    def add(self, *added):
        self.steps += [Step(self.now_ns, record) for record in added]

    def wait(self, seconds):
        self.now_ns += seconds * SECOND_NS
        self.add(records.TimePassed())

    def halt(self):
        self.add(records.Halt("XYZ", True), records.HaltCross("XYZ", 5 * SECOND_NS))
        self.trade_until(self.now_ns + 6 * SECOND_NS, 8)
        self.add(records.Halt("XYZ", False))

    def pause(self):
        self.secret()
        self.add(records.Quotes([records.AwayQuote("XYZ", "N", 11_5000, 100, 11_6000, 100)]))
        self.wait(16)
        self.quote()
        self.trade_until(self.now_ns + 3 * SECOND_NS, 6)
        self.add(records.Halt("XYZ", False))

    def breaker(self):
        self.add(records.Breaker(1))
        self.wait(1)
        self.add(records.Breaker(0))

    def trade_until(self, end_ns, steps, cross=None):
        moves = {
            self.secret: 2,
            self.meet: 4,
            self.ping: 5,
            self.order: 9,
            self.change: 4,
            self.quote: 2,
        }
        moves |= {self.request: 1, self.melo: 1, lambda: self.for_cross(cross): 15 * bool(cross)}
        gap_ns = (end_ns - self.now_ns) // (steps + 1)
        for move in self.random.choices(list(moves), list(moves.values()), k=steps):
            self.now_ns += gap_ns
            move()
        self.now_ns = end_ns

    def quote(self):
        self.bid = 10_0000 + 100 * self.random.randint(-2, 2)
        self.ask = self.bid + 100 * self.random.choice([10, 10, 10, 9, 6, 0, -1])
        self.add(records.Quotes([records.AwayQuote("XYZ", "N", self.bid, 100, self.ask, 100)]))

    def secret(self):
        draw = self.random
        name, token = draw.choice(list(OWNERS)), next(self._tokens)
        side = draw.choice([Side.BUY] * 5 + [Side.SELL])
        shares, (limit, far) = draw.choice([100, 200]), (12_0000, 2_0000)
        if side is Side.SELL:
            limit, far = 8_0000, 90_0000
        terms = replace(_MIDPOINT, cmo=True, post_only=draw.random() < 0.25)
        cmo = _order(name, token, side, shares, limit, terms)
        if self.stand_in == ABSENT:
            other = _order(name, token, side, shares, far, terms)
        else:
            other = _order(name, token, side, shares, limit, replace(terms, cmo=False))
        record = self.inbound(name, cmo)
        self._sent[name] -= 1  # the two have one FIX number
        self.steps.append(Step(self.now_ns, record, self.inbound(name, other)))

    def meet(self):
        self.secret()
        self.ping()

    def ping(self):
        """An order that is likely to reach the CMOs: large for ABSENT, and small for PLAIN."""
        draw = self.random
        side = draw.choice([Side.SELL] * 4 + [Side.BUY])
        limit = (self.bid if side is Side.SELL else self.ask) + draw.choice([0, 0, 0, 100])
        terms = Terms(
            time_in_force=draw.choice([TimeInForce.IOC] * 3 + [TimeInForce.SYSTEM_HOURS]),
            display=draw.choice([Display.ANONYMOUS, Display.ANONYMOUS, Display.HIDDEN]),
            iso=draw.random() < 0.15,
        )
        shares = draw.choice([300, 500] if self.stand_in == ABSENT else [1, 50, 100])
        self.enter(side, shares, limit, terms)

    def order(self):
        draw = self.random
        side = draw.choice([Side.BUY, Side.SELL, Side.BUY, Side.SHORT])
        ticks = draw.choice([-1, 0, 0, 0, 1, 1, 2, 7, 10])
        limit = self.bid + 100 * ticks if side is Side.BUY else self.ask - 100 * ticks
        terms = draw.choice(
            [
                *[Terms()] * 3,
                Terms(display=Display.ATTRIBUTED),
                Terms(post_only=True),
                Terms(max_floor=100),
                Terms(display=Display.HIDDEN, peg=Peg.PRIMARY),
                _HIDDEN,
                replace(_HIDDEN, min_shares=200),
                _MIDPOINT,
                replace(_MIDPOINT, post_only=True),
            ]
        )
        self.enter(side, draw.choice([200, 300, 500, 1_000]), limit, terms)

    def enter(self, side, shares, limit, terms):
        name, token = self.random.choice(list(FIRMS)), next(self._tokens)
        self._entered.append((name, token, side, limit))
        self.add(self.inbound(name, _order(name, token, side, shares, limit, terms)))

    def change(self):
        if self._entered:
            name, token, side, limit = self._entered.pop(-self.random.randint(0, 1))
            if name == "OUCH42":
                message = orders.replace(token, next(self._tokens), 400, wire.dollars(limit - 200))
            else:
                message = _cancel(name, token, side, next(self._tokens))
            self.add(self.inbound(name, message))

    def request(self):
        self.add(self.inbound(self.random.choice(list(STANDARD)), self.random.choice(REQUESTS)))

    def melo(self):
        side, token = self.random.choice("BS"), next(self._tokens)
        limit, display = {"B": "12.00", "S": "8.00"}[side], self.random.choice("MMB")
        message = orders.enter(token, side, 100, limit, display=display, cross_type="E")
        self.add(self.inbound("OUCH42", message))

    def for_cross(self, cross):
        side, shares = self.random.choice("BS"), self.random.choice([100, 400, 900])
        price = wire.dollars(10_0500 + 100 * self.random.randint(-6, 6))
        message = orders.enter(next(self._tokens), side, shares, price, cross_type=cross)
        self.add(self.inbound("OUCH42", message))

    def inbound(self, name, message):
        self._sent[name] += 1
        if isinstance(message, str):
            version = VERSIONS[PROTOCOLS[name]]
            message = fix.encode(message, self._sent[name], self.now_ns, name, version=version)
        return records.Inbound(name, [message])


def _order(name, token, side, shares, limit, terms):
    if name in STANDARD:
        text = f"35=D|11={token}|21=1|55=XYZ|54={1 if side is Side.BUY else 2}|38={shares}"
        text += f"|44={wire.dollars(limit)}|59={3 * (terms.time_in_force is TimeInForce.IOC)}"
        text += "|40=P|18=M" if terms.peg is Peg.MIDPOINT else "|40=2"
        return text + "|111=0" * (terms.display is Display.HIDDEN)
    kind, version = _ENCODERS.get(PROTOCOLS[name], (wire.Fix, None))
    if version is V10:
        terms = replace(terms, iso=False)
    return kind.order(SimpleNamespace(version=version), token, side, shares, limit, terms)


def _cancel(name, token, side, request):
    protocol = PROTOCOLS[name]
    if protocol.startswith("fix"):
        return f"35=F|11={request}|41={token}|55=XYZ" + f"|54={1 if side is Side.BUY else 2}" * (
            name in STANDARD
        )
    if protocol == "ouch50":
        return layouts50.CANCEL.encode({"user_ref": token})
    layout = (
        layouts42.CANCEL if protocol == "ouch42" else _ENCODERS[protocol][1].inbound.layouts[b"X"]
    )
    return layout.encode({"token": str(token)})


class Scout:
    """Plays the world of the CMOs, in memory."""

    def __init__(self, settings, stand_in, steps):
        day = date(2026, 3, 2)
        self.venue = Venue(day.isoformat(), *day_bounds_ns(day), Streams(None))
        self.stand_in = stand_in
        carried = [records.ChangePhase(Phase.MARKET)]
        opening = records.OpenDay(day.isoformat(), *day_bounds_ns(day), settings, carried, 0)
        for step in [Step(MONDAY_AT_TEN, opening), *steps]:
            self.play(step)

    def play(self, step):
        assert self.venue.apply(step.time_ns, step.record) is None, step
        self.venue.streams.seal()

    def secrets(self):
        accounts = self.venue.market.accounts
        return [order for name in OWNERS for order in accounts[name].orders.values()]

    def is_public(self, had_secrets):
        """Whether the last step showed what docs/rules.md says can be inferred."""
        events = self.venue.trail.events
        fills = [e for e in events if isinstance(e, Executed) and e.order.firm == SECRET_FIRM]
        if self.stand_in == ABSENT:
            has_near_price = any(
                isinstance(each, Imbalance) and each.cross is Cross.CLOSING for each in events
            )
            return bool(fills) or (had_secrets and has_near_price) or self._blocks_a_minimum()
        melos = {
            e.match for e in events if isinstance(e, Executed) and e.liquidity is Liquidity.MELO
        }
        return (
            any(isinstance(each, SteppedAside) for each in events)
            or any(fill.match in melos for fill in fills)
            or (self.venue.market.phase is not Phase.MARKET and bool(self.secrets()))
        )

    def _blocks_a_minimum(self):
        """An order with a minimum may not trade through any smaller hidden order."""
        accounts = self.venue.market.accounts.values()
        fussy = [each for account in accounts for each in account.orders.values() if each.minimum()]
        return any(
            secret.slot is not None and secret.buy != order.buy and secret.rank() + order.limit >= 0
            for secret in self.secrets()
            for order in fussy
        )


@cache
def secret_day(seed, rulebook, stand_in, length=240):
    settings = settings_of(parse_config(document(**tables(seed, rulebook)), Path()))
    kept, scout = [], Scout(settings, stand_in, [])
    for step in Author(seed, stand_in).day(length):
        had_secrets = bool(scout.secrets())
        scout.play(step)
        if not scout.is_public(had_secrets):
            kept.append(step)
            continue
        if step.stand_in is None:
            kept += [Step(kept[-1].time_ns, records.MassCancel(firm=SECRET_FIRM)), step]
        scout = Scout(settings, stand_in, kept)
    return kept
