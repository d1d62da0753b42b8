"""Deadlines. An order's is its expiry, or the end of a wait for a price or of a holding period.
A symbol's is the next step of its halt or its LULD bands. The bell is for imbalance messages."""

from heapq import heapify, heappop, heappush
from typing import Final

from .order import Order

SPARE_ENTRIES: Final = 1_024
# In place of a reference. Of timers that are due together, these fire first.
BELL: Final = -1
SYMBOLS: Final = 0


class Timers:
    """A heap whose entries are left behind when their order ends or stops waiting."""

    def __init__(self) -> None:
        self._heap: list[tuple[int, int]] = []
        self._orders: dict[int, Order] = {}
        self._bell_ns = 0
        self._symbols: list[tuple[int, str]] = []  # a heap too
        self._wakes_ns: dict[str, int] = {}

    def add(self, order: Order, deadline_ns: int) -> None:
        self._orders[order.ref] = order
        heappush(self._heap, (deadline_ns, order.ref))
        if len(self._heap) > 4 * (len(self._orders) + len(self._symbols)) + SPARE_ENTRIES:
            self._heap = [e for e in set(self._heap) if e[1] != SYMBOLS and self._is_live(e)]
            self._heap += [(deadline_ns, SYMBOLS) for deadline_ns, _ in self._symbols]
            heapify(self._heap)

    def ring_at(self, deadline_ns: int) -> None:
        """Set the bell, or with 0 silence it."""
        if deadline_ns not in (0, self._bell_ns):
            heappush(self._heap, (deadline_ns, BELL))
        self._bell_ns = deadline_ns

    def wake_at(self, symbol: str, deadline_ns: int) -> None:
        """No later than then, unless it is 0. Waking a symbol early must do no harm."""
        if deadline_ns != 0 and deadline_ns < self._wakes_ns.get(symbol, deadline_ns + 1):
            self._wakes_ns[symbol] = deadline_ns
            heappush(self._symbols, (deadline_ns, symbol))
            heappush(self._heap, (deadline_ns, SYMBOLS))

    def pop_symbol(self) -> str | None:
        """The symbol whose turn `pop` just gave, or None if it was given an earlier one."""
        deadline_ns, symbol = heappop(self._symbols)
        if self._wakes_ns.get(symbol) != deadline_ns:
            return None
        del self._wakes_ns[symbol]
        return symbol

    def forget(self, order: Order) -> None:
        self._orders.pop(order.ref, None)

    def next_deadline_ns(self) -> int:
        """0 if no timer is set."""
        while self._heap and not self._is_live(self._heap[0]):
            heappop(self._heap)
        return self._heap[0][0] if self._heap else 0

    def pop(self) -> int:
        """Whose deadline `next_deadline_ns` just gave: an order's reference, BELL or SYMBOLS."""
        return heappop(self._heap)[1]

    def order(self, ref: int) -> Order:
        return self._orders[ref]

    def _is_live(self, entry: tuple[int, int]) -> bool:
        deadline_ns, ref = entry
        order = self._orders.get(ref)
        if order is None:
            return ref == SYMBOLS or (ref == BELL and deadline_ns == self._bell_ns)
        return deadline_ns in (order.expires_ns, order.waits_until_ns, order.held_until_ns)
