"""The one reader of users' tables, as data vendors, spreadsheets and people write them."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from ..gateway.errors import InputError
from ..gateway.text_files import open_text

MAX_TITLE_LINES = 20
MAX_LINE_CHARACTERS = 100_000
_DELIMITERS = ",;\t|"
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,eE+]*")


class Column(NamedTuple):
    """`names` are what a header may call it. A column with no `default` must be there."""

    names: tuple[str, ...]
    parse: Callable[[str], Any]
    default: Any = None


class _Shape(NamedTuple):
    first_line: int  # of the data, from 0
    delimiter: str
    width: int
    places: list[int | None]  # of each column
    header: list[str]


def read_table(
    path: Path, columns: Sequence[Column], header_optional: bool = False
) -> Iterator[tuple[int, list[Any]]]:
    """Each row's line number, and its values in the order of `columns`."""
    with open_text(path) as (text, _):
        lines = iter(lambda: text.readline(MAX_LINE_CHARACTERS), "")
        head = list(islice(lines, MAX_TITLE_LINES))
        shape = _find_shape(path, head, columns, header_optional)
        body = chain(head[shape.first_line :], lines)
        rows = csv.reader(body, delimiter=shape.delimiter, skipinitialspace=True, strict=True)
        readers = list(zip(shape.places, columns, strict=True))
        try:
            for cells in rows:
                try:
                    values = _values(cells, shape.width, readers)
                except InputError:
                    if _is_filler(cells, shape):
                        continue
                    raise
                yield shape.first_line + rows.line_num, values
        except (InputError, csv.Error) as error:
            raise fault(path, shape.first_line + rows.line_num, str(error)) from None


def fault(path: Path, line: int, cause: str) -> InputError:
    return InputError(f"{path}, line {line}: {cause}")


def _values(cells: list[str], width: int, readers: list[tuple[int | None, Column]]) -> list[Any]:
    if len(cells) < width or (len(cells) > width and "".join(cells[width:]).strip()):
        raise InputError(f"the row has {len(cells)} fields where the others have {width}")
    values = []
    for place, column in readers:
        try:
            values.append(column.default if place is None else column.parse(cells[place].strip()))
        except InputError as error:
            raise InputError(f"{column.names[0]}: {error}") from None
    return values


def _is_filler(cells: list[str], shape: _Shape) -> bool:
    """A blank row, the header again where files were joined, or Daily TAQ's last line."""
    keys = _keys(cells)
    return not keys or keys == shape.header or keys[0] == "end"


def _find_shape(
    path: Path, head: list[str], columns: Sequence[Column], header_optional: bool
) -> _Shape:
    fewest = required = [column for column in columns if column.default is None]
    for number, line in enumerate(head):
        if "\0" in line:
            raise InputError(f"{path} is not a text table; unpack it, or save it as CSV")
        delimiter = max(_DELIMITERS, key=line.count)
        if delimiter == "," and line.count(";") >= len(required) - 1:
            delimiter = ";"  # the commas are decimal ones
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        keys = _keys(cells)
        places = [_place(column, keys) for column in columns]
        missing = [column for column in required if _place(column, keys) is None]
        if not missing:
            _check_unique(path, number, keys, places)
            return _Shape(number + 1, delimiter, len(keys), places, keys)
        numbers = sum(_NUMBER.fullmatch(cell.strip()) is not None for cell in cells)
        if header_optional and 2 * numbers >= len(columns):
            width = max(len(keys), len(columns))
            return _Shape(number, delimiter, width, list(range(len(columns))), [])
        fewest = min(fewest, missing, key=len)
    if not "".join(head).strip():
        raise InputError(f"{path} is empty")
    names = ", ".join(column.names[0] for column in fewest)
    raise InputError(
        f"{path}: no header in the first {MAX_TITLE_LINES} lines has the columns {names}; "
        "fields are split at commas, semicolons, tabs or bars"
    )


def _check_unique(path: Path, number: int, keys: list[str], places: list[int | None]) -> None:
    for place in places:
        if place is not None and keys.count(keys[place]) > 1:
            raise fault(path, number + 1, f"the header has the column {keys[place]} twice")


def _place(column: Column, keys: list[str]) -> int | None:
    return next((keys.index(key) for key in map(_key, column.names) if key in keys), None)


def _keys(cells: list[str]) -> list[str]:
    keys = [_key(cell) for cell in cells]
    while keys and not keys[-1]:
        keys.pop()
    return keys


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
