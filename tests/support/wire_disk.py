"""A disk whose syncs end when the test says, so that the book runs ahead of the feed."""

from contramid.gateway.store.disk import Disk
from tests.support.waiting import until


class HeldDisk(Disk):
    def __init__(self):
        super().__init__()
        self._syncs = []

    def sync_later(self, descriptor, done):
        self._syncs.append(done)

    async def hold(self, venue, order):
        """Have OUCHA's order applied, and not yet durable."""
        (await venue.soup("OUCHA", "ouch")).send(order)
        await until(lambda: self._syncs)

    def let_go(self):
        while self._syncs:
            self._syncs.pop()(None)
