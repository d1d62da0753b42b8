"""The top of a book by price, at a cost that has a limit however large the book is."""

from collections.abc import Iterator
from itertools import islice
from typing import Literal, TypedDict

from ....engine.books.book import Book
from ....engine.books.ladder import Ladder
from ....engine.books.order import Slot
from ....engine.books.ranks import price_of
from ....engine.terms import Phase
from ....protocols.words.prices import format_price
from .state import Dollars, SymbolState, symbol_summary
from .trading_day import ComingCross, crosses_view

MAX_LEVELS = 100
MAX_SLOTS = 1_000  # looked at on each side


class Level(TypedDict):
    price: Dollars
    shown: int
    hidden: int
    cmo: int
    partial: bool


class Depth(SymbolState):
    bids: list[Level]
    asks: list[Level]
    waiting: int
    crosses: list[ComingCross]


def depth_view(book: Book, phase: Phase, levels: int) -> Depth:
    return {
        **symbol_summary(book, phase),
        "bids": _levels(book.bids, levels),
        "asks": _levels(book.asks, levels),
        "waiting": len(book.waiting),
        "crosses": crosses_view(book, is_small),
    }


def is_small(book: Book) -> bool:
    """Whether the whole of it can be looked at without members noticing."""
    beyond = (next(islice(_slots(side), MAX_SLOTS, None), None) for side in (book.bids, book.asks))
    elsewhere = len(book.waiting) + len(book.pegs) + len(book.on_close)
    elsewhere += len(book.on_open) + len(book.held)
    return elsewhere <= MAX_SLOTS and not any(beyond)


def _levels(ladder: Ladder, most: int) -> list[Level]:
    """Where the count stopped short, the last level is marked `partial`."""
    levels: dict[int, Level] = {}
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
        kind: Literal["shown", "cmo", "hidden"]
        kind = "shown" if slot.shown_ref else "cmo" if slot.order.entry.terms.cmo else "hidden"
        levels[rank][kind] += slot.shares
    return list(levels.values())


def _slots(ladder: Ladder) -> Iterator[Slot]:
    for queue in reversed(ladder.queues):
        slot = queue.first
        while slot is not None:
            yield slot
            slot = slot.behind
