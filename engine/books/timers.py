"""Orders with a deadline: an expiry, or the end of a wait for a price or of a holding period."""

from heapq import heapify, heappop, heappush
from typing import Final

from .order import Order

SPARE_ENTRIES: Final = 1_024
_BELL: Final = 0  # the one timer that belongs to no order, in place of a reference


class Timers:
    """A heap whose entries are left behind when their order ends or stops waiting."""

    def __init__(self) -> None:
        self._heap: list[tuple[int, int]] = []
        self._orders: dict[int, Order] = {}
        self._bell_ns = 0

    def add(self, order: Order, deadline_ns: int) -> None:
        self._orders[order.ref] = order
        heappush(self._heap, (deadline_ns, order.ref))
        if len(self._heap) > 4 * len(self._orders) + SPARE_ENTRIES:
            self._heap = [entry for entry in set(self._heap) if self._is_live(entry)]
            heapify(self._heap)

    def ring_at(self, deadline_ns: int) -> None:
        """Set the bell, or with 0 silence it."""
        self._bell_ns = deadline_ns
        if deadline_ns != 0:
            heappush(self._heap, (deadline_ns, _BELL))

    def forget(self, order: Order) -> None:
        self._orders.pop(order.ref, None)

    def next_deadline_ns(self) -> int:
        """0 if no timer is set."""
        while self._heap and not self._is_live(self._heap[0]):
            heappop(self._heap)
        return self._heap[0][0] if self._heap else 0

    def pop(self) -> Order | None:
        """The order whose deadline `next_deadline_ns` just gave, or None for the bell."""
        return self._orders.get(heappop(self._heap)[1])

    def _is_live(self, entry: tuple[int, int]) -> bool:
        deadline_ns, ref = entry
        order = self._orders.get(ref)
        if order is None:
            return ref == _BELL and deadline_ns == self._bell_ns
        return deadline_ns in (order.expires_ns, order.waits_until_ns, order.held_until_ns)
