"""The only part of surveillance on the answer's path: it keeps a record's events for later."""

from collections.abc import Callable

from ...engine.books.market import Market
from ...engine.books.ranks import ABSENT, price_of, rank_of
from ...engine.commands import Command, Enter, Replace
from ...engine.events import Audit, Event
from ...engine.terms import MAX_PRICE, Display, Pool, Side

# Takes a durable record's day, its number in the journal, its time and its trail.
Watcher = Callable[[str, int, int, list[Event]], None]


def unwatched(date: str, number: int, time_ns: int, events: list[Event]) -> None:
    pass


class BettersQuote(Audit):
    """`order` is about to better its side of the NBBO. The core does not tell the midpoint."""

    def __init__(self, order: Enter, midpoint: int) -> None:
        self.order = order
        self.midpoint = midpoint


class Trail:
    def __init__(self, market: Market) -> None:
        self.events: list[Event] = []  # of the latest record
        self._market = market

    def begin(self) -> None:
        self.events = []

    def before(self, command: Command) -> None:
        if isinstance(command, Enter):
            self._note_quote(command)
        elif isinstance(command, Replace):
            self._note_quote(command.order)

    def after(self, events: list[Event]) -> None:
        kept = self.events
        for event in events:  # compiled, this is cheaper than `extend` for so few
            kept.append(event)

    def _note_quote(self, order: Enter) -> None:
        book = self._market.book(order.symbol)
        if book is None or len(book.pegs) == 0 or order.terms.display is Display.HIDDEN:
            return
        if order.terms.pool is not Pool.CONTINUOUS or not 0 < order.limit <= MAX_PRICE:
            return  # the core has not checked the price yet
        buy, nbbo = order.side is Side.BUY, book.nbbo()
        if nbbo.valid and rank_of(order.limit, buy, ABSENT) > nbbo.near(buy):
            self.events.append(BettersQuote(order, price_of(nbbo.midpoint(not buy))))
