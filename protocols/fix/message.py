"""A message's fields, found once and cut out only when asked for."""

from collections.abc import Collection
from typing import Final

from librt.strings import BytesWriter, read_i32_le, write_i32_le
from mypy_extensions import i32, i64, u8

from . import tags
from .values import INVALID, decimal_at

_MAX_TAG_DIGITS: Final = 9
_EQUALS: Final = 61
_MINUS: Final = 45
_ZERO: Final = 48

# A message's index is bins and then entries. A tag's low bits choose a bin: one byte, which counts
# the fields up to the last such tag. Each field's entry is its tag, and its value's start and end.
_BINS: Final = 128
_EMPTY_BINS: Final = bytes(_BINS)
_MANY_FIELDS: Final = 255  # in a bin, this many or more
_ENTRY: Final = 12
_START: Final = 4
_END: Final = 8
_FEW_FIELDS: Final = 64  # beyond which it is cheaper to look for a repeat in a set

# A data field may hold any byte, so the field before it gives its length.
_LENGTH_TAGS: Final = (90, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445, 618, 621)
_DATA_AFTER: Final = {93: 89} | {tag: tag + 1 for tag in _LENGTH_TAGS}
_FIRST_LENGTH_TAG: Final = 90


class TagSet:
    def __init__(self, members: Collection[int]) -> None:
        self._flags: Final = bytes([tag in members for tag in range(max(members) + 1)])

    def has(self, tag: i64) -> bool:
        return tag >= 0 and tag < len(self._flags) and self._flags[tag] == 1


_LENGTHS: Final = TagSet(_DATA_AFTER)


class Message:
    """A tag's value is the last one that it was given. An empty value is none."""

    def __init__(self, raw: bytes, index: bytes, may_repeat: bool) -> None:
        self.raw: Final = raw
        self._index: Final = index
        self._may_repeat = may_repeat
        self._fields: dict[int, bytes] | None = None
        self.kind: Final = _value(raw, index, _find(index, tags.MSG_TYPE))

    def has(self, tag: i64) -> bool:
        return _find(self._index, tag) != 0

    def has_any(self, wanted: TagSet) -> bool:
        """Whether one of these tags is there, even with an empty value."""
        at: i64 = _BINS
        while at < len(self._index):
            if wanted.has(_read(self._index, at)):
                return True
            at += _ENTRY
        return False

    def value(self, tag: i64) -> bytes:
        return _value(self.raw, self._index, _find(self._index, tag))

    def decimal(self, tag: i64, places: i64) -> i64:
        """What `read_decimal` makes of the value."""
        at = _find(self._index, tag)
        if at == 0:
            return INVALID
        start, end = _read(self._index, at + _START), _read(self._index, at + _END)
        return decimal_at(self.raw, start, end, places)

    def holds(self, tag: i64, expected: bytes) -> bool:
        at = _find(self._index, tag)
        if at == 0:
            return False
        start, size = _read(self._index, at + _START), i64(len(expected))
        if _read(self._index, at + _END) - start != size:
            return False
        offset: i64 = 0
        while offset < size and self.raw[start + offset] == expected[offset]:
            offset += 1
        return offset == size

    def flag(self, tag: i64) -> bool:
        return self.holds(tag, b"Y")

    def password(self) -> bytes:
        return self.value(tags.PASSWORD) or self.value(tags.RAW_DATA)

    def pick(self, wanted: TagSet, prefix: bytes = b"") -> bytes:
        """The fields with these tags, as a key that is equal when they are."""
        key, raw, index = BytesWriter(), self.raw, self._index
        key.write(prefix)
        at: i64 = _BINS
        offset: i64 = 0
        while at < len(index):
            end = _read(index, at + _END) + 1
            if wanted.has(_read(index, at)):
                while offset < end:
                    key.append(u8(raw[offset]))
                    offset += 1
            at, offset = at + _ENTRY, end
        return key.getvalue()

    def field_count(self) -> i64:
        return (i64(len(self._index)) - _BINS) // _ENTRY

    def tag_at(self, position: i64) -> i64:
        return _read(self._index, self._entry_at(position))

    def value_at(self, position: i64) -> bytes:
        return _value(self.raw, self._index, self._entry_at(position))

    def repeats_a_tag(self) -> bool:
        return self._may_repeat and len(set(self.tags)) < self.field_count()

    @property
    def tags(self) -> list[int]:
        """Every tag, in order."""
        return [self.tag_at(position) for position in range(self.field_count())]

    @property
    def fields(self) -> dict[int, bytes]:
        """Every value, for code that reads many of them."""
        if self._fields is None:
            self._fields = {}
            for position in range(self.field_count()):
                if value := self.value_at(position):
                    self._fields[self.tag_at(position)] = value
        return self._fields

    def _entry_at(self, position: i64) -> i64:
        """A negative position counts from the end."""
        at = position * _ENTRY + (_BINS if position >= 0 else len(self._index))
        if at < _BINS:
            raise IndexError("the message has too few fields")
        return at


def _read(index: bytes, at: i64) -> i64:
    return i64(read_i32_le(index, at))


def _find(index: bytes, tag: i64) -> i64:
    """Where the tag's entry is, or 0."""
    count: i64 = index[tag & _BINS - 1]
    at = _BINS + (count - 1) * _ENTRY
    if count == _MANY_FIELDS:
        at = len(index) - _ENTRY
    while at >= _BINS:
        if _read(index, at) == tag and _read(index, at + _START) < _read(index, at + _END):
            return at
        at -= _ENTRY
    return 0


def _value(raw: bytes, index: bytes, at: i64) -> bytes:
    return raw[int(_read(index, at + _START)) : int(_read(index, at + _END))] if at else b""


def parse(raw: bytes) -> Message | None:
    """The fields of a message or of any run of whole fields, or None if they are garbled."""
    size: i64 = len(raw)
    if size > 0 and raw[size - 1] != 1:
        return None  # so the loops below, which stop at an SOH, need not watch for the end
    index = BytesWriter()
    index.write(_EMPTY_BINS)
    at: i64 = 0
    count: i64 = 0
    may_repeat = False
    data_tag: i64 = 0
    data_size: i64 = 0
    while at < size:
        negative = raw[at] == _MINUS  # no tag is, but it gets a reject and not silence
        first = at = at + i64(negative)
        tag: i64 = 0
        digit = i64(raw[at]) - _ZERO
        while digit >= 0 and digit <= 9 and at - first < _MAX_TAG_DIGITS:
            tag = tag * 10 + digit
            at += 1
            digit = i64(raw[at]) - _ZERO
        if at == first or digit != _EQUALS - _ZERO:
            return None
        start = at = at + 1
        if tag == data_tag:
            at += data_size
            if at >= size:
                return None
        while raw[at] != 1:
            at += 1
        if negative:
            tag = -tag
        if index[tag & _BINS - 1] != 0 and not may_repeat:
            may_repeat = count >= _FEW_FIELDS or _is_indexed(index.getvalue(), tag)
        if count < _MANY_FIELDS:
            count += 1
        index[tag & _BINS - 1] = u8(count)
        write_i32_le(index, i32(tag))
        write_i32_le(index, i32(start))
        write_i32_le(index, i32(at))
        data_tag = data_size = 0
        if tag >= _FIRST_LENGTH_TAG and _LENGTHS.has(tag):
            data_tag, data_size = _DATA_AFTER[tag], max(read_unsigned(raw, start, at), i64(0))
        at += 1
    return Message(raw, index.getvalue(), may_repeat)


def read_unsigned(data: bytes, start: i64, end: i64) -> i64:
    """The number that is written there, or -1."""
    if start >= end:
        return -1
    value: i64 = 0
    while start < end:
        digit = i64(data[start]) - _ZERO
        if digit < 0 or digit > 9 or value > 1 << 48:
            return -1
        value = value * 10 + digit
        start += 1
    return value


def _is_indexed(index: bytes, tag: i64) -> bool:
    at: i64 = _BINS
    while at < len(index) and _read(index, at) != tag:
        at += _ENTRY
    return at < len(index)
