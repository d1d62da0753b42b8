"""Playing a file of away quotes into a running venue."""

import asyncio
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from time import monotonic

from msgspec import structs

from ..engine.terms import MAX_PRICE, NO_PRICE, SECOND_NS
from ..gateway.errors import InputError
from ..members.clients.admin import AdminClient
from ..protocols.words.prices import optional_price
from .events import NBBO, Kind, Quote
from .files.symbols import identity, some
from .files.times import DAY_NS
from .market_file import MarketFile
from .reading import Reading
from .recorded_book import best_quotes

BATCH_QUOTES = 1_000
BOOK_VENUE = "BOOK"  # of the best bid and offer in an order-level file


@dataclass(frozen=True)
class Playlist:
    """The quotes to send, in the file's order. The file is read anew for each pass."""

    file: MarketFile
    only: str | None = None  # the one symbol to take
    day: date | None = None
    exchanges: frozenset[str] = frozenset()  # all, if empty
    from_ns: int = 0
    until_ns: int = DAY_NS
    names: dict[str, str] = field(default_factory=dict)  # the venue's, for the file's symbols

    def read(self) -> Reading:
        return self.file.read([self.only] if self.only else None, self.day)

    def quotes(self, reading: Reading) -> Iterator[Quote]:
        """Quotes from before the start that still stand then come first."""
        standing: dict[tuple[str, str], Quote] = {}
        started = False
        for quote in reading.one_day(self._chosen(reading)):
            if quote.time_ns >= self.until_ns:
                reading.drop("at --until, where reading stopped")
                break
            if not started and quote.time_ns < self.from_ns:
                reading.drop("replaced before --from", (quote.symbol, quote.venue) in standing)
                standing[quote.symbol, quote.venue] = quote
                continue
            if not started:
                started = True
                yield from (
                    structs.replace(each, time_ns=quote.time_ns) for each in standing.values()
                )
            yield quote
        if not started:
            yield from (structs.replace(each, time_ns=self.from_ns) for each in standing.values())

    def _chosen(self, reading: Reading) -> Iterator[Quote]:
        is_book = self.file.kind is Kind.ORDERS
        for event in best_quotes(reading, BOOK_VENUE) if is_book else reading:
            if not isinstance(event, Quote):
                reading.drop("that leave the best bid and offer as they were", is_book)
            elif not self.exchanges or event.venue in self.exchanges:
                yield event
            elif event.venue in (NBBO, BOOK_VENUE):
                whole = "one book" if is_book else "the whole NBBO"
                raise InputError(f"{self.file} has {whole}, so --exchanges cannot be used")
            else:
                reading.drop("of other exchanges")


@dataclass(frozen=True)
class Survey:
    playlist: Playlist
    reading: Reading
    quotes: int
    first_ns: int
    last_ns: int


def survey(playlist: Playlist, listed: list[str]) -> Survey:
    """Read it all first, so that a bad row stops the play before it begins."""
    file, wanted = playlist.file, playlist.only
    if not (file.names_symbols or file.symbol or wanted):
        raise InputError(f"{file} names no symbol, in a column or its name; give --symbol")
    found, symbols = _pass(playlist)
    if wanted and not found.reading.symbols and len(found.reading.other_symbols) == 1:
        (sole,) = found.reading.other_symbols
        found, symbols = _pass(replace(playlist, only=sole))
        found.reading.notes.add(f"its only symbol is played as {some([wanted])}")
    if found.quotes == 0:
        raise found.reading.nothing_found("quotes")
    names = _listed_names({symbol: wanted or symbol for symbol in symbols}, listed)
    return replace(found, playlist=replace(found.playlist, names=names))


def _pass(playlist: Playlist) -> tuple[Survey, set[str]]:
    reading, quotes, symbols, first_ns, last_ns = playlist.read(), 0, set(), DAY_NS, 0
    for quote in playlist.quotes(reading):
        quotes += 1
        symbols.add(quote.symbol)
        first_ns, last_ns = min(first_ns, quote.time_ns), max(last_ns, quote.time_ns)
        if quote.ask > MAX_PRICE:
            reading.notes.add("offers above the venue's highest price are sent as no offer")
    return Survey(playlist, reading, quotes, first_ns, last_ns), symbols


def _listed_names(names: dict[str, str], listed: list[str]) -> dict[str, str]:
    spellings = {identity(each): each for each in listed}
    if unlisted := {name for name in names.values() if identity(name) not in spellings}:
        raise InputError(
            f"the venue does not list {some(unlisted)}; add it to market.symbols, "
            f"or give --symbol with one that it lists, such as {', '.join(listed[:5])}"
        )
    return {
        symbol: name if name in listed else spellings[identity(name)]
        for symbol, name in names.items()
    }


async def play(
    admin: AdminClient, playlist: Playlist, speed: float, on_sent: Callable[[int, int], None]
) -> None:
    """At infinite `speed` nothing waits. `on_sent` gets a batch's size and its last time."""
    batch: list[Quote] = []

    async def flush() -> None:
        if batch:
            await admin.post("/api/quotes", [_body(each, playlist.names) for each in batch])
            on_sent(len(batch), batch[-1].time_ns)
            batch.clear()

    start: tuple[float, int] | None = None
    for quote in playlist.quotes(playlist.read()):
        start = start or (monotonic(), quote.time_ns)
        due_s = start[0] + (quote.time_ns - start[1]) / SECOND_NS / speed
        if due_s > monotonic() or len(batch) == BATCH_QUOTES:
            await flush()
            await asyncio.sleep(max(0.0, due_s - monotonic()))
        batch.append(quote)
    await flush()


def _body(quote: Quote, names: dict[str, str]) -> dict[str, object]:
    return {
        "symbol": names.get(quote.symbol, quote.symbol),
        "venue": quote.venue,
        "bid": optional_price(quote.bid),
        "bid_size": quote.bid_shares,
        "ask": optional_price(quote.ask if quote.ask <= MAX_PRICE else NO_PRICE),
        "ask_size": quote.ask_shares,
    }
