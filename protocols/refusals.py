"""Causes that OUCH and RASH find in an order's fields, before the core sees it."""

from typing import Any, Final

from ..engine.causes import Cause
from ..engine.reasons import RejectReason

_RETAIL_DISPLAYS: Final = ("O", "T", "Q")

DISABLED: Final = Cause(
    RejectReason.DISABLED, "firm", "a Disable Order Entry request is in force for the firm"
)
WRONG_OPTION: Final = Cause(
    RejectReason.UNSUPPORTED, "appendage", "the message has an option that it may not have"
)


def unknown(reason: RejectReason, field: str, value: object) -> Cause:
    return Cause(reason, field, f"the venue takes no {field} of {value!a}")


def unknown_side(letter: bytes) -> Cause:
    return unknown(RejectReason.SIDE, "side", letter.decode("latin-1"))


def no_retail(field: str, value: str, reason: RejectReason = RejectReason.RETAIL) -> Cause:
    return Cause(reason, field, f"{field} {value!a} is retail, and the venue has no retail program")


def of_customer_type(value: str) -> Cause:
    if value == "R":
        return no_retail("customer_type", value)
    return unknown(RejectReason.RETAIL, "customer_type", value)


def of_display(fields: dict[str, Any]) -> Cause:
    """For a Display that `letters.terms_of_display` does not take."""
    display, cross_type = fields["display"], fields.get("cross_type", "N")
    if display in _RETAIL_DISPLAYS:
        return no_retail("display", display, RejectReason.DISPLAY)
    if display in ("B", "I"):
        return misfit(RejectReason.DISPLAY, "display", display, cross_type)
    return unknown(RejectReason.DISPLAY, "display", display)


def misfit(reason: RejectReason, field: str, value: str, cross_type: str) -> Cause:
    return Cause(reason, field, f"{field} {value!a} does not go with cross_type {cross_type!a}")
