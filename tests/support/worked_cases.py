"""The worked CMO cases as data, so that the core and every protocol can play the same ones.

Each starts in Market Hours with an empty book. A step is a `Step`: an action, and all the fills
and cancels that it must cause. `BOTH_SIDES` holds each case for a CMO to buy and a CMO to sell.
"""

from dataclasses import dataclass, replace

from contramid.engine.reasons import CancelReason
from contramid.engine.terms import NO_PRICE, SECOND_NS, Display, Peg, Terms, TimeInForce

DISPLAYED = Terms()
HIDDEN = Terms(display=Display.HIDDEN)
HIDDEN_IOC = replace(HIDDEN, time_in_force=TimeInForce.IOC)
HIDDEN_MINIMUM = replace(HIDDEN, min_shares=100)
MIDPOINT = replace(HIDDEN, peg=Peg.MIDPOINT)
CMO = replace(MIDPOINT, cmo=True)
CMO_POST_ONLY = replace(CMO, post_only=True)

BUY, SELL = True, False


def reflect(price):
    """The price as far below 10.50 as this one is above it."""
    return price and 21_0000 - price


@dataclass(frozen=True)
class Away:
    """The one away venue's new quote."""

    bid: int
    ask: int

    def mirrored(self):
        return Away(reflect(self.ask), reflect(self.bid))


@dataclass(frozen=True)
class Order:
    """`name` is one letter, and each name is a different member. A peg may have no limit."""

    name: str
    buy: bool
    shares: int
    limit: int
    terms: Terms

    def mirrored(self):
        return replace(self, buy=not self.buy, limit=reflect(self.limit))


@dataclass(frozen=True)
class Wait:
    duration_ns: int

    def mirrored(self):
        return self


@dataclass(frozen=True)
class Fill:
    resting: str
    taker: str
    shares: int
    price: int

    def mirrored(self):
        return replace(self, price=reflect(self.price))


@dataclass(frozen=True)
class Step:
    action: Away | Order | Wait
    fills: tuple[Fill, ...] = ()
    cancels: tuple[tuple[str, CancelReason], ...] = ()

    def mirrored(self):
        fills = tuple(fill.mirrored() for fill in self.fills)
        return Step(self.action.mirrored(), fills, self.cancels)


@dataclass(frozen=True)
class Case:
    """`left` is the open shares of each order that outlives the case."""

    name: str
    steps: tuple[Step, ...]
    left: dict[str, int]

    @property
    def fills(self):
        return [fill for step in self.steps for fill in step.fills]

    def mirrored(self):
        return Case(f"{self.name}-mirrored", tuple(s.mirrored() for s in self.steps), self.left)


def _case(name, *steps, **left):
    return Case(name, (_QUOTE, *steps), left)


def _order(name, buy, shares, limit, terms, *fills, cancels=()):
    return Step(Order(name, buy, shares, limit, terms), fills, cancels)


_QUOTE = Step(Away(10_0000, 11_0000))
_CROSSED = Step(Away(11_0000, 10_0000))
_A = _order("A", BUY, 100, NO_PRICE, CMO)

CASES = (
    _case(
        "01-steps-aside-for-a-larger-displayed-order",
        _A,
        _order("B", SELL, 200, 10_4000, DISPLAYED),
        _order("C", SELL, 100, 10_2000, DISPLAYED, Fill("A", "C", 100, 10_2000)),
        B=200,
    ),
    _case(
        "02-takes-the-hidden-order-that-it-stepped-aside-for",
        _A,
        _order("B", SELL, 200, 10_0000, HIDDEN, Fill("B", "A", 100, 10_0000)),
        B=100,
    ),
    _case(
        "03-not-larger",
        _A,
        _order("B", SELL, 100, 10_4000, DISPLAYED, Fill("A", "B", 100, 10_5000)),
    ),
    _case(
        "04-not-through",
        _A,
        _order("B", SELL, 200, 10_5000, DISPLAYED, Fill("A", "B", 100, 10_5000)),
        B=100,
    ),
    _case(
        "05-hidden-and-not-at-the-far-side",
        _A,
        _order("B", SELL, 200, 10_4000, HIDDEN, Fill("A", "B", 100, 10_5000)),
        B=100,
    ),
    _case(
        "06-an-ioc-finds-nothing",
        _A,
        _order("B", SELL, 200, 10_0000, HIDDEN_IOC, cancels=(("B", CancelReason.IOC),)),
        A=100,
    ),
    _case(
        "07-not-reached",
        _order("P", BUY, 200, NO_PRICE, MIDPOINT),
        _A,
        _order("B", SELL, 200, 10_4000, DISPLAYED, Fill("P", "B", 200, 10_5000)),
        A=100,
    ),
    _case(
        "08-loses-its-place",
        _A,
        _order("P", BUY, 500, NO_PRICE, MIDPOINT),
        _order("B", SELL, 200, 10_4000, DISPLAYED, Fill("P", "B", 200, 10_5000)),
        _order("C", SELL, 100, 10_5000, DISPLAYED, Fill("P", "C", 100, 10_5000)),
        A=100,
        P=200,
    ),
    _case(
        "09-at-its-limit-and-not-the-midpoint",
        _order("A", BUY, 100, 10_3000, CMO),
        _order("B", SELL, 200, 10_2000, DISPLAYED, Fill("A", "B", 100, 10_3000)),
        B=100,
    ),
    _case(
        "10-post-only-locks-the-book",
        _order("B", SELL, 100, 10_5000, HIDDEN),
        _order("A", BUY, 100, NO_PRICE, CMO_POST_ONLY),
        A=100,
        B=100,
    ),
    _case(
        "11-post-only-takes-a-better-price",
        _order("B", SELL, 100, 10_4900, HIDDEN),
        _order("A", BUY, 100, NO_PRICE, CMO_POST_ONLY, Fill("B", "A", 100, 10_4900)),
    ),
    _case(
        "12-outlasts-a-short-cross-but-not-a-long-one",
        _A,
        _CROSSED,
        Step(Wait(SECOND_NS // 2)),
        _QUOTE,
        _CROSSED,
        Step(Wait(3 * SECOND_NS // 2), cancels=(("A", CancelReason.NO_PEG_PRICE),)),
        _QUOTE,
    ),
    _case(
        "13-steps-aside-for-a-minimum-that-it-would-have-met",
        _A,
        _order("B", SELL, 200, 10_0000, HIDDEN_MINIMUM, Fill("B", "A", 100, 10_0000)),
        B=100,
    ),
    _case(
        "14-post-only-outlasts-a-long-cross",
        _order("A", BUY, 100, NO_PRICE, CMO_POST_ONLY),
        _CROSSED,
        Step(Wait(3 * SECOND_NS // 2)),
        _QUOTE,
        _order("B", SELL, 100, 10_4000, DISPLAYED, Fill("A", "B", 100, 10_5000)),
    ),
)

BOTH_SIDES = (*CASES, *(case.mirrored() for case in CASES))
