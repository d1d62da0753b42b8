"""A matching core of one's own, and a place on its book: what one's orders meet there."""

from ..engine.books.book import Book
from ..engine.books.nbbo import Nbbo
from ..engine.books.order import Order
from ..engine.books.ranks import UNLIMITED, rank_of
from ..engine.commands import Amend, Command, Enter, Replace
from ..engine.events import Event, Executed, Liquidity, Paired, Printed, SteppedAside
from ..engine.rules.cmo import counts_as_displayed
from ..engine.terms import Display, Peg, Side
from .fills import Fill, Refusal, Rested, Traits
from .flow import advance, new_engine

OWNER = "~study"  # no login or firm can have this name


class Seat:
    """`orders` has a `Rested` for each token in use, in which its fills and refusals are noted."""

    def __init__(self, rulebook: str) -> None:
        self.engine = new_engine(rulebook)
        self.books = self.engine.market.books
        self.open = self.engine.account(OWNER).orders
        self.orders: dict[bytes, Rested] = {}
        self.now_ns = 0

    def advance(self, time_ns: int) -> list[Event]:
        fired: list[Event] = []
        if time_ns > self.now_ns:
            for deadline_ns, events in advance(self.engine, time_ns):
                self.now_ns = deadline_ns
                self.read(events, None)
                fired += events
            self.now_ns = time_ns
        return fired

    def apply(self, command: Command) -> list[Event]:
        order = entry_of(command)
        book = None if order is None else self.books.get(order.symbol)
        before = None if book is None else book.nbbo()
        events = self.engine.apply(command)
        self.read(events, before)
        return events

    def read(self, events: list[Event], before: Nbbo | None) -> None:
        """A trade is the resting order's execution, then the taker's, then their print."""
        resting = taker = None
        for event in events:
            if isinstance(event, Executed):
                resting, taker = taker, event
                if event.liquidity is Liquidity.ROUTED and event.order.owner == OWNER:
                    self._routed(event, before)
            elif isinstance(event, Printed):
                if resting and taker and resting.match == event.match:
                    if resting.order.owner == OWNER and not isinstance(event, Paired):
                        self._fill(resting, taker.order, False, before)
                    if taker.order.owner == OWNER and not isinstance(event, Paired):
                        taken = taker.liquidity is not Liquidity.MELO
                        self._fill(taker, resting.order, taken, before)
            elif isinstance(event, SteppedAside) and event.order.owner == OWNER:
                refusal = Refusal(event.incoming.shares, event.leaves)
                self.orders[event.order.token].refusals.append(refusal)

    def _routed(self, own: Executed, before: Nbbo | None) -> None:
        """It took another exchange's quote, of which only the shares that traded are known."""
        rested = self.orders[own.order.token]
        rank = own.price if rested.buy else -own.price
        near = before.near(rested.buy) if before is not None and before.valid else rank
        traits = Traits(True, True, False, False, False, False, False, bool(rested.refusals))
        open_shares = own.leaves + own.shares
        rested.fills.append(
            Fill(self.now_ns, own.shares, rank, near, rank, open_shares, own.shares, 0, traits)
        )

    def _fill(self, own: Executed, other: Enter, taken: bool, before: Nbbo | None) -> None:
        rested, book = self.orders[own.order.token], self.books[other.symbol]
        nbbo = before if before is not None and before.valid else book.nbbo()
        buy, open_shares = rested.buy, own.leaves + own.shares
        rank = own.price if buy else -own.price
        near, far = (nbbo.near(buy), nbbo.far(buy)) if nbbo.valid else (rank, rank)
        working = -rank if taken else max(-rank, _working(other, book, -rank))
        displayed, larger = other.terms.display is not Display.HIDDEN, other.shares > open_shares
        rules, through = book.rulebook, working > -rank
        far_enough = working == -near or (
            working > -near and rules.hidden_triggers_through_far_side
        )
        shows = displayed and counts_as_displayed(self.engine.market.choices, Order(other, 0))
        sweeps = other.terms.iso and rules.iso_triggers_cmo
        traits = Traits(
            taken,
            displayed,
            larger,
            other.shares > rested.shares,
            through,
            working >= -near,
            through and (sweeps or (larger and (shows or far_enough))),
            bool(rested.refusals),
        )
        gain = max(min(working, -near) + rank, 0)
        rested.fills.append(
            Fill(self.now_ns, own.shares, rank, near, far, open_shares, other.shares, gain, traits)
        )


def entry_of(command: Command) -> Enter | None:
    order = command.order if isinstance(command, Replace | Amend) else command
    return order if isinstance(order, Enter) else None


def _working(order: Enter, book: Book, traded: int) -> int:
    """The rank that an incoming order would have gone to, had it found nothing on the way."""
    if order.terms.peg is Peg.MIDPOINT:
        return traded
    buy = order.side is Side.BUY
    away = UNLIMITED if order.terms.iso else book.away_limit(buy)
    return min(rank_of(order.limit, buy, UNLIMITED), away)
