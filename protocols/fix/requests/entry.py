"""A standard login: its orders, its requests, and the names in the header of what it is sent."""

from collections.abc import Mapping
from typing import Final

from msgspec import convert

from ....engine.commands import CancelAll, Command
from ....engine.events import (
    Accepted,
    Amended,
    Cancelled,
    CancelRefused,
    OpenOrders,
    Rejected,
    Report,
)
from ....engine.reasons import CancelReason
from ...entry import Day, Profile
from ...outbox import Outbox
from ...saved import SavedFixRequests
from .. import rejects
from ..message import Message
from ..orders.standard import StandardEntry
from ..session.routing import Addressed, reject_route, return_route, route_fault
from .audience import Audience
from .desk import Desk

LEFT: Final = b"left"  # the note that ends a login's subscriptions


class RequestsEntry(StandardEntry):
    """An answer goes to whoever asked, and other news of an order to whoever last entered it."""

    def __init__(
        self,
        profile: Profile,
        day: Day,
        orders: OpenOrders,
        out: Outbox,
        version: str,
        audience: Audience,
    ) -> None:
        self.addressed = Addressed(out)
        super().__init__(profile, day, orders, self.addressed, version)
        self.desk = Desk(self, self.addressed, audience)
        self._routes: dict[int, bytes] = {}  # by OrderID, for the orders that have one
        self._asker = b""  # the route of a request that the core has yet to answer

    def receive(self, message: bytes, now_ns: int) -> Command | None:
        parsed, out = self.take(message), self.addressed
        route = return_route(parsed)
        out.route, out.reject_route = route, reject_route(parsed) if route else b""
        fault = route_fault(parsed)
        command: Command | None = None
        if fault is None:
            self._parsed.append(parsed)
            command = super().receive(message, now_ns)
        else:
            out.send(rejects.reject(self.version, parsed, fault))
        out.route = b""
        self._asker = b"" if command is None or isinstance(command, CancelAll) else route
        return command

    def answer(self, message: Message, now_ns: int) -> Command | None:
        return self.desk.answer(message, now_ns)

    def report(self, event: Report, now_ns: int) -> None:
        route = self._routes.get(event.chain, b"") if self._routes else b""
        if self._asker and _is_answer(event):
            route, self._asker = self._asker, b""
            if isinstance(event, (Accepted, Amended)):
                self._routes[event.chain] = route
        self.addressed.route = self.addressed.reject_route = route
        super().report(event, now_ns)
        self.addressed.route = b""

    def note(self, data: bytes) -> None:
        if data == LEFT:
            self.desk.subscriptions.end()
        else:
            super().note(data)

    def save(self) -> Mapping[str, object]:
        views, followers = self.desk.subscriptions.save()
        requests = SavedFixRequests(
            views=views, followers=followers, routes=dict(self._routes), answered=self.desk.save()
        )
        return {**super().save(), "requests": requests}

    def restore(self, state: Mapping[str, object]) -> None:
        super().restore(state)
        if "requests" in state:
            saved = convert(state["requests"], SavedFixRequests)
            self._routes = dict(saved["routes"])
            self.desk.subscriptions.restore(saved["views"], saved["followers"])
            self.desk.restore(saved["answered"])


def _is_answer(event: Report) -> bool:
    if isinstance(event, Cancelled):
        return event.reason is CancelReason.REQUESTED
    return isinstance(event, (Accepted, Amended, Rejected, CancelRefused))
