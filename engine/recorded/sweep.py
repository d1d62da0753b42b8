"""Who an order from the record meets: members by the usual rules, but of the record's own
orders only those that it met in the record, and those behind them."""

from mypy_extensions import i64

from ..books.book import Book
from ..books.ladder import Ladder
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import UNLIMITED
from ..rules import fixed_pegs
from ..rules.cmo import counts_as_displayed
from ..rules.movers import oldest_first
from ..rules.sweep import Role, Sweep
from ..rules.trading import execute


class RecordSweep(Sweep):
    """It takes up to `reach`, by price and time and whatever the away quotes, as in the record.

    Besides its `targets`, it meets only the recorded orders at its own price that were stamped
    after `behind`. It comes to those if members took shares that it expected.
    """

    def __init__(
        self, market: Market, taker: Order, reach: i64, targets: set[Order], behind: i64 = UNLIMITED
    ) -> None:
        self._targets = targets
        self._behind = behind
        book = market.books[taker.entry.symbol]
        displayed = counts_as_displayed(market.choices, taker)
        super().__init__(book, taker, Role.INCOMING, taker.limit, reach, book.nbbo(), displayed)

    def _passes_over(self, resting: Order) -> bool:
        if not resting.recorded:
            return super()._passes_over(resting)
        is_next = resting.stamp > self._behind and resting.limit == -self.taker.limit
        return not (is_next or resting in self._targets)


def take_members(market: Market, book: Book, order: Order) -> None:
    if book.halted:
        return
    if book.rulebook.fixed_pegs and book.pegs:
        fixed_pegs.cancel_locked(market, book, order, order.limit, book.nbbo())
    if book.side(not order.buy).best() + order.limit >= 0:
        execute(market, RecordSweep(market, order, order.limit, set()))


def catch_up(market: Market, book: Book) -> None:
    """A halt is over, so recorded orders take the members' orders that they crossed during it."""
    bids = recorded_from(book.bids, -book.asks.best())
    for order in oldest_first(bids + recorded_from(book.asks, -book.bids.best())):
        take_members(market, book, order)


def recorded_from(ladder: Ladder, rank: i64) -> list[Order]:
    slots = ladder.slots_from(rank)
    return [slot.order for slot in slots if slot.order.recorded]
