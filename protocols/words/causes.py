"""A reject or a cancel in words, with the value at fault, for those who see more than the wire."""

from ...engine.causes import Cause
from ...engine.commands import Enter
from ...engine.events import Cancelled
from ...engine.reasons import CANCEL_WORDS, INVALID_REPLACE_WORDS
from ...engine.terms import MAX_PRICE, NO_PRICE
from .prices import format_price


def reject_words(cause: Cause, order: Enter | None) -> str:
    value = "" if order is None else _value_at_fault(cause, order)
    return f"{cause.words} ({value})" if value else cause.words


def cancel_words(event: Cancelled) -> str:
    """Not for a drop copy: the cause could tell the order's type."""
    if event.cause is None:
        return CANCEL_WORDS[event.reason]
    return f"{INVALID_REPLACE_WORDS}: {event.cause.words}"


def _value_at_fault(cause: Cause, order: Enter) -> str:
    field, terms = cause.field, order.terms
    if field in ("symbol", "firm"):
        return ascii(order.symbol if field == "symbol" else order.firm)
    if field in ("price", "discretion"):
        price = order.limit if field == "price" else terms.discretion
        return format_price(price) if NO_PRICE < price <= 10_000 * MAX_PRICE else ""
    sizes = {"shares": order.shares, "min_shares": terms.min_shares, "max_floor": terms.max_floor}
    return f"{sizes[field]} shares" if sizes.get(field, -1) >= 0 else ""
