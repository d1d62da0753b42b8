"""What is to be played, read a little ahead of the play so that memory does not grow."""

from collections.abc import Generator, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import islice

from ...gateway.errors import InputError
from ...gateway.text_files import share_read
from ...gateway.venue.steps import Clear, Step, Sweep
from ..events import Event, Pulse
from ..files.symbols import identity, some
from ..files.times import DAY_NS
from ..formats import lobster
from ..market_file import MarketFile
from .stale import without_stale_orders
from .translation import Translation

READ_AHEAD = 30_000  # steps. So many are checked before the first is sent
EVENTS_PER_TURN = 500
OPENING_TURNS = 400  # after which a quiet symbol begins with fewer: about 100 MB of ITCH
SHALLOW_LEVELS = 5


@dataclass(frozen=True)
class Choice:
    file: MarketFile
    symbols: list[str]
    day: date | None = None
    from_ns: int = 0
    until_ns: int = DAY_NS
    names: dict[str, str] = field(default_factory=dict)  # to play a symbol as another


class Programme:
    """`steps` and their `times` wait to be sent. `read_more` adds to them, and `drop` takes away.

    The first `opening` of them clear the venue's books and build them as they stood at the start.
    """

    def __init__(self, choice: Choice) -> None:
        self.choice = choice
        self.reading = choice.file.read(choice.symbols, choice.day)
        self.reading.wants_pulses = True
        self.steps: list[Step] = []
        self.times: list[int] = []
        self.symbols: set[str] = set()  # the venue's
        self.opening = 0
        self.sent = 0
        self.is_read = False
        self.fault: InputError | None = None  # at which the reading stopped
        self._translation = Translation(self.reading, choice.names)
        self._events = self._read()
        self._unplayed = 0.0  # the share of the file that comes before the start

    def begin(self) -> None:
        """Raises InputError, with nothing played, unless the first steps are good."""
        first = self._skip()
        standing = self._translation.standing()
        self._translation.out = self.steps
        self._take([] if first is None else [first])
        turns = 0
        while not (self.is_read or len(self.steps) >= (1 if turns > OPENING_TURNS else READ_AHEAD)):
            self.read_more()
            turns += 1
        if self.fault is not None:
            raise self.fault
        opening = self._clears() + standing
        start_ns = self.times[0] if self.times else self.choice.from_ns
        if self.steps or standing:
            self.steps[:0], self.times[:0] = opening, [start_ns] * len(opening)
            self.opening = len(opening)

    def read_more(self) -> None:
        count = len(self.steps)
        try:
            self.is_read = not self._take(islice(self._events, EVENTS_PER_TURN))
        except InputError as error:
            self.is_read, self.fault = True, error
        if self.opening and len(self.steps) > count:
            clears = self._clears()
            self.steps[count:count] = clears
            self.times[count:count] = [self.times[count]] * len(clears)

    def ready(self) -> int:
        """How many steps are whole. The next event may yet add a fill to the last."""
        may_grow = not self.is_read and self.steps and isinstance(self.steps[-1], Sweep)
        return len(self.steps) - bool(may_grow)

    def drop(self, count: int) -> None:
        del self.steps[:count], self.times[:count]
        self.sent += count

    def progress(self, more: int = 0) -> float:
        """Once `more` are sent. Until all is read, it is judged by the place in the file."""
        read = 1.0
        if not self.is_read:
            place = share_read(self.choice.file.stored.path)
            read = max(0.0, place - self._unplayed) / max(1 - self._unplayed, 1e-9)
        return read * (self.sent + more) / max(1, self.sent + len(self.steps))

    def close(self) -> None:
        self._events.close()

    def _read(self) -> Generator[Event, None, None]:
        reading, until_ns = self.reading, self.choice.until_ns
        events = reading.one_day(reading)
        if reading.file.format is lobster.MESSAGES:
            events = without_stale_orders(events, reading)
            extent = lobster.extent(reading.file.stored)
            if extent and extent[1] < SHALLOW_LEVELS:
                reading.notes.add("a file of so few levels misses most changes to the book")
        for event in events:
            if event.time_ns >= until_ns:
                reading.drop("at --until, where reading stopped")
                return
            yield event

    def _skip(self) -> Event | None:
        """Follow the record up to the start, and give the first event from then on."""
        translation, from_ns, has_skipped = self._translation, self.choice.from_ns, False
        first = None
        for event in self._events:
            if event.time_ns >= from_ns:
                first = event
                break
            if type(event) is not Pulse:
                has_skipped = True
                translation.take(event)
                translation.out.clear()
        if has_skipped:
            self._unplayed = share_read(self.choice.file.stored.path)
            self.reading.notes.add("rows before --from only build the book")
        return first

    def _take(self, events: Iterable[Event]) -> bool:
        """Up to a pulse. False if there were no events."""
        take, steps, times, event = self._translation.take, self.steps, self.times, None
        for event in events:
            if type(event) is Pulse:
                break
            take(event)
            while len(times) < len(steps):
                times.append(event.time_ns)
        return event is not None

    def _clears(self) -> list[Step]:
        """An earlier play may have left orders in the symbols that the file has newly named."""
        if len(self.reading.symbols) == len(self.symbols):
            return []
        names = self.choice.names
        new = {names.get(each, each) for each in self.reading.symbols} - self.symbols
        self.symbols |= new
        return [Clear(symbol) for symbol in sorted(new)]


def open_programme(choice: Choice, listed: list[str]) -> Programme:
    """With no symbols chosen, it is of all that the venue lists."""
    file, spellings = choice.file, {identity(each): each for each in listed}
    if unlisted := [each for each in choice.symbols if identity(each) not in spellings]:
        raise InputError(
            f"the venue does not list {some(unlisted)}; add it to market.symbols, "
            f"or give --symbol with one that it lists, such as {', '.join(listed[:5])}"
        )
    wanted = [each if each in listed else spellings[identity(each)] for each in choice.symbols]
    if not (file.names_symbols or file.symbol or len(wanted) == 1):
        raise InputError(f"{file} names no symbol, in a column or its name; give one --symbol")
    programme = Programme(replace(choice, symbols=wanted or listed))
    programme.begin()
    others = programme.reading.other_symbols
    if len(wanted) == len(others) == 1 and not programme.reading.symbols:
        programme = Programme(replace(choice, symbols=[*others], names={min(others): wanted[0]}))
        programme.reading.notes.add(f"its only symbol is played as {wanted[0]}")
        programme.begin()
    if programme.steps:
        return programme
    if others and not (wanted or programme.reading.symbols):
        raise InputError(
            f"the venue does not list {some(others)}; add it to market.symbols, play it as "
            f"another with --symbol, or run `contramid serve --play {file.stored.given}`"
        )
    raise programme.reading.nothing_found("orders")
