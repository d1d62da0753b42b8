"""The operator's halts: of one symbol, and the market-wide circuit breaker.

A command that has an `objection` does nothing. The program around the core asks first, and so can
say why.
"""

from typing import Final

from ..books.book import Book
from ..books.market import Market
from ..books.status import Halt
from ..commands import Command, Reopen, SetBands, SetBreaker, SetHalt
from ..events import BreakerLevels, BreakerTripped
from ..terms import CENT, MINUTE_NS, Phase, Stop
from . import halts

BREAKER_NS: Final = 15 * MINUTE_NS
LAST_BREAKER_NS: Final = 35 * MINUTE_NS  # before the close; then only level 3 halts the market
DECLINES_PERCENT: Final = (7, 13, 20)
_LEVELS: Final = (Stop.BREAKER_1, Stop.BREAKER_2, Stop.BREAKER_3)


def objection(market: Market, command: Command) -> str | None:
    if isinstance(command, SetBreaker):
        return None if command.level == 0 else _breaker_objection(market, command.level)
    if isinstance(command, SetBands) and market.books[command.symbol].listing.luld_tier != 0:
        return f"the bands of {command.symbol} follow its trades, since it has a luld_tier"
    if isinstance(command, SetHalt) and not command.halted and is_breaker_on(market):
        return "a circuit breaker has halted the market; wait for its end, or lift it"
    if isinstance(command, Reopen):
        book = market.books[command.symbol]
        if not market.rulebook.closing_cross:
            return f"the {market.rulebook.name} rulebook has no Halt Cross; resume the symbol"
        if not (book.halted and book.halt.reason is Stop.OPERATOR):
            return f"{command.symbol} is not halted by the operator"
        return objection(market, SetHalt(command.symbol, False))
    return None


def is_breaker_on(market: Market) -> bool:
    return market.breaker_level == len(_LEVELS) or market.now_ns < market.breaker_ends_ns


def awaits_operator(book: Book) -> bool:
    return book.halted and book.halt.reason is Stop.OPERATOR and not book.halt.quoting


def set_halt(market: Market, command: SetHalt) -> None:
    book = market.books[command.symbol]
    if command.halted and not awaits_operator(book):
        halts.stop(market, book, Halt())
    elif book.halted and not command.halted and objection(market, command) is None:
        halts.resume(market, book)


def reopen(market: Market, command: Reopen) -> None:
    if objection(market, command) is None:
        until_ns = market.now_ns + max(command.period_ns, 1)
        halts.take_orders(market, market.books[command.symbol], until_ns)


def set_breaker(market: Market, command: SetBreaker) -> None:
    level = command.level
    if objection(market, command) is not None:
        return
    market.breaker_level = level
    market.breaker_ends_ns = market.now_ns + BREAKER_NS if 0 < level < len(_LEVELS) else 0
    if level != 0:
        market.events.append(BreakerTripped(level))
    for book in market.books.values():
        if level != 0:
            join_breaker(market, book)
        elif book.halted and book.halt.reason in _LEVELS:
            halts.resume(market, book)


def join_breaker(market: Market, book: Book) -> None:
    """A symbol that the operator has halted does not reopen with the market."""
    if is_breaker_on(market) and not awaits_operator(book):
        halts.stop(market, book, Halt(_LEVELS[market.breaker_level - 1], market.breaker_ends_ns))


def announce_levels(market: Market, index_close: int) -> None:
    levels = [index_close * (100 - percent) // 100 for percent in DECLINES_PERCENT]
    market.events.append(BreakerLevels([(level + CENT // 2) // CENT * CENT for level in levels]))


def _breaker_objection(market: Market, level: int) -> str | None:
    if market.phase is not Phase.MARKET:
        return "a circuit breaker trips in Market Hours only"
    if level <= market.breaker_level:
        return f"level {market.breaker_level} has tripped today, so only a higher one can"
    if level < len(_LEVELS) and market.closing.is_within(LAST_BREAKER_NS, market.now_ns):
        return "in the last 35 minutes of Market Hours only level 3 halts the market"
    return None
