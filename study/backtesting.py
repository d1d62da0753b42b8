"""A researcher's own strategy, run on recorded markets through the venue's matching core."""

import datetime
import logging
from collections.abc import Collection, Iterable, Iterator
from operator import itemgetter
from os import PathLike
from pathlib import Path
from typing import Literal

from ..engine.rulebook import RULEBOOKS
from ..engine.terms import SECOND_NS
from ..gateway.errors import InputError
from ..markets.stock_days import stock_days
from .cases import BASELINE, cases_for
from .fill_rows import FillRow, FillRows
from .flow import Marks
from .inference import Assumptions, infer
from .measures import Fees
from .record import NothingToStudyError, Record
from .results import Settings
from .sources import Source, stock_day_source
from .strategy import Market, Strategy
from .trial import Schedule

_log = logging.getLogger("contramid.study")


def backtest(
    data: str | PathLike[str] | Iterable[str | PathLike[str]],
    strategy: Strategy,
    *,
    symbols: Collection[str] | None = None,
    date: datetime.date | None = None,
    sizes: Literal["lots", "shares"] | None = None,
    rulebook: str = "psx",
    assumption: str = BASELINE,
    horizons_s: Collection[float] = Settings().horizons_s,
    add_fee: float = 0.0,
    take_fee: float = 0.0,
) -> list[FillRow]:
    """A row for each of the strategy's fills, in the files or folders that `data` names.

    Input that is left unused is logged as a warning, and input at fault raises ValueError.
    """
    if rulebook not in RULEBOOKS:
        raise ValueError(f"the rulebook is {' or '.join(RULEBOOKS)}, not {rulebook!r}")
    if not all(each >= 0 for each in horizons_s):
        raise ValueError("a horizon cannot be negative")
    paths = [Path(data)] if isinstance(data, str | PathLike) else list(map(Path, data))
    rows, found = FillRows(horizons_s, Fees(add_fee, take_fee)), list[FillRow]()
    try:
        wanted = [symbols] if isinstance(symbols, str) else symbols
        for source in _sources(paths, wanted, date, sizes):
            assert isinstance(source.data, Record)
            flow = infer(source.data, _assumptions(source, assumption))
            marks, symbol = Marks(flow, rulebook), flow.symbols[0]
            market = Market(symbol, source.day, rulebook)
            orders = market._run(strategy, flow, source.data.prints, marks)
            kind, quotes = type(strategy).__name__, marks.quotes[symbol]
            day = [
                r for each in orders for r in rows.of(kind, source.day, each, quotes, flow.end_ns)
            ]
            found += sorted(day, key=itemgetter("time_ns"))
    except InputError as error:
        raise ValueError(str(error)) from None
    return found


def _sources(
    paths: list[Path],
    symbols: Collection[str] | None,
    date: datetime.date | None,
    sizes: Literal["lots", "shares"] | None,
) -> Iterator[Source]:
    days, unused = stock_days(paths, symbols, date, sizes)
    for sentence in unused:
        _log.warning("%s", sentence)
    thin = 0
    for day in days:
        try:
            source = stock_day_source(day)
        except NothingToStudyError as error:
            if (thin := thin + 1) == len(days):
                raise
            _log.warning("%s is left out: %s", day, error)
            continue
        for account in source.accounts:
            _log.info("%s", account)
        if source.synthetic:
            _log.warning("%s: %s", day, source.warning)
        yield source


def _assumptions(source: Source, assumption: str) -> Assumptions:
    usual = Schedule(1, SECOND_NS)
    choices = {
        case.name: case.assumptions
        for case in cases_for(source, usual)
        if case.schedule == usual and case.fees is None and not case.assumptions.foresight
    }
    if assumption not in choices:
        names = ", ".join(map(repr, choices))
        raise ValueError(f"{source.description} allows the assumptions {names}, not {assumption!r}")
    return choices[assumption]
