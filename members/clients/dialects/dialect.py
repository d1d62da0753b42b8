"""What a protocol is to the client."""

import dataclasses
from itertools import count
from secrets import token_hex
from typing import Any

from ....engine.terms import NO_PRICE, SECOND_NS, Peg, Terms, TimeInForce
from ....protocols.layout import Layout
from ..errors import InexpressibleError
from ..orders import Order, Report

ROUTE = "SCAN"  # the venue treats all its routing strategies alike
STYLE = ("display", "peg", "cmo", "post_only", "trade_now")  # what a Display letter stands for
# The fields of Terms that every protocol can carry, and that all but OUCH 4.2 can.
BASIC_TERMS = frozenset([*STYLE, "time_in_force", "lifetime_ns", "iso", "min_shares", "pool"])
RICH_TERMS = BASIC_TERMS | frozenset(
    [
        *["peg_offset", "max_floor", "floor_range", "routable"],
        *["discretion", "discretion_peg", "discretion_offset"],
    ]
)

_PLAIN = Terms()
_TERMS = [field.name for field in dataclasses.fields(Terms)]


class Dialect:
    name: str
    carries: frozenset[str]  # the fields of Terms that the protocol has a place for

    def __init__(self) -> None:
        self._prefix = token_hex(3).upper()  # so that no earlier client of the day used a token
        self._counter = count(1)

    def enter(self, token: str, order: Order) -> bytes:
        raise NotImplementedError

    def replace(self, previous: str, token: str, order: Order) -> bytes:
        raise NotImplementedError

    def cancel(self, target: str, token: str, order: Order | None, leaves: int) -> bytes:
        raise NotImplementedError

    def read(self, message: bytes) -> Report | None:
        """None for a message that is not about an order."""
        raise NotImplementedError

    def explain(self, report: Report, order: Order) -> None:
        """Say more of the order's reject or cancel, if the protocol left its cause out."""

    def new_token(self) -> str:
        return f"{self._prefix}{next(self._counter)}"

    def new_cancel_token(self) -> str:
        return f"{self._prefix}X{next(self._counter)}"

    def opening(self) -> bytes | None:
        """A message whose answer must come before any order can go."""
        return None

    def begin_day(self) -> None:
        """Forget what held for the last trading day alone."""

    def check_replace(self) -> None:
        """Raise if the protocol has no replace."""

    def lacks(self, what: str) -> InexpressibleError:
        return InexpressibleError(f"{self.name} cannot express {what}")

    def check(self, order: Order) -> None:
        """Nothing is left out of an order in silence."""
        terms = order.terms
        for name in _TERMS:
            if name not in self.carries and getattr(terms, name) != getattr(_PLAIN, name):
                raise self.lacks(f"an order that sets `{name}`")
        if (terms.cmo or terms.fixed) and terms.peg is not Peg.MIDPOINT:
            raise self.lacks("a CMO or a fixed order that is not a midpoint peg")
        for text in (order.symbol, order.firm, terms.self_match_group):
            self.check_text(text)

    def check_text(self, text: str) -> None:
        if not (text.isascii() and text.isprintable()):
            raise self.lacks(f"{text!r}, which is not printable ASCII")

    def encode(self, layout: Layout, values: dict[str, Any]) -> bytes:
        try:
            return layout.encode(values)
        except ValueError as error:
            raise self.lacks(f"this: {error}") from None

    def lifetime_s(self, terms: Terms, longest_s: int) -> int:
        seconds, rest = divmod(terms.lifetime_ns, SECOND_NS)
        if rest or not 0 < seconds <= longest_s:
            raise self.lacks(f"a lifetime other than 1 to {longest_s:,} whole seconds")
        return seconds


def is_market_order(order: Order) -> bool:
    return order.limit == NO_PRICE and order.terms.peg is Peg.NONE


def is_timed(terms: Terms) -> bool:
    return terms.time_in_force is TimeInForce.TIMED
