"""Parquet as a sheet. Arrow writes each value as text, so that one set of parsers serves all."""

import shutil
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from tempfile import TemporaryFile
from typing import IO, Any

from ...gateway.errors import InputError
from .sheets import Cells, Chooser, Sheet

MAGIC = b"PAR1"
BATCH_ROWS = 4_096


class ParquetSheet(Sheet):
    """Its column names are row 0."""

    storage = "Parquet"
    unit = "row"

    def head(self) -> list[Cells]:
        with self._opened() as file, closing(self.rows(1)) as rows:
            return [file.schema_arrow.names, *(cells for _, cells in islice(rows, 2))]

    def settle(self, index: int) -> None:
        """There is no delimiter to find."""

    def last_line(self) -> str:
        return ""

    def rows(
        self, start: int, chooser: Chooser | None = None, width: int = 0
    ) -> Generator[tuple[int, Cells], None, None]:
        first = 1
        with self._opened() as file:
            for batch in file.iter_batches(BATCH_ROWS, use_threads=False):
                numbers = list(range(first, first + len(batch)))
                first += len(batch)
                if chooser:
                    chosen = [chooser(cells) for cells in _cells(batch.columns[:width])]
                    numbers = [number for number, keep in zip(numbers, chosen, strict=True) if keep]
                    batch = batch.filter(chosen)
                yield from zip(numbers, _cells(batch.columns), strict=True)

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        try:
            import pyarrow
            import pyarrow.parquet
        except ImportError:
            fix = "install the extra: pip install 'contramid[parquet]'"
            raise InputError(f"{self.stored} is Parquet, which needs pyarrow; {fix}") from None
        with ExitStack() as stack:
            data: IO[bytes] = stack.enter_context(self.stored.open())
            with self.stored.path.open("rb") as on_disk:
                if on_disk.read(4) != MAGIC:  # it is packed, and Parquet is read from its end
                    copy = stack.enter_context(TemporaryFile())
                    shutil.copyfileobj(data, copy)
                    data = copy
            try:
                yield pyarrow.parquet.ParquetFile(data, buffer_size=1 << 16, pre_buffer=False)
            except (pyarrow.ArrowException, OSError) as error:
                raise InputError(f"{self.stored} cannot be read as Parquet: {error}") from None


def _cells(columns: list[Any]) -> Iterator[Cells]:
    return map(list, zip(*map(_texts, columns), strict=True))


def _texts(column: Any) -> list[str]:
    import pyarrow

    if pyarrow.types.is_duration(column.type):
        column = column.cast("duration[ns]").cast("int64").cast("time64[ns]")
    try:
        texts: list[str] = column.cast("string").fill_null("").to_pylist()
    except (pyarrow.ArrowNotImplementedError, pyarrow.ArrowInvalid):  # lists, or raw bytes
        return ["" if value is None else str(value) for value in column.to_pylist()]
    if pyarrow.types.is_floating(column.type):  # Arrow's exponents would seem to have lost digits
        return [f"{float(text):.15e}" if "e" in text else text for text in texts]
    return texts
