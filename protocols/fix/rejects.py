"""Reject (3) and Business Message Reject (j): the answers to what cannot be read as a request."""

from typing import Final

from . import tags
from .message import Message
from .values import read_number
from .wire import FIX42

INVALID_TAG: Final = 0
TAG_MISSING: Final = 1
TAG_NOT_IN_MESSAGE: Final = 2
NO_VALUE: Final = 4
BAD_VALUE: Final = 5
BAD_FORMAT: Final = 6
BAD_COMP_ID: Final = 9
BAD_TIME: Final = 10
BAD_MSG_TYPE: Final = 11
TAG_REPEATED: Final = 13
TAG_OUT_OF_ORDER: Final = 14
BAD_GROUP_COUNT: Final = 16

WORDS: Final = {
    INVALID_TAG: "Invalid tag number",
    TAG_MISSING: "Required tag missing",
    TAG_NOT_IN_MESSAGE: "Tag not defined for this message type",
    NO_VALUE: "Tag specified without a value",
    BAD_VALUE: "Value is incorrect for this tag",
    BAD_FORMAT: "Incorrect data format for value",
    BAD_COMP_ID: "CompID problem",
    BAD_TIME: "SendingTime accuracy problem",
    BAD_MSG_TYPE: "Invalid MsgType",
    TAG_REPEATED: "Tag appears more than once",
    TAG_OUT_OF_ORDER: "Tag specified out of required order",
    BAD_GROUP_COUNT: "Incorrect NumInGroup count for repeating group",
}

MAX_TEXT_BYTES: Final = 63  # some engines keep a value in 64 bytes, with its delimiter

_MAX_ECHO_BYTES: Final = 64
# OnBehalfOf and DeliverTo swap places in an answer.
_RETURN_ROUTE: Final = {115: 128, 116: 129, 144: 145, 128: 115, 129: 116, 145: 144}


class Fault:
    """What is wrong with a message. `reason` is a value of tag 373."""

    def __init__(self, reason: int, tag: int | None = None, detail: str = "") -> None:
        self.reason = reason
        self.tag = tag
        self.text = WORDS[reason] + ("" if tag is None else f" ({tag})")
        if detail:
            whole = f"{self.text}: {detail}"
            self.text = whole if len(whole.encode()) <= MAX_TEXT_BYTES else detail
            self.text = clipped(self.text.encode()).decode(errors="ignore")


def clipped(words: bytes, most: int = MAX_TEXT_BYTES) -> bytes:
    """Words that fit tag 58."""
    return words if len(words) <= most else words[: most - 3] + b"..."


def missing(message: Message, tag: int) -> Fault:
    return Fault(NO_VALUE if tag in message.tags else TAG_MISSING, tag)


def reject(version: str, message: Message, fault: Fault) -> bytes:
    parts = [b"35=3\x01"]
    for tag, opposite in _RETURN_ROUTE.items():
        if tag in message.fields:
            parts.append(b"%d=%b\x01" % (opposite, message.fields[tag][:_MAX_ECHO_BYTES]))
    parts.append(_reference(message))
    if fault.tag is not None:
        parts.append(b"371=%d\x01" % fault.tag)
    if version != FIX42 or fault.reason <= BAD_MSG_TYPE:  # the later reasons came with FIX 4.3
        parts.append(b"373=%d\x01" % fault.reason)
    parts.append(b"58=%b\x01" % fault.text.encode())
    return b"".join(parts)


def unsupported(message: Message, words: bytes) -> bytes:
    text = clipped(b"Unsupported Message Type: " + words)
    return b"35=j\x01%b380=3\x0158=%b\x01" % (_reference(message), text)


def _reference(message: Message) -> bytes:
    number = max(read_number(message.value(tags.MSG_SEQ_NUM)), 0)
    return b"45=%d\x01372=%b\x01" % (number, message.kind[:_MAX_ECHO_BYTES])
