"""FIX bytes as they may be kept, and what is wrong with those that made no message."""

import re

from ...protocols.fix import tags
from ...protocols.fix.message import Message, parse
from ...protocols.fix.wire import SOH, checksum, frame
from ...protocols.words.fix import SECRET_TAGS
from .kinds import Kind, Mistake

_SECRET = re.compile(rb"(?:554|925|96)=")
_MAY_HOLD_SECRET = re.compile(rb"\x01(?:554=|925=|96=|35=A\x01)")
_ON_A_LOGON = (8, 9, 10, 34, 35, 43, 49, 50, 52, 56, 57, 97, 98, 108, 122, 141, 383, 464, 789)
_LOGON = re.compile(rb"35=A\W|108=")
_LOGON_FIELDS = re.compile(
    rb"(?:(?:%b)=[\w.:-]*[\x01|])+" % b"|".join(b"%d" % tag for tag in _ON_A_LOGON)
)
_FRAME = re.compile(rb"(?s)8=[^\x01]*\x019=(\d{1,9})\x01(.*?\x01)10=([^\x01]{0,8})\x01")
SEQ_NUM = re.compile(rb"\x0134=(\d{1,10})\x01")


def hidden(raw: bytes) -> bytes:
    """A sound message with a star for each password, framed again so that no length tells of it."""
    message = parse(raw) if _MAY_HOLD_SECRET.search(raw) else None
    if message is None:
        return raw
    fields = [(tag, _shown(message, tag, at)) for at, tag in enumerate(message.tags)]
    return frame(message.value_at(0), b"".join(b"%d=%b\x01" % field for field in fields[2:-1]))


def _shown(message: Message, tag: int, position: int) -> bytes:
    """A Logon's password may be in the wrong tag, so only the tags that it should have show."""
    value = message.value_at(position)
    if tag == tags.RAW_DATA_LENGTH:
        return b"1"
    is_stray = message.kind == b"A" and tag not in _ON_A_LOGON
    is_name = value == message.value(tags.SENDER_COMP_ID)
    return b"*" if tag in SECRET_TAGS or (is_stray and not is_name) else value


def hidden_scrap(raw: bytes) -> bytes:
    """Nothing says where a password ends in these, or that stray bytes are not its end."""
    if not raw.startswith(b"8=FIX"):
        return raw if raw.isspace() else b"(stray bytes)"
    if _LOGON.search(raw):
        known = _LOGON_FIELDS.match(raw)
        raw = known[0] if known else b"8=FIX"
    secret = _SECRET.search(raw)
    return raw if secret is None else raw[: secret.end()] + b"*" + SOH


def mistake_in_scrap(raw: bytes) -> Mistake:
    if not raw.startswith(b"8=FIX"):
        what = f"the bytes {repr(raw[:8])[1:]}" if raw.isspace() else "bytes"
        words = f"{what} outside any message were skipped; a message begins with 8=FIX"
        return Mistake(Kind.BAD_FRAMING, words, "stray", "Send nothing between messages.")
    number, found = SEQ_NUM.search(raw), _FRAME.match(raw)
    name = f"message 34={int(number[1])}" if number else "a message"
    cause, fault, change = "9", "tag 9 (BodyLength) must come second, and end at tag 10", ""
    if SOH not in raw:
        cause, fault, change = "SOH", "it has no SOH", "End each field with SOH, the byte 1."
    elif found and int(found[1]) != len(found[2]):
        fault = f"tag 9 (BodyLength) is 9={int(found[1])} and should be {len(found[2])}"
    elif found and found[3] != (right := b"%03d" % checksum(raw, 0, found.end(2))):
        stated = found[3].decode("latin-1")
        cause, fault = "10", f"tag 10 (CheckSum) is 10={stated} and should be {right.decode()}"
    elif found:
        cause, fault = "35", "tag 35 (MsgType) must come third, and each field be TAG=VALUE"
        change = "Begin with tags 8, 9 and 35, and keep SOH out of values."
    return Mistake(Kind.BAD_FRAMING, f"{name} was dropped as garbled: {fault}", cause, change)
