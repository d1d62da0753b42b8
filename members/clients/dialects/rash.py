"""RASH, from the member's side."""

from typing import Any

from ....protocols.letters import PEGS
from ....protocols.rash import layouts as wire
from ..orders import Order, Report
from .dialect import RICH_TERMS, ROUTE
from .lettered import LetteredDialect, cross_letters

_PEG_LETTERS = {peg: letter.decode() for letter, peg in PEGS.items()}


class RashDialect(LetteredDialect):
    protocol = "rash"
    carries = RICH_TERMS

    def __init__(self, version: wire.Version) -> None:
        super().__init__()
        self.name = version.inbound.name
        self._version = version

    def enter(self, token: str, order: Order) -> bytes:
        terms = order.terms
        fields: dict[str, Any] = self.basics(order) | {
            "token": token,
            "display": self.display(terms, trade_now=False),
            "max_floor": terms.max_floor,
            "random_reserve": terms.floor_range,
            "peg": _PEG_LETTERS[terms.peg],
            "peg_sign": "-" if terms.peg_offset < 0 else "+",
            "peg_difference": abs(terms.peg_offset),
            "discretion_price": terms.discretion,
            "discretion_peg": _PEG_LETTERS[terms.discretion_peg],
            "discretion_sign": "-" if terms.discretion_offset < 0 else "+",
            "discretion_difference": abs(terms.discretion_offset),
            "route": ROUTE if terms.routable else "",
        }
        if terms.trade_now:
            fields["trade_now"] = "B"
        cross = {"iso": "Y" if terms.iso else "N", "cross_type": cross_letters(terms)[0]}
        if set(cross.values()) != {"N"}:  # only the message for crosses has these fields
            return self.encode(self._version.enter_cross, fields | cross)
        return self.encode(self._version.enter, fields)

    def check_replace(self) -> None:
        raise self.lacks("a replace; cancel the order and enter another")

    def cancel(self, target: str, token: str, order: Order | None, leaves: int) -> bytes:
        return self.encode(wire.CANCEL, {"token": target, "shares": leaves})

    def read(self, message: bytes) -> Report | None:
        fields = self._version.outbound.decode(message)
        if fields["type"] == self._version.accepted_cross.letter.decode():
            fields["type"] = self._version.accepted.letter.decode()
        return self.report(fields)
