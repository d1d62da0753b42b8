"""Prices as people write them."""

from decimal import Decimal, InvalidOperation

from ..engine.terms import DOLLAR, MAX_PRICE, NO_PRICE
from ..protocols.words.prices import format_price
from .errors import InputError

TERMS_IN_DOLLARS = ("peg_offset", "discretion", "discretion_offset")  # fields of `Terms`


def parse_price(value: str | float | None) -> int:
    """Dollars to 1/10,000 dollar. None and zero are no price."""
    if value is None:
        return NO_PRICE
    try:
        dollars = Decimal(str(value))
    except InvalidOperation:
        dollars = Decimal("NaN")
    if not dollars.is_finite():
        raise InputError(f"{value!r} is not a price; write it like 10.25")
    if not 0 <= dollars <= Decimal(MAX_PRICE) / DOLLAR:
        raise InputError(f"the price {value} is not between 0 and {format_price(MAX_PRICE)}")
    if dollars != round(dollars, 4):
        raise InputError(f"the price {value} has more than four decimals")
    return int(dollars * DOLLAR)
