"""Playing a file of away quotes into a running venue."""

import asyncio
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from time import monotonic

from ..engine.terms import SECOND_NS
from ..gateway.errors import InputError
from ..members.clients.admin import AdminClient
from ..protocols.words.prices import optional_price
from .cells import DAY_NS, format_time
from .tables import fault
from .taq import QuoteRow, read_quotes, symbol_in_name

BATCH_QUOTES = 1_000
MAX_DISORDER_NS = SECOND_NS  # exchanges' clocks differ a little


@dataclass(frozen=True)
class Playlist:
    """The quotes to send, in the file's order. The file is read anew for each pass."""

    path: Path
    only: str | None  # the one symbol to take from a file that has several
    rename: str | None
    exchanges: frozenset[str] = frozenset()  # all, if empty
    from_ns: int = 0
    until_ns: int = DAY_NS

    @classmethod
    def of(
        cls, path: Path, symbol: str | None, exchanges: frozenset[str], from_ns: int, until_ns: int
    ) -> "Playlist":
        first = next(read_quotes(path), None)
        only = None
        if first is not None and not first.symbol:
            symbol = symbol or symbol_in_name(path)
            if symbol is None:
                raise InputError(f"{path} names no symbol, in a column or its name; give --symbol")
        elif first is not None and symbol:
            only = symbol if any(row.symbol != first.symbol for row in read_quotes(path)) else None
        return cls(path, only, symbol, exchanges, from_ns, until_ns)

    def __iter__(self) -> Iterator[QuoteRow]:
        """Quotes from before the start that still stand then come first."""
        standing: dict[tuple[str, str], QuoteRow] = {}
        started = False
        for row in self._chosen():
            if row.time_ns >= self.until_ns:
                break
            if not started and row.time_ns < self.from_ns:
                standing[row.symbol, row.exchange] = row
                continue
            if not started:
                started = True
                yield from (each._replace(time_ns=row.time_ns) for each in standing.values())
            yield row
        if not started:
            yield from (each._replace(time_ns=self.from_ns) for each in standing.values())

    def _chosen(self) -> Iterator[QuoteRow]:
        latest_ns = 0
        for row in read_quotes(self.path):
            if (self.only and row.symbol != self.only) or (
                self.exchanges and row.exchange not in self.exchanges
            ):
                continue
            if row.time_ns < latest_ns - MAX_DISORDER_NS:
                times = f"{format_time(latest_ns)} to {format_time(row.time_ns)}"
                fix = "give one day sorted by time, or choose one --symbol"
                raise fault(self.path, row.line, f"time goes back from {times}; {fix}")
            latest_ns = max(latest_ns, row.time_ns)
            yield row


@dataclass(frozen=True)
class Survey:
    quotes: int
    symbols: set[str]
    first_ns: int
    last_ns: int


def survey(playlist: Playlist) -> Survey:
    """Read it all first, so that a bad row stops the play before it begins."""
    quotes, symbols, first_ns, last_ns = 0, set(), DAY_NS, 0
    for row in playlist:
        quotes += 1
        symbols.add(playlist.rename or row.symbol)
        first_ns, last_ns = min(first_ns, row.time_ns), max(last_ns, row.time_ns)
    if quotes == 0:
        raise InputError(
            f"{playlist.path} has no quotes for that symbol, those exchanges and times"
        )
    return Survey(quotes, symbols, first_ns, last_ns)


async def check_listed(admin: AdminClient, symbols: set[str]) -> None:
    listed = await admin.get("/api/symbols")
    if unlisted := sorted(symbols.difference(listed)):
        raise InputError(
            f"the venue does not list {', '.join(unlisted[:5])}; add it to market.symbols, "
            f"or give --symbol with one that it lists, such as {', '.join(listed[:5])}"
        )


async def play(
    admin: AdminClient, playlist: Playlist, speed: float, on_sent: Callable[[int, int], None]
) -> None:
    """At infinite `speed` nothing waits. `on_sent` gets a batch's size and its last time."""
    batch: list[QuoteRow] = []

    async def flush() -> None:
        if batch:
            await admin.post("/api/quotes", [_body(row, playlist.rename) for row in batch])
            on_sent(len(batch), batch[-1].time_ns)
            batch.clear()

    start: tuple[float, int] | None = None
    for row in playlist:
        start = start or (monotonic(), row.time_ns)
        due_s = start[0] + (row.time_ns - start[1]) / SECOND_NS / speed
        if due_s > monotonic() or len(batch) == BATCH_QUOTES:
            await flush()
            await asyncio.sleep(max(0.0, due_s - monotonic()))
        batch.append(row)
    await flush()


def _body(row: QuoteRow, symbol: str | None) -> dict[str, object]:
    return {
        "symbol": symbol or row.symbol,
        "venue": row.exchange,
        "bid": optional_price(row.bid),
        "bid_size": row.bid_shares,
        "ask": optional_price(row.ask),
        "ask_size": row.ask_shares,
    }
