"""Public market data, cut down to what the study needs: the best quote and the prints."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import zip_longest
from statistics import median
from typing import NamedTuple, TypeVar

from ..engine.terms import MAX_PRICE, NO_PRICE, SECOND_NS
from ..gateway.errors import InputError
from ..markets.events import OFF_EXCHANGE, Event, Execute, HiddenTrade, Quote, Trade
from ..markets.files.symbols import identity
from ..markets.formats.lobster import extent
from ..markets.market_file import MarketFile
from ..markets.reading import Reading
from ..markets.recorded_book import UNKNOWN_ORDER, RecordedBook
from ..markets.stock_days import check_agreement

OPEN_NS = 34_200 * SECOND_NS
CLOSE_NS = 57_600 * SECOND_NS
MAX_TYPICAL_GAP = 0.1  # between trades and quotes of one stock, as a part of the price
# Regular, automatic, sweep and odd lot. The rest are auctions, late or specially priced.
CONTINUOUS = frozenset("@EFI ")

E = TypeVar("E", bound=Event)


class Top(NamedTuple):
    bid: int
    bid_shares: int
    ask: int
    ask_shares: int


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
    accounts: tuple[str, ...] = field(default=(), compare=False)  # of how each file was read


def taq_record(
    quotes: MarketFile, trades: MarketFile, symbol: str | None, day: date | None = None
) -> Record:
    """From quotes and trades in any format, which may be in one file."""
    readings = quoted, traded = _readings([quotes, trades], symbol, day)
    tops = _changes(_national(_one_stock(quoted, Quote)))
    prints = []
    for trade in _one_stock(traded, Trade):
        if reason := _why_unused(trade):
            traded.drop(reason)
        else:
            iso = "F" in trade.conditions
            prints.append(
                Print(trade.time_ns, trade.venue, trade.price, trade.shares, iso, trade.buy)
            )
    return _record(readings, symbol, tops, prints, True)


def lobster_record(
    messages: MarketFile,
    book: MarketFile | None,
    symbol: str | None = None,
    day: date | None = None,
) -> Record:
    """From any order-level file. With no book file, the book is rebuilt from the messages."""
    if book is None and (named := extent(messages.stored)) and named[1] == 1:
        raise InputError(
            f"{messages} has one level, too few to rebuild the book; add its book file"
        )
    readings = _readings([messages, book] if book else [messages], symbol, day)
    prints: list[Print] = []
    tops = _rebuilt(readings[0], prints, book is None)
    changes = _changes(_paired(tops, *readings) if book else tops)
    return _record(readings, symbol, changes, prints, False)


def _readings(files: list[MarketFile], symbol: str | None, day: date | None) -> list[Reading]:
    """If no file has that symbol in its name or a column, it only gives the stock a name."""
    is_choice = symbol and any(
        each.names_symbols or identity(each.symbol) == identity(symbol) for each in files
    )
    return [each.read([symbol] if symbol and is_choice else None, day) for each in files]


def _why_unused(trade: Trade) -> str | None:
    if trade.venue == OFF_EXCHANGE:
        return "off-exchange"
    if trade.correction != 0:
        return "corrected or cancelled"
    if not CONTINUOUS.issuperset(trade.conditions):
        return "auctions, late or specially priced"
    if trade.price * trade.shares <= 0:
        return "with no price or no whole share"
    return None if OPEN_NS <= trade.time_ns < CLOSE_NS else "outside 09:30 to 16:00"


def _record(
    readings: list[Reading],
    symbol: str | None,
    tops: list[tuple[int, Top]],
    prints: list[Print],
    consolidated: bool,
) -> Record:
    for reading in readings:
        if not reading.symbols or not reading.dates:
            raise reading.nothing_found("rows")
    first, last = readings[0], readings[-1]
    check_agreement(first, last)
    if not prints or not tops:
        needs = "the study needs quotes, and exchange trades from 09:30 to 16:00"
        raise InputError(f"{last.file}: {needs}")
    _check_prices(first, last, tops, prints)
    end_ns = min(max(tops[-1][0], prints[-1].time_ns), CLOSE_NS)
    tops = [each for each in tops if each[0] < CLOSE_NS]
    name = symbol or max(first.symbols) or max(last.symbols) or "STOCK"
    accounts = tuple(each.account() for each in readings)
    return Record(name, tops, prints, end_ns, consolidated, accounts)


def _check_prices(
    first: Reading, last: Reading, tops: list[tuple[int, Top]], prints: list[Print]
) -> None:
    """Files that name no symbol or date can still be seen to be of different stocks."""
    gaps = []
    for each in prints:
        top = tops[max(0, bisect_left(tops, each.time_ns, key=lambda top: top[0]) - 1)][1]
        gaps.append(max(top.bid - each.price, each.price - (top.ask or each.price), 0) / each.price)
    if first is not last and (gap := median(gaps)) > MAX_TYPICAL_GAP:
        raise InputError(
            f"{first.file} and {last.file} cannot be of one stock and one day: "
            f"a typical trade is {gap:.0%} of its price away from the quote"
        )


def _one_stock(reading: Reading, kind: type[E]) -> Iterator[E]:
    def checked() -> Iterator[E]:
        first = None
        for event in reading:
            first = first or event.symbol
            if event.symbol != first:
                cause = f"{event.symbol!r} follows {first!r}; choose one --symbol"
                raise reading.file.fault(event.line, cause)
            if isinstance(event, kind):
                yield event

    return reading.one_day(checked())


def _national(quotes: Iterable[Quote]) -> Iterator[tuple[int, Top]]:
    """A price's size is that of the exchange that just set it, and otherwise of no use."""
    bids: dict[str, int] = {}
    asks: dict[str, int] = {}
    for row in quotes:
        bids[row.venue], asks[row.venue] = row.bid, row.ask or MAX_PRICE
        bid, ask = max(bids.values()), min(asks.values())
        yield row.time_ns, Top(bid, row.bid_shares, ask % MAX_PRICE, row.ask_shares)


def _paired(
    rebuilt: Iterable[tuple[int, Top]], messages: Reading, book: Reading
) -> Iterator[tuple[int, Top]]:
    for message, row in zip_longest(rebuilt, _one_stock(book, Quote)):
        if message is None or row is None:
            check_agreement(messages, book)
            raise InputError(
                f"{book.file} does not have one row for each message in {messages.file}; "
                "give a pair with the same times and levels, or a deep message file alone"
            )
        yield message[0], Top(row.bid, row.bid_shares, row.ask, row.ask_shares)


def _rebuilt(reading: Reading, prints: list[Print], alone: bool) -> Iterator[tuple[int, Top]]:
    """The best quote after each message. The executions among them are added to `prints`."""
    book = RecordedBook()
    for event in _one_stock(reading, Event):
        order = book.apply(event) if alone else None
        if isinstance(event, HiddenTrade) or (isinstance(event, Execute) and not event.in_cross):
            price = event.price or (order.price if order else NO_PRICE)
            resting_buy = order.buy if order else event.buy
            buy = None if resting_buy is None else not resting_buy
            if price == NO_PRICE:
                reading.drop(UNKNOWN_ORDER)
            elif OPEN_NS <= event.time_ns < CLOSE_NS:
                prints.append(Print(event.time_ns, "Q", price, event.shares, False, buy))
        yield event.time_ns, Top(*book.bids.best(), *book.asks.best())


def _changes(tops: Iterable[tuple[int, Top]]) -> list[tuple[int, Top]]:
    changes, prices = [], (NO_PRICE, NO_PRICE)
    for time_ns, top in tops:
        if (top.bid, top.ask) != prices:
            prices = top.bid, top.ask
            changes.append((time_ns, top))
    return changes
