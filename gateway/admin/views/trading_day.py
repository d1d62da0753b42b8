"""The day's hours, the halts and the coming crosses, as the operator's API shows them."""

from collections.abc import Callable
from datetime import date
from typing import TypedDict

from ....engine.books.book import Book
from ....engine.books.market import Market
from ....engine.crosses import halt_cross, scheduled
from ....engine.terms import Cross, Phase, Stop
from ....protocols.words.prices import optional_price
from ...config import schema
from ...plain_words import eastern_clock
from ...sequencer.schedule import exchange_hours
from ...surveillance.alert import timestamp
from .state import Dollars, Time

_STOP_WORDS = {
    Stop.OPERATOR: "halted by the operator",
    Stop.LULD: "LULD pause",
    Stop.BREAKER_1: "circuit breaker, level 1",
    Stop.BREAKER_2: "circuit breaker, level 2",
    Stop.BREAKER_3: "circuit breaker, level 3",
}


class PhaseStart(TypedDict):
    phase: Phase
    time: Time


class Halted(TypedDict):
    """The symbols that are halted for one reason until one time."""

    reason: Stop
    quoting: bool
    until: Time | None
    words: str
    symbols: list[str]


class Indication(TypedDict):
    """What an imbalance message would say now. `imbalance` is negative for sells."""

    paired: int
    imbalance: int
    reference: Dollars | None
    near: Dollars | None
    far: Dollars | None


class Collar(TypedDict):
    lower: Dollars | None
    upper: Dollars | None
    extensions: int


class ComingCross(TypedDict):
    """`indication` is null for a book that is too large to work through on every request."""

    cross: Cross
    orders: int
    indication: Indication | None
    collar: Collar | None


def hours_view(market: schema.Market, day: str) -> list[PhaseStart]:
    """Empty unless the exchange schedule trades that day."""
    if market.schedule != "exchange":
        return []
    starts = exchange_hours(date.fromisoformat(day), market.hours)
    return [{"phase": phase, "time": timestamp(start_ns)} for start_ns, phase in starts]


def halts_view(market: Market) -> list[Halted]:
    alike: dict[tuple[Stop, bool, int], list[str]] = {}
    for symbol, book in market.books.items():
        if book.halted:
            halt = book.halt
            alike.setdefault((halt.reason, halt.quoting, halt.until_ns), []).append(symbol)
    return [_halted(*key, symbols) for key, symbols in alike.items()]


def crosses_view(book: Book, is_small: Callable[[Book], bool]) -> list[ComingCross]:
    """Each cross for which orders wait, and the Halt Cross throughout a quoting period."""
    is_quoting = book.halted and book.halt.quoting
    return [
        {
            "cross": cross,
            "orders": len(book.orders_for(cross)),
            "indication": _indication(book, cross) if is_small(book) else None,
            "collar": _collar(book) if cross is Cross.HALT else None,
        }
        for cross in Cross
        if book.orders_for(cross) or (cross is Cross.HALT and is_quoting)
    ]


def _halted(reason: Stop, quoting: bool, until_ns: int, symbols: list[str]) -> Halted:
    until = timestamp(until_ns) if until_ns != 0 else None
    words = _STOP_WORDS[reason] + (", taking orders for the Halt Cross" if quoting else "")
    if until is not None:
        words += f", until {eastern_clock(until[:19] + 'Z')}"
    return Halted(reason=reason, quoting=quoting, until=until, words=words, symbols=symbols)


def _indication(book: Book, cross: Cross) -> Indication:
    is_halt = cross is Cross.HALT
    event = halt_cross.imbalance(book) if is_halt else scheduled.imbalance_of(book, cross, True)
    return {
        "paired": event.paired,
        "imbalance": event.imbalance,
        "reference": optional_price(event.reference),
        "near": optional_price(event.near),
        "far": optional_price(event.far),
    }


def _collar(book: Book) -> Collar | None:
    halt = book.halt
    if not (halt.lower or halt.upper):
        return None
    lower, upper = optional_price(halt.lower), optional_price(halt.upper)
    return {"lower": lower, "upper": upper, "extensions": halt.extensions}
