"""OUCH 5.0, from the member's side. A token is a UserRefNum in decimal."""

from typing import Any

from ....engine.terms import SelfMatch, TimeInForce
from ....protocols.letters import SIDE_LETTERS
from ....protocols.ouch import instructions50 as codes
from ....protocols.ouch import layouts50 as wire
from ..orders import Order, Report
from .dialect import RICH_TERMS, ROUTE, is_market_order, is_timed
from .lettered import LetteredDialect, cross_letters

_DISPLAYS = {display: letter for letter, display in codes.DISPLAYS.items()}
_PEGS = {peg: letter for letter, peg in codes.PEGS.items()}
_TIMES_IN_FORCE = {time: letter for letter, time in codes.TIMES_IN_FORCE.items()}
_STRATEGIES = {strategy: letter for letter, strategy in codes.STRATEGIES.items()} | {
    SelfMatch.ALLOW: "*"  # the login's own setting
}
_REPLACEABLE = [field.name for field in wire.REPLACE.span("user_ref", "iso")]


class Ouch50Dialect(LetteredDialect):
    name = "OUCH 5.0"
    protocol = "ouch50"
    carries = RICH_TERMS | {"group", "fixed", "self_match", "self_match_group"}

    def __init__(self) -> None:
        super().__init__()
        self._next_ref = 1  # it never goes back, so that a token names one order for good
        self._has_asked = False

    def opening(self) -> bytes | None:
        """An order with a number that an earlier client used would be dropped in silence."""
        return None if self._has_asked else wire.QUERY.encode({})

    def new_token(self) -> str:
        self._next_ref += 1
        return str(self._next_ref - 1)

    def enter(self, token: str, order: Order) -> bytes:
        return self.encode(wire.ENTER, self._fields(token, order))

    def replace(self, previous: str, token: str, order: Order) -> bytes:
        fields = self._fields(token, order)
        changed = {name: fields[name] for name in _REPLACEABLE}  # options keep their values
        return self.encode(wire.REPLACE, changed | {"previous_user_ref": int(previous)})

    def cancel(self, target: str, token: str, order: Order | None, leaves: int) -> bytes:
        if not target.isdecimal():
            raise self.lacks(f"the token {target!r}, which is not a number")
        return self.encode(wire.CANCEL, {"user_ref": int(target), "shares": leaves})

    def read(self, message: bytes) -> Report | None:
        fields = wire.OUTBOUND.decode(message)
        number = fields.get("user_ref", 0)
        if "user_ref_idx" not in fields:
            self._next_ref = max(self._next_ref, fields.get("next_user_ref", number + 1))
            self._has_asked |= "next_user_ref" in fields
        channel = f"{fields['user_ref_idx']}:" if "user_ref_idx" in fields else ""
        fields["token"] = f"{channel}{number}"
        if "previous_user_ref" in fields:
            fields["previous_token"] = f"{channel}{fields['previous_user_ref']}"
        if fields.get("price") == wire.MARKET_PRICE:
            del fields["price"]
        return self.report(fields)

    def _fields(self, token: str, order: Order) -> dict[str, Any]:
        self.check(order)
        terms = order.terms
        if terms.time_in_force is TimeInForce.FILL_OR_KILL:
            raise self.lacks("fill or kill; send an IOC whose minimum is its size")
        seconds = self.lifetime_s(terms, codes.MAX_EXPIRE_TIME_S) if is_timed(terms) else 0
        cross_type, refinement = cross_letters(terms)
        if terms.cmo and refinement:
            raise self.lacks("a CMO with another handling instruction")
        options = {
            "firm": order.firm,
            "min_shares": terms.min_shares,
            "max_floor": terms.max_floor,
            "price_type": "m" if terms.fixed else _PEGS[terms.peg],
            "route": ROUTE if terms.routable else "",
            "peg_offset": terms.peg_offset,
            "discretion_price": terms.discretion,
            "discretion_price_type": _PEGS[terms.discretion_peg],
            "discretion_offset": terms.discretion_offset,
            "post_only": "P" if terms.post_only else "N",
            "random_reserve": terms.floor_range,
            "expire_time": seconds,
            "trade_now": "Y" if terms.trade_now else "",
            "handle_inst": "C" if terms.cmo else refinement,
            "group": terms.group,
            "aiq_strategy": _STRATEGIES[terms.self_match],
            "aiq_group": terms.self_match_group,
        }
        return {
            "user_ref": int(token),
            "side": SIDE_LETTERS[order.side].decode(),
            "shares": order.shares,
            "stock": order.symbol,
            "price": wire.MARKET_PRICE if is_market_order(order) else order.limit,
            "time_in_force": _TIMES_IN_FORCE[terms.time_in_force],
            "display": _DISPLAYS[terms.display],
            "iso": "Y" if terms.iso else "N",
            "cross_type": cross_type,
        } | {name: value for name, value in options.items() if value != codes.DEFAULTS[name]}
