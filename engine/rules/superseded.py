"""Where release 1's rules differ from today's, so that the days that it wrote still replay."""

from ..books.book import Book
from ..editions import Correction
from ..reasons import CancelReason


def leaves_cmos_in_place(book: Book) -> bool:
    """An unmet minimum left the CMOs where they were, even if they would have met it."""
    return book.edition.lacks(Correction.CMO_AND_MINIMUM)


def times_every_wait(book: Book) -> bool:
    """A midpoint post-only order was cancelled after the same wait as any other peg."""
    return book.edition.lacks(Correction.UNTIMED_WAIT)


def needs_a_cent(book: Book) -> bool:
    """A Post-Only order took only for a gain of $0.01, below $1.00 too."""
    return book.edition.lacks(Correction.SUB_DOLLAR_POST_ONLY)


def needs_both_sides(book: Book) -> bool:
    """Every peg needed a valid NBBO, for its price and for its collar."""
    return book.edition.lacks(Correction.ONE_SIDED_PEG)


def no_quote_reason(book: Book) -> CancelReason:
    """A market order that found no quote was told what any immediate order is."""
    return CancelReason.IOC if book.edition.lacks(Correction.NO_QUOTE) else CancelReason.NO_QUOTE


def resubmits_in_public(book: Book) -> bool:
    """A resubmitted CMO took the next order reference, which left a gap that others could count."""
    return book.edition.lacks(Correction.PRIVATE_REFERENCE)
