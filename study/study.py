"""A whole study: one source, or many stock-days, each in a process of its own."""

import re
import shutil
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from signal import SIG_DFL, SIGINT, signal
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ..gateway.errors import InputError
from ..gateway.text_files import printable
from ..markets.files.symbols import NAMED_AT_MOST, some
from ..markets.stock_days import StockDay
from .day import Studied, study_day
from .fill_rows import FillRows
from .measures import Fees
from .pooling import Pool
from .record import NothingToStudyError
from .results import Day, Results, Settings
from .sources import Source, stock_day_source
from .spool import Spool
from .tables import csv_writer


class Study:
    """Add days to it, and ask for the results. The baseline's fills go to `fills`, as CSV."""

    def __init__(self, settings: Settings, fills: Path) -> None:
        self.unused: list[str] = []
        self.faults = 0  # days left out because their files are at fault
        self._settings = settings
        self._fills = fills
        self._days = Spool(Day, batch=1)
        self._pool = Pool()
        with csv_writer(fills) as write:
            write(FillRows(settings.horizons_s, Fees()).columns)

    def add(self, source: Source) -> None:
        self._keep(_study(source, self._settings, self._fills))

    def add_stock_days(
        self, days: Sequence[StockDay], jobs: int, say: Callable[[str], None]
    ) -> None:
        """A day that cannot be studied is named and left out, so that it does not cost the rest."""
        with TemporaryDirectory(prefix="contramid-study-") as folder:
            tasks = [_Task(day, self._settings, Path(folder, str(n))) for n, day in enumerate(days)]
            for number, (task, result) in enumerate(_in_order(tasks, jobs), 1):
                try:
                    studied, accounts = result()
                except InputError as error:
                    self.faults += not isinstance(error, NothingToStudyError)
                    self.unused.append(f"{printable(task.day)} is left out: {error}")
                    say(self.unused[-1])
                    continue
                say("\n".join([f"{printable(task.day)} ({number} of {len(days)})", *accounts]))
                self._keep(studied)
                with task.fills.open("rb") as part, self._fills.open("ab") as whole:
                    shutil.copyfileobj(part, whole)
                task.fills.unlink()

    def results(self) -> Results:
        if not self._days:
            raise InputError(f"no stock-day could be studied: {'; '.join(self.unused[-5:])}")
        symbols, dates, kinds, warnings, synthetic = set(), set(), set(), set(), False
        for day in self._days:
            symbols.add(day.symbol)
            dates.add(day.date)
            kinds.add(day.source)
            warnings.add(day.warning)
            synthetic |= day.synthetic
        description, rows = day.description, day.rows
        if len(self._days) > 1:
            on = f"{len(dates)} dates" if len(dates) > 1 else "one date"
            of = some(symbols, 200) if len(symbols) <= NAMED_AT_MOST else f"{len(symbols):,} stocks"
            description = f"{len(self._days):,} stock-days of {of}, on {on}"
            rows = list(self._pool.rows())
        sentences = (part for each in sorted(warnings) for part in re.split(r"(?<=\.) ", each))
        return Results(
            source=kinds.pop() if len(kinds) == 1 else "mixed",
            description=description,
            warning=" ".join(dict.fromkeys(sentences)).strip(),
            rows=rows,
            settings=self._settings,
            symbols=sorted(symbols),
            dates=len(dates),
            synthetic=synthetic,
            unused=self.unused,
            stock_days=self._days,
        )

    def _keep(self, studied: Studied) -> None:
        self._days.append(studied.day)
        self._pool.add(studied)


def _study(source: Source, settings: Settings, fills: Path) -> Studied:
    with csv_writer(fills, "a") as write:
        return study_day(source, settings, lambda row: write(row.values()))


_Outcome = tuple[Studied, list[str]]  # with an account of each file


class _Task(NamedTuple):
    day: StockDay
    settings: Settings
    fills: Path


def _perform(task: _Task) -> _Outcome:
    day, source = task.day, stock_day_source(task.day)
    accounts = list(source.accounts)
    if day.orders and day.quotes:
        accounts.append(f"{day.quotes} is not read, since the day has orders")
    return _study(source, task.settings, task.fills), accounts


def _in_order(tasks: list[_Task], jobs: int) -> Iterator[tuple[_Task, Callable[[], _Outcome]]]:
    """Only a few are begun ahead of the one awaited, so that results do not pile up."""
    if min(jobs, len(tasks)) == 1:
        yield from ((task, partial(_perform, task)) for task in tasks)
        return
    workers = ProcessPoolExecutor(jobs, get_context("spawn"), signal, (SIGINT, SIG_DFL))
    begun: deque[tuple[_Task, Future[_Outcome]]] = deque()
    try:
        for task in tasks:
            begun.append((task, workers.submit(_perform, task)))
            while len(begun) > 2 * jobs or (begun and task is tasks[-1]):
                done, future = begun.popleft()
                yield done, future.result
    finally:
        workers.shutdown(cancel_futures=True)
