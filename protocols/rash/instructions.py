"""What the fields of a RASH order ask for."""

from dataclasses import replace
from typing import Any, Final

from ...engine.reasons import RejectReason
from ...engine.terms import Peg, Pool, Terms
from ..letters import PEGS, ROUTES, pool_of, terms_of_display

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
        routable=ROUTES[fields["route"]],
    )


def refusal(fields: dict[str, Any]) -> RejectReason | None:
    terms = _display(fields)
    if terms is None:
        return RejectReason.DISPLAY
    if not _is_peg(fields["peg"], fields["peg_sign"]):
        return RejectReason.PEG
    if terms.peg is Peg.MIDPOINT and fields["peg"] not in ("N", "M"):
        return RejectReason.PEG
    if not _is_peg(fields["discretion_peg"], fields["discretion_sign"]):
        return RejectReason.PEG
    if fields["time_in_force"] in SPECIAL_TIMES_IN_FORCE:
        return RejectReason.TIME_IN_FORCE
    if fields["route"] not in ROUTES:
        return RejectReason.ROUTING
    if fields.get("iso", "N") not in ("Y", "N"):
        return RejectReason.ISO
    if _pool(fields) is None:
        return RejectReason.CROSS
    if fields.get("customer_type", "") not in ("", "N"):
        return RejectReason.RETAIL
    if fields.get("trade_now", "") not in ("", "B", "N"):
        return RejectReason.UNSUPPORTED
    return None


def _display(fields: dict[str, Any]) -> Terms | None:
    return terms_of_display(fields["display"], fields.get("cross_type", "N"))


def _pool(fields: dict[str, Any]) -> Pool | None:
    return pool_of(fields.get("cross_type", "N"), fields["display"])


def _is_peg(letter: str, sign: str) -> bool:
    return letter.encode("latin-1") in PEGS and sign in ("+", "-")


def _signed(sign: str, difference: int) -> int:
    return -difference if sign == "-" else difference
