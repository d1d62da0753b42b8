"""The displayed book, as ITCH gives it."""

from collections import Counter, defaultdict
from typing import Any, NamedTuple


class Level(NamedTuple):
    price: int
    shares: int


class Book:
    """One symbol. `last` is its latest trade, hidden ones included.

    `state` is ITCH's letter: trading, halted, paused or quoting. `imbalance` is the latest such
    message of a cross that is still to come.
    """

    def __init__(self) -> None:
        self.halted = False
        self.state = "T"
        self.halt_reason = ""
        self.price_test = False
        self.imbalance: dict[str, Any] | None = None
        self.last: Level | None = None
        self.volume = 0
        self._shares: dict[str, Counter[int]] = {"B": Counter(), "S": Counter()}

    @property
    def bids(self) -> list[Level]:
        """Best first."""
        return sorted(map(Level._make, self._shares["B"].items()), reverse=True)

    @property
    def asks(self) -> list[Level]:
        return sorted(map(Level._make, self._shares["S"].items()))

    def _change(self, side: str, price: int, shares: int) -> None:
        levels = self._shares[side]
        levels[price] += shares
        if levels[price] <= 0:
            del levels[price]

    def _note(self, letter: str, message: dict[str, Any]) -> None:
        if letter in "QHI":
            self.imbalance = message if letter == "I" else None
        if letter in "PQ" and message["shares"]:
            self._trade(message["price"], message["shares"])
        elif letter == "H":
            self.state, self.halt_reason = message["state"], message["reason"]
            self.halted = self.state != "T"
        elif letter == "Y":
            self.price_test = message["action"] != "0"

    def _trade(self, price: int, shares: int) -> None:
        self.last = Level(price, shares)
        self.volume += shares


class _Shown(NamedTuple):
    book: Book
    side: str
    price: int
    shares: int


class Books:
    def __init__(self) -> None:
        self.by_symbol: defaultdict[str, Book] = defaultdict(Book)
        self.listed: set[str] = set()
        self.breaker_level = 0  # the latest that the market breached
        self._orders: dict[int, _Shown] = {}

    def apply(self, message: dict[str, Any]) -> None:
        letter = message["type"]
        if letter in "AF":
            self._add(self.by_symbol[message["stock"]], message["side"], message)
        elif letter in "ECXDU":
            self._reduce(letter, message)
        elif letter in "PQHYI":
            self.by_symbol[message["stock"]]._note(letter, message)
        elif letter == "R":
            self.listed.add(message["stock"])
        elif letter == "W":
            self.breaker_level = int(message["level"])

    def _add(self, book: Book, side: str, message: dict[str, Any]) -> None:
        self._orders[message["ref"]] = _Shown(book, side, message["price"], message["shares"])
        book._change(side, message["price"], message["shares"])

    def _reduce(self, letter: str, message: dict[str, Any]) -> None:
        ref = message["previous_ref" if letter == "U" else "ref"]
        order = self._orders.pop(ref, None)
        if order is None:
            return
        shares = order.shares if letter in "DU" else message["shares"]
        order.book._change(order.side, order.price, -shares)
        if shares < order.shares:
            self._orders[ref] = order._replace(shares=order.shares - shares)
        if letter == "U":
            self._add(order.book, order.side, message)
        elif letter in "EC" and message.get("printable") != "N":
            order.book._trade(message.get("price", order.price), shares)
