"""FIX bytes as they may be kept, and what is wrong with those that made no message."""

import re

from ...protocols.fix import tags
from ...protocols.fix.message import parse
from ...protocols.fix.wire import SOH, checksum, frame
from .kinds import Kind, Mistake

_SECRETS = (tags.RAW_DATA, tags.PASSWORD, tags.NEW_PASSWORD)
_SECRET = re.compile(rb"(?:554|925|96)=")
_SOUND_SECRET = re.compile(rb"\x01(?:554|925|96)=")
_FRAME = re.compile(rb"(?s)8=[^\x01]*\x019=(\d{1,9})\x01(.*?\x01)10=([^\x01]{0,8})\x01")
_NUMBER = re.compile(rb"\x0134=(\d{1,10})\x01")


def hidden(raw: bytes) -> bytes:
    """A sound message with a star for each password, framed again so that no length tells of it."""
    message = parse(raw) if _SOUND_SECRET.search(raw) else None
    if message is None:
        return raw
    stars = dict.fromkeys(_SECRETS, b"*") | {tags.RAW_DATA_LENGTH: b"1"}
    fields = [(tag, stars.get(tag, message.value_at(at))) for at, tag in enumerate(message.tags)]
    return frame(fields[0][1], b"".join(b"%d=%b\x01" % field for field in fields[2:-1]))


def hidden_scrap(raw: bytes) -> bytes:
    """Nothing says where a password ends in these, or that stray bytes are not its end."""
    if not raw.startswith(b"8=FIX"):
        return raw if raw.isspace() else b"(stray bytes)"
    secret = _SECRET.search(raw)
    return raw if secret is None else raw[: secret.end()] + b"*" + SOH


def mistake_in_scrap(raw: bytes) -> Mistake:
    if not raw.startswith(b"8=FIX"):
        what = f"the bytes {repr(raw[:8])[1:]}" if raw.isspace() else "bytes"
        words = f"{what} outside any message were skipped; a message begins with 8=FIX"
        return Mistake(Kind.BAD_FRAMING, words, "stray", "Send nothing between messages.")
    number, found = _NUMBER.search(raw), _FRAME.match(raw)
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
