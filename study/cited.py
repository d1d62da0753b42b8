"""The order types that the filings cite as precedents. They exist here alone, not in the core.

Each is an order that the core does have, moved at the moments when the real one would act.
"""

from ..engine.books.order import Order
from ..engine.books.ranks import ABSENT, UNLIMITED, behind, is_price, price_of
from ..engine.commands import Command, Replace
from ..engine.rules import pricing
from ..engine.rules.movers import oldest_first
from ..engine.rules.settling import settle
from ..engine.terms import CENT, DOLLAR, NO_PRICE, Display, Peg, Pool, Terms
from .crumbling import LASTS_NS
from .fills import Refusal, Rested
from .inference import POSTED
from .record import Crumbling
from .seat import entry_of
from .trial import Trial


class _Watchful(Trial):
    """It sees each contra order before the core does."""

    def meet(self, command: Command) -> None:
        entry = entry_of(command)
        own = None if entry is None else self.own(entry.symbol)
        if entry and own and own.rests() and entry.terms.pool is Pool.CONTINUOUS:
            incoming, book = Order(entry, 0), self.seat.books[entry.symbol]
            away = UNLIMITED if entry.terms.iso else book.away_limit(incoming.buy)
            working = min(pricing.wanted(book, incoming), away)
            if incoming.buy != self.buy and working != ABSENT:
                self.face(command, own, incoming, -working)
                return
        self.seat.apply(command)

    def face(self, command: Command, own: Order, incoming: Order, asked: int) -> None:
        """`asked` is the lowest rank at which our order would trade with `incoming`."""
        raise NotImplementedError

    def refuse(self, own: Order, incoming: Order) -> None:
        self.seat.orders[own.entry.token].refusals.append(Refusal(incoming.leaves, own.leaves))

    def move(self, own: Order, limit: int, terms: Terms) -> None:
        entry = self.entry(own.entry.symbol, own.leaves, limit, terms)
        self.seat.apply(Replace(entry.token, entry))


class PlSelect(_Watchful):
    """NYSE Arca's of 2012, at the midpoint: it ignores an IOC, an ISO or a larger order.

    Unlike a CMO it keeps its place, and leaves the order that it ignored until the midpoint moves.
    """

    def face(self, command: Command, own: Order, incoming: Order, asked: int) -> None:
        entry, rank = incoming.entry, own.rank()
        is_ioc = incoming.is_immediate() and entry.memo != POSTED
        if asked > rank or not (is_ioc or entry.terms.iso or entry.shares > own.leaves):
            self.seat.apply(command)
            return
        self.refuse(own, incoming)
        market, book = self.seat.engine.market, self.seat.books[entry.symbol]
        timestamp = own.timestamp()
        market.lift(book, own)
        self.seat.apply(command)
        if own.leaves == 0:
            return
        peers = {slot.order for slot in book.side(self.buy).slots_from(rank)}
        later = [
            e for e in peers if not e.displayed and e.rank() == rank and e.timestamp() > timestamp
        ]
        market.events = []
        for order in [own, *oldest_first(later)]:
            market.lift(book, order)
            market.post(book, order, rank, ABSENT)
        book.moved = True
        settle(market, book)
        self.seat.read(market.events, None)


class DPeg(_Watchful):
    """It rests a tick behind the near side, and steps up as far as the midpoint to meet an order.

    It does not step up while the signal is on.
    """

    _signal: Crumbling | None = None

    def enter(self, rested: Rested, limit: int = NO_PRICE) -> bool:
        accepted = super().enter(rested)
        self._park(rested.symbol)
        return accepted

    def warn(self, signal: Crumbling) -> None:
        if signal.buy == self.buy:
            self._signal = signal

    def face(self, command: Command, own: Order, incoming: Order, asked: int) -> None:
        nbbo, signal = self.seat.books[own.entry.symbol].nbbo(), self._signal
        midpoint = nbbo.midpoint(self.buy)
        if not own.rank() < asked <= midpoint:
            self.seat.apply(command)
        elif (
            signal
            and self.seat.now_ns <= signal.time_ns + LASTS_NS
            and signal.price == price_of(nbbo.near(self.buy))
        ):
            self.refuse(own, incoming)
            self.seat.apply(command)
        else:
            self.move(own, NO_PRICE if asked == midpoint else price_of(asked), self.terms)
            self.seat.apply(command)
            self._park(own.entry.symbol)

    def _park(self, symbol: str) -> None:
        if own := self.own(symbol):
            tick = CENT if self.quotes[symbol].midpoint(self.seat.now_ns - 1) > DOLLAR else 1
            offset = -tick if self.buy else tick
            self.move(
                own, NO_PRICE, Terms(display=Display.HIDDEN, peg=Peg.PRIMARY, peg_offset=offset)
            )


class Limit(Trial):
    """A hidden order at the near side's price on entry: what a D-Limit is with no signal."""

    def enter(self, rested: Rested, limit: int = NO_PRICE) -> bool:
        bid, ask = self.quotes[rested.symbol].at(rested.start_ns - 1)
        return super().enter(rested, bid if self.buy else ask)


class DLimit(Limit, _Watchful):
    """The signal moves it to a tick behind the unstable price, and it does not move back."""

    _moved: tuple[Rested, int] | None = None  # the order, and its limit on entry

    def warn(self, signal: Crumbling) -> None:
        unstable = signal.price if self.buy else -signal.price
        safe = behind(unstable, CENT)
        for token, own in list(self.seat.open.items()):
            if signal.buy == self.buy and own.limit >= unstable and is_price(safe, self.buy):
                rested = self.seat.orders[token]
                if self._moved is None or self._moved[0] is not rested:
                    self._moved = rested, own.limit
                self.move(own, price_of(safe), self.terms)

    def face(self, command: Command, own: Order, incoming: Order, asked: int) -> None:
        rested, first_limit = self._moved or (None, ABSENT)
        if rested is self.seat.orders[own.entry.token] and own.limit < asked <= first_limit:
            self.refuse(own, incoming)
        self.seat.apply(command)
