"""Counts for the metrics, kept as plain numbers because every event passes by here."""

from collections import deque
from typing import Final

from ...engine.events import Accepted, Event, Executed, Printed, Rejected, SteppedAside
from ...engine.reasons import RejectReason

MAX_RECENT_REJECTS: Final = 200


class Tally:
    def __init__(self) -> None:
        self.commands = 0
        self.messages: dict[str, int] = {}  # by protocol
        self.orders = 0
        self.trades = 0
        self.shares = 0
        self.quotes = 0  # from away venues
        self.last_quote_ns = 0
        self.rejects = dict.fromkeys(RejectReason, 0)
        self.recent_rejects: deque[tuple[int, Rejected]] = deque(maxlen=MAX_RECENT_REJECTS)
        self.cmo_orders = 0
        self.cmo_fills = 0
        self.cmo_steps_aside = 0

    def count(self, event: Event, now_ns: int) -> None:
        if isinstance(event, Accepted):
            self.orders += 1
            self.cmo_orders += int(event.order.terms.cmo)
        elif isinstance(event, Executed):
            self.cmo_fills += int(event.order.terms.cmo)
        elif isinstance(event, Printed):
            self.trades += 1
            self.shares += event.shares
        elif isinstance(event, Rejected):
            self.rejects[event.reason] += 1
            self.recent_rejects.append((now_ns, event))
        elif isinstance(event, SteppedAside):
            self.cmo_steps_aside += 1
