"""OUCH 4.2, from the member's side."""

from typing import Any

from ....engine.terms import Peg
from ....protocols.ouch import layouts42 as wire
from ..orders import Order, Report
from .dialect import BASIC_TERMS, is_market_order
from .lettered import LetteredDialect, cross_letters

_REPLACEABLE = [field.name for field in wire.REPLACE.span("token", "min_shares")]


class Ouch42Dialect(LetteredDialect):
    name = "OUCH 4.2"
    protocol = "ouch42"
    carries = BASIC_TERMS | {"fixed"}  # its midpoint pegs always are

    def enter(self, token: str, order: Order) -> bytes:
        return self.encode(wire.ENTER, self._fields(token, order))

    def replace(self, previous: str, token: str, order: Order) -> bytes:
        fields = self._fields(token, order)
        changed = {name: fields[name] for name in _REPLACEABLE}
        return self.encode(wire.REPLACE, changed | {"previous_token": previous})

    def cancel(self, target: str, token: str, order: Order | None, leaves: int) -> bytes:
        return self.encode(wire.CANCEL, {"token": target, "shares": leaves})

    def read(self, message: bytes) -> Report | None:
        fields = wire.OUTBOUND.decode(message)
        if fields.get("price") == wire.MARKET_PRICE:
            del fields["price"]
        return self.report(fields)

    def _fields(self, token: str, order: Order) -> dict[str, Any]:
        terms = order.terms
        if terms.peg not in (Peg.NONE, Peg.MIDPOINT):
            raise self.lacks(f"a {terms.peg.value} peg")
        return self.basics(order) | {
            "token": token,
            "price": wire.MARKET_PRICE if is_market_order(order) else order.limit,
            "display": self.display(terms),
            "iso": "Y" if terms.iso else "N",
            "cross_type": cross_letters(terms)[0],
        }
