"""Reading a stock-day's files, once, into a record."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import zip_longest
from typing import TypeVar

from ..engine.terms import MAX_PRICE, NO_PRICE
from ..gateway.errors import InputError
from ..markets.events import OFF_EXCHANGE, Event, Execute, HiddenTrade, Quote, Trade
from ..markets.files.symbols import identity
from ..markets.formats.lobster import extent
from ..markets.market_file import MarketFile
from ..markets.reading import Reading
from ..markets.recorded_book import UNKNOWN_ORDER, RecordedBook
from ..markets.stock_days import check_agreement
from .crumbling import Signal
from .postings import Postings
from .record import CLOSE_NS, OPEN_NS, Crumbling, NothingToStudyError, Print, Record, Top
from .spool import Spool

MAX_TYPICAL_GAP_PERCENT = 10  # between trades and quotes of one stock
# Regular, automatic, sweep and odd lot. The rest are auctions, late or specially priced.
CONTINUOUS = frozenset("@EFI ")

E = TypeVar("E", bound=Event)


def taq_record(
    quotes: MarketFile, trades: MarketFile, symbol: str | None, day: date | None = None
) -> Record:
    """From quotes and trades in any format, which may be in one file."""
    draft = _Draft([quotes, trades], symbol, day)
    quoted, traded = draft.readings
    for top in _national(_one_stock(quoted, Quote), draft.signals):
        draft.quote(top)
    for trade in _one_stock(traded, Trade):
        if reason := _why_unused(trade):
            traded.drop(reason)
        else:
            iso = "F" in trade.conditions
            draft.trade(
                Print(trade.time_ns, trade.venue, trade.price, trade.shares, iso, trade.buy)
            )
    return draft.record(consolidated=True)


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
    draft = _Draft([messages, book] if book else [messages], symbol, day)
    reading, rebuilt = draft.readings[0], RecordedBook()
    events = _one_stock(reading, Event)
    rows = _paired(events, *draft.readings) if book else ((event, None) for event in events)
    for event, row in rows:
        order = None if row else rebuilt.apply(event)
        if isinstance(event, HiddenTrade) or (isinstance(event, Execute) and not event.in_cross):
            price = event.price or (order.price if order else NO_PRICE)
            resting_buy = order.buy if order else event.buy
            buy = None if resting_buy is None else not resting_buy
            if price == NO_PRICE:
                reading.drop(UNKNOWN_ORDER)
            elif OPEN_NS <= event.time_ns < CLOSE_NS:
                draft.trade(Print(event.time_ns, "Q", price, event.shares, False, buy))
        if row:
            top = Top(event.time_ns, row.bid, row.bid_shares, row.ask, row.ask_shares)
        else:
            top = Top(event.time_ns, *rebuilt.bids.best(), *rebuilt.asks.best())
        draft.postings.note(event, order.buy if order else None, top)
        draft.quote(top)
    return draft.record(consolidated=False)


class _Draft:
    def __init__(self, files: list[MarketFile], symbol: str | None, day: date | None) -> None:
        """If no file has that symbol in its name or a column, it only gives the stock a name."""
        is_choice = symbol and any(
            each.names_symbols or identity(each.symbol) == identity(symbol) for each in files
        )
        self.readings = [
            each.read([symbol] if symbol and is_choice else None, day) for each in files
        ]
        self.signals = Spool(Crumbling)
        self.postings = Postings()
        self._symbol = symbol
        self._tops, self._prints = Spool(Top), Spool(Print)
        self._prices = (NO_PRICE, NO_PRICE)
        self._exchanges: set[str] = set()
        self._last_quote_ns = self._last_print_ns = 0

    def quote(self, top: Top) -> None:
        if (top.bid, top.ask) != self._prices:
            self._prices, self._last_quote_ns = (top.bid, top.ask), top.time_ns
            if top.time_ns < CLOSE_NS:
                self._tops.append(top)

    def trade(self, trade: Print) -> None:
        self._prints.append(trade)
        self._exchanges.add(trade.exchange)
        self._last_print_ns = trade.time_ns

    def record(self, consolidated: bool) -> Record:
        for reading in self.readings:
            if not reading.symbols or not reading.dates:
                raise reading.nothing_found("rows")
        first, last = self.readings[0], self.readings[-1]
        check_agreement(first, last)
        if not self._prints or not self._tops:
            needs = "the study needs quotes, and exchange trades from 09:30 to 16:00"
            raise NothingToStudyError(f"{last.file}: {needs}")
        # Files that name no symbol or date can still be seen to be of different stocks.
        if first is not last and (gap := self._typical_gap()) > MAX_TYPICAL_GAP_PERCENT:
            raise InputError(
                f"{first.file} and {last.file} cannot be of one stock and one day: "
                f"a typical trade is {gap:.0f}% of its price away from the quote"
            )
        return Record(
            self._symbol or max(first.symbols) or max(last.symbols) or "STOCK",
            self._tops,
            self._prints,
            self._last_print_ns,
            min(max(self._last_quote_ns, self._last_print_ns), CLOSE_NS),
            consolidated,
            frozenset(self._exchanges),
            self.postings.spool,
            self.signals,
            next(filter(None, [*first.dates, *last.dates]), None),
            tuple(each.account() for each in self.readings),
        )

    def _typical_gap(self) -> float:
        """The median distance from a print to the quote before it, in percent of its price."""
        tops, gaps = iter(self._tops), Counter[float]()
        top, following = next(tops), next(tops, None)
        for each in self._prints:
            while following and following.time_ns < each.time_ns:
                top, following = following, next(tops, None)
            gap = max(top.bid - each.price, each.price - (top.ask or each.price), 0)
            gaps[round(100 * gap / each.price, 1)] += 1
        left = gaps.total() / 2
        return next(gap for gap in sorted(gaps) if (left := left - gaps[gap]) <= 0)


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


def _national(quotes: Iterable[Quote], signals: Spool[Crumbling]) -> Iterator[Top]:
    """The sizes are those of all the exchanges at the best prices, when one of those changed."""
    rows: dict[str, Quote] = {}
    bids: dict[str, int] = {}
    asks: dict[str, int] = {}
    signal, top = Signal(), Top(0, NO_PRICE, 0, NO_PRICE, 0)
    for row in quotes:
        rows[row.venue], bids[row.venue], asks[row.venue] = row, row.bid, row.ask or MAX_PRICE
        bid, ask = max(bids.values()), min(asks.values())
        _, old_bid, bid_shares, old_ask, ask_shares = top
        if (bid, ask % MAX_PRICE) != (old_bid, old_ask):
            bid_shares = sum(each.bid_shares for each in rows.values() if each.bid == bid)
            ask_shares = sum(each.ask_shares for each in rows.values() if each.ask == ask)
        top = Top(row.time_ns, bid, bid_shares, ask % MAX_PRICE, ask_shares)
        if len(bids) > 1 and OPEN_NS <= row.time_ns < CLOSE_NS:
            at_bid = {venue for venue, price in bids.items() if price == bid}
            at_ask = {venue for venue, price in asks.items() if price == ask}
            if fired := signal.update(top, at_bid, at_ask):
                signals.append(fired)
        yield top


def _paired(
    events: Iterable[Event], messages: Reading, book: Reading
) -> Iterator[tuple[Event, Quote | None]]:
    for event, row in zip_longest(events, _one_stock(book, Quote)):
        if event is None or row is None:
            check_agreement(messages, book)
            raise InputError(
                f"{book.file} does not have one row for each message in {messages.file}; "
                "give a pair with the same times and levels, or a deep message file alone"
            )
        yield event, row
