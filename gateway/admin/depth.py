"""The top of a book by price, at a cost that has a limit however large the book is."""

from collections.abc import Iterator
from itertools import islice

from ...engine.books.book import Book
from ...engine.books.ladder import Ladder
from ...engine.books.order import Slot
from ...engine.books.ranks import price_of
from ...engine.terms import Phase
from ...protocols.words.prices import format_price
from .views import Json, symbol_summary

MAX_LEVELS = 100
MAX_SLOTS = 1_000  # looked at on each side


def depth_view(book: Book, phase: Phase, levels: int) -> Json:
    sides = {"bids": _levels(book.bids, levels), "asks": _levels(book.asks, levels)}
    return symbol_summary(book, phase) | sides | {"waiting": len(book.waiting)}


def is_small(book: Book) -> bool:
    """Whether the whole of it can be looked at without members noticing."""
    beyond = (next(islice(_slots(side), MAX_SLOTS, None), None) for side in (book.bids, book.asks))
    elsewhere = len(book.waiting) + len(book.pegs) + len(book.on_close)
    elsewhere += len(book.on_open) + len(book.held)
    return elsewhere <= MAX_SLOTS and not any(beyond)


def _levels(ladder: Ladder, most: int) -> list[Json]:
    """Where the count stopped short, the last level is marked `partial`."""
    levels: dict[int, Json] = {}
    for count, slot in enumerate(_slots(ladder)):
        rank = slot.queue.rank
        if rank not in levels:
            if len(levels) == most:
                break
            price = format_price(price_of(rank))
            levels[rank] = {"price": price, "shown": 0, "hidden": 0, "cmo": 0, "partial": False}
        if count == MAX_SLOTS:
            levels[rank]["partial"] = True
            break
        kind = "shown" if slot.shown_ref else "cmo" if slot.order.entry.terms.cmo else "hidden"
        levels[rank][kind] += slot.shares
    return list(levels.values())


def _slots(ladder: Ladder) -> Iterator[Slot]:
    for queue in reversed(ladder.queues):
        slot = queue.first
        while slot is not None:
            yield slot
            slot = slot.behind
