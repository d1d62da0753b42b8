"""Trades and top-of-book quotes as tape messages."""

from typing import Final

from ...engine.events import BandsChanged, Crossed, HaltChanged, Printed
from ...engine.terms import Cross, Phase
from ..entry import Day
from ..itch.states import state_of
from ..layout import Layout
from ..outbox import Outbox
from ..writer import Writer
from . import layouts as wire

_CROSS_CONDITIONS: Final = {Cross.OPENING: b"@O  ", Cross.HALT: b"@5  ", Cross.CLOSING: b"@6  "}


class Tape:
    def __init__(self, day: Day, out: Outbox) -> None:
        self.day = day
        self.out = out
        self.quotes: dict[str, tuple[int, int, int, int]] = {}

    def quote(
        self, symbol: str, bid: int, bid_size: int, ask: int, ask_size: int, now_ns: int
    ) -> None:
        """Report the venue's own quote, unless it is the one last reported."""
        quote = (bid, bid_size, ask, ask_size)
        if quote != self.quotes.get(symbol, (0, 0, 0, 0)):
            self.quotes[symbol] = quote
            out = self._begin(wire.QUOTE, symbol, now_ns)
            out.binary(bid).binary(bid_size).binary(ask).binary(ask_size)

    def trade(self, event: Printed, phase: Phase, sweep: bool, now_ns: int) -> None:
        """The four sale conditions stand where the SIP has them."""
        odd_lot = event.shares < self.day.listings[event.symbol].round_lot
        out = self._begin(wire.TRADE, event.symbol, now_ns).binary(event.match)
        out.binary(event.shares).binary(event.price).text(b"@").text(b"F" if sweep else b" ")
        out.text(b" " if phase is Phase.MARKET else b"T").text(b"I" if odd_lot else b" ")

    def cross(self, event: Crossed, now_ns: int) -> None:
        """The opening, reopening or closing print."""
        out = self._begin(wire.TRADE, event.symbol, now_ns).binary(event.match)
        out.binary(event.shares).binary(event.price).text(_CROSS_CONDITIONS[event.cross])

    def broken(self, symbol: str, match: int, now_ns: int) -> None:
        self._begin(wire.BROKEN_TRADE, symbol, now_ns).binary(match)

    def halt(self, event: HaltChanged, now_ns: int) -> None:
        self._begin(wire.TRADING_ACTION, event.symbol, now_ns).text(state_of(event))

    def bands(self, event: BandsChanged, now_ns: int) -> None:
        self._begin(wire.BANDS, event.symbol, now_ns).binary(event.lower).binary(event.upper)

    def _begin(self, layout: Layout, symbol: str, now_ns: int) -> Writer:
        out = self.out.begin(layout).text(layout.letter)
        return out.binary(now_ns - self.day.start_ns).text(self.day.stocks[symbol])
