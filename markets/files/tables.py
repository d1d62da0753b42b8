"""Finding a format's columns in a sheet, below any titles and beside any index."""

import re
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from ...gateway.errors import InputError
from .numbers import decimal
from .sheets import Cells, Sheet

SAMPLE_ROWS = 1_000
_MADE_UP_NAME = re.compile(r"(?:v|x|f|c|var|col|column|unnamed)?(\d{1,3})")
_INDEX_NAMES = ("", "unnamed0", "index", "x")


class Column(NamedTuple):
    """`names` are what a header may call it. A column with no `default` must be there."""

    names: tuple[str, ...]
    parse: Callable[[str], Any] = str
    default: Any = None


@dataclass
class Table:
    """`keys` are the columns' names as `key` gives them: a header's, or else the format's own."""

    sheet: Sheet
    start: int  # of the data, from 0
    keys: list[str]
    header: list[str] = field(default_factory=list)

    def place(self, column: Column) -> int | None:
        for name in map(key, column.names):
            if self.keys.count(name) > 1:
                raise self.sheet.fault(self.start, f"the header has the column {name} twice")
            if name in self.keys:
                return self.keys.index(name)
        return None

    def has(self, *names: str) -> bool:
        return any(key(name) in self.keys for name in names)

    def sample(self, *columns: Column) -> list[list[Any]]:
        """The values in the first rows, of any symbol. A row that cannot be read is left out."""
        readers = [(self.place(column), column.parse) for column in columns]
        values = []
        with closing(self.sheet.rows(self.start)) as rows, suppress(InputError):
            for _, cells in islice(rows, SAMPLE_ROWS):
                with suppress(InputError, IndexError):
                    values.append(
                        [parse(cells[at].strip()) for at, parse in readers if at is not None]
                    )
        return values

    def is_filler(self, cells: Cells) -> bool:
        """A blank row, a comment, the header again where files were joined, or TAQ's last line."""
        keys = keys_of(cells)
        return (
            not keys
            or keys == self.header
            or (keys[0] == "end" and self.keys[0] not in ("symbol", "ticker", "symroot"))
            or (keys[0].isdigit() and keys[1:2] == ["end"])
            or cells[0].startswith("# ")
        )


def key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def keys_of(cells: Cells) -> list[str]:
    keys = [key(cell) for cell in cells]
    while keys and not keys[-1]:
        keys.pop()
    return keys


def missing_from(keys: list[str], columns: Sequence[Column]) -> list[Column]:
    required = (column for column in columns if column.default is None)
    return [each for each in required if not any(key(name) in keys for name in each.names)]


def under_header(sheet: Sheet, head: list[Cells], index: int) -> Table:
    keys = keys_of(head[index])
    below = head[index + 1 : index + 3]
    # R's write.table numbers the rows, and gives that column no name at all.
    is_indexed = (
        bool(below)
        and all(len(row) == len(head[index]) + 1 and row[0].isdigit() for row in below)
        and (below[0][0] == "1" or any(row[-1].strip() for row in below))
    )
    return Table(sheet, index + 1, [""] * is_indexed + keys, keys)


def is_made_up(cells: Cells) -> bool:
    """The header that pandas or R gives a file that had none: 0, 1, 2 or V1, V2, V3."""
    keys = keys_of(cells)
    keys = keys[bool(keys) and keys[0] in _INDEX_NAMES :]
    numbers = [int(match[1]) for each in keys if (match := _MADE_UP_NAME.fullmatch(each))]
    return len(keys) > 3 and numbers in (list(range(len(keys))), list(range(1, len(keys) + 1)))


def is_number(cell: str) -> bool:
    return decimal(cell.strip()) is not None
