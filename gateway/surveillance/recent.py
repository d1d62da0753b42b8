"""The latest trades and rejects, for the operator to look at."""

from collections import deque
from typing import Final

from ...engine.commands import Enter
from ...engine.events import Printed, Rejected

MAX_TRADES_PER_SYMBOL: Final = 200
MAX_REJECTS_PER_LOGIN: Final = 50
MAX_REJECTS: Final = 200


class Trade:
    """A side has an order if that is a member's and is known to have made the print."""

    def __init__(
        self, time_ns: int, printed: Printed, first: Enter | None, second: Enter | None
    ) -> None:
        self.time_ns = time_ns
        self.match = printed.match
        self.shares = printed.shares
        self.price = printed.price
        self.first = first
        self.second = second


class Reject:
    def __init__(self, time_ns: int, event: Rejected) -> None:
        self.time_ns = time_ns
        self.event = event


class Recent:
    def __init__(self) -> None:
        self.trades: dict[str, list[Trade]] = {}  # by symbol, of today
        self.rejects: deque[Reject] = deque(maxlen=MAX_REJECTS)
        self.rejects_by_login: dict[str, deque[Reject]] = {}

    def add_trade(self, symbol: str, trade: Trade) -> None:
        trades = self.trades.get(symbol)
        if trades is None:
            trades = self.trades[symbol] = []
        elif len(trades) >= MAX_TRADES_PER_SYMBOL:
            trades.pop(0)
        trades.append(trade)

    def add_reject(self, reject: Reject) -> None:
        login = reject.event.order.owner
        if login not in self.rejects_by_login:
            self.rejects_by_login[login] = deque(maxlen=MAX_REJECTS_PER_LOGIN)
        self.rejects_by_login[login].append(reject)
        self.rejects.append(reject)
