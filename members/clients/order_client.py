"""One order-entry client for every protocol."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from importlib.util import find_spec
from ssl import SSLContext
from typing import Self

from .blotter import NOT_OPEN, Blotter, Request
from .dialects import dialect_for
from .dialects.fix import FixDialect
from .errors import ClientError
from .links.fix import FixLink
from .links.link import Link, Owner, Route, read_addresses
from .links.soup import SoupLink
from .orders import Kind, Order, Report
from .syntax import parse_order
from .watcher import Watcher

MAX_UNANSWERED = 1_000  # requests, above which a new one waits
MAX_UNREAD = 10_000  # reports, above which the socket is not read


class OrderClient(Owner):
    """`async with` logs in and out. In between, the client keeps itself connected."""

    def __init__(
        self,
        protocol: str,
        addresses: str | Sequence[str],
        login: str,
        password: str = "",
        *,
        tls: SSLContext | None = None,
        timeout_s: float = 5.0,
        wait_s: float = 0.0,
        comp_id: str = "NQPX",
        quickfix: bool = False,
        dialect: str = "nasdaq",
        clock: Callable[[], int] = time.time_ns,
        watcher: Watcher | None = None,
    ) -> None:
        super().__init__(watcher)
        self._dialect = dialect_for(protocol, clock)
        if dialect == "standard" and isinstance(self._dialect, FixDialect):
            self._dialect.is_standard = True
        elif dialect != "nasdaq":
            raise ClientError(f"{protocol} has no dialect {dialect!r}")
        self._blotter = Blotter(isinstance(self._dialect, FixDialect))
        self._unread: deque[Report] = deque()
        self._reads = 0
        self._route = Route(read_addresses(addresses), login, password, tls, timeout_s, wait_s)
        self._link = self._new_link(comp_id, quickfix)

    def _new_link(self, comp_id: str, quickfix: bool) -> Link:
        dialect = self._dialect
        if not isinstance(dialect, FixDialect):
            if quickfix:
                raise ClientError(f"QuickFIX speaks FIX, not {dialect.name}")
            return SoupLink(self._route, self, first=0)
        if quickfix:
            if find_spec("quickfix") is None:
                raise ClientError("install the quickfix extra, with `make quickfix`")
            from .links.quickfix import QuickFixLink

            return QuickFixLink(self._route, self, dialect.version, comp_id, dialect.is_standard)
        return FixLink(self._route, self, dialect.version, comp_id)

    async def __aenter__(self) -> Self:
        await self._open(self._link)
        return self

    async def enter(self, order: Order | str) -> str:
        """Send an order, and return its token."""
        order = parse_order(order) if isinstance(order, str) else order
        await self._wait_for_turn()
        token = self._dialect.new_token()
        self._request(Request(token, self._dialect.enter(token, order), order))
        return token

    async def replace(self, token: str, shares: int | None = None, limit: int | None = None) -> str:
        """Ask for a new size, which counts what has traded, or limit. Returns the new token."""
        self._dialect.check_replace()
        await self._wait_for_turn()
        old, new_token = self._blotter.find(token), self._dialect.new_token()
        if old is None:
            self._queue([Report(Kind.REFUSED, token, request=new_token, words=NOT_OPEN)])
            return new_token
        shares, limit = old.shares if shares is None else shares, limit or old.limit
        new = replace(old, shares=shares, limit=limit)
        self._request(Request(new_token, self._dialect.replace(token, new_token, new), new, token))
        return new_token

    async def cancel(self, token: str, leaves: int = 0) -> None:
        """Cancel an order, or cut it down to `leaves` open shares."""
        await self._wait_for_turn()
        name = self._dialect.new_cancel_token()
        message = self._dialect.cancel(token, name, self._blotter.find(token), leaves)
        self._request(Request(name, message, None, token, leaves))

    async def answered(self) -> None:
        """Wait until every request so far has its answer among the reports."""
        await self._wait_on_venue(lambda: not self._blotter.unanswered)

    @property
    def awaited(self) -> set[str]:
        """The tokens of the orders that the unanswered requests are about."""
        return {each.target or each.token for each in self._blotter.unanswered.values()}

    async def reached(self, number: int) -> None:
        """Wait until all the venue's messages below this Soup or FIX number have come."""
        await self._wait_on_venue(lambda: self._link.next_in >= number)

    @property
    def open_orders(self) -> dict[str, int]:
        """The open shares of each order, by token, as of the last report received."""
        return self._blotter.open_orders()

    def take_reports(self) -> list[Report]:
        """The reports that have come and were not yet read, without waiting."""
        reports = list(self._unread)
        self._unread.clear()
        self._reads += 1
        self._wake()
        return reports

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Report:
        if not self._unread:
            await self._until(lambda: bool(self._unread) or self._is_closed)
            if not self._unread:
                raise StopAsyncIteration
        self._reads += 1
        if len(self._unread) == MAX_UNREAD:
            self._wake()
        return self._unread.popleft()

    async def _wait_for_turn(self) -> None:
        await self._wait_on_venue(
            lambda: self._is_ready() and len(self._blotter.unanswered) < MAX_UNANSWERED
        )

    async def _wait_on_venue(self, condition: Callable[[], bool]) -> None:
        """A caller that never reads its reports would wait here for ever, so it is told."""
        while not condition():
            reads, was_full = self._reads, not self._has_room()
            with suppress(TimeoutError):
                async with asyncio.timeout(self._route.timeout_s):
                    return await self._until(condition)
            if was_full and reads == self._reads:
                raise ClientError(f"{MAX_UNREAD:,} reports are unread; read them as you send")
        return None

    def _request(self, request: Request) -> None:
        refusals = self._blotter.add(request)
        if refusals:
            self._queue(refusals)
        else:
            self._send(request, False)

    def _send(self, request: Request, again: bool) -> None:
        request.number = self._link.send(request.message, again)

    def _queue(self, reports: list[Report]) -> None:
        self._unread += reports
        self._wake()

    def _is_ready(self) -> bool:
        return self._link.is_up and self._dialect.opening() is None

    def _has_room(self) -> bool:
        return len(self._unread) < MAX_UNREAD

    def _begin_day(self) -> None:
        self._dialect.begin_day()
        self._queue(self._blotter.end_day())

    def _send_again(self) -> None:
        if opening := self._dialect.opening():
            self._link.send(opening, False)
        for request in self._blotter.unanswered.values():
            self._send(request, True)

    def _take(self, message: bytes) -> None:
        report = self._dialect.read(message)
        if report is None:
            return
        if not report.token:  # a FIX Reject names the message by its number alone
            requests = self._blotter.unanswered.values()
            report.token = next((each.token for each in requests if each.number == report.ref), "")
            report.ref = 0
        report.raw = message
        if report.code and (order := self._blotter.find(report.token)):
            self._dialect.explain(report, order)
        self._unread += self._blotter.apply(report)
