"""The one way in: `open_market` tells a file's format, and `read` gives its events."""

import datetime
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..gateway.errors import InputError
from ..gateway.text_files import printable
from .events import Kind
from .files.stored import Stored, stored_at
from .files.symbols import some, symbol_in_name
from .files.tables import Table
from .files.times import date_in_name
from .format import Format, recognise
from .reading import Reading, Sizes
from .rows import SYMBOL, scan


@dataclass(frozen=True)
class MarketFile:
    stored: Stored
    format: Format
    table: Table | None
    sizes: Sizes | None = None  # the unit of quotes' sizes, if the user gave it

    def __str__(self) -> str:
        return str(self.stored)

    @property
    def kind(self) -> Kind:
        return self.format.kind

    @property
    def names_symbols(self) -> bool:
        """Whether its rows do. If not, all are of `symbol`."""
        return self.table is None or self.table.place(SYMBOL) is not None

    @cached_property
    def symbol(self) -> str:
        """The one in the file's name, or a blank."""
        return next(filter(None, map(symbol_in_name, self.stored.names)), "")

    @cached_property
    def date(self) -> datetime.date | None:
        """Of the rows that have none: that of the file's last line, or of its name."""
        stated = self.table and self.format.date_of and self.format.date_of(self.table)
        return stated or next(filter(None, map(date_in_name, self.stored.names)), None)

    def read(
        self, symbols: Collection[str] | None = None, day: datetime.date | None = None
    ) -> Reading:
        """One pass. Events spell a symbol as `symbols` does, and rows of others are not parsed."""
        return Reading(self, symbols, day)

    def contents(
        self, symbols: Collection[str] | None = None
    ) -> set[tuple[str, datetime.date | None]]:
        """Each symbol and date that it holds. This is a pass too, but parses no more than those."""
        reading = self.read(symbols)
        if self.table is None:
            return {(event.symbol, event.date) for event in reading}
        return scan(reading)

    def fault(self, line: int, cause: str) -> InputError:
        unit = self.table.sheet.unit if self.table else "message"
        return InputError(f"{self}, {unit} {line}: {cause}")


def open_market(path: Path, wanted: Kind | None = None, sizes: Sizes | None = None) -> MarketFile:
    """The file, which must hold one of the `wanted` kinds. Of a zip, the one member that does."""
    files, refusals = open_all(path, sizes)
    if not files:
        raise InputError(refusals[0])
    fitting = [each for each in files if wanted is None or each.kind & wanted]
    if not fitting:
        needed = str(wanted).replace(" and ", " or ")
        holds = f"holds {files[0].kind} ({files[0].format.name})"
        raise InputError(f"{files[0]} {holds}, but {needed} must be given here")
    if len(fitting) > 1:
        members = some(each.stored.member for each in fitting)
        raise InputError(f"{printable(path)} holds {members}; unpack the one to be read")
    return fitting[0]


def open_all(path: Path, sizes: Sizes | None = None) -> tuple[list[MarketFile], list[str]]:
    """The file or a zip's members, and for each that is not market data the reason."""
    files, refusals = [], []
    for stored in stored_at(path):
        try:
            files.append(MarketFile(stored, *recognise(stored), sizes))
        except InputError as error:
            refusals.append(str(error))
    return files, refusals
