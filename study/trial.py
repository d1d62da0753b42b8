"""One run of the core: a kind of order rests, again and again, in the way of a flow."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from heapq import merge
from typing import NamedTuple

from ..engine.books.nbbo import Nbbo
from ..engine.books.ranks import UNLIMITED, rank_of
from ..engine.commands import Amend, Cancel, Command, Enter, Replace
from ..engine.events import Accepted, Event, Executed, Liquidity, Paired, Printed, SteppedAside
from ..engine.terms import NO_PRICE, Display, Peg, Side, Terms
from .flow import Flow, Quotes, advance, new_engine

OWNER = "~study"  # no login or firm can have this name


class Contra(StrEnum):
    """The filing's classes of incoming order, and the fills in which the resting order took."""

    LARGE_DISPLAYED = "large displayed"
    LARGE_HIDDEN = "large hidden"
    OTHER = "other"
    TAKEN = "taken"


class Fill(NamedTuple):
    """Prices are ranks: the resting order's own side is positive, so lower is better for it."""

    time_ns: int
    shares: int
    rank: int
    contra: Contra
    midpoint: float  # before the contra order came
    far_side: int
    contra_gain: int  # a share, against the price that it would otherwise have had


@dataclass
class Rested:
    symbol: str
    buy: bool
    start_ns: int
    end_ns: int
    shares: int
    fills: list[Fill] = field(default_factory=list)
    steps_aside: int = 0
    denied_shares: int = 0  # that incoming orders would have traded, but for those steps


class Schedule(NamedTuple):
    """Each `patience_ns`, what is left of one order is cancelled and the next is entered."""

    shares: int
    patience_ns: int


def run_trial(
    flow: Flow,
    quotes: dict[str, Quotes],
    terms: Terms,
    schedule: Schedule,
    buy: bool,
    rulebook: str,
) -> list[Rested]:
    """Buys and sells need a run each, or they would trade with each other."""
    trial = _Trial(rulebook, schedule, buy)
    own = _own_commands(flow, quotes, terms, schedule, buy)
    for time_ns, command in merge(own, flow.commands, key=lambda each: each[0]):
        trial.apply(time_ns, command)
    return trial.rested


def _own_commands(
    flow: Flow, quotes: dict[str, Quotes], terms: Terms, schedule: Schedule, buy: bool
) -> Iterator[tuple[int, Command]]:
    side, (shares, patience_ns) = Side.BUY if buy else Side.SELL, schedule
    last_ns = min(flow.last_entry_ns, flow.end_ns - patience_ns)
    for time_ns in range(flow.start_ns, last_ns + 1, patience_ns):
        symbols = [symbol for symbol in flow.symbols if quotes[symbol].exists_at(time_ns - 1)]
        for symbol in symbols:
            yield (
                time_ns,
                Enter(OWNER, symbol.encode(), OWNER, symbol, side, shares, NO_PRICE, terms),
            )
        for symbol in symbols:
            yield time_ns + patience_ns, Cancel(OWNER, symbol.encode())


class _Trial:
    def __init__(self, rulebook: str, schedule: Schedule, buy: bool) -> None:
        self.rested: list[Rested] = []
        self._engine = new_engine(rulebook)
        self._books = self._engine.market.books
        self._schedule = schedule
        self._buy = buy
        self._current: dict[str, Rested] = {}
        self._now_ns = 0

    def apply(self, time_ns: int, command: Command) -> None:
        if time_ns > self._now_ns:
            for deadline_ns, events in advance(self._engine, time_ns):
                self._now_ns = deadline_ns
                self._read(events, None)
            self._now_ns = time_ns
        order = command.order if isinstance(command, Replace | Amend) else command
        book = self._books.get(order.symbol) if isinstance(order, Enter) else None
        before = None if book is None else book.nbbo()
        self._read(self._engine.apply(command), before)

    def _read(self, events: list[Event], before: Nbbo | None) -> None:
        for index, event in enumerate(events):
            if isinstance(event, Printed) and not isinstance(event, Paired):
                resting, taker = events[index - 2 : index]
                if isinstance(resting, Executed) and isinstance(taker, Executed):
                    self._trade(resting, taker, before)
            elif isinstance(event, SteppedAside) and event.order.owner == OWNER:
                rested = self._current[event.order.symbol]
                rested.steps_aside += 1
                rested.denied_shares += event.leaves
            elif isinstance(event, Accepted) and event.order.owner == OWNER:
                symbol, end_ns = event.order.symbol, self._now_ns + self._schedule.patience_ns
                self._current[symbol] = Rested(
                    symbol, self._buy, self._now_ns, end_ns, event.leaves
                )
                self.rested.append(self._current[symbol])

    def _trade(self, resting: Executed, taker: Executed, before: Nbbo | None) -> None:
        own, other = (taker, resting) if taker.order.owner == OWNER else (resting, taker)
        if own.order.owner != OWNER:
            return
        buy, symbol = self._buy, own.order.symbol
        nbbo = before if before is not None and before.valid else self._books[symbol].nbbo()
        rank = own.price if buy else -own.price
        near, far = (nbbo.near(buy), nbbo.far(buy)) if nbbo.valid else (rank, rank)
        working = -rank if own is taker else _working(other.order, not buy, -rank, -near)
        contra = _classify(other.order, own.leaves + own.shares, working == -near)
        if own is taker and own.liquidity is not Liquidity.MELO:
            contra = Contra.TAKEN
        fill = Fill(self._now_ns, own.shares, rank, contra, (near + far) / 2, far, working + rank)
        self._current[symbol].fills.append(fill)


def _working(order: Enter, buy: bool, traded: int, far_side: int) -> int:
    """The rank that an incoming order would have gone to, had it found nothing at the midpoint."""
    if order.terms.peg is Peg.MIDPOINT:
        return traded
    return max(traded, min(rank_of(order.limit, buy, UNLIMITED), far_side))


def _classify(order: Enter, resting_shares: int, at_far_side: bool) -> Contra:
    """As the captions of the filing's charts do."""
    if order.shares <= resting_shares:
        return Contra.OTHER
    if order.terms.display is not Display.HIDDEN:
        return Contra.LARGE_DISPLAYED
    return Contra.LARGE_HIDDEN if at_far_side else Contra.OTHER
