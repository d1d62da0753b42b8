"""An alert, as it is stored and as the API shows it."""

from datetime import UTC, datetime
from enum import StrEnum
from typing import Any

from msgspec import Struct

from ...engine.commands import Enter
from ...engine.events import Executed
from ...engine.terms import SECOND_NS
from ...protocols.words.prices import format_price, optional_price

Facts = dict[str, Any]


class Kind(StrEnum):
    CMO_MANIPULATION = "cmo_manipulation"
    CMO_PROBING = "cmo_probing"
    CMO_PINGING = "cmo_pinging"
    WASH_TRADE = "wash_trade"
    ORDER_TO_TRADE = "order_to_trade"


CMO_KINDS = (Kind.CMO_MANIPULATION, Kind.CMO_PROBING, Kind.CMO_PINGING)

KIND_WORDS = {
    Kind.CMO_MANIPULATION: "moved its own CMO with a contra order, traded, and pulled that order",
    Kind.CMO_PROBING: "its small CMOs keep stepping aside or being cancelled without fills",
    Kind.CMO_PINGING: "its orders keep making other firms' CMOs step aside, and leave unfilled",
    Kind.WASH_TRADE: "traded with itself",
    Kind.ORDER_TO_TRADE: "entered very many orders for each trade",
}


class Alert(Struct):
    """`count` is how often it happened from `first_ns` to `last_ns`."""

    id: int
    kind: Kind
    firm: str
    symbol: str
    first_ns: int
    last_ns: int
    count: int
    evidence: list[Facts]


def timestamp(time_ns: int) -> str:
    second = datetime.fromtimestamp(time_ns // SECOND_NS, UTC)
    return f"{second:%Y-%m-%dT%H:%M:%S}.{time_ns % SECOND_NS // 1_000:06}Z"


def order_facts(order: Enter, ref: int) -> Facts:
    return {
        "ref": ref,
        "login": order.owner,
        "token": order.token.decode("latin-1").rstrip(),
        "side": order.side.value,
        "shares": order.shares,
        "limit": optional_price(order.limit),
    }


def fill_facts(fill: Executed, time_ns: int) -> Facts:
    return {
        "time": timestamp(time_ns),
        "match": fill.match,
        "shares": fill.shares,
        "price": format_price(fill.price),
    }
