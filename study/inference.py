"""Incoming orders, inferred from public prints and quotes.

An order is made only of data with its own timestamp and the quote that stood before it. Nothing
later is read, not even to guess whether it was displayed: that would tie the guess to the markout.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from heapq import merge
from itertools import count, groupby

from ..engine.commands import Command, Enter, ListSymbol, Quote, SetPhase
from ..engine.terms import (
    MAX_SHARES,
    NO_PRICE,
    SECOND_NS,
    Display,
    Listing,
    Peg,
    Phase,
    Side,
    Terms,
    TimeInForce,
)
from .flow import Flow
from .record import OPEN_NS, Print, Record, Top

OWNER = "contra"
MILLISECOND_NS = SECOND_NS // 1_000
_POSTED = Terms(TimeInForce.IOC)  # what is left of it is the recorded quote that follows
_MIDPOINT = Terms(TimeInForce.IOC, display=Display.HIDDEN, peg=Peg.MIDPOINT)


@dataclass(frozen=True)
class Assumptions:
    takers_displayed: bool = False
    size_multiple: int = 1  # of what a taker printed
    remainder_ns: int = 0  # how long a taker's remainder rests
    join: str = "exchange"  # prints of one time and side are one order by "exchange", "all", "none"
    posters: bool = True  # a new best quote at or through the midpoint is an incoming order
    quote_lag_ns: int = 0


def infer(record: Record, assumptions: Assumptions) -> Flow:
    inference = _Inference(record.symbol, assumptions)
    # The finest tick lets a limit be any price that printed.
    commands: list[tuple[int, Command]] = [
        (0, ListSymbol(Listing(record.symbol, tick=1))),
        (0, SetPhase(Phase.MARKET)),
    ]
    tops = ((time_ns + assumptions.quote_lag_ns, top) for time_ns, top in record.tops)
    # On a tie the prints go first: a quote with a trade's timestamp is usually its result.
    for time_ns, item in merge(_by_time(record.prints), tops, key=lambda each: each[0]):
        made = inference.takers(item) if isinstance(item, list) else inference.quote(item, time_ns)
        commands += ((time_ns, command) for command in made)
    start_ns = max(OPEN_NS, record.tops[0][0] // SECOND_NS * SECOND_NS)
    return Flow([record.symbol], commands, start_ns, record.prints[-1].time_ns, record.end_ns)


def _by_time(prints: list[Print]) -> Iterable[tuple[int, list[Print] | Top]]:
    return ((time_ns, list(run)) for time_ns, run in groupby(prints, lambda each: each.time_ns))


class _Inference:
    def __init__(self, symbol: str, assumptions: Assumptions) -> None:
        self._symbol = symbol
        self._assume = assumptions
        self._top = Top(NO_PRICE, 0, NO_PRICE, 0)
        self._last_price = NO_PRICE
        self._uptick: bool | None = None
        self._tokens = count(1)
        self._taker = Terms(
            TimeInForce.TIMED if assumptions.remainder_ns else TimeInForce.IOC,
            assumptions.remainder_ns,
            Display.ANONYMOUS if assumptions.takers_displayed else Display.HIDDEN,
        )
        self._sweeper = replace(self._taker, iso=True)

    def quote(self, top: Top, time_ns: int) -> Iterator[Command]:
        old, self._top = self._top, top
        if self._assume.posters and time_ns >= OPEN_NS and NO_PRICE < old.bid < old.ask:
            if 2 * top.bid >= old.bid + old.ask:
                yield self._enter(True, top.bid_shares, top.bid, _POSTED)
            if NO_PRICE < 2 * top.ask <= old.bid + old.ask:
                yield self._enter(False, top.ask_shares, top.ask, _POSTED)
        yield Quote(self._symbol, "NBBO", top.bid, top.bid_shares, top.ask, top.ask_shares)

    def takers(self, prints: list[Print]) -> Iterator[Command]:
        orders: dict[tuple[bool, object], list[Print]] = {}
        for number, each in enumerate(prints):
            buy = self._side(each)
            key = {"exchange": each.exchange, "all": None, "none": number}[self._assume.join]
            if buy is not None and NO_PRICE < self._top.bid <= self._top.ask:
                orders.setdefault((buy, key), []).append(each)
        for (buy, _), parts in orders.items():
            shares = sum(each.shares for each in parts) * self._assume.size_multiple
            limit = (max if buy else min)(each.price for each in parts)
            if self._top.bid < limit and 2 * limit == self._top.bid + self._top.ask:
                yield self._enter(buy, shares, NO_PRICE, _MIDPOINT)
            else:
                iso = any(each.iso for each in parts)
                yield self._enter(buy, shares, limit, self._sweeper if iso else self._taker)

    def _side(self, trade: Print) -> bool | None:
        """Lee and Ready's rule: by the midpoint, or at it by the last change of price."""
        if self._last_price not in (NO_PRICE, trade.price):
            self._uptick = trade.price > self._last_price
        self._last_price = trade.price
        if trade.buy is not None:
            return trade.buy
        above = 2 * trade.price - self._top.bid - self._top.ask
        return above > 0 if above else self._uptick

    def _enter(self, buy: bool, shares: int, limit: int, terms: Terms) -> Enter:
        token, side = b"%d" % next(self._tokens), Side.BUY if buy else Side.SELL
        return Enter(OWNER, token, OWNER, self._symbol, side, min(shares, MAX_SHARES), limit, terms)
