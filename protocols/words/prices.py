"""Prices as people read them."""

from ...engine.terms import DOLLAR, NO_PRICE


def format_price(price: int) -> str:
    """With two decimals, or as many more as it needs."""
    dollars, fraction = divmod(price, DOLLAR)
    return f"{dollars}." + f"{fraction:04}".rstrip("0").ljust(2, "0")


def optional_price(price: int) -> str | None:
    return None if price == NO_PRICE else format_price(price)
