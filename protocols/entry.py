"""What every order-entry protocol is to the venue.

An `OrderEntry` lives for one login's trading day, connected or not. The journal holds the
messages that it received, so it must be deterministic: the same messages, reports and times give
the same bytes. One `receive` yields at most one command, and that command's reports all arrive
before the next `receive`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final

from mypy_extensions import mypyc_attr

from ..engine.commands import Command
from ..engine.editions import Edition
from ..engine.events import OpenOrders, Report
from ..engine.terms import Listing, SelfMatch
from .fees import FeeTable
from .outbox import Outbox

Unapplied = list[tuple[str, str]]  # fields or tags, each with words that quote it
NOTHING: Final[Unapplied] = []


@dataclass(frozen=True)
class Profile:
    """The settings of a login that shape its orders."""

    name: str
    firm: str
    self_match: SelfMatch = SelfMatch.ALLOW
    trade_now: bool = False  # for orders that do not say
    firms: tuple[str, ...] = ()  # others that it may trade for
    dialect: str = "nasdaq"  # of FIX


class Day:
    """The trading day's bounds in Unix time, its symbols so far, and the rules in force."""

    def __init__(self, start_ns: int, end_ns: int, edition: Edition | None = None) -> None:
        self.edition = Edition() if edition is None else edition
        self.fees: FeeTable | None = None
        self.start_ns = start_ns
        self.end_ns = end_ns
        self.listings: dict[str, Listing] = {}
        self.stocks: dict[str, bytes] = {}  # each symbol as the eight bytes that it is on the wire
        self._symbols: dict[bytes, str] = {}
        self._last_stock = b""  # the pair last asked for, since comparing is cheaper than hashing
        self._last_symbol = ""

    def add(self, listing: Listing) -> None:
        stock = listing.symbol.encode().ljust(8)
        self.listings[listing.symbol] = listing
        self.stocks[listing.symbol] = stock
        self._symbols[stock] = listing.symbol

    def stock(self, symbol: str) -> bytes:
        if symbol != self._last_symbol:
            self._last_stock, self._last_symbol = self.stocks[symbol], symbol
        return self._last_stock

    def symbol(self, stock: bytes) -> str:
        """The symbol in a padded field, listed or not."""
        if stock != self._last_stock:
            symbol = self._symbols.get(stock)
            if symbol is None:
                return stock.decode("latin-1").rstrip(" ")
            self._last_stock, self._last_symbol = stock, symbol
        return self._last_symbol


@mypyc_attr(allow_interpreted_subclasses=True)
class OrderEntry:
    def __init__(self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox) -> None:
        self.profile = profile
        self.day = day
        self.orders = orders
        self.out = out

    def receive(self, message: bytes, now_ns: int) -> Command | None:
        """The command that a member's message asks for, or None if the core is not needed.

        Raises ProtocolError, having changed nothing, if the message cannot be answered.
        """
        raise NotImplementedError

    def unapplied(self, command: Command) -> Unapplied:
        """What the last message asked that its `command`, which has yet to run, leaves out."""
        return NOTHING

    def report(self, event: Report, now_ns: int) -> None:
        """Tell the member what happened to one of its orders."""
        raise NotImplementedError

    def announce(self, is_open: bool, now_ns: int) -> None:
        """Tell the member that the system day started or ended."""

    def note(self, data: bytes) -> None:
        """Take in what the connection layer journalled for this login, such as FIX numbers."""

    def reconfigure(self, profile: Profile) -> None:
        self.profile = profile

    def save(self) -> Mapping[str, object]:
        """The state for a snapshot, as one of the forms in `saved`."""
        raise NotImplementedError

    def restore(self, state: Mapping[str, object]) -> None:
        raise NotImplementedError
