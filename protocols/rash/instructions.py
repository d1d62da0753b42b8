"""What the fields of a RASH order ask for."""

from dataclasses import replace
from typing import Any, Final

from ...engine.causes import Cause
from ...engine.editions import Edition
from ...engine.reasons import RejectReason
from ...engine.terms import Peg, Pool, Terms
from .. import refusals, routes
from ..letters import PEGS, pool_of, terms_of_display

# Nasdaq gives these special meanings, such as good till cancelled. They are not seconds.
SPECIAL_TIMES_IN_FORCE: Final = range(99_960, 99_998)
# A midpoint peg is never displayed, so it is accepted with another Display.
AT_THE_MIDPOINT: Final = {"Y": "N", "A": "N", "P": "W", "L": "W"}


def terms_of(fields: dict[str, Any]) -> Terms:
    """The terms but for the time in force. Only for fields that `refusal` passed."""
    terms = _display(fields) or Terms()
    peg = terms.peg if fields["peg"] == "N" else PEGS[fields["peg"].encode()]
    return replace(
        terms,
        peg=peg,
        peg_offset=_signed(fields["peg_sign"], fields["peg_difference"]),
        iso=fields.get("iso") == "Y",
        trade_now=terms.trade_now or fields.get("trade_now") == "B",
        min_shares=fields["min_shares"],
        max_floor=fields["max_floor"],
        floor_range=fields["random_reserve"],
        discretion=fields["discretion_price"],
        discretion_peg=PEGS[fields["discretion_peg"].encode()],
        discretion_offset=_signed(fields["discretion_sign"], fields["discretion_difference"]),
        pool=_pool(fields) or Pool.CONTINUOUS,
        routable=fields["route"].encode() in routes.AWAY,
    )


def refusal(fields: dict[str, Any], edition: Edition) -> Cause | None:
    terms = _display(fields)
    if terms is None:
        return refusals.of_display(fields)
    if cause := _peg_refusal(fields, "peg", "peg_sign"):
        return cause
    if terms.peg is Peg.MIDPOINT and fields["peg"] not in ("N", "M"):
        words = f"display {fields['display']!a} is a midpoint peg, and peg {fields['peg']!a} is not"
        return Cause(RejectReason.PEG, "peg", words)
    if cause := _peg_refusal(fields, "discretion_peg", "discretion_sign"):
        return cause
    for name, is_taken, reason in (
        ("time_in_force", fields["time_in_force"] not in SPECIAL_TIMES_IN_FORCE, "time_in_force"),
        ("route", routes.is_known(fields["route"].encode(), edition), "routing"),
        ("iso", fields.get("iso", "N") in ("Y", "N"), "iso"),
        ("cross_type", _pool(fields) is not None, "cross"),
    ):
        if not is_taken:
            return refusals.unknown(RejectReason(reason), name, fields[name])
    if fields.get("customer_type", "") not in ("", "N"):
        return refusals.of_customer_type(fields["customer_type"])
    if fields.get("trade_now", "") not in ("", "B", "N"):
        return refusals.unknown(RejectReason.UNSUPPORTED, "trade_now", fields["trade_now"])
    return None


def _display(fields: dict[str, Any]) -> Terms | None:
    return terms_of_display(fields["display"], fields.get("cross_type", "N"))


def _pool(fields: dict[str, Any]) -> Pool | None:
    return pool_of(fields.get("cross_type", "N"), fields["display"])


def _peg_refusal(fields: dict[str, Any], peg: str, sign: str) -> Cause | None:
    if fields[peg].encode("latin-1") not in PEGS:
        return refusals.unknown(RejectReason.PEG, peg, fields[peg])
    if fields[sign] not in ("+", "-"):
        return refusals.unknown(RejectReason.PEG, sign, fields[sign])
    return None


def _signed(sign: str, difference: int) -> int:
    return -difference if sign == "-" else difference
