"""CSV that is safe to open in a spreadsheet."""

import csv
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

_FORMULA = ("=", "+", "-", "@", "\t", "\r")


@contextmanager
def csv_writer(path: Path, mode: str = "w") -> Iterator[Callable[[Iterable[object]], object]]:
    """It writes one row at each call. A symbol comes from a file, and must not be a formula."""
    with path.open(mode, newline="", encoding="utf-8", errors="replace") as file:
        writer = csv.writer(file)
        yield lambda row: writer.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA) else cell
            for cell in row
        )
