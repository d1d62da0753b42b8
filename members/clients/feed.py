"""A client of the ITCH feed, which keeps every symbol's book."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from ssl import SSLContext
from typing import Any, Self

from ...gateway.config.addresses import parse_endpoint
from ...protocols.itch.layouts import END_OF_SNAPSHOT, MESSAGES
from .book import Book, Books
from .links.link import Link, Owner, Route, read_addresses
from .links.mold import MoldLink
from .links.soup import SoupLink
from .watcher import Watcher


class FeedClient(Owner):
    """`async with` logs in, and from then on the books follow the feed by themselves.

    With `mold`, the address that live packets come to, `addresses` are the re-request servers.
    """

    def __init__(
        self,
        addresses: str | Sequence[str],
        login: str = "",
        password: str = "",
        *,
        glimpse: str | Sequence[str] | None = None,
        mold: str | None = None,
        interface: str = "0.0.0.0",
        on_message: Callable[[dict[str, Any]], None] | None = None,
        tls: SSLContext | None = None,
        timeout_s: float = 5.0,
        wait_s: float = 0.0,
        watcher: Watcher | None = None,
    ) -> None:
        super().__init__(watcher)
        self._books = Books()
        self._on_message = on_message
        self._route = Route(read_addresses(addresses), login, password, tls, timeout_s, wait_s)
        self._glimpse = None if glimpse is None else read_addresses(glimpse)
        self._live = None if mold is None else parse_endpoint(mold, "mold")
        self._interface = interface

    async def __aenter__(self) -> Self:
        first, session = 1, ""
        if self._glimpse is not None:
            snapshot = _Snapshot(replace(self._route, addresses=self._glimpse))
            self._books, first, session = await snapshot.fetch()
        self._link: Link
        if self._live is None:
            self._link = SoupLink(self._route, self, first, session)
        else:
            self._link = MoldLink(self._route, self, self._live, self._interface, first, session)
        await self._open(self._link)
        return self

    def book(self, symbol: str) -> Book:
        """Ask again after a new trading day, which starts every book afresh."""
        return self._books.by_symbol[symbol]

    def is_listed(self, symbol: str) -> bool:
        """Whether the feed's Stock Directory has named the symbol today."""
        return symbol in self._books.listed

    @property
    def breaker_level(self) -> int:
        """The level of the market-wide circuit breaker that was last breached today, or 0."""
        return self._books.breaker_level

    async def until(self, condition: Callable[[], object]) -> None:
        """Wait until the condition holds. It is tried whenever messages have come."""
        await self._until(lambda: bool(condition()))

    def _is_ready(self) -> bool:
        return self._link.is_up

    def _begin_day(self) -> None:
        self._books = Books()

    def _take(self, message: bytes) -> None:
        fields = MESSAGES.decode(message)
        self._books.apply(fields)
        if self._on_message is not None:
            self._on_message(fields)


class _Snapshot(Owner):
    """One whole GLIMPSE snapshot. It cannot be resumed, so each login starts it again."""

    def __init__(self, route: Route) -> None:
        super().__init__(None)
        self._link = SoupLink(route, self, 1)
        self._books = Books()
        self._first = 0

    async def fetch(self) -> tuple[Books, int, str]:
        """The books, and the number and session of the first message that they lack."""
        await self._open(self._link)
        await self.__aexit__()
        return self._books, self._first, self._link.session

    def _is_ready(self) -> bool:
        return self._first > 0

    def _begin_day(self) -> None:
        self._books, self._first = Books(), 0

    def _take(self, message: bytes) -> None:
        fields = MESSAGES.decode(message)
        if message.startswith(END_OF_SNAPSHOT.letter):
            self._first = int(fields["sequence"])
        else:
            self._books.apply(fields)
