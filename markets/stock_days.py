"""Files and folders, sorted into the days of single stocks."""

import datetime
import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..gateway.errors import InputError
from ..gateway.text_files import printable
from .events import Kind
from .files.symbols import identity, some
from .formats.lobster import extent
from .market_file import MarketFile, open_all
from .reading import Reading, Sizes

MAX_FILES = 100_000

_Key = tuple[str, datetime.date | None]


@dataclass(frozen=True)
class StockDay:
    """It has orders, or quotes and trades, or all three. One file may be both of the last two."""

    symbol: str  # blank if nothing names it
    date: datetime.date | None
    orders: MarketFile | None = None
    book: MarketFile | None = None  # with a row for each of those in `orders`
    quotes: MarketFile | None = None
    trades: MarketFile | None = None

    def __str__(self) -> str:
        return _label((self.symbol, self.date))


def stock_days(
    paths: Iterable[Path],
    symbols: Collection[str] | None = None,
    day: datetime.date | None = None,
    sizes: Sizes | None = None,
) -> tuple[list[StockDay], list[str]]:
    """The days by symbol and date, and a sentence for each file or part of a day left unused."""
    unused: list[str] = []
    groups: defaultdict[_Key, list[MarketFile]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for file in _files(paths, sizes, unused):
        held = [key for key in file.contents(symbols) if day is None or key[1] in (None, day)]
        if not held:
            unused.append(f"{file} has no rows of the symbols and date wanted")
        for symbol, date in held:
            groups[spellings.setdefault(identity(symbol), symbol), date or day].append(file)
    _join_vague(groups)
    ordered = sorted(groups, key=lambda key: (key[0], key[1] or datetime.date.min))
    days = [each for key in ordered if (each := _stock_day(key, groups[key], unused))]
    if not days:
        reasons = "; ".join(unused[:5]) or "there are no files"
        raise InputError(f"no stock-day has orders, or both quotes and trades: {reasons}")
    return days, unused


def _files(paths: Iterable[Path], sizes: Sizes | None, unused: list[str]) -> Iterator[MarketFile]:
    """A file that was named must be market data. One in a folder or a zip need not be."""
    seen: set[str] = set()
    for given in paths:
        for path in _walk(given) if given.is_dir() else [given]:
            if (real := os.path.realpath(path)) in seen:
                continue
            seen.add(real)
            if len(seen) > MAX_FILES:
                raise InputError(f"{printable(given)} brings the files to more than {MAX_FILES:,}")
            files, refusals = open_all(path, sizes)
            if not files and path == given:
                raise InputError(refusals[0])
            unused += refusals
            yield from files


def _walk(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read {printable(error.filename)}: {error.strerror}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (Path(parent, name) for name in sorted(names) if not name.startswith("."))
        yield from (path for path in paths if path.is_file())


def _join_vague(groups: dict[_Key, list[MarketFile]]) -> None:
    """A file with no symbol or no date joins the only day that it can be of and that lacks it."""
    for key in [key for key in groups if not all(key)]:
        kinds = {file.kind for file in groups[key]}
        fitting = [
            other
            for other, files in groups.items()
            if other != key
            and all(not mine or mine == theirs for mine, theirs in zip(key, other, strict=True))
            and not any(file.kind & kind for file in files for kind in kinds)
        ]
        if len(fitting) == 1:
            groups[fitting[0]] += groups.pop(key)


def _stock_day(key: _Key, files: list[MarketFile], unused: list[str]) -> StockDay | None:
    orders, book, quotes, trades = (
        _only(key, files, kind, unused)
        for kind in (Kind.ORDERS, Kind.BOOK, Kind.QUOTES, Kind.TRADES)
    )
    if book and not (orders and _are_a_pair(orders, book)):
        unused.append(f"{book} is the book of no message file with the same times and levels")
        book = None
    if lone := (quotes or trades) if not (quotes and trades) else None:
        lack = "trades" if quotes else "quotes"
        unused.append(f"{lone} is of {_label(key)}, for which there are no {lack}")
        quotes = trades = None
    return StockDay(*key, orders, book, quotes, trades) if orders or quotes else None


def _only(key: _Key, files: list[MarketFile], kind: Kind, unused: list[str]) -> MarketFile | None:
    """A file of that kind alone is preferred to one that has two."""
    fitting = [each for each in files if each.kind == kind]
    fitting = fitting or [each for each in files if each.kind & kind]
    if len(fitting) > 1:
        unused.append(f"{some(fitting, 200)} each have {kind} of {_label(key)}; give one of them")
    return fitting[0] if len(fitting) == 1 else None


def _are_a_pair(messages: MarketFile, book: MarketFile) -> bool:
    extents = {extent(each.stored) for each in (messages, book)} - {None}
    return len(extents) <= 1


def _label(key: _Key) -> str:
    return f"{key[0] or 'an unnamed stock'}{f' on {key[1]}' if key[1] else ''}"


def check_agreement(first: Reading, second: Reading) -> None:
    """Two files that have been read as one stock-day."""
    names = [some(each.symbols - {""}) for each in (first, second)]
    identities = [{identity(name) for name in each.symbols if name} for each in (first, second)]
    dates = [some(each.dates - {None}) for each in (first, second)]
    for found, differ in ((names, identities[0] != identities[1]), (dates, dates[0] != dates[1])):
        if all(found) and differ:
            raise InputError(
                f"{first.file} is of {found[0]}, but {second.file} is of {found[1]}; "
                "give files of one stock and one day"
            )
