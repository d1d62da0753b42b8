"""The JSON that the provoking routes take."""

from dataclasses import fields
from typing import TYPE_CHECKING, Annotated, Any

from msgspec import Meta, defstruct, field
from msgspec.structs import asdict

from ....engine.reasons import RejectReason
from ....engine.terms import MAX_SHARES, Display, Peg, Side, Terms
from ....protocols.words.prices import format_price
from ...prices import TERMS_IN_DOLLARS, parse_price
from .bodies import Body, Price

Shares = Annotated[int, Meta(ge=1, le=MAX_SHARES)]
Token = Annotated[str, Meta(max_length=256)] | None

_OPTIONAL: dict[str, Any] = dict.fromkeys(TERMS_IN_DOLLARS, Price) | {"display": Display | None}
_BOUNDED: dict[object, Any] = {
    int: Annotated[int, Meta(ge=0, le=1 << 53)],
    str: Annotated[str, Meta(max_length=16)],
}

if TYPE_CHECKING:
    OrderTerms = Body
else:
    # Made from the core's own Terms, so that the house can enter whatever a member can.
    OrderTerms = defstruct(
        "OrderTerms",
        [
            (each.name, _OPTIONAL[each.name], None)
            if each.name in _OPTIONAL
            else (each.name, _BOUNDED.get(each.type, each.type), each.default)
            for each in fields(Terms)
        ],
        bases=(Body,),
    )


class Choice(Body):
    token: Token = None


class OrderToFill(Choice):
    shares: Shares | None = None
    through: bool = False


class RejectNext(Body):
    reason: RejectReason = RejectReason.RESTRICTED_SYMBOL


class HouseOrder(Body):
    side: Side
    shares: Shares
    symbol: str
    price: Price = None
    terms: OrderTerms = field(default_factory=OrderTerms)


def read_terms(terms: OrderTerms) -> Terms:
    values = asdict(terms)
    values.update({name: _read_signed(values[name]) for name in TERMS_IN_DOLLARS})
    if values["display"] is None:
        values["display"] = Display.HIDDEN if values["peg"] is Peg.MIDPOINT else Terms().display
    return Terms(**values)


def write_terms(terms: Terms) -> dict[str, Any]:
    values = {each.name: getattr(terms, each.name) for each in fields(Terms)}
    return values | {name: _write_signed(values[name]) for name in TERMS_IN_DOLLARS}


def _read_signed(dollars: str | float | None) -> int:
    text = str(dollars or 0)
    return -parse_price(text[1:]) if text.startswith("-") else parse_price(text)


def _write_signed(amount: int) -> str:
    return "-" * (amount < 0) + format_price(abs(amount))
