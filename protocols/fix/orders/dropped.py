"""The instructions in a request that Nasdaq's dialect takes without following them."""

from typing import Final

from ....engine.commands import Enter
from ... import routes
from .. import tags
from ..message import Message, TagSet
from ..standard.reading import NAMES_OF_HERE, executing_firm
from ..standard.table import ON_ORDERS, Treatment
from ..values import Timestamps, read_number, read_price
from .causes import Refusal
from .tickets import FIXED_TAGS, echo_of, parsed

# Those that only the standard dialect honours, or that Nasdaq's reads in its own way.
_DIFFERING: Final = [
    tags.SECURITY_ID,
    tags.EXEC_BROKER,
    tags.EX_DESTINATION,
    tags.MAX_FLOOR,
    tags.EXPIRE_TIME,
    tags.EFFECTIVE_TIME,
    tags.MAX_SHOW,
    tags.EXPIRE_DATE,
    tags.PARTY_ID,
]
_REFUSABLE: Final = (Treatment.ORDINARY, Treatment.REFUSED)
_WATCHED: Final = TagSet(
    _DIFFERING + [tag for tag, field in ON_ORDERS.items() if field.treatment in _REFUSABLE]
)
_DATE_BYTES: Final = 8
_DEFAULTS: Final = {tags.MIN_QTY: b"0", tags.GROUP_ID: b"0", tags.CROSS_TRADE_FLAG: b"N"}


def dropped_instructions(
    message: Message, order: Enter | None = None, firm: str = ""
) -> list[tuple[int, str]]:
    """Each tag, with words that quote it. `order` is the open order that a G names.

    `firm` is the login's, which an order without tag 109 trades for.
    A D or F with none of the watched tags costs one pass over its fields.
    """
    if message.kind not in (b"D", b"F", b"G"):
        return []
    if message.kind != b"G" and not (
        message.holds(tags.ORD_TYPE, b"1") or message.has_any(_WATCHED)
    ):
        return []
    dropped: dict[int, str] = {}
    if message.holds(tags.ORD_TYPE, b"1") and read_price(message.value(tags.PRICE)) > 0:
        dropped[tags.PRICE] = "tag 44 was ignored: a market order has no limit"
    for position in range(message.field_count()):
        if _WATCHED.has(message.tag_at(position)):
            field, value = ON_ORDERS[message.tag_at(position)], message.value_at(position)
            if value and (field.objection(value) or _is_dropped(field.tag, value, message, firm)):
                dropped[field.tag] = f"tag {field.tag} ({field.name}) was not followed"
    if message.kind == b"G" and order is not None:
        for tag in _changed_in_vain(message, order):
            dropped[tag] = f"tag {tag} was ignored: a replace cannot change it"
    return list(dropped.items())


def _is_dropped(tag: int, value: bytes, message: Message, firm: str) -> bool:
    if tag == tags.SECURITY_ID:
        is_symbol = message.holds(tags.SECURITY_ID_SOURCE, b"8")
        return is_symbol and not value.startswith(message.value(tags.SYMBOL))
    if tag == tags.EXEC_BROKER:
        return value in routes.DIRECTED
    if tag == tags.EX_DESTINATION:
        return value not in NAMES_OF_HERE and not message.holds(tags.TARGET_COMP_ID, value)
    if tag == tags.MAX_FLOOR:
        is_shown = not (message.has(tags.DISPLAY_INST) or message.holds(tags.EXEC_INST, b"M"))
        return read_number(value) == 0 and is_shown
    if tag == tags.MAX_SHOW:
        return read_number(value) != read_number(message.value(tags.MAX_FLOOR))
    if tag == tags.EXPIRE_TIME:
        return message.kind == b"D" and not message.holds(tags.TIME_IN_FORCE, b"6")
    if tag == tags.EXPIRE_DATE:
        return value > message.value(tags.SENDING_TIME)[:_DATE_BYTES]
    if tag == tags.EFFECTIVE_TIME:
        return Timestamps().read(value) > Timestamps().read(message.value(tags.SENDING_TIME))
    return tag == tags.PARTY_ID and _names_another_firm(message, firm)


def _names_another_firm(message: Message, firm: str) -> bool:
    try:
        named = executing_firm(message)
    except Refusal:
        return True
    return named not in (b"", message.value(tags.CLIENT_ID).strip() or firm.encode())


def _changed_in_vain(message: Message, order: Enter) -> list[int]:
    was = _DEFAULTS | parsed(echo_of(order)).fields | {tags.CLIENT_ID: order.firm.encode()}
    capacity = was.get(tags.RULE_80A) or was.get(tags.ORDER_CAPACITY, b"")
    was[tags.RULE_80A] = was[tags.ORDER_CAPACITY] = capacity
    return [
        tag
        for tag in FIXED_TAGS
        if message.has(tag) and not _is_alike(tag, message.value(tag), was)
    ]


def _is_alike(tag: int, value: bytes, was: dict[int, bytes]) -> bool:
    old = was.get(tag, b"")
    if tag == tags.TIME_IN_FORCE:
        is_its_cross = value + was[tags.CROSS_TRADE_FLAG] in (b"2O", b"7C")
        return is_its_cross or value.replace(b"A", b"5") == old
    if tag == tags.EXPIRE_TIME:
        return Timestamps().read(value) // 1_000_000 == Timestamps().read(old) // 1_000_000
    if tag in (tags.MIN_QTY, tags.GROUP_ID):
        return read_number(value) == read_number(old)
    return value.strip() == old
