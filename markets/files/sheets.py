"""A table's lines of cells, whether it is stored as text, DBN or Parquet."""

import csv
import io
import re
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from itertools import chain, islice

from ...gateway.errors import InputError
from ...gateway.text_files import as_text, lines_of
from ...gateway.unpacking import BUFFER_BYTES
from .stored import Stored

MAX_LINE_CHARACTERS = 100_000
MAX_TITLE_LINES = 20
MAX_DBN_HEADER_BYTES = 256 << 20
_DELIMITERS = ",;\t|"
_QUOTED = re.compile(r'"[^"]*"')
_DECIMAL_COMMA = re.compile(r"\d,(?:\d\d?|\d{4,})(?!\d)")

Cells = list[str]
# Given a row's first cells, up to the last that names its symbol, says whether to go on with it.
Chooser = Callable[[Cells], bool]


class Sheet:
    """Delimited text. The delimiter is that of the line that `settle` is given."""

    storage = ""
    unit = "line"

    def __init__(self, stored: Stored) -> None:
        self.stored = stored
        self.delimiter = ","
        self.decimal_commas = False

    def lines(self) -> Generator[str, None, None]:
        with self.stored.open() as data:
            if b"\0\0\0\0" in data.peek(512)[:512]:
                raise InputError(f"{self.stored} is not a text table, Parquet, DBN or ITCH 5.0")
            # A stray byte matters only in a cell that is read, and is refused there.
            yield from lines_of(as_text(data, "replace"), str(self.stored), MAX_LINE_CHARACTERS)

    def head(self) -> list[Cells]:
        """The lines that could be the header, each split as seems best for itself."""
        with closing(self.lines()) as lines:
            first = islice(lines, MAX_TITLE_LINES + 2)
            return [_split(line, _delimiter(line), strict=False) for line in first]

    def settle(self, index: int) -> None:
        with closing(self.lines()) as lines:
            self.delimiter = _delimiter(first := next(islice(lines, index, None)))
            if self.delimiter == ";":
                self.decimal_commas = any(map(_DECIMAL_COMMA.search, (first, *islice(lines, 200))))

    def rows(
        self, start: int, chooser: Chooser | None = None, width: int = 0
    ) -> Generator[tuple[int, Cells], None, None]:
        """Each line's number and cells. `chooser` sees the first `width` before the rest."""
        delimiter, number = self.delimiter, start
        with closing(self.lines()) as lines:
            for line in islice(lines, start, None):
                number += 1
                if chooser:
                    first = line.split(delimiter, width)
                    if '"' in line and (
                        len(first) <= width or line.index('"') < len(line) - len(first[-1])
                    ):
                        first = _split(line, delimiter, strict=False)
                    if not chooser(first):
                        continue
                if self.decimal_commas:
                    line = line.replace(",", ".")
                try:
                    cells = _split(line, delimiter, strict=True)
                except csv.Error as error:
                    raise self.fault(number, f"its quotation marks are wrong: {error}") from None
                yield number, cells

    def last_line(self) -> str:
        """Found without splitting the others. It is blank unless the text is ASCII."""
        tail = b""
        with self.stored.open() as data:
            while chunk := data.read(BUFFER_BYTES):
                tail = tail[-1_000:] + chunk
        lines = tail[-1_000:].replace(b"\0", b"").decode("ascii", "replace").strip().splitlines()
        return lines[-1] if lines else ""

    def fault(self, number: int, cause: str) -> InputError:
        return InputError(f"{self.stored}, {self.unit} {number}: {cause}")


class DbnSheet(Sheet):
    """Databento's library writes its binary records as the lines of its CSV."""

    storage = "DBN"

    def lines(self) -> Generator[str, None, None]:
        import databento_dbn as dbn

        text = io.BytesIO()
        with self.stored.open() as data:
            start = data.read(8)
            if (size := int.from_bytes(start[4:], "little")) > MAX_DBN_HEADER_BYTES:
                raise InputError(f"{self.stored} is a damaged DBN file: its header is too long")
            try:
                header = start + data.read(size)
                has_symbols = bool(dbn.Metadata.decode(header).mappings)
                form = dbn.Encoding("csv"), dbn.Compression("none")
                coder = dbn.Transcoder(text, *form, pretty_ts=False, map_symbols=has_symbols)
                for chunk in chain([header], iter(lambda: data.read(BUFFER_BYTES), b"")):
                    coder.write(chunk)
                    coder.flush()
                    yield from _drained(text)
            except BaseException as error:
                # A record of the wrong length makes the library panic, with a class of its own.
                is_panic = type(error).__name__ == "PanicException"
                if not (is_panic or isinstance(error, dbn.DBNError | ValueError)):
                    raise
                raise InputError(f"{self.stored} cannot be read as DBN: {error}") from None
            if coder.buffer():
                raise InputError(f"{self.stored} ends inside a DBN record")


def _drained(text: io.BytesIO) -> Iterator[str]:
    lines = text.getvalue().decode(errors="replace").splitlines()
    text.seek(0)
    text.truncate()
    return iter(lines)


def _delimiter(line: str) -> str:
    bare = _QUOTED.sub("", line)
    if bare.count(";") >= 3:
        return ";"  # any commas are decimal ones
    delimiter = max(_DELIMITERS, key=bare.count)
    return delimiter if delimiter in bare else " "


def _split(line: str, delimiter: str, strict: bool) -> Cells:
    if '"' not in line and delimiter != " ":
        return line.split(delimiter)
    try:
        rows = csv.reader(
            [line.strip(" \n")], delimiter=delimiter, skipinitialspace=True, strict=strict
        )
        return next(rows, [])
    except csv.Error:
        if strict:
            raise
        return []
