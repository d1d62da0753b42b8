"""What a module in `formats/` declares, and how a file is matched to one."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

from ..gateway.errors import InputError
from . import formats
from .events import Event, Kind
from .files import parquet, tables
from .files.sheets import MAX_TITLE_LINES, Cells, DbnSheet, Sheet
from .files.stored import Stored
from .files.tables import Column, Table

if TYPE_CHECKING:
    from .reading import Reading

START_BYTES = 512


@dataclass(frozen=True)
class Format:
    """A table is told by its `columns` or, with no header, by `fits`. Others have a `mark`."""

    name: str
    kind: Kind
    read: Callable[["Reading"], Iterator[Event]]
    units: str
    columns: Sequence[Column] = ()  # the first is the time
    signs: Sequence[Column] = ()  # that a header must have too, though they are not read
    fits: Callable[[Cells], bool] | None = None
    mark: Callable[[bytes], bool] | None = None
    utc: bool = False  # of a time that states no zone
    time_unit_ns: int = 0  # if times are counted from midnight
    date_of: Callable[[Table], date | None] | None = None  # if it stands outside the rows
    last_resort: bool = False  # since other formats have its columns too


@cache
def all_formats() -> list[Format]:
    names = sorted(module.name for module in iter_modules(formats.__path__))
    found = [each for name in names for each in import_module(f"{formats.__name__}.{name}").FORMATS]
    return sorted(found, key=lambda each: each.last_resort)


def recognise(stored: Stored) -> tuple[Format, Table | None]:
    with stored.open() as data:
        start = data.read(START_BYTES)
    for each in all_formats():
        if each.mark and each.mark(start):
            return each, None
    is_dbn = re.match(rb"DBN[\x01-\x08]", start)
    kind = (
        parquet.ParquetSheet if start.startswith(parquet.MAGIC) else DbnSheet if is_dbn else Sheet
    )
    sheet = kind(stored)
    head = sheet.head()
    for index in range(min(len(head), MAX_TITLE_LINES)):
        if found := _by_header(sheet, head, index) or _by_shape(sheet, head, index):
            sheet.settle(index)
            return found
    raise _unknown(stored, head)


def _by_header(sheet: Sheet, head: list[Cells], index: int) -> tuple[Format, Table] | None:
    keys = tables.keys_of(head[index])
    for each in all_formats():
        if each.kind is Kind.BOOK and any("time" in key for key in keys):
            continue  # they are quotes, with something missing
        if each.columns and not tables.missing_from(keys, [*each.columns, *each.signs]):
            return each, tables.under_header(sheet, head, index)
    return None


def _by_shape(sheet: Sheet, head: list[Cells], index: int) -> tuple[Format, Table] | None:
    if tables.is_made_up(head[index]):
        return None
    cells = [cell.strip() for cell in head[index][: len(tables.keys_of(head[index]))]]
    above, below = head[index - 1] if index else [], head[index + 1 : index + 2]
    if tables.is_made_up(above):
        columns = len(tables.keys_of(above))
        offsets = [int(not tables.keys_of(above)[0][-1:].isdigit() or len(cells) > columns)]
    else:
        counts = [cells[:1], *(row[:1] for row in below)] in ([["0"], ["1"]], [["1"], ["2"]])
        offsets = [1, 0] if counts else [0]
    for offset in offsets:
        for each in all_formats():
            if each.fits and each.fits(cells[offset:]):
                names = [tables.key(column.names[0]) for column in each.columns if column.names]
                keys = [""] * offset + names + [""] * len(cells)
                return each, Table(sheet, _first_row(head, index), keys[: len(cells)])
    return None


def _first_row(head: list[Cells], index: int) -> int:
    """A damaged row above the one that fits is to be refused, and not taken for a title."""
    for earlier, cells in enumerate(head[:index]):
        is_numeric = 3 * sum(map(tables.is_number, cells)) >= len(cells)
        if len(cells) == len(head[index]) and is_numeric and not tables.is_made_up(cells):
            return earlier
    return index


def _unknown(stored: Stored, head: list[Cells]) -> InputError:
    lines = [keys for cells in head if (keys := tables.keys_of(cells))]
    if not lines:
        return InputError(f"{stored} is empty")

    def likeness(pair: tuple[Format, list[str]]) -> tuple[int, int]:
        columns = [*pair[0].columns, *pair[0].signs]
        missing = len(tables.missing_from(pair[1], columns))
        return len(tables.missing_from([], columns)) - 2 * missing, pair[0].last_resort

    pairs = ((each, keys) for each in all_formats() if each.columns for keys in lines)
    nearest, keys = max(pairs, key=likeness)
    if likeness((nearest, keys))[0] <= 0:
        vendors = ", ".join(sorted({each.name.split()[0] for each in all_formats()}))
        cause = f"no header in the first {MAX_TITLE_LINES} lines is of a known format ({vendors})"
    else:
        missing = tables.missing_from(keys, [*nearest.columns, *nearest.signs])
        names = ", ".join(each.names[0] for each in missing)
        cause = f"the header is nearest to {nearest.name}, but lacks the columns {names}"
    return InputError(f"{stored}: {cause}; fields are split at commas, semicolons, tabs or bars")
