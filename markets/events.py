"""What every market data file is read into. Prices are in 1/10,000 dollar and sizes in shares."""

import datetime
from enum import Flag, auto
from typing import NamedTuple

from msgspec import Struct

NBBO = "NBBO"  # the venue of a quote that is the whole national best bid and offer
OFF_EXCHANGE = "D"


class Kind(Flag):
    """What a file holds."""

    ORDERS = auto()
    QUOTES = auto()
    TRADES = auto()
    BOOK = auto()  # a Depth with no time, for each row of an order-level file

    def __str__(self) -> str:
        return " and ".join(str(each.name).lower().replace("book", "a book") for each in self)


class Event(Struct, gc=False):
    line: int  # or the number of the message or row, in a file that has no lines
    symbol: str  # blank if neither the file nor its name says
    date: datetime.date | None
    time_ns: int  # after midnight, US Eastern


class Pulse(Event, gc=False):
    """No news, and a time of -1. A reader that passes over many rows gives these now and then, if
    `Reading.wants_pulses`, so that its caller can attend to other things."""


class Add(Event, gc=False):
    order_id: int
    buy: bool
    shares: int
    price: int


class Cancel(Event, gc=False):
    order_id: int
    shares: int  # to take away, or 0 for all that are left


class Replace(Event, gc=False):
    order_id: int
    new_id: int
    shares: int
    price: int
    buy: bool | None = None  # if the file repeats it

    def keeps_place(self, price: int, shares: int) -> bool:
        """Given the order as it was."""
        return self.new_id == self.order_id and self.price == price and self.shares <= shares


class Execute(Event, gc=False):
    """A displayed order trades."""

    order_id: int
    shares: int
    price: int  # NO_PRICE means the order's own
    buy: bool | None = None  # the resting order's side, if the file repeats it
    in_cross: bool = False  # so no incoming order caused it, and a Trade reports the shares


class HiddenTrade(Event, gc=False):
    """An order that the file never shows trades."""

    shares: int
    price: int
    buy: bool | None = None  # the resting order's side, if the file tells it


class Clear(Event, gc=False):
    """All the symbol's orders are gone."""


class Halt(Event, gc=False):
    halted: bool  # or else trading, which a file may say of a symbol that never halted
    reason: str = ""


class Quote(Event, gc=False):
    """Replaces that venue's last quote. A side with NO_PRICE is empty."""

    venue: str
    bid: int
    bid_shares: int
    ask: int
    ask_shares: int


class Level(NamedTuple):
    price: int
    shares: int


class Depth(Quote, gc=False):
    """A quote with the levels of the book, best first, the quoted ones included."""

    bids: tuple[Level, ...]
    asks: tuple[Level, ...]

    @classmethod
    def of(
        cls,
        where: tuple[int, str, datetime.date | None, int],
        venue: str,
        bids: list[Level],
        asks: list[Level],
    ) -> "Depth":
        """Levels with no price are left out."""
        real = [tuple(level for level in side if level.price) for side in (bids, asks)]
        bid, ask = (side[0] if side else Level(0, 0) for side in real)
        return cls(*where, venue, *bid, *ask, real[0], real[1])


class Trade(Event, gc=False):
    """A print on the tape, or in an order-level file a cross."""

    venue: str
    price: int
    shares: int  # whole ones, so it can be 0
    conditions: str = ""  # TAQ's letters, whatever the vendor
    correction: int = 0  # TAQ's code, which is 0 for a trade that stands as it is
    buy: bool | None = None  # the incoming order's side, if the file tells it
    fraction: float = 0.0  # of a share, beyond `shares`
