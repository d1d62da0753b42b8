"""Price setters: the displayed round-lot orders that made a new best price on this venue."""

from mypy_extensions import i64

from .book import Book
from .ladder import Ladder
from .order import Order
from .ranks import ABSENT


def consider(book: Book, order: Order, rank: i64, shares: i64) -> None:
    """The order is about to show `shares` at `rank`."""
    book.nbbo()
    ladder = book.side(order.buy)
    if shares >= book.listing.round_lot and rank > ladder.quote:
        if rank in ladder.setters:  # it has shrunk to an odd lot, and no longer makes the quote
            depose(ladder, rank)
        order.set_rank = rank


def depose(ladder: Ladder, rank: i64) -> None:
    ladder.setters.pop(rank).set_rank = ABSENT


def depose_behind(ladder: Ladder, rank: i64) -> None:
    """The setter of `rank` has traded, which ends the status of those at worse prices."""
    for worse in [each for each in ladder.setters if each < rank]:
        depose(ladder, worse)
