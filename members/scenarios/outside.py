"""A member whose own client takes its steps. The play waits for it, and reads the core's events."""

import asyncio
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import Any

from msgspec.structs import replace

from ...engine import commands, events
from ...gateway.config.addresses import listener_of
from ...gateway.errors import UserError
from ...protocols.words.prices import format_price
from ..clients import Kind
from ..testing.onlooker import Request, order_words, token_text
from ..testing.venue import PrivateVenue
from .backstage import Backstage
from .expectations import News
from .script import Cancel, Enter, Replace

POLL_S = 0.005
MAX_UNREAD = 10_000  # commands; a client that runs so far ahead of the play has failed it anyway


@dataclass(frozen=True)
class Hosting:
    """Outside members' listeners take `port` and those after it, or free ones if it is 0."""

    port: int = 0
    timeout_s: float = 300.0
    tell: Callable[[str], None] = lambda words: None


class WrongStep(UserError):
    """An outside member did not do what the scenario says."""


class HostVenue(PrivateVenue):
    def __init__(self, config: dict[str, Any], outside: list[str], hosting: Hosting) -> None:
        super().__init__(config)
        self.hosting = hosting
        self.outside = [login for login in self.config.logins if login.name in outside]
        self.backstage = Backstage()
        self._names = set(outside)
        self._unread: deque[tuple[Request | None, list[events.Event]]] = deque(maxlen=MAX_UNREAD)
        self._taken: list[tuple[Request | None, list[events.Event]]] = []
        if hosting.port:
            listeners = dict.fromkeys(listener_of(login) for login in self.outside)
            ports = {name: hosting.port + index for index, name in enumerate(listeners)}
            self.config = replace(self.config, listen=replace(self.config.listen, **ports))

    def invite(self) -> None:
        self._server.hub.sequencer.venue.tap = self._tap
        for login in self.outside:
            self.hosting.tell(
                f"Connect to {self.address(listener_of(login))} over {login.protocol}, "
                f"as {login.name} with the password {login.password}."
            )

    async def await_step(self, login: str, action: Enter | Cancel | Replace, token: str) -> str:
        """`token` is the order's so far. Returns the one that the request brings."""
        wanted = _wanted(action, token)
        self.hosting.tell(f"Waiting for {login} to send {wanted}.")
        deadline_s = monotonic() + self.hosting.timeout_s
        while (request := self._next_request()) is None:
            if monotonic() > deadline_s:
                raise WrongStep(f"{login} sent no request in {self.hosting.timeout_s:g} s")
            await asyncio.sleep(POLL_S)
        self._taken.append(self._unread.popleft())
        if request.owner != login or not _is_step(request, action, token):
            raise WrongStep(f"{login} was to send {wanted}, and {request.owner} sent {request}")
        command = request.command
        if isinstance(command, commands.Cancel):
            return token
        order = command if isinstance(command, commands.Enter) else command.order
        return token_text(order.token)

    def has_replaced(self) -> bool:
        """Whether the step just taken gave its order a new token."""
        return any(isinstance(x, events.Replaced | events.Amended) for x in self._taken[-1][1])

    def check_quiet(self) -> None:
        if (request := self._next_request()) is not None:
            raise WrongStep(f"{request.owner} sent {request} before its turn")

    def take_news(self, name_of: Callable[[str, str], str]) -> list[News]:
        """What outside members were told, up to the next request of theirs."""
        self._next_request()
        taken, self._taken, news = self._taken, [], []
        for request, told in taken:
            command = None if request is None else request.command
            if isinstance(command, commands.Cancel) and not told:
                news.append(News(name_of(command.owner, token_text(command.token)), Kind.REFUSED))
            for event in told:
                if isinstance(event, events.Report) and event.order.owner in self._names:
                    name = name_of(event.order.owner, token_text(event.order.token))
                    news += _news(name, event, request is not None and not request.new_order)
        return news

    def _next_request(self) -> Request | None:
        while self._unread:
            if (request := self._unread[0][0]) is not None:
                return request
            self._taken.append(self._unread.popleft())
        return None

    def _tap(self, now_ns: int, command: commands.Command, told: list[events.Event]) -> None:
        """This runs in the venue's thread."""
        for event in told:
            self.backstage.note(self._server.hub.sequencer.venue, event)
        if not self.outside:
            return
        request = Request.of(command, told)
        if request is not None and request.owner in self._names:
            self._unread.append((request, told))
        elif told:
            self._unread.append((None, told))


def _wanted(action: Enter | Cancel | Replace, token: str) -> str:
    if isinstance(action, Enter):
        return order_words(action.order)
    if isinstance(action, Cancel):
        return str(Request(commands.Cancel("", token.encode("latin-1"), action.leaves), []))
    changes = [f"{action.shares} shares"] if action.shares is not None else []
    changes += [f"the price {format_price(action.limit)}"] if action.limit is not None else []
    return f"a replace of {token!r} with {' and '.join(changes)}"


def _is_step(request: Request, action: Enter | Cancel | Replace, token: str) -> bool:
    command = request.command
    if not isinstance(action, Replace):
        return str(request) == _wanted(action, token)
    if isinstance(command, commands.Refuse):
        return action.limit in (None, command.order.limit)
    if not isinstance(command, commands.Replace | commands.Amend):
        return False
    # A scenario's size counts what has traded, and the core's does not.
    changes = [x for x in request.events if isinstance(x, events.Replaced | events.Amended)]
    return (
        token_text(command.token) == token
        and action.limit in (None, command.order.limit)
        and all(action.shares in (None, each.filled + command.order.shares) for each in changes)
    )


def _news(name: str, event: events.Report, is_change: bool) -> list[News]:
    match event:
        case events.Accepted():
            kind = Kind.REPLACED if isinstance(event, events.Replaced) else Kind.ACCEPTED
            return [News(name, kind, event.leaves, event.price or None)]
        case events.Amended():
            return [News(name, Kind.REPLACED, event.leaves, event.order.limit or None)]
        case events.Executed():
            return [News(name, Kind.EXECUTED, event.shares, event.price)]
        case events.Cancelled():
            return [News(name, Kind.CANCELLED, event.shares, None, (event.reason,))]
        case events.Rejected():
            kind = Kind.REFUSED if is_change else Kind.REJECTED
            return [News(name, kind, reasons=(event.reason,))]
        case events.CancelRefused():
            return [News(name, Kind.REFUSED)]
        case events.Broken():
            return [News(name, Kind.BROKEN, event.shares, event.price, (event.reason,))]
        case events.Repriced():
            return [News(name, Kind.RESTATED, None, event.price)]
    return []
