"""When the garbage collector runs, in a process that does nothing but run a venue.

A collection stops the venue while it walks its objects. New objects are therefore walked once, a
few thousand at a time, and all objects only while the books are small. Orders and connections are
freed without the collector, so little waits for that walk: mostly the day that has ended.
"""

import asyncio
import gc

from ...gateway.sequencer.sequencer import Sequencer
from ...gateway.venue.venue import Venue

YOUNG_OBJECTS = 5_000  # more than a turn makes, or each turn's events would be walked for nothing
DUE_OBJECTS = 100_000  # that have grown old since the last full collection
OVERDUE_OBJECTS = 50_000_000  # at which one comes however large the books are
SMALL_BOOKS_ORDERS = 10_000
FEW_SYMBOLS = 500  # an empty book is dozens of objects, so with more only a new day makes one due
LOOK_EVERY_S = 10.0

_ALWAYS = -1  # as the middle generation's threshold: what survives one collection is old


def tune_collector() -> None:
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS, _ALWAYS, OVERDUE_OBJECTS // YOUNG_OBJECTS)


class Collector:
    def __init__(self, sequencer: Sequencer) -> None:
        self._sequencer = sequencer
        self._date = sequencer.venue.date  # at the last full collection

    async def run(self) -> None:
        while True:
            await asyncio.sleep(LOOK_EVERY_S)
            self.poll()

    def poll(self) -> None:
        venue, promoted = self._sequencer.venue, gc.get_count()[2] * YOUNG_OBJECTS
        has_few = len(venue.market.books) <= FEW_SYMBOLS
        is_due = venue.date != self._date or (has_few and promoted >= DUE_OBJECTS)
        if is_due and _open_orders(venue) <= SMALL_BOOKS_ORDERS:
            self._date = venue.date
            gc.collect()


def _open_orders(venue: Venue) -> int:
    return sum(len(account.orders) for account in venue.market.accounts.values())
