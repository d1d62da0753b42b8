"""Incoming orders, inferred from public prints and quotes.

An order is made only of data with its own timestamp and the quote that stood before it. Nothing
later is read, not even to guess whether it was displayed: that would tie the guess to the markout.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from heapq import merge
from itertools import count, groupby
from operator import itemgetter

from ..engine.commands import Cancel, Command, Enter, ListSymbol, Quote, SetPhase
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
from .crumbling import foreseen
from .flow import Flow, Step
from .record import OPEN_NS, Crumbling, Posting, Print, Record, Top

OWNER = "contra"
POSTED = b"posted"  # the memo of an order that is immediate here, but that really rested
_POSTER = Terms(TimeInForce.IOC)  # what is left of it is the recorded quote that follows
_RESTING = Terms()
_MIDPOINT = Terms(TimeInForce.IOC, display=Display.HIDDEN, peg=Peg.MIDPOINT)

_Item = Print | Posting | Top | Crumbling


@dataclass(frozen=True)
class Assumptions:
    takers_displayed: bool = False
    size_multiple: int = 1  # of what a taker printed
    remainder_ns: int = 0  # how long a taker's remainder rests
    join: str = "exchange"  # prints of one time and side are one order by "exchange", "all", "none"
    posters: bool = True  # a new best quote at or through the midpoint is an incoming order
    quote_lag_ns: int = 0
    exchange: str = ""  # the only one whose prints come here
    recorded_orders: bool = False  # come in place of posters, and rest as long as they did
    foresight: bool = False  # the crumbling-quote signal knows the future


def infer(record: Record, assumptions: Assumptions) -> Flow:
    quoted_ns = next(iter(record.tops)).time_ns
    start_ns = max(OPEN_NS, quoted_ns // SECOND_NS * SECOND_NS)
    steps = _Inference(record.symbol, assumptions).steps(record)
    times_ns = start_ns, record.last_print_ns, record.end_ns
    return Flow([record.symbol], steps, *times_ns, inferred=True, first_quote_ns=quoted_ns)


class _Inference:
    def __init__(self, symbol: str, assumptions: Assumptions) -> None:
        self._symbol = symbol
        self._assume = assumptions
        self._top = Top(0, NO_PRICE, 0, NO_PRICE, 0)
        self._last_price = NO_PRICE
        self._uptick: bool | None = None
        self._tokens = count(1)
        self._taker = Terms(
            TimeInForce.TIMED if assumptions.remainder_ns else TimeInForce.IOC,
            assumptions.remainder_ns,
            Display.ANONYMOUS if assumptions.takers_displayed else Display.HIDDEN,
        )
        self._sweeper = replace(self._taker, iso=True)

    def steps(self, record: Record) -> Iterator[Step]:
        yield 0, ListSymbol(Listing(self._symbol, tick=1))  # so that any print can be a limit
        yield 0, SetPhase(Phase.MARKET)
        for time_ns, group in groupby(self._merged(record), itemgetter(0)):
            items = list(group)
            if isinstance(items[0], Print | Posting):
                prints = [each for each in items if isinstance(each, Print)]
                postings = [each for each in items if isinstance(each, Posting)]
                for command in self._orders(prints, postings):
                    yield time_ns, command
            for item in items:
                if isinstance(item, Top):
                    for command in self._quote(item):
                        yield time_ns, command
                elif isinstance(item, Crumbling):
                    yield time_ns, item

    def _merged(self, record: Record) -> Iterable[_Item]:
        """On a tie the prints go first: a quote with a trade's timestamp is usually its result."""
        assume, tops = self._assume, record.tops
        signals = foreseen(tops) if assume.foresight else record.signals
        if lag_ns := assume.quote_lag_ns:
            tops = (each._replace(time_ns=each.time_ns + lag_ns) for each in tops)
            signals = (each._replace(time_ns=each.time_ns + lag_ns) for each in signals)
        postings = record.postings if assume.recorded_orders else ()
        streams: list[Iterable[_Item]] = [record.prints, postings, tops, signals]
        return merge(*streams, key=itemgetter(0))

    def _quote(self, top: Top) -> Iterator[Command]:
        old, self._top = self._top, top
        if self._assume.posters and top.time_ns >= OPEN_NS and NO_PRICE < old.bid < old.ask:
            if 2 * top.bid >= old.bid + old.ask:
                yield self._enter(True, top.bid_shares, top.bid, _POSTER, POSTED)
            if NO_PRICE < 2 * top.ask <= old.bid + old.ask:
                yield self._enter(False, top.ask_shares, top.ask, _POSTER, POSTED)
        yield Quote(self._symbol, "NBBO", top.bid, top.bid_shares, top.ask, top.ask_shares)

    def _orders(self, prints: list[Print], postings: list[Posting]) -> Iterator[Command]:
        printed: dict[int, int] = {}  # by orders that took, and then posted the rest
        for buy, parts in self._takers(prints):
            shares = sum(each.shares for each in parts) * self._assume.size_multiple
            limit = (max if buy else min)(each.price for each in parts)
            if rest := next((each for each in postings if _continues(each, buy, limit)), None):
                printed[rest.order_id] = shares
            elif self._top.bid < limit and 2 * limit == self._top.bid + self._top.ask:
                yield self._enter(buy, shares, NO_PRICE, _MIDPOINT)
            else:
                iso = any(each.iso for each in parts)
                yield self._enter(buy, shares, limit, self._sweeper if iso else self._taker)
        for each in postings:
            token = b"#%d" % each.order_id
            if each.is_new:
                shares = each.shares + printed.get(each.order_id, 0)
                yield self._enter(each.buy, shares, each.price, _RESTING, token=token)
            if not each.is_new or each.order_id in printed:
                yield Cancel(OWNER, token, min(each.shares, MAX_SHARES))

    def _takers(self, prints: list[Print]) -> Iterator[tuple[bool, list[Print]]]:
        orders: dict[tuple[bool, object], list[Print]] = {}
        join, only = self._assume.join, self._assume.exchange
        for number, each in enumerate(prints):
            buy = self._side(each)
            if buy is None or (only and each.exchange != only):
                continue
            if NO_PRICE < self._top.bid <= self._top.ask:
                key = each.exchange if join == "exchange" else number if join == "none" else None
                orders.setdefault((buy, key), []).append(each)
        return ((buy, parts) for (buy, _), parts in orders.items())

    def _side(self, trade: Print) -> bool | None:
        """Lee and Ready's rule: by the midpoint, or at it by the last change of price."""
        if self._last_price not in (NO_PRICE, trade.price):
            self._uptick = trade.price > self._last_price
        self._last_price = trade.price
        if trade.buy is not None:
            return trade.buy
        above = 2 * trade.price - self._top.bid - self._top.ask
        return above > 0 if above else self._uptick

    def _enter(
        self,
        buy: bool,
        shares: int,
        limit: int,
        terms: Terms,
        memo: bytes = b"",
        token: bytes = b"",
    ) -> Enter:
        token, side = token or b"%d" % next(self._tokens), Side.BUY if buy else Side.SELL
        shares = min(shares, MAX_SHARES)
        return Enter(OWNER, token, OWNER, self._symbol, side, shares, limit, terms, memo)


def _continues(posting: Posting, buy: bool, limit: int) -> bool:
    """Whether it is the rest of an order that has just traded as far as `limit`."""
    is_priced_so = posting.price >= limit if buy else posting.price <= limit
    return posting.is_new and posting.buy == buy and is_priced_so
