"""What OUCH and RASH share: reports with the same letters and field names."""

from typing import Any

from ....engine.reasons import CANCEL_WORDS, REJECT_WORDS, CancelReason, RejectReason
from ....engine.terms import Peg, Terms, TimeInForce, cross_of
from ....protocols import tokened
from ....protocols.letters import DISPLAYS, POOLS, REFINEMENTS, SIDE_LETTERS
from ....protocols.words.reasons import reasons_for, words_for
from ..orders import Kind, Order, Report
from ..rehearsal import find_cause
from .dialect import STYLE, Dialect, is_market_order

MAX_LIFETIME_S = 86_400

_DISPLAY_LETTERS = {terms: letter.decode() for letter, terms in DISPLAYS.items()}
_POOL_LETTERS = {pool: letters for letters, pool in reversed(POOLS.items())}
_TOO_NEAR_THE_CROSS = ("P", "I")  # Cancel Pending and Cancel Reject
_OF_PEGS = (CancelReason.MARKET_CLOSE, CancelReason.NO_PEG_PRICE, CancelReason.FIXED_PEG)
_TIMES_IN_FORCE = {
    TimeInForce.IOC: tokened.IOC,
    TimeInForce.MARKET_HOURS: tokened.MARKET_HOURS,
    TimeInForce.SYSTEM_HOURS: tokened.SYSTEM_HOURS,
}
_KINDS = {
    "A": Kind.ACCEPTED,
    "U": Kind.REPLACED,
    "C": Kind.CANCELLED,
    "D": Kind.CANCELLED,
    "E": Kind.EXECUTED,
    "J": Kind.REJECTED,
    "B": Kind.BROKEN,
    "T": Kind.RESTATED,
}


def cross_letters(terms: Terms) -> tuple[str, str]:
    """The cross type, and the letter that refines it, if any."""
    return _POOL_LETTERS[terms.pool]


def display_letter(terms: Terms, **changes: Any) -> str | None:
    """The letter that stands for the terms' style, once `changes` are made to it."""
    style = {name: getattr(terms, name) for name in STYLE} | changes
    if style["peg"] is not Peg.MIDPOINT:
        style["peg"] = Peg.NONE
    letter, (_, refinement) = _DISPLAY_LETTERS.get(Terms(**style)), cross_letters(terms)
    if not refinement:
        return letter
    return refinement if letter == REFINEMENTS[refinement] else None


def _can_befall(order: Order, reason: CancelReason) -> bool:
    if reason in _OF_PEGS:
        return order.terms.peg is not Peg.NONE or order.terms.discretion_peg is not Peg.NONE
    return reason is not CancelReason.NO_QUOTE or is_market_order(order)


class LetteredDialect(Dialect):
    protocol: str

    def basics(self, order: Order) -> dict[str, Any]:
        """The fields that an order has in both OUCH 4.2 and RASH."""
        self.check(order)
        terms = order.terms
        if is_market_order(order) and cross_of(terms.pool) is None:
            raise self.lacks("a market order; give a limit")
        if terms.time_in_force is TimeInForce.FILL_OR_KILL:
            raise self.lacks("fill or kill; send an IOC whose minimum is its size")
        seconds = _TIMES_IN_FORCE.get(terms.time_in_force)
        return {
            "side": SIDE_LETTERS[order.side].decode(),
            "shares": order.shares,
            "stock": order.symbol,
            "price": order.limit,
            "time_in_force": self.lifetime_s(terms, MAX_LIFETIME_S) if seconds is None else seconds,
            "firm": order.firm,
            "min_shares": terms.min_shares,
        }

    def display(self, terms: Terms, **changes: Any) -> str:
        letter = display_letter(terms, **changes)
        if letter is None:
            raise self.lacks("that mix of display, peg, post-only and Trade Now")
        return letter

    def explain(self, report: Report, order: Order) -> None:
        reasons = reasons_for(self.protocol, report.kind.value, report.code)
        if report.kind is Kind.REJECTED and (cause := find_cause(order, reasons)):
            report.words = cause.words
        elif report.kind is Kind.CANCELLED:
            possible = [reason for reason in reasons if _can_befall(order, reason)]
            report.words = CANCEL_WORDS[possible[0]] if len(possible) == 1 else report.words

    def report(self, fields: dict[str, Any]) -> Report | None:
        if fields["type"] in _TOO_NEAR_THE_CROSS:
            words = REJECT_WORDS[RejectReason.CROSS_CUT_OFF]
            return Report(Kind.REFUSED, fields["token"], words=words)
        kind = _KINDS.get(fields["type"])
        if kind is None:
            return None
        code = str(fields.get("reason", ""))
        return Report(
            kind,
            str(fields["token"]),
            fields.get("shares", 0),
            fields.get("price", 0),
            previous=str(fields.get("previous_token", "")),
            ref=fields.get("ref", 0),
            match=fields.get("match", 0),
            liquidity=fields.get("liquidity", ""),
            code=code,
            words=code and words_for(self.protocol, kind.value, code),
        )
