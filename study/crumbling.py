"""An IEX-style signal that a best price is about to give way, and how well it foretells that.

The formula is that of IEX's Trading Alert 2016-038. Its last coefficient, its threshold and its
preconditions are as recalled, not as read there. It counts the exchanges at each best price from
one millisecond to the next, so it never fires on the NBBO alone or on one exchange's book.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import pairwise
from math import exp
from operator import itemgetter
from typing import NamedTuple

from msgspec import Struct

from ..engine.terms import NO_PRICE
from .record import MILLISECOND_NS, OPEN_NS, Crumbling, Print, Record, Top

LASTS_NS = 2 * MILLISECOND_NS
THRESHOLD = 0.6
MAX_UPDATES = 10_000  # remembered of the last millisecond
_TELLING = frozenset("TQKZ")  # Nasdaq, by either of its letters, EDGX and BZX


class _State(NamedTuple):
    time_ns: int
    venues: tuple[set[str], set[str]]  # at the offer and at the bid, so that `buy` picks its own


class Signal:
    def __init__(self) -> None:
        self._prices = (NO_PRICE, NO_PRICE)
        self._states: deque[_State] = deque(maxlen=MAX_UPDATES)  # since those prices were set
        self._leaving = [0, 0]  # how many updates in a row were an exchange leaving that side
        self._on_until_ns = [0, 0]
        self._spreads = Counter[int]()

    def update(self, top: Top, at_bid: set[str], at_ask: set[str]) -> Crumbling | None:
        """Take in the exchanges at each best price, after one of them has quoted."""
        states, now = self._states, _State(top.time_ns, (at_ask, at_bid))
        self._spreads[top.ask - top.bid] += 1
        if (top.bid, top.ask) != self._prices:
            self._prices, self._leaving, self._on_until_ns = (top.bid, top.ask), [0, 0], [0, 0]
            states.clear()
        elif now.venues == states[-1].venues:
            return None
        else:
            for side in (0, 1):
                has_left = now.venues[side] < states[-1].venues[side]
                self._leaving[side] = self._leaving[side] + 1 if has_left else 0
        states.append(now)
        then_ns = top.time_ns - MILLISECOND_NS
        while len(states) > 1 and states[1].time_ns <= then_ns:
            states.popleft()
        buy = len(at_bid) < len(at_ask)
        if (
            states[0].time_ns > then_ns
            or len(at_bid) == len(at_ask)
            or top.time_ns <= self._on_until_ns[buy]
            or not NO_PRICE < top.bid < top.ask
            or self._factor(buy, states[0], now) <= THRESHOLD
            or self._is_wide(top.ask - top.bid)
        ):
            return None
        self._on_until_ns[buy] = top.time_ns + LASTS_NS
        return Crumbling(top.time_ns, buy, top.bid if buy else top.ask)

    def _factor(self, buy: bool, then: _State, now: _State) -> float:
        x = (
            -1.3493
            - 1.1409 * len(now.venues[buy])
            + 0.2671 * len(now.venues[not buy])
            + 0.5141 * len(then.venues[buy])
            - 0.1970 * len(then.venues[not buy])
            + 0.1347 * (self._leaving[buy] >= 2)
            + 0.6862 * len((then.venues[buy] - now.venues[buy]) & _TELLING)
        )
        return 1 / (1 + exp(-max(x, -100)))

    def _is_wide(self, spread: int) -> bool:
        """Against the median of the day so far, for want of IEX's thirty days."""
        narrower = sum(count for each, count in self._spreads.items() if each < spread)
        return 2 * narrower > self._spreads.total()


def foreseen(tops: Iterable[Top]) -> Iterator[Crumbling]:
    """A signal that is never wrong and misses nothing. It looks ahead, to give a bound."""
    for old, new in pairwise(tops):
        if new.time_ns >= OPEN_NS:
            if new.bid < old.bid:
                yield Crumbling(new.time_ns - LASTS_NS, True, old.bid)
            if NO_PRICE < old.ask < new.ask:
                yield Crumbling(new.time_ns - LASTS_NS, False, old.ask)


class SignalScore(Struct):
    moves: int = 0  # times that a best price gave way
    fired: int = 0
    right: int = 0  # the price gave way while it was on
    right_in_time: int = 0  # and at a later timestamp than the signal's own
    prints_covered: int = 0  # at a later timestamp, while it was on


def score(record: Record) -> SignalScore:
    found, on = SignalScore(), dict[bool, Crumbling]()
    moves = ((each.time_ns + LASTS_NS, each) for each in foreseen(record.tops))
    signals = ((each.time_ns, each) for each in record.signals)
    prints = ((each.time_ns, each) for each in record.prints)
    streams: list[Iterable[tuple[int, Print | Crumbling]]] = [prints, signals, moves]
    for time_ns, item in merge(*streams, key=itemgetter(0)):
        if isinstance(item, Print):
            found.prints_covered += any(time_ns <= each.time_ns + LASTS_NS for each in on.values())
        elif item.time_ns == time_ns:
            found.fired += 1
            on[item.buy] = item
        else:
            found.moves += 1
            signal = on.pop(item.buy, None)
            if signal and time_ns <= signal.time_ns + LASTS_NS:
                found.right += 1
                found.right_in_time += time_ns > signal.time_ns
    return found
