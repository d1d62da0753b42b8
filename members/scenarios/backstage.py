"""What a play must learn from the core's events, since its members' clients are not told."""

from collections import defaultdict, deque

from ...engine import events
from ...engine.reasons import RejectReason
from ...gateway.venue.venue import Venue
from ..clients import Kind


class Backstage:
    def __init__(self) -> None:
        self.imbalances: dict[str, events.Imbalance] = {}  # each symbol's latest
        self.unanswered: set[str] = set()  # logins whose late cancel was met with silence
        self._reasons: defaultdict[tuple[str, Kind], deque[str]] = defaultdict(deque)

    def begin_step(self) -> None:
        self._reasons.clear()

    def next_reason(self, login: str, kind: Kind) -> tuple[str, ...]:
        """Of the login's next such report in this step. Standard FIX has no code for it."""
        reasons = self._reasons[login, Kind.REJECTED if kind is Kind.REFUSED else kind]
        return (reasons.popleft(),) if reasons else ()

    def note(self, venue: Venue, event: events.Event) -> None:
        """This runs in the venue's thread, just after the event was reported."""
        if isinstance(event, events.Imbalance):
            self.imbalances[event.symbol] = event
        elif isinstance(event, events.CancelRefused):
            login = event.order.owner
            self._reasons[login, Kind.REJECTED].append(RejectReason.CROSS_CUT_OFF)
            if len(venue.members[login].stream.packets) == 0:
                self.unanswered.add(login)
        elif isinstance(event, events.Rejected):
            self._reasons[event.order.owner, Kind.REJECTED].append(event.reason)
        elif isinstance(event, events.Cancelled | events.Broken):
            kind = Kind.BROKEN if isinstance(event, events.Broken) else Kind.CANCELLED
            self._reasons[event.order.owner, kind].append(event.reason)
