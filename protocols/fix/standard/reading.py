"""From a standard request to the fields that the venue honours, one spelling for each."""

import re
from datetime import UTC, datetime
from typing import Final

from ....engine.reasons import RejectReason
from ....engine.terms import SECOND_NS
from ... import routes
from ...entry import Day, Profile
from .. import tags
from ..dictionary import OWN_ORDER_TAGS, TRAILER
from ..message import Message
from ..orders.causes import Refusal
from ..symbols import symbol_of
from ..values import INVALID, Timestamps, read_number
from .table import ON_ORDERS, Treatment, listings

HONOURED: Final = frozenset(
    [tag for tag, field in ON_ORDERS.items() if field.treatment is Treatment.HONOURED]
    + OWN_ORDER_TAGS
)
IN_PARTIES: Final = (tags.PARTY_ID, tags.PARTY_ROLE)
NAMES_OF_HERE: Final = frozenset(
    b"XPSX XPHL PSX PH X XNAS XNGS XNMS XNCM NASDAQ NSDQ O OQ Q INET ISLAND NQPX CONTRAMID".split()
)

_HEADERS: Final = listings(True)["header"] + listings(False)["header"]
# Some engines put their user name, tag 553, on every message.
_ENVELOPE: Final = frozenset([*map(int, re.findall(r"\d+", _HEADERS)), *TRAILER.tags, 553])
_MPID: Final = re.compile(rb"[A-Z0-9]{1,4}")
_EXECUTING_FIRM: Final = b"1"
_EXCHANGE_SYMBOL: Final = b"8"
_NO_SYMBOL: Final = (b"", b"[N/A]")


def check_fields(message: Message) -> None:
    """Raise Refusal for the first field that the table refuses, or that may hide an instruction."""
    for position in range(message.field_count()):
        tag: int = message.tag_at(position)
        field = ON_ORDERS.get(tag)
        if field is not None:
            objection = field.objection(message.value_at(position))
            if objection:
                raise Refusal(RejectReason.UNSUPPORTED, objection)
        elif tag not in _ENVELOPE and tag not in HONOURED and message.kind != b"F":
            raise Refusal(RejectReason.UNSUPPORTED, f"tag {tag} is not a field of an order")


def read_symbol(message: Message, day: Day) -> bytes:
    symbol = symbol_of(message, day.listings).encode("latin-1")
    if not message.holds(tags.SECURITY_ID_SOURCE, _EXCHANGE_SYMBOL):
        return symbol
    named = message.value(tags.SECURITY_ID)
    if symbol in _NO_SYMBOL and not message.has(tags.SYMBOL_SFX):
        return named
    if named not in (b"", symbol, message.value(tags.SYMBOL)):
        raise Refusal(RejectReason.SYMBOL, "tag 48 is another symbol than tag 55")
    return symbol


def read_fields(message: Message, profile: Profile, day: Day, now_ns: int) -> dict[int, bytes]:
    """Tags 48, 65, 100, 210 and the parties come out as tags 55, 76, 111 and 109."""
    check_fields(message)
    _check_dates(message, day, now_ns)
    if message.holds(tags.DELIVER_TO_SUB_ID, b"NX"):
        raise Refusal(RejectReason.ROUTING, "the venue does not support 129=NX")
    fields = {tag: value for tag, value in message.fields.items() if tag in HONOURED}
    fields[tags.SYMBOL] = read_symbol(message, day)
    fields[tags.CLIENT_ID] = executing_firm(message)
    fields[tags.EXEC_BROKER] = _route(message, profile)
    shown = fields.get(tags.MAX_SHOW)
    if shown is not None:
        if read_number(shown) < 0:
            raise Refusal(RejectReason.MAX_FLOOR, "tag 210 is not a whole number")
        if read_number(fields.setdefault(tags.MAX_FLOOR, shown)) != read_number(shown):
            raise Refusal(RejectReason.MAX_FLOOR, "tag 210 differs from tag 111")
    return {tag: value for tag, value in fields.items() if value}


def executing_firm(message: Message) -> bytes:
    """The MPID in tag 109 or among the parties, if there is one."""
    named, party = [message.value(tags.CLIENT_ID)], b""
    if message.has(tags.PARTY_ID):
        for position in range(message.field_count()):
            tag, value = message.tag_at(position), message.value_at(position)
            if tag == tags.PARTY_ID:
                party = value
            elif tag == tags.PARTY_ROLE and value == _EXECUTING_FIRM:
                named.append(party)
    firms = {name.strip() for name in named if _MPID.fullmatch(name.strip())}
    if len(firms) > 1:
        raise Refusal(RejectReason.FIRM, "tag 448 names a second executing firm")
    return firms.pop() if firms else b""


def trading_date(day: Day) -> bytes:
    noon_s = (day.start_ns + day.end_ns) // 2 // SECOND_NS
    return datetime.fromtimestamp(noon_s, UTC).strftime("%Y%m%d").encode()


def _check_dates(message: Message, day: Day, now_ns: int) -> None:
    for tag in tags.TRADE_DATE, tags.EXPIRE_DATE:
        if message.has(tag) and message.value(tag) != trading_date(day):
            words = f"tag {tag} must be today's trading date, {trading_date(day).decode()}"
            raise Refusal(RejectReason.TIME_IN_FORCE, words)
    if message.has(tags.EFFECTIVE_TIME):
        timestamps = Timestamps()
        effective_ns = timestamps.read(message.value(tags.EFFECTIVE_TIME))
        if effective_ns == INVALID:
            raise Refusal(RejectReason.UNSUPPORTED, "tag 168 is not a time")
        # The member's own clock counts too, since "now" by it may be a little ahead of ours.
        if effective_ns > max(now_ns, timestamps.read(message.value(tags.SENDING_TIME))):
            raise Refusal(
                RejectReason.UNSUPPORTED, "tag 168 is in the future; orders start at once"
            )


def _route(message: Message, profile: Profile) -> bytes:
    route = b""
    for tag in tags.EXEC_BROKER, tags.EX_DESTINATION:
        name = message.value(tag)
        if name in routes.STRATEGIES:
            if route in routes.STRATEGIES and route != name:
                raise Refusal(RejectReason.ROUTING, "tag 100 is another route than tag 76")
            route = name
        elif name and _means_here(name, message, profile):
            route = route or b"INET"
        elif name:
            raise Refusal(RejectReason.ROUTING, f"tag {tag} is neither this venue nor a strategy")
    return route


def _means_here(name: bytes, message: Message, profile: Profile) -> bool:
    is_own_firm = name.decode("latin-1") in (profile.firm, *profile.firms)
    return is_own_firm or name in NAMES_OF_HERE or message.holds(tags.TARGET_COMP_ID, name)
