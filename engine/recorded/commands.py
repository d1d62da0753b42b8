"""What a record can say of a symbol's book. It names each order by a token of its choosing."""

from typing import Final

from ..commands import Command

RECORD: Final = "record~"  # the owner of recorded orders. No login can have a ~ in its name
RECORD_FIRM: Final = "REC~"


class RecordedCommand(Command):
    members_rest: bool = True  # False if no member has an open order, which saves looking for one

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol


class RecordedAdd(RecordedCommand):
    """A displayed order, in place of the order `replaces` if that is open."""

    def __init__(
        self, symbol: str, token: bytes, buy: bool, shares: int, price: int, replaces: bytes = b""
    ) -> None:
        self.symbol = symbol
        self.token = token
        self.buy = buy
        self.shares = shares
        self.price = price
        self.replaces = replaces


class RecordedCut(RecordedCommand):
    """The record has `leaves` shares of the order left. If it has fewer here, it stays so."""

    def __init__(self, symbol: str, token: bytes, leaves: int) -> None:
        self.symbol = symbol
        self.token = token
        self.leaves = leaves


class RecordedFill:
    def __init__(self, token: bytes, shares: int, price: int, leaves: int) -> None:
        self.token = token
        self.shares = shares
        self.price = price
        self.leaves = leaves


class RecordedSweep(RecordedCommand):
    """One incoming order made these fills of orders on the side `buy`."""

    def __init__(self, symbol: str, buy: bool, fills: list[RecordedFill]) -> None:
        self.symbol = symbol
        self.buy = buy
        self.fills = fills


class RecordedPrint(RecordedCommand):
    """A trade of an order that the record never showed, on the side `buy` if that is known.

    The order was hidden, and so last at its price, unless it `is_oldest` there.
    """

    def __init__(
        self, symbol: str, buy: bool | None, shares: int, price: int, is_oldest: bool = False
    ) -> None:
        self.symbol = symbol
        self.buy = buy
        self.shares = shares
        self.price = price
        self.is_oldest = is_oldest


class RecordedClear(RecordedCommand):
    """Withdraw all the symbol's recorded orders."""


class RecordedResume(RecordedCommand):
    """End a halt that the record began."""
