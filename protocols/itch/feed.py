"""Public events as ITCH messages."""

from typing import Final

from ...engine.events import (
    BreakerLevels,
    BreakerTripped,
    CollarSet,
    Crossed,
    HaltChanged,
    Imbalance,
    Listed,
    Paired,
    PhaseChanged,
    PriceTestChanged,
    PrintBroken,
    Printed,
    Public,
    Shown,
    Withdrawn,
)
from ...engine.terms import Phase
from ..entry import Day
from ..layout import Layout
from ..outbox import Outbox
from ..writer import Writer
from . import layouts as wire
from .imbalance import CROSS_TYPES, write_imbalance
from .states import reason_of, state_of

_LEVEL_SCALE: Final = 10_000  # a circuit breaker's level has eight decimals, and a price four


class ItchFeed:
    """Call `set_time` before a batch of commands, and `flush` after each command."""

    def __init__(self, day: Day, out: Outbox) -> None:
        self.day = day
        self.out = out
        self.locates: dict[str, int] = {}
        self.system_events = b""  # their letters so far
        self._stamp = bytes(8)  # the tracking number, which is always 0, and the time
        self._last_symbol = ""
        self._last_locate = 0
        self._deleted: Withdrawn | None = None  # held back: it may be the first half of a replace

    def set_time(self, now_ns: int) -> None:
        self._stamp = b"\0\0" + (now_ns - self.day.start_ns).to_bytes(6, "big")

    def publish(self, event: Public) -> None:
        if isinstance(event, Shown):
            self._show(event)
            return
        self.flush()
        if isinstance(event, Withdrawn):
            self._withdraw(event)
        elif isinstance(event, Printed):
            self._print(event)
        elif isinstance(event, PhaseChanged):
            self._change_phase(event.previous, event.phase)
        elif isinstance(event, Listed):
            self._list(event)
        elif isinstance(event, HaltChanged):
            self._send_trading_action(event)
        elif isinstance(event, PriceTestChanged):
            self._send_price_test(event.symbol, b"1" if event.active else b"0")
        elif isinstance(event, PrintBroken):
            self._begin(wire.BROKEN_TRADE, event.symbol).binary(event.match)
        elif isinstance(event, Imbalance):
            out = self._begin(wire.IMBALANCE, event.symbol)
            write_imbalance(out, event, self.day.stocks[event.symbol])
        elif isinstance(event, Crossed):
            out = self._begin(wire.CROSS_TRADE, event.symbol).binary(event.shares)
            out.text(self.day.stocks[event.symbol]).binary(event.price).binary(event.match)
            out.text(CROSS_TYPES[event.cross])
        elif isinstance(event, CollarSet):
            out = self._begin(wire.COLLAR, event.symbol).text(self.day.stocks[event.symbol])
            out.binary(event.reference).binary(event.upper).binary(event.lower)
            out.binary(event.extensions)
        elif isinstance(event, BreakerTripped):
            self._begin_at(wire.BREAKER_STATUS, 0).text(str(event.level).encode())
        elif isinstance(event, BreakerLevels):
            out = self._begin_at(wire.BREAKER_LEVELS, 0)
            for level in event.levels:
                out.binary(level * _LEVEL_SCALE)

    def flush(self) -> None:
        deleted, self._deleted = self._deleted, None
        if deleted is not None:
            self._begin(wire.DELETE, deleted.symbol).binary(deleted.shown_ref)

    def announce(self, letter: bytes) -> None:
        self.system_events += letter
        self._begin_at(wire.SYSTEM_EVENT, 0).text(letter)

    def _begin(self, layout: Layout, symbol: str) -> Writer:
        if symbol != self._last_symbol:
            self._last_symbol, self._last_locate = symbol, self.locates[symbol]
        return self._begin_at(layout, self._last_locate)

    def _begin_at(self, layout: Layout, locate: int) -> Writer:
        return self.out.begin(layout).text(layout.letter).binary(locate).text(self._stamp)

    def _show(self, event: Shown) -> None:
        deleted = self._deleted
        if deleted is not None and deleted.shown_ref == event.replaces:
            self._deleted = None
            out = self._begin(wire.REPLACE, event.symbol).binary(event.replaces)
            out.binary(event.shown_ref).binary(event.shares).binary(event.price)
            return
        self.flush()
        out = self._begin(wire.ADD_ATTRIBUTED if event.firm else wire.ADD, event.symbol)
        out.binary(event.shown_ref).text(b"B" if event.buy else b"S").binary(event.shares)
        out.text(self.day.stock(event.symbol)).binary(event.price)
        if event.firm:
            out.text(event.firm.encode().ljust(4))

    def _withdraw(self, event: Withdrawn) -> None:
        if event.left == 0:
            self._deleted = event
        else:
            self._begin(wire.CANCEL, event.symbol).binary(event.shown_ref).binary(event.shares)

    def _print(self, event: Printed) -> None:
        printable = not isinstance(event, Paired)  # the Cross Trade counts those shares
        if event.shown_ref != 0:
            is_plain = printable and event.price == event.shown_price
            out = self._begin(wire.EXECUTED if is_plain else wire.EXECUTED_AT, event.symbol)
            out.binary(event.shown_ref).binary(event.shares).binary(event.match)
            if not is_plain:
                out.text(b"Y" if printable else b"N").binary(event.price)
        elif printable:
            out = self._begin(wire.TRADE, event.symbol).binary(0).text(b"B").binary(event.shares)
            out.text(self.day.stocks[event.symbol]).binary(event.price).binary(event.match)

    def _change_phase(self, previous: Phase, phase: Phase) -> None:
        if previous is Phase.CLOSED:
            self.announce(b"S")
        if phase is Phase.MARKET:
            self.announce(b"Q")
        if previous is Phase.MARKET:
            self.announce(b"M")
        if phase is Phase.CLOSED:
            self.announce(b"E")

    def _list(self, event: Listed) -> None:
        listing, blank = event.listing, wire.DIRECTORY.defaults
        self.locates[listing.symbol] = len(self.locates) + 1
        self._last_symbol = ""
        out = self._begin(wire.DIRECTORY, listing.symbol).text(listing.symbol.encode().ljust(8))
        out.text(blank("market_category", "financial_status")).binary(listing.round_lot)
        out.text(blank("round_lots_only", "ipo")).text(str(listing.luld_tier or " ").encode())
        out.text(blank("etp", "inverse"))
        self._send_trading_action(HaltChanged(listing.symbol, event.halted))
        self._send_price_test(listing.symbol, b"2" if event.price_test else b"0")

    def _send_trading_action(self, event: HaltChanged) -> None:
        out = self._begin(wire.TRADING_ACTION, event.symbol).text(self.day.stocks[event.symbol])
        out.text(state_of(event)).text(b" ").text(reason_of(event))

    def _send_price_test(self, symbol: str, action: bytes) -> None:
        self._begin(wire.REG_SHO, symbol).text(self.day.stocks[symbol]).text(action)
