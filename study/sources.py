"""Where a study's flow comes from: public data, a journal, or the synthetic market."""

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
from ..markets.market_file import open_market
from ..markets.reading import Sizes
from ..markets.synthetic.market import SyntheticMarket
from .flow import Flow
from .record import OPEN_NS, Record, lobster_record, taq_record

SYNTHETIC_S = 3_600


@dataclass(frozen=True)
class Source:
    """`data` is a flow where the orders are known, and a record where they must be inferred."""

    kind: str
    description: str
    data: Flow | Record
    warning: str = ""
    rulebook: str = PSX.name  # unless the user chooses
    accounts: tuple[str, ...] = ()  # of how each file was read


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
    record = taq_record(quoted, traded, symbol, day)
    description = f"{quoted.format.name} and {traded.format.name}: {_names(quotes, trades)}"
    return Source("taq", description, record, accounts=record.accounts)


def lobster_source(
    messages: Path, book: Path | None, symbol: str | None = None, day: date | None = None
) -> Source:
    orders = open_market(messages, Kind.ORDERS)
    record = lobster_record(orders, open_market(book, Kind.BOOK) if book else None, symbol, day)
    description = f"{orders.format.name}: {_names(messages, book)}"
    warning = "The midpoint here is that of one exchange's book, odd lots included, not the NBBO's."
    return Source("lobster", description, record, warning, accounts=record.accounts)


def _names(*paths: Path | None) -> str:
    return ", ".join(printable(path.name) for path in paths if path)


def journal_source(path: Path, symbol: str | None) -> Source:
    replay = JournalReplay(path)
    commands = [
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
    warning = "" if replay.diverged_at is None else f"{replay.divergence()}."
    description = f"The venue's journal of {replay.venue.date}"
    return Source("journal", description, flow, warning, listed[symbols[0]].rulebook.name)


def synthetic_source(seed: int, seconds: int = SYNTHETIC_S) -> Source:
    symbol, engine = "XYZ", Engine()
    market = SyntheticMarket([symbol], seed)
    commands: list[tuple[int, Command]] = []
    now_ns, end_ns = OPEN_NS, OPEN_NS + seconds * SECOND_NS
    step: list[Command] = [ListSymbol(Listing(symbol)), SetPhase(Phase.MARKET)]
    while now_ns < end_ns:
        for command in step:
            engine.apply(command)
            commands.append((now_ns, command))
        now_ns += round(market.pause_s() * SECOND_NS)
        engine.apply(Tick(now_ns))
        step = market.step(engine.market)
    warning = (
        "This is the synthetic market, not real data. Its prices are made to follow large orders, "
        "so it shows how the study works and says nothing about real markets."
    )
    flow = Flow([symbol], commands, OPEN_NS, end_ns, end_ns)
    return Source("synthetic", f"The synthetic market, seed {seed}", flow, warning)
