"""Where a study's flow comes from: public data, a journal, or the synthetic market."""

import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ..engine.commands import Break, Command, Enter, ListSymbol, Quote, SetPhase, SetRulebook, Tick
from ..engine.engine import Engine
from ..engine.rulebook import PSX
from ..engine.terms import SECOND_NS, Listing, Phase
from ..gateway.audit.replay import JournalReplay
from ..gateway.errors import InputError
from ..gateway.text_files import printable
from ..markets.events import Kind
from ..markets.market_file import MarketFile, open_market
from ..markets.reading import Sizes
from ..markets.stock_days import StockDay
from ..markets.synthetic.market import FIRMS, SyntheticMarket
from .flow import Flow, Step
from .record import OPEN_NS, Record
from .recording import lobster_record, taq_record

SYNTHETIC_S = 3_600
_MADE_UP = re.compile(r"(?<![a-z])(test|synthetic|artificial|simulated)(?![a-z])", re.IGNORECASE)
_NO_EVIDENCE = (
    "Its prices are made to follow large orders, "
    "so it shows how the study works and says nothing about real markets."
)


@dataclass(frozen=True)
class Source:
    """`data` is a flow where the orders are known, and a record where they must be inferred."""

    kind: str
    description: str
    data: Flow | Record
    warning: str = ""
    rulebook: str = PSX.name  # unless the user chooses
    accounts: tuple[str, ...] = ()  # of how each file was read
    synthetic: bool = False
    day: date | None = None


def taq_source(
    quotes: Path,
    trades: Path,
    symbol: str | None,
    day: date | None = None,
    sizes: Sizes | None = None,
) -> Source:
    quoted = open_market(quotes, Kind.QUOTES, sizes)
    is_one_file = trades == quotes and quoted.kind & Kind.TRADES  # which may be a pipe
    traded = quoted if is_one_file else open_market(trades, Kind.TRADES)
    return _of_tape(quoted, traded, symbol, day)


def lobster_source(
    messages: Path, book: Path | None, symbol: str | None = None, day: date | None = None
) -> Source:
    orders = open_market(messages, Kind.ORDERS)
    return _of_orders(orders, open_market(book, Kind.BOOK) if book else None, symbol, day)


def stock_day_source(day: StockDay) -> Source:
    """Orders say more than quotes and trades do, so a day that has both is read from its orders."""
    if day.orders:
        return _of_orders(day.orders, day.book, day.symbol or None, day.date)
    assert day.quotes is not None
    assert day.trades is not None
    return _of_tape(day.quotes, day.trades, day.symbol or None, day.date)


def _of_tape(
    quotes: MarketFile, trades: MarketFile, symbol: str | None, day: date | None
) -> Source:
    formats = f"{quotes.format.name} and {trades.format.name}"
    return _of_files("taq", formats, [quotes, trades], taq_record(quotes, trades, symbol, day), "")


def _of_orders(
    orders: MarketFile, book: MarketFile | None, symbol: str | None, day: date | None
) -> Source:
    record, files = lobster_record(orders, book, symbol, day), [orders, book] if book else [orders]
    warning = (
        "In order-level data the midpoint is that of one exchange's book, odd lots included, "
        "not the NBBO's."
    )
    return _of_files("lobster", orders.format.name, files, record, warning)


def _of_files(
    kind: str, formats: str, files: list[MarketFile], record: Record, warning: str
) -> Source:
    names = ", ".join(printable(each.stored.given.name) for each in files)
    if synthetic := bool(_MADE_UP.search(names)):
        warning = f"By its name, a file holds synthetic flow, not real data. {warning}".strip()
    description = f"{formats}: {names}"
    return Source(
        kind, description, record, warning, PSX.name, record.accounts, synthetic, record.date
    )


def journal_source(path: Path, symbol: str | None) -> Source:
    replay = JournalReplay(path)
    commands: list[Step] = [
        (replayed.entry.time_ns, command)
        for replayed in replay
        for command, _ in replayed.applied
        if not isinstance(command, Tick | Break | SetRulebook)
        and not (symbol and isinstance(command, Enter | Quote) and command.symbol != symbol)
    ]
    listed = replay.venue.market.books
    orders = [
        (at, each) for at, each in commands if isinstance(each, Enter) and each.symbol in listed
    ]
    if not orders:
        raise InputError(f"{replay.path} has no orders{f' in {symbol}' if symbol else ''}")
    symbols = sorted({order.symbol for _, order in orders})
    flow = Flow(symbols, commands, orders[0][0], orders[-1][0], replay.venue.now_ns)
    warnings = [] if replay.diverged_at is None else [f"{replay.divergence()}."]
    if synthetic := any(order.owner in FIRMS for _, order in orders):
        warnings.append(f"This journal holds the synthetic market, not real data. {_NO_EVIDENCE}")
    description = f"The venue's journal of {replay.venue.date}"
    rulebook, day = listed[symbols[0]].rulebook.name, date.fromisoformat(str(replay.venue.date))
    return Source("journal", description, flow, " ".join(warnings), rulebook, (), synthetic, day)


def synthetic_source(seed: int, seconds: int = SYNTHETIC_S) -> Source:
    symbol, engine = "XYZ", Engine()
    market = SyntheticMarket([symbol], seed)
    commands: list[Step] = []
    now_ns, end_ns = OPEN_NS, OPEN_NS + seconds * SECOND_NS
    step: list[Command] = [ListSymbol(Listing(symbol)), SetPhase(Phase.MARKET)]
    while now_ns < end_ns:
        for command in step:
            engine.apply(command)
            commands.append((now_ns, command))
        now_ns += round(market.pause_s() * SECOND_NS)
        engine.apply(Tick(now_ns))
        step = market.step(engine.market)
    warning = f"This is the synthetic market, not real data. {_NO_EVIDENCE}"
    flow = Flow([symbol], commands, OPEN_NS, end_ns, end_ns)
    return Source("synthetic", f"The synthetic market, seed {seed}", flow, warning, synthetic=True)
