"""What a symbol takes with it from one day into the next."""

from collections.abc import Container

from ...engine.books.book import Book
from ...engine.commands import ListSymbol
from ...engine.editions import Correction, Edition
from ...engine.pauses.controls import awaits_operator
from ...engine.terms import Listing
from . import records
from .records import Carried


def restrictions_of(
    book: Book, played_halts: Container[str], had_market_hours: bool
) -> list[Carried]:
    """Only the operator's halt outlasts the day. A price test lasts one more trading day."""
    symbol, carried = book.listing.symbol, list[Carried]()
    if awaits_operator(book) and symbol not in played_halts:
        carried.append(records.Halt(symbol, True))
    if book.price_test and not (book.price_test_carried and had_market_hours):
        carried.append(records.PriceTest(symbol, True))
    return carried


def closes_of(books: list[Book]) -> list[Carried]:
    return [
        records.PriorClose(book.listing.symbol, price)
        for book in books
        if book.listing.luld_tier != 0 and (price := book.luld.last_price or book.luld.prior_close)
    ]


class Inheritance:
    """A symbol is listed as it was left, so that the feed never shows it otherwise."""

    def __init__(self, carried: list[Carried], edition: Edition) -> None:
        self._halted: set[str] = set()
        self._tested: set[str] = set()
        self.rest: list[Carried] = []  # to apply once the symbols are listed
        for each in carried:
            if isinstance(each, records.Halt) and not edition.lacks(Correction.CARRIED_HALT):
                self._halted.add(each.symbol)
            elif isinstance(each, records.PriceTest) and not edition.lacks(
                Correction.CARRIED_PRICE_TEST
            ):
                self._tested.add(each.symbol)
            else:
                self.rest.append(each)

    def listing(self, listing: Listing) -> ListSymbol:
        return ListSymbol(listing, listing.symbol in self._halted, listing.symbol in self._tested)
