"""What the flags and options of an OUCH 5.0 order ask for."""

from typing import Any, Final

from ...engine.causes import Cause
from ...engine.editions import Edition
from ...engine.reasons import RejectReason
from ...engine.terms import SECOND_NS, Display, Peg, Pool, SelfMatch, Terms, TimeInForce
from .. import refusals, routes
from ..entry import Profile
from ..letters import known_cross, pool_of
from ..ranges import held_price
from ..tokened import Instructions, unapplied_of
from . import layouts50 as wire
from .appendage import OPTIONS, TAGS, decode_options, encode_options

MAX_EXPIRE_TIME_S: Final = 86_399

DEFAULTS: Final = {field.name: field.default for field in OPTIONS.values()}
DISPLAYS: Final = {"Y": Display.ANONYMOUS, "A": Display.ATTRIBUTED, "N": Display.HIDDEN}
PEGS: Final = {"L": Peg.NONE, "P": Peg.MARKET, "M": Peg.MIDPOINT, "R": Peg.PRIMARY}
PRICE_TYPES: Final = PEGS | {"m": Peg.MIDPOINT}
TIMES_IN_FORCE: Final = {
    "0": TimeInForce.MARKET_HOURS,
    "3": TimeInForce.IOC,
    "5": TimeInForce.SYSTEM_HOURS,
    "6": TimeInForce.TIMED,
}
STRATEGIES: Final = {
    "N": SelfMatch.ALLOW,
    "Y": SelfMatch.DECREMENT,  # with no details
    "D": SelfMatch.DECREMENT,
    "O": SelfMatch.CANCEL_OLDEST,
    "W": SelfMatch.CANCEL_NEWEST,
}
_STRATEGY_LETTERS: Final = {strategy: letter for letter, strategy in STRATEGIES.items()}

# Each lettered field: the values that it may have, and the reason for rejecting any other.
_CHOICES: Final[dict[str, tuple[tuple[str, ...], RejectReason]]] = {
    "time_in_force": (tuple(TIMES_IN_FORCE), RejectReason.TIME_IN_FORCE),
    "display": (tuple(DISPLAYS), RejectReason.DISPLAY),
    "iso": (("Y", "N"), RejectReason.ISO),
    "route": (tuple(x.decode() for x in routes.HERE | routes.AWAY), RejectReason.ROUTING),
    "customer_type": (("", "N"), RejectReason.RETAIL),
    "price_type": (tuple(PRICE_TYPES), RejectReason.PEG),
    "discretion_price_type": (tuple(PEGS), RejectReason.PEG),
    "post_only": (("P", "N"), RejectReason.UNSUPPORTED),
    "trade_now": (("", "Y", "N"), RejectReason.UNSUPPORTED),
    "handle_inst": (("", "C", "B", "I"), RejectReason.UNSUPPORTED),
    "shares_located": (("Y", "N"), RejectReason.LOCATE),
    "aiq_strategy": (("*", *STRATEGIES), RejectReason.SELF_MATCH),
}
_HANDLING_REFUSALS: Final = {
    "D": Cause(RejectReason.CROSS, "handle_inst", "the venue runs no direct listings"),
    **{letter: refusals.no_retail("handle_inst", letter) for letter in "OTQR"},
}
_NEW_GROUP: Final = Cause(RejectReason.UNSUPPORTED, "group", "a replace cannot change the group")


class Instructions50(Instructions):
    """`memo` is the channel, the AIQ letter in force, and the INSTRUCTIONS that Accepted echoes."""

    def __init__(
        self, fields: dict[str, Any], profile: Profile, edition: Edition, misread: Cause | None
    ) -> None:
        fields = DEFAULTS | fields
        fields["firm"] = fields["firm"] or profile.firm
        refusal = misread or _refusal(fields, edition)
        self.channel: int = fields["user_ref_idx"]
        self.side: bytes = fields["side"].encode("latin-1")  # blank unless a replace changes it
        if refusal is not None:
            super().__init__(Terms(), fields["firm"], bytes([self.channel]), refusal)
            return
        sent = fields.copy()
        _accept(fields)
        terms = _terms(fields, profile)
        letter = fields["aiq_strategy"].replace("*", _STRATEGY_LETTERS[terms.self_match])
        flags = {field.name: fields[field.name] for field in wire.INSTRUCTIONS.fields}
        echo = wire.INSTRUCTIONS.encode(flags | _echoed(fields, wire.INSTRUCTIONS.option_names))
        super().__init__(terms, fields["firm"], bytes([self.channel, ord(letter)]) + echo, None)
        self.unapplied = unapplied_of(sent, fields)
        self.replaced_options = encode_options(_echoed(fields, wire.REPLACED.option_names))


def of_order(raw: bytes, profile: Profile, edition: Edition) -> Instructions50:
    """From an Enter Order's five flags and its appendage."""
    size = wire.INSTRUCTIONS.size
    options = decode_options(raw[size:])
    flags = wire.INSTRUCTIONS.decode(raw[:size] + bytes(2))
    flags["cross_type"] = known_cross(flags["cross_type"], edition)
    return Instructions50(
        flags | options, profile, edition, _stray(options, wire.ENTER.option_names)
    )


def of_replacement(raw: bytes, profile: Profile, edition: Edition) -> Instructions50:
    """From a Replace Order's three flags, the old order's echo, and the request's appendage."""
    flags = dict(zip(("time_in_force", "display", "iso"), raw[:3].decode("latin-1"), strict=True))
    size = 3 + wire.INSTRUCTIONS.size
    end = size + 2 + int.from_bytes(raw[size : size + 2], "big")
    kept, options = wire.INSTRUCTIONS.decode(raw[3:end]), decode_options(raw[end:])
    kept.pop("shares_located", None)
    if flags["time_in_force"] != "6":
        kept.pop("expire_time", None)
    group = kept.get("group", 0)
    misread = _stray(options, wire.REPLACE.option_names)
    if options.get("group", group) != group:
        misread = misread or _NEW_GROUP
    return Instructions50(kept | flags | options, profile, edition, misread)


def _stray(options: dict[str, Any], allowed: frozenset[str]) -> Cause | None:
    name = next((name for name in options if name not in allowed), None)
    if name is None:
        return None
    return Cause(RejectReason.UNSUPPORTED, name, f"the message may not have the option {name}")


def _refusal(fields: dict[str, Any], edition: Edition) -> Cause | None:
    """All that OUCH 5.0 can say and the venue lacks is refused here."""
    handling, cross_type = fields["handle_inst"], fields["cross_type"]
    if handling in _HANDLING_REFUSALS:
        return _HANDLING_REFUSALS[handling]
    for name, (values, reason) in _CHOICES.items():
        value = fields[name]
        if value not in values or (
            name == "route" and not routes.is_known(value.encode(), edition)
        ):
            is_retail = name == "customer_type"
            return (
                refusals.of_customer_type(value)
                if is_retail
                else refusals.unknown(reason, name, value)
            )
    if pool_of(cross_type, "") is None:
        return refusals.unknown(RejectReason.CROSS, "cross_type", cross_type)
    if _pool(fields) is None:
        return refusals.misfit(RejectReason.CROSS, "handle_inst", handling, cross_type)
    words = _expiry_fault(fields["time_in_force"] == "6", fields["expire_time"])
    return Cause(RejectReason.TIME_IN_FORCE, "expire_time", words) if words else None


def _expiry_fault(is_timed: bool, seconds: int) -> str:
    if is_timed and seconds == 0:
        return "time_in_force '6' needs an expire_time"
    if seconds > 0 and not is_timed:
        return "an expire_time needs time_in_force '6'"
    return "the expire_time is above 86,399 seconds" if seconds > MAX_EXPIRE_TIME_S else ""


def _pool(fields: dict[str, Any]) -> Pool | None:
    return pool_of(fields["cross_type"], fields["handle_inst"])


def _peg(fields: dict[str, Any]) -> Peg:
    """The code of a CMO or an M-ELO alone makes a midpoint peg."""
    implied = fields["handle_inst"] == "C" or _pool(fields) in (Pool.MELO, Pool.MELO_CB)
    peg = PRICE_TYPES[fields["price_type"]]
    return Peg.MIDPOINT if peg is Peg.NONE and implied else peg


def _accept(fields: dict[str, Any]) -> None:
    """Change the fields that are accepted otherwise than they were entered."""
    if _peg(fields) is Peg.MIDPOINT:
        fields["display"] = "N"
    if fields["min_shares"] > 0 and fields["display"] != "N":
        fields["time_in_force"], fields["expire_time"] = "3", 0
    if fields["capacity"] not in ("A", "P", "R"):
        fields["capacity"] = "O"


def _terms(fields: dict[str, Any], profile: Profile) -> Terms:
    return Terms(
        time_in_force=TIMES_IN_FORCE[fields["time_in_force"]],
        lifetime_ns=fields["expire_time"] * SECOND_NS,
        display=DISPLAYS[fields["display"]],
        peg=_peg(fields),
        peg_offset=fields["peg_offset"],
        cmo=fields["handle_inst"] == "C",
        post_only=fields["post_only"] == "P",
        iso=fields["iso"] == "Y",
        trade_now=fields["trade_now"] == "Y" if fields["trade_now"] else profile.trade_now,
        min_shares=fields["min_shares"],
        max_floor=fields["max_floor"],
        floor_range=fields["random_reserve"],
        discretion=held_price(fields["discretion_price"]),
        discretion_peg=PEGS[fields["discretion_price_type"]],
        discretion_offset=fields["discretion_offset"],
        self_match=STRATEGIES.get(fields["aiq_strategy"], profile.self_match),
        self_match_group=fields["aiq_group"],
        group=fields["group"],
        pool=_pool(fields) or Pool.CONTINUOUS,
        fixed=fields["price_type"] == "m" and _pool(fields) is Pool.CONTINUOUS,
        routable=fields["route"].encode() in routes.AWAY,
    )


def _echoed(fields: dict[str, Any], names: frozenset[str]) -> dict[str, Any]:
    return {name: fields[name] for name in TAGS if name in names and fields[name] != DEFAULTS[name]}
