"""A standard order's fields, said in Nasdaq's dialect for `Tickets` to read, and told back.

The memo's first part goes on every report. It has the order's type as far as standard FIX can say
it, written from the terms, so a CMO reads as any midpoint peg does. The second part is never sent:
it holds the fields that a replace carries over.
"""

from typing import Final

from ....engine.commands import Enter
from ....engine.reasons import RejectReason
from ....engine.terms import NO_PRICE, Cross, Display, Peg, cross_of
from .. import tags
from ..values import INVALID, Timestamps, price_text, read_number, read_price
from .causes import Refusal
from .tickets import READ_TAGS, Tickets, details_of, echo_of, joined, memo_of, parsed

MAX_FIELD_BYTES: Final = 64

_CARRIED_TAGS: Final = (READ_TAGS | {tags.EXPIRE_DATE}) - {tags.ORDER_QTY, tags.LOCATE_REQD}
_EXPIRY_TAGS: Final = [tags.EXPIRE_TIME, tags.EXPIRE_DATE]
_PEG_WORDS: Final = {Peg.MIDPOINT: b"M", Peg.PRIMARY: b"R", Peg.MARKET: b"P"}
_PEGS: Final = [b"M", b"R", b"P"]
_POST_ONLY: Final = b"6"
_ISO: Final = b"f"
# Not held, work, held, OK to cross, do not increase, do not reduce, and non-negotiable.
_IDLE_WORDS: Final = [b"1", b"2", b"5", b"B", b"E", b"F", b"N"]
_ON_CLOSE_TYPES: Final = {b"5": b"1", b"B": b"2"}
_SHOWN_STYLES: Final = [b"Y", b"A", b"P", b"L"]
_POST_ONLY_STYLES: Final = {b"Y": b"P", b"A": b"L", b"M": b"W", b"m": b"W", b"C": b"c"}


def read_ticket(
    tickets: Tickets, fields: dict[int, bytes], token: bytes, is_42: bool, now_ns: int
) -> Enter:
    """Raises Refusal if the fields make no order."""
    if tags.ORDER_QTY not in fields:
        raise Refusal(RejectReason.SHARES, "tag 38 is missing")
    kept = {tag: value for tag, value in fields.items() if tag in _CARRIED_TAGS}
    for tag, value in kept.items():
        if len(value) > MAX_FIELD_BYTES:
            raise Refusal(RejectReason.UNSUPPORTED, f"tag {tag} is over {MAX_FIELD_BYTES} bytes")
    said = kept | {
        tags.ORDER_QTY: fields[tags.ORDER_QTY],
        tags.LOCATE_REQD: fields.get(tags.LOCATE_REQD, b"N"),
    }
    _say_type(said)
    _say_expiry(said)
    _say_instructions(said)
    order = tickets.read(parsed(joined(said)), token, now_ns)
    details = details_of(order)
    if order.terms.group:
        details = details[: details.rindex(b"20107=")]
    order.memo = memo_of(details + _type_of(order, kept, is_42), joined(kept))
    return order


def carried(order: Enter) -> dict[int, bytes]:
    return parsed(echo_of(order)[len(details_of(order)) :]).fields


def as_changed(old: Enter, changes: dict[int, bytes]) -> dict[int, bytes]:
    """What a replace leaves out carries over, unless it belongs to something that has changed."""
    fields = carried(old)
    words = [word for word in fields.get(tags.EXEC_INST, b"").split() if word != _ISO]
    order_type = changes.get(tags.ORD_TYPE, fields[tags.ORD_TYPE])
    outdated: list[int] = []
    if fields[tags.ORD_TYPE] == b"P" and order_type != b"P":
        words = [word for word in words if word not in _PEGS]
        outdated.append(tags.PEG_DIFFERENCE)
    if order_type in (b"1", b"5"):
        outdated.append(tags.PRICE)
    is_timed = changes.get(tags.TIME_IN_FORCE, b"6") == b"6"
    if not is_timed or any(tag in changes for tag in _EXPIRY_TAGS):
        outdated += _EXPIRY_TAGS
    if tags.RULE_80A in changes:
        outdated.append(tags.ORDER_CAPACITY)
    fields[tags.EXEC_INST] = b" ".join(words)
    return {tag: value for tag, value in fields.items() if value and tag not in outdated} | changes


def _say_type(said: dict[int, bytes]) -> None:
    order_type = said[tags.ORD_TYPE]
    if order_type in _ON_CLOSE_TYPES:
        if said.get(tags.TIME_IN_FORCE, b"0") not in (b"0", b"7"):
            raise Refusal(RejectReason.TIME_IN_FORCE, "tag 59 does not suit an on-close order")
        said[tags.ORD_TYPE], said[tags.TIME_IN_FORCE] = _ON_CLOSE_TYPES[order_type], b"7"
    if said[tags.ORD_TYPE] == b"1" and read_price(said.get(tags.PRICE, b"0")) != NO_PRICE:
        raise Refusal(RejectReason.PRICE, "a market order cannot have a limit in tag 44")


def _say_expiry(said: dict[int, bytes]) -> None:
    is_timed = said.get(tags.TIME_IN_FORCE) == b"6"
    if tags.EXPIRE_TIME in said:
        if not is_timed:
            raise Refusal(RejectReason.TIME_IN_FORCE, "tag 126 needs 59=6")
    elif is_timed and tags.EXPIRE_DATE in said:
        said[tags.TIME_IN_FORCE] = b"5"


def _say_instructions(said: dict[int, bytes]) -> None:
    """Tag 18, and a floor of 0, become Nasdaq's tags 18 and 9140."""
    words = said.get(tags.EXEC_INST, b"").split()
    for word in words:
        if word not in _PEGS and word not in _IDLE_WORDS and word not in (_POST_ONLY, _ISO):
            value = f"18={word.decode()}" if len(word) == 1 and word.isalnum() else "that value"
            raise Refusal(RejectReason.UNSUPPORTED, f"tag 18 (ExecInst) does not support {value}")
    kept = [word for word in words if word in _PEGS or word == _ISO]
    style = said.get(tags.DISPLAY_INST, b"")
    is_midpoint = b"M" in words or said.get(tags.CROSS_TRADE_FLAG) == b"E"
    if read_number(said.get(tags.MAX_FLOOR, b"")) == 0:
        if style in _SHOWN_STYLES:
            raise Refusal(RejectReason.DISPLAY, "111=0 hides the order, and tag 9140 shows it")
        style = style or (b"M" if is_midpoint else b"N")
    if _POST_ONLY in words and style not in (b"P", b"L", b"W", b"c"):
        if style in (b"m", b"n"):
            kept.append(b"B")
        plain = b"M" if is_midpoint and style in (b"", b"N", b"n") else style or b"Y"
        if plain not in _POST_ONLY_STYLES:
            raise Refusal(RejectReason.DISPLAY, "18=6 needs a displayed order or a midpoint peg")
        style = _POST_ONLY_STYLES[plain]
    said[tags.EXEC_INST], said[tags.DISPLAY_INST] = b" ".join(kept), style


def _type_of(order: Enter, sent: dict[int, bytes], is_42: bool) -> bytes:
    terms = order.terms
    words = [] if terms.peg is Peg.NONE else [_PEG_WORDS[terms.peg]]
    order_type = b"P" if words else b"1" if order.limit == NO_PRICE else b"2"
    time_in_force = sent.get(tags.TIME_IN_FORCE, b"0").replace(b"A", b"5")
    cross = cross_of(terms.pool)
    if cross is Cross.OPENING:
        time_in_force = b"2"
    elif cross is Cross.CLOSING:
        time_in_force = b"0" if is_42 else b"7"
        if is_42:
            order_type = b"5" if order.limit == NO_PRICE else b"B"
    told = {
        tags.ORD_TYPE: order_type,
        tags.EXEC_INST: b" ".join([*words, _POST_ONLY] if terms.post_only else words),
        tags.TIME_IN_FORCE: time_in_force,
        tags.EXPIRE_DATE: sent.get(tags.EXPIRE_DATE, b""),
        tags.DISCRETION_INST: sent.get(tags.DISCRETION_INST, b""),
    }
    timestamps = Timestamps()
    expires_ns = timestamps.read(sent.get(tags.EXPIRE_TIME, b""))
    if expires_ns != INVALID:
        told[tags.EXPIRE_TIME] = timestamps.write(expires_ns)
    if terms.min_shares:
        told[tags.MIN_QTY] = b"%d" % terms.min_shares
    if terms.max_floor or (terms.display is Display.HIDDEN and terms.peg is not Peg.MIDPOINT):
        told[tags.MAX_FLOOR] = b"%d" % terms.max_floor
    if terms.peg_offset:
        told[tags.PEG_DIFFERENCE] = _offset_text(terms.peg_offset)
    if tags.DISCRETION_OFFSET in sent:
        told[tags.DISCRETION_OFFSET] = _offset_text(read_price(sent[tags.DISCRETION_OFFSET]))
    return joined(told)


def _offset_text(offset: int) -> bytes:
    return b"-" + price_text(-offset) if offset < 0 else price_text(offset)
