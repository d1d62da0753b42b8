"""A table's rows as values, each with its line, symbol, date and time."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

from ..gateway.errors import InputError
from .files import numbers, symbols
from .files.sheets import Cells
from .files.tables import Column, Table, key
from .files.times import Moment, after_midnight
from .reading import MAX_SYMBOLS, OTHER_DATE, OTHER_SYMBOL, Reading

SYMBOL = Column(("symbol", "sym_root", "ticker"), default="")
_SUFFIX = Column(("sym_suffix", "symbol_suffix", "suffix"), default="")
_DATE = Column(("date", "trade_date"), default="")
_NANOSECONDS = Column(("time_m_nano",), numbers.count_or_zero, 0)  # WRDS keeps them apart
NO_TIME = Column((), default=0)

Where = tuple[int, str, date | None, int]


def table_of(reading: Reading) -> Table:
    assert reading.file.table is not None
    return reading.file.table


def rows(reading: Reading, columns: Sequence[Column] = ()) -> Iterator[tuple[Where, list[Any]]]:
    """The fields of an Event, and the values of the columns that follow the time."""
    table, columns = table_of(reading), columns or reading.file.format.columns
    choice, moment = _Choice(reading), _moment_reader(reading, columns[0])
    readers = [(table.place(column), column) for column in columns[1:]]
    width = len(table.keys)
    for line, cells in choice.rows():
        try:
            if len(cells) != width and (len(cells) < width or "".join(cells[width:]).strip()):
                raise InputError(f"the row has {len(cells)} fields where the others have {width}")
            symbol = choice.symbol_of(cells)
            day, time_ns = moment(cells)
            is_wanted = reading.day in (None, day)
            values = _values(cells, readers) if is_wanted else []
        except InputError as error:
            if table.is_filler(cells):
                continue
            raise reading.file.fault(line, str(error)) from None
        reading.rows += 1
        if is_wanted:
            reading.dates.add(day)
            yield (line, symbol, day, time_ns), values
        else:
            reading.drop(OTHER_DATE)


def scan(reading: Reading) -> set[tuple[str, date | None]]:
    """The symbols and dates. A bad row is passed over, since it may be one that is never read."""
    table, time = table_of(reading), reading.file.format.columns[0]
    choice, moment = _Choice(reading), _moment_reader(reading, time)
    is_dated = table.place(_DATE) is not None or (
        time is not NO_TIME
        and not reading.file.format.time_unit_ns
        and any(day for ((day, _),) in table.sample(time._replace(parse=reading.clock.moment)))
    )
    found = set()
    for _, cells in choice.rows():
        with suppress(InputError, IndexError):
            pair = choice.symbol_of(cells), moment(cells)[0] if is_dated else reading.file.date
            if pair not in found and not table.is_filler(cells):
                found.add(pair)
                if not is_dated and not reading.file.names_symbols:
                    break
    return found


class _Choice:
    """Tells a row's symbol from its first cells, and spells out each distinct one only once."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self._table = reading, table_of(reading)
        self._root, self._suffix = self._table.place(SYMBOL), self._table.place(_SUFFIX)
        self._sole = reading.sole_symbol() if self._root is None else None
        self._known: dict[str, str | None] = {}  # a blank is a symbol that must be refused

    def rows(self) -> Iterator[tuple[int, Cells]]:
        sheet, start = self._table.sheet, self._table.start
        if self._root is None:
            return iter(()) if self._sole is None else sheet.rows(start)
        return sheet.rows(start, self._is_wanted, max(self._root, self._suffix or 0) + 1)

    def symbol_of(self, cells: Cells) -> str:
        if self._root is None:
            return self._sole or ""
        if symbol := self._known.get(self._text(cells)):
            return symbol
        text = self._text(cells).replace("\n", " ").strip()
        raise InputError(f"symbol: {text[:40]!r} is not one" if text else "symbol: it is blank")

    def _text(self, cells: Cells) -> str:
        root = cells[self._root or 0].strip()
        return root if self._suffix is None else f"{root}\n{cells[self._suffix].strip()}"

    def _is_wanted(self, cells: Cells) -> bool:
        try:
            text = self._text(cells)
        except IndexError:
            return True  # to be refused, unless it is a filler
        if text not in self._known:
            root = self._root or 0
            if self._table.is_filler(cells) or key(cells[root]) == self._table.keys[root]:
                return True
            self._learn(text)
        if self._known[text] is None:
            self._reading.rows += 1
            self._reading.dropped[OTHER_SYMBOL] += 1
            return False
        return True

    def _learn(self, text: str) -> None:
        if len(self._known) >= MAX_SYMBOLS:
            self._known = {each: name for each, name in self._known.items() if name}
        symbol = symbols.spelt(*text.split("\n", 1))
        chosen = self._reading.choose(symbol[:40]) if symbol else ""
        self._known[text] = chosen and (chosen if symbols.is_valid(symbol) else "")


def _moment_reader(reading: Reading, time: Column) -> Callable[[Cells], Moment]:
    table, clock, unit_ns = table_of(reading), reading.clock, reading.file.format.time_unit_ns
    at, date_at, extra_at = table.place(time), table.place(_DATE), table.place(_NANOSECONDS)
    usual = reading.file.date or reading.day

    def moment(cells: Cells) -> Moment:
        day, time_ns, name = None, 0, "time"
        try:
            if at is not None and unit_ns:
                time_ns = after_midnight(cells[at].strip(), unit_ns)
            elif at is not None:
                day, time_ns = clock.moment(cells[at].strip())
            if extra_at is not None:
                time_ns += _NANOSECONDS.parse(cells[extra_at].strip())
            if day is None and date_at is not None:
                name = "date"
                day = clock.date(cells[date_at].strip())
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        return day or usual, time_ns

    return moment


def _values(cells: Cells, readers: list[tuple[int | None, Column]]) -> list[Any]:
    values = []
    for place, column in readers:
        try:
            values.append(column.default if place is None else column.parse(cells[place].strip()))
        except InputError as error:
            raise InputError(f"{column.names[0]}: {error}") from None
    return values
