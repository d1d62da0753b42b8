"""Public market data, cut down to what the study needs: the best quote and the prints."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..engine.terms import MAX_PRICE, NO_PRICE, SECOND_NS
from ..gateway.errors import InputError
from ..markets import lobster, taq
from ..markets.lobster import Kind, Message, Top
from ..markets.quote_player import MAX_DISORDER_NS
from ..markets.tables import fault

OPEN_NS = 34_200 * SECOND_NS
CLOSE_NS = 57_600 * SECOND_NS
OFF_EXCHANGE = "D"
# Regular, automatic, sweep and odd lot. The rest are auctions, late or specially priced.
CONTINUOUS = frozenset("@EFI ")

Row = TypeVar("Row", taq.QuoteRow, taq.TradeRow)


class Print(NamedTuple):
    time_ns: int
    exchange: str
    price: int
    shares: int
    iso: bool
    buy: bool | None  # the incoming order's side, if the data says


@dataclass(frozen=True)
class Record:
    symbol: str
    tops: list[tuple[int, Top]]  # each time that a best price changed
    prints: list[Print]
    end_ns: int
    consolidated: bool


def taq_record(quotes: Path, trades: Path, symbol: str | None) -> Record:
    tops = _changes(_national(_one_day(quotes, taq.read_quotes(quotes), symbol)))
    prints = [
        Print(row.time_ns, row.exchange, row.price, row.shares, "F" in row.conditions, None)
        for row in _one_day(trades, taq.read_trades(trades), symbol)
        if row.exchange != OFF_EXCHANGE
        and row.correction == 0
        and CONTINUOUS.issuperset(row.conditions)
        and row.price * row.shares > 0
    ]
    return _record(symbol or taq.symbol_in_name(quotes), tops, prints, True, trades)


def lobster_record(messages: Path, book: Path | None) -> Record:
    """With no book file, the book is rebuilt from the messages."""
    if book is None and lobster.levels_in_name(messages) == 1:
        raise InputError(
            f"{messages} has one level, too few to rebuild the book; add its book file"
        )
    rows = list(lobster.read_messages(messages))
    tops = _changes(_rebuilt(rows) if book is None else _paired(rows, messages, book))
    prints = [
        Print(row.time_ns, "Q", row.price, row.shares, False, not row.buy)
        for row in rows
        if row.kind in (Kind.EXECUTE, Kind.EXECUTE_HIDDEN)
    ]
    return _record(taq.symbol_in_name(messages), tops, prints, False, messages)


def _record(
    symbol: str | None,
    tops: list[tuple[int, Top]],
    prints: list[Print],
    consolidated: bool,
    path: Path,
) -> Record:
    prints = [each for each in prints if OPEN_NS <= each.time_ns < CLOSE_NS]
    if not prints or not tops:
        raise InputError(f"{path}: the study needs quotes, and exchange trades from 09:30 to 16:00")
    end_ns = min(max(tops[-1][0], prints[-1].time_ns), CLOSE_NS)
    tops = [each for each in tops if each[0] < CLOSE_NS]
    return Record(symbol or "STOCK", tops, prints, end_ns, consolidated)


def _one_day(path: Path, rows: Iterable[Row], symbol: str | None) -> Iterator[Row]:
    """One symbol's rows. One that is a little out of order counts from when it was seen."""
    latest_ns, first = 0, None
    for row in rows:
        if symbol and row.symbol not in ("", symbol):
            continue
        first = first or row.symbol
        if row.symbol != first:
            raise fault(path, row.line, f"{row.symbol!r} follows {first!r}; choose one --symbol")
        if row.time_ns < latest_ns - MAX_DISORDER_NS:
            raise fault(path, row.line, "time goes back; give one day, sorted by time")
        latest_ns = max(latest_ns, row.time_ns)
        yield row if row.time_ns == latest_ns else row._replace(time_ns=latest_ns)


def _national(rows: Iterable[taq.QuoteRow]) -> Iterator[tuple[int, Top]]:
    """A price's size is that of the exchange that just set it, and otherwise of no use."""
    bids: dict[str, int] = {}
    asks: dict[str, int] = {}
    for row in rows:
        bids[row.exchange], asks[row.exchange] = row.bid, row.ask or MAX_PRICE
        bid, ask = max(bids.values()), min(asks.values())
        yield row.time_ns, Top(bid, row.bid_shares, ask % MAX_PRICE, row.ask_shares)


def _paired(rows: list[Message], messages: Path, book: Path) -> Iterator[tuple[int, Top]]:
    for row, top in zip_longest(rows, lobster.read_tops(book)):
        if row is None or top is None:
            raise InputError(
                f"{book} does not have one row for each message in {messages}; "
                "give a pair with the same times and levels, or a deep message file alone"
            )
        yield row.time_ns, top


def _rebuilt(rows: list[Message]) -> Iterator[tuple[int, Top]]:
    known: set[int] = set()
    bids: defaultdict[int, int] = defaultdict(int)
    asks: defaultdict[int, int] = defaultdict(int)
    for row in rows:
        levels = bids if row.buy else asks
        if row.kind is Kind.ADD:
            known.add(row.order_id)
            levels[row.price] += row.shares
        elif row.kind <= Kind.EXECUTE and row.order_id in known:
            levels[row.price] -= row.shares
            if levels[row.price] <= 0:
                del levels[row.price]
        bid, ask = max(bids, default=NO_PRICE), min(asks, default=NO_PRICE)
        yield row.time_ns, Top(bid, bids.get(bid, 0), ask, asks.get(ask, 0))


def _changes(tops: Iterable[tuple[int, Top]]) -> list[tuple[int, Top]]:
    changes, prices = [], (NO_PRICE, NO_PRICE)
    for time_ns, top in tops:
        if (top.bid, top.ask) != prices:
            prices = top.bid, top.ask
            changes.append((time_ns, top))
    return changes
