"""What each firm owes for the day's fills. A day has this only once it has had a fee table.

This is not compiled: msgspec reads `SavedFees` by annotations that mypyc erases.
"""

from bisect import bisect_right
from collections.abc import Container
from typing import Final, TypedDict

from ...engine.events import Broken, Event, Executed, Liquidity
from ...engine.terms import Side
from ...protocols.fees import FeeTable
from ...protocols.letters import LIQUIDITY

_BY_LETTER: Final = {letter[0]: liquidity for liquidity, letter in LIQUIDITY.items()}
_UNCHARGED: Final = 0


class SavedFees(TypedDict):
    """This is a stored form. The sums are text, since they can outgrow MessagePack's 64 bits."""

    tables: list[FeeTable | None]
    first_matches: list[int]
    flags: bytes
    totals: list[tuple[str, Liquidity, list[str]]]


class Total:
    """`value` is in the units of a price, and `fees` and `rebates` in those of a `FeeTable`."""

    def __init__(
        self, fills: int = 0, shares: int = 0, value: int = 0, fees: int = 0, rebates: int = 0
    ) -> None:
        self.fills = fills
        self.shares = shares
        self.value = value
        self.fees = fees
        self.rebates = rebates

    def sums(self) -> list[int]:
        return [self.fills, self.shares, self.value, self.fees, self.rebates]

    def add(self, sign: int, shares: int, price: int, fee: int) -> None:
        self.fills += sign
        self.shares += sign * shares
        self.value += sign * shares * price
        if fee > 0:
            self.fees += sign * fee
        else:
            self.rebates -= sign * fee


class FeeBook:
    """A break gives back what its trade cost then, so each fill's flag and table are kept."""

    def __init__(self, logins: Container[str]) -> None:
        self.totals: dict[tuple[str, Liquidity], Total] = {}  # by firm and flag
        self._logins = logins  # the house and played records are not among them, and pay nothing
        self._tables: list[FeeTable | None] = [None]  # the day's, in turn
        self._first_matches = [0]  # from which each was in force
        self._flags = bytearray()  # for each match number, the buyer's and then the seller's

    def adopt(self, table: FeeTable | None, first_match: int) -> None:
        if table != self._tables[-1]:
            self._tables.append(table)
            self._first_matches.append(first_match)

    def charge(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, Executed):
                self._charge(event)
            elif isinstance(event, Broken):
                self._refund(event)

    def save(self) -> SavedFees:
        totals = [
            (firm, liquidity, [str(each) for each in total.sums()])
            for (firm, liquidity), total in self.totals.items()
        ]
        return {
            "tables": self._tables,
            "first_matches": self._first_matches,
            "flags": bytes(self._flags),
            "totals": totals,
        }

    def restore(self, saved: SavedFees) -> None:
        self._tables, self._first_matches = saved["tables"], saved["first_matches"]
        self._flags = bytearray(saved["flags"])
        for firm, liquidity, sums in saved["totals"]:
            self.totals[firm, liquidity] = Total(*[int(each) for each in sums])

    def _charge(self, fill: Executed) -> None:
        table = self._tables[-1]
        if table is None or fill.order.owner not in self._logins:
            return
        place = _place(fill.match, fill.order.side)
        if place >= len(self._flags):
            self._flags.extend(bytes(place + 1 - len(self._flags)))
        self._flags[place] = LIQUIDITY[fill.liquidity][0]
        key = (fill.order.firm, fill.liquidity)
        total = self.totals.get(key)
        if total is None:
            total = self.totals[key] = Total()
        total.add(1, fill.shares, fill.price, table.fee(fill.liquidity, fill.shares, fill.price))

    def _refund(self, broken: Broken) -> None:
        table = self._tables[bisect_right(self._first_matches, broken.match) - 1]
        place = _place(broken.match, broken.order.side)
        if table is None or place >= len(self._flags) or self._flags[place] == _UNCHARGED:
            return
        liquidity = _BY_LETTER[self._flags[place]]
        fee = table.fee(liquidity, broken.shares, broken.price)
        self.totals[broken.order.firm, liquidity].add(-1, broken.shares, broken.price, fee)


def _place(match: int, side: Side) -> int:
    return 2 * match + (0 if side is Side.BUY else 1)
