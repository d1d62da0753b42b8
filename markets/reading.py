"""One pass over a file: which rows it wants, and an account of what it took and left."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import TYPE_CHECKING, Literal, TypeVar

from msgspec.structs import replace

from ..engine.terms import SECOND_NS
from ..gateway.errors import InputError
from .events import Event, Pulse
from .files.symbols import identity, some
from .files.times import Clock, format_time

if TYPE_CHECKING:
    from .market_file import MarketFile

MAX_SYMBOLS = 100_000
MAX_DISORDER_NS = SECOND_NS  # exchanges' clocks differ a little
OTHER_SYMBOL = "of other symbols"
OTHER_DATE = "of other dates"

Sizes = Literal["lots", "shares"]
E = TypeVar("E", bound=Event)


class Reading:
    """Iterate over it once. Whoever then leaves an event unused says why, with `drop`."""

    def __init__(
        self, file: "MarketFile", symbols: Collection[str] | None, day: date | None
    ) -> None:
        self.file = file
        self.day = day
        self.clock = Clock(file.format.utc, day or file.date)
        self.wants_pulses = False
        self.rows = 0
        self.joined = 0  # rows that went into the event of a row beside them
        self.dropped: Counter[str] = Counter()
        self.notes: set[str] = set()
        self.symbols: set[str] = set()
        self.other_symbols: set[str] = set()
        self.dates: set[date | None] = set()
        self._wanted = None if symbols is None else {identity(each): each for each in symbols}

    def __iter__(self) -> Iterator[Event]:
        return self.file.format.read(self)

    def choose(self, symbol: str) -> str | None:
        """What to call the file's symbol, or None if its rows are not wanted."""
        if len(self.symbols) + len(self.other_symbols) >= MAX_SYMBOLS:
            raise InputError(f"{self.file} has more than {MAX_SYMBOLS:,} symbols")
        chosen = symbol if self._wanted is None else self._wanted.get(identity(symbol))
        if chosen is None:
            self.other_symbols.add(symbol)
        else:
            self.symbols.add(chosen)
        return chosen

    def sole_symbol(self) -> str | None:
        """For a file whose rows name none. If its name does not either, it is the one wanted."""
        if not self.file.symbol and self._wanted and len(self._wanted) == 1:
            return self.choose(*self._wanted.values())
        return self.choose(self.file.symbol)

    def drop(self, reason: str, rows: int = 1) -> None:
        self.dropped[reason] += rows

    @property
    def kept(self) -> int:
        return self.rows - self.joined - self.dropped.total()

    def one_day(self, events: Iterable[E]) -> Iterator[E]:
        """Refuses a second date. An event a little out of order counts from when it was seen."""
        latest_ns, day = 0, None
        for event in events:
            if day is not None and event.date != day:
                raise self.file.fault(event.line, f"{event.date} follows {day}; choose one --date")
            day = event.date
            if event.time_ns >= latest_ns:
                latest_ns = event.time_ns
            elif not isinstance(event, Pulse):
                if event.time_ns < latest_ns - MAX_DISORDER_NS:
                    times = f"{format_time(latest_ns)} to {format_time(event.time_ns)}"
                    fix = "give one day sorted by time, or choose one --symbol"
                    raise self.file.fault(event.line, f"time goes back from {times}; {fix}")
                self.notes.add("rows under a second out of order count from the row before")
                event = replace(event, time_ns=latest_ns)
            yield event

    def nothing_found(self, what: str) -> InputError:
        """For the caller to raise, if the pass gave it nothing."""
        if self._wanted and self.other_symbols and not self.symbols:
            has = f"it has {some(each or 'a blank symbol' for each in self.other_symbols)}"
            return InputError(f"{self.file} has no {what} of {some(self._wanted.values())}; {has}")
        return InputError(f"{self.file} has no {what} to use; {self._rows()}")

    def account(self) -> str:
        """For the user, once the pass is over."""
        file = self.file
        storage = file.table and file.table.sheet.storage
        symbols = some(filter(None, self.symbols)) or "no symbol named"
        dates = some(filter(None, self.dates)) or "no date given"
        notes = "; ".join([file.format.units, *sorted(self.notes | self.clock.notes)])
        name = f"{file.format.name} as {storage}" if storage else file.format.name
        return f"{file}: {name}; {symbols}; {dates}\n  {notes}\n  {self._rows()}"

    def _rows(self) -> str:
        joined = f", {self.joined:,} joined to the row beside them" if self.joined else ""
        reasons = ", ".join(f"{n:,} {reason}" for reason, n in self.dropped.most_common() if n)
        dropped = f"{self.dropped.total():,} dropped" + (f" ({reasons})" if reasons else "")
        return f"{self.rows:,} rows: {self.kept:,} kept{joined}, {dropped}"
