"""Checks on a member's messages: the header of every one, and for a strict login all of it."""

from typing import Final

from ....engine.terms import SECOND_NS
from .. import rejects, tags
from ..dictionary import TRAILER, Dictionary, Field, Layout
from ..message import Message
from ..rejects import Fault
from ..values import INVALID, Timestamps, read_number

CLOCK_TOLERANCE_NS: Final = 120 * SECOND_NS

_ALWAYS_REQUIRED: Final = [tags.SENDER_COMP_ID, tags.TARGET_COMP_ID, tags.SENDING_TIME]


class HeaderCheck:
    def __init__(self, venue: bytes, member: bytes) -> None:
        self.venue = venue
        self.member = member
        self.utc_ns = 0  # the venue's time, which the owner keeps fresh
        self._timestamps = Timestamps()
        self._timed: Message | None = None
        self._time_tag = 0
        self._time_ns = 0

    def breach(self, message: Message) -> Fault | None:
        """What ends the connection: another party's name, or a clock that is far out."""
        if _differs(message, tags.SENDER_COMP_ID, self.member):
            return Fault(rejects.BAD_COMP_ID, None, "SenderCompID (49) is not the login's")
        if _differs(message, tags.TARGET_COMP_ID, self.venue):
            detail = f"TargetCompID (56) must be {self.venue.decode()}"
            return Fault(rejects.BAD_COMP_ID, None, detail)
        sent_ns = self.sending_time(message)
        if sent_ns != INVALID and abs(sent_ns - self.utc_ns) > CLOCK_TOLERANCE_NS:
            return Fault(rejects.BAD_TIME, None, "tag 52 must be UTC, within 120 s of the venue's")
        return None

    def fault(self, message: Message) -> Fault | None:
        """What costs this message only."""
        for tag in _ALWAYS_REQUIRED:
            if not message.has(tag):
                return rejects.missing(message, tag)
        if self.sending_time(message) == INVALID:
            return Fault(rejects.BAD_FORMAT, tags.SENDING_TIME)
        if message.kind != b"D" and not message.kind.isalnum():
            return Fault(rejects.BAD_MSG_TYPE)
        return None

    def duplicate_fault(self, message: Message) -> Fault | None:
        if not message.has(tags.ORIG_SENDING_TIME):
            return rejects.missing(message, tags.ORIG_SENDING_TIME)
        sent_ns = self.sending_time(message)
        if sent_ns != INVALID and self.sending_time(message, tags.ORIG_SENDING_TIME) > sent_ns:
            return Fault(rejects.BAD_TIME, None, "tag 122 is later than tag 52")
        return None

    def sending_time(self, message: Message, tag: int = tags.SENDING_TIME) -> int:
        """Each message is asked twice, so the last answer is kept."""
        if message is not self._timed or tag != self._time_tag:
            self._timed, self._time_tag = message, tag
            self._time_ns = self._timestamps.read(message.value(tag))
        return self._time_ns


def _differs(message: Message, tag: int, expected: bytes) -> bool:
    return not message.holds(tag, expected) and message.has(tag)


def validate(dictionary: Dictionary, message: Message) -> Fault | None:
    """The first way in which the message departs from the dictionary."""
    layout = dictionary.messages.get(message.kind)
    if layout is None:
        return None  # it gets a Business Message Reject
    fault = _order_fault(dictionary.header, message) or _repeat_fault(dictionary, layout, message)
    if fault is not None:
        return fault
    present = message.tags
    for tag in dictionary.header.required + layout.required:
        if tag not in present:
            return Fault(rejects.TAG_MISSING, tag)
    for tag in present:
        fault = _field_fault(dictionary, layout, message, tag)
        if fault is not None:
            return fault
    return _count_fault(dictionary.header, message) or _count_fault(layout, message)


def _order_fault(header: Layout, message: Message) -> Fault | None:
    furthest = 0
    for tag in message.tags:
        part = 0 if tag in header.allowed else 2 if tag in TRAILER.allowed else 1
        if part < furthest:
            return Fault(rejects.TAG_OUT_OF_ORDER, tag)
        furthest = part
    return None


def _repeat_fault(dictionary: Dictionary, layout: Layout, message: Message) -> Fault | None:
    seen: set[int] = set()
    repeatable: set[int] = set()
    for tag in message.tags:
        if tag in seen and tag not in repeatable:
            return Fault(rejects.TAG_REPEATED, tag)
        seen.add(tag)
        group = layout.groups.get(tag) or dictionary.header.groups.get(tag)
        if group is not None:
            repeatable |= group.allowed
    return None


def _count_fault(layout: Layout, message: Message) -> Fault | None:
    """A group within a group has a count for each time that it comes."""
    for tag, group in layout.groups.items():
        if message.has(tag):
            stated = 0
            for position in range(message.field_count()):
                if message.tag_at(position) == tag:
                    stated += int(read_number(message.value_at(position)))
            if stated != message.tags.count(group.tags[0]):
                return Fault(rejects.BAD_GROUP_COUNT, tag)
            fault = _count_fault(group, message)
            if fault is not None:
                return fault
    return None


def _field_fault(
    dictionary: Dictionary, layout: Layout, message: Message, tag: int
) -> Fault | None:
    field, value = dictionary.fields.get(tag), message.fields.get(tag)
    if field is None:
        return Fault(rejects.INVALID_TAG, tag)
    if value is None:
        return Fault(rejects.NO_VALUE, tag)
    if not any(tag in part.allowed for part in [layout, dictionary.header, TRAILER]):
        return Fault(rejects.TAG_NOT_IN_MESSAGE, tag)
    if not _is_well_formed(field, value):
        return Fault(rejects.BAD_FORMAT, tag)
    words = value.split(b" ") if field.type == "MULTIPLEVALUESTRING" else [value]
    if field.values and not all(word in field.values for word in words):
        return Fault(rejects.BAD_VALUE, tag)
    return None


def _is_well_formed(field: Field, value: bytes) -> bool:
    if field.type == "INT":
        return value.removeprefix(b"-").isdigit()
    if field.type in ("LENGTH", "NUMINGROUP", "SEQNUM"):
        return value.isdigit()
    if field.type in ("PRICE", "PRICEOFFSET", "QTY"):
        return value.removeprefix(b"-").replace(b".", b"", 1).isdigit()
    if field.type == "CHAR":
        return len(value) == 1
    if field.type == "BOOLEAN":
        return value in (b"Y", b"N")
    if field.type == "UTCTIMESTAMP":
        return Timestamps().read(value) != INVALID
    return True
