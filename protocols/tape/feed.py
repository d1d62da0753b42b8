"""Trades and top-of-book quotes as tape messages."""

from ...engine.events import Crossed, Printed
from ...engine.terms import Phase
from ..entry import Day
from ..outbox import Outbox
from . import layouts as wire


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
            time, stock = now_ns - self.day.start_ns, self.day.stocks[symbol]
            self.out.send(wire.QUOTE.pack(b"Q", time, stock, bid, bid_size, ask, ask_size))

    def trade(self, event: Printed, phase: Phase, sweep: bool, now_ns: int) -> None:
        """The four sale conditions stand where the SIP has them."""
        odd_lot = event.shares < self.day.listings[event.symbol].round_lot
        conditions = b"".join(
            [
                b"@",
                b"F" if sweep else b" ",
                b" " if phase is Phase.MARKET else b"T",
                b"I" if odd_lot else b" ",
            ]
        )
        time, stock = now_ns - self.day.start_ns, self.day.stocks[event.symbol]
        self.out.send(
            wire.TRADE.pack(b"T", time, stock, event.match, event.shares, event.price, conditions)
        )

    def cross(self, event: Crossed, now_ns: int) -> None:
        """The closing print."""
        time, stock = now_ns - self.day.start_ns, self.day.stocks[event.symbol]
        self.out.send(
            wire.TRADE.pack(b"T", time, stock, event.match, event.shares, event.price, b"@6  ")
        )

    def broken(self, symbol: str, match: int, now_ns: int) -> None:
        time, stock = now_ns - self.day.start_ns, self.day.stocks[symbol]
        self.out.send(wire.BROKEN_TRADE.pack(b"B", time, stock, match))

    def halt(self, symbol: str, halted: bool, now_ns: int) -> None:
        time, stock = now_ns - self.day.start_ns, self.day.stocks[symbol]
        self.out.send(wire.TRADING_ACTION.pack(b"H", time, stock, b"H" if halted else b"T"))
