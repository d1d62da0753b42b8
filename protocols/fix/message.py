"""A message's fields, found once and cut out only when asked for."""

from collections.abc import Collection
from typing import Final

from librt.strings import BytesWriter
from librt.vecs import append, vec
from mypy_extensions import i64, u8

from . import tags

_MAX_TAG_DIGITS: Final = 9
_EQUALS: Final = 61
_MINUS: Final = 45
_ZERO: Final = 48
_USUAL_FIELDS: Final = 20
_BINS: Final = 32
_FEW_FIELDS: Final = 64  # beyond which it is cheaper to look for a repeat in a dict

# A data field may hold any byte, so the field before it gives its length.
_LENGTH_TAGS: Final = (90, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445, 618, 621)
_DATA_AFTER: Final = {93: 89} | {tag: tag + 1 for tag in _LENGTH_TAGS}
_FIRST_LENGTH_TAG: Final = 90


class TagSet:
    def __init__(self, members: Collection[int]) -> None:
        self._flags = bytes([tag in members for tag in range(max(members) + 1)])

    def has(self, tag: i64) -> bool:
        return 0 <= tag < len(self._flags) and self._flags[tag] == 1


class Message:
    """A tag's value is the last one that it was given. An empty value is none."""

    def __init__(self, raw: bytes, index: vec[i64], bins: vec[i64], may_repeat: bool) -> None:
        self.raw = raw
        self._index = index  # for each field: its tag, and where its value starts and ends
        self._bins = bins  # by a tag's low bits, the last such field's place in the index, or -1
        self._may_repeat = may_repeat
        self._fields: dict[int, bytes] | None = None
        self.kind = self.value(tags.MSG_TYPE)

    def has(self, tag: i64) -> bool:
        return self._find(tag) >= 0

    def value(self, tag: i64) -> bytes:
        at = self._find(tag)
        return b"" if at < 0 else self.raw[int(self._index[at + 1]) : int(self._index[at + 2])]

    def holds(self, tag: i64, expected: bytes) -> bool:
        at = self._find(tag)
        if at < 0 or self._index[at + 2] - self._index[at + 1] != len(expected):
            return False
        start = self._index[at + 1]
        for offset in range(len(expected)):  # noqa: SIM110 - this form compiles to a plain loop
            if self.raw[start + offset] != expected[offset]:
                return False
        return True

    def flag(self, tag: i64) -> bool:
        return self.holds(tag, b"Y")

    def password(self) -> bytes:
        return self.value(tags.PASSWORD) or self.value(tags.RAW_DATA)

    def pick(self, wanted: TagSet) -> bytes:
        """The fields with these tags, as a key that is equal when they are."""
        key, index = BytesWriter(), self._index
        at: i64 = 0
        while at < len(index):
            if wanted.has(index[at]):
                offset: i64 = index[at - 1] + 1 if at else 0
                while offset <= index[at + 2]:
                    key.append(u8(self.raw[offset]))
                    offset += 1
            at += 3
        return key.getvalue()

    def field_count(self) -> i64:
        return len(self._index) // 3

    def tag_at(self, position: i64) -> i64:
        return self._index[3 * position]

    def value_at(self, position: i64) -> bytes:
        return self.raw[int(self._index[3 * position + 1]) : int(self._index[3 * position + 2])]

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
            self._fields, index = {}, self._index
            for at in range(0, len(index), 3):
                if index[at + 1] < index[at + 2]:
                    self._fields[index[at]] = self.raw[int(index[at + 1]) : int(index[at + 2])]
        return self._fields

    def _find(self, tag: i64) -> i64:
        at = self._bins[tag & _BINS - 1]
        while at >= 0 and (self._index[at] != tag or self._index[at + 1] == self._index[at + 2]):
            at -= 3
        return at


def parse(raw: bytes) -> Message | None:
    """The fields of a message or of any run of whole fields, or None if they are garbled."""
    index = vec[i64](capacity=3 * _USUAL_FIELDS)
    size: i64 = len(raw)
    at: i64 = 0
    bins = vec[i64]([-1] * _BINS)
    may_repeat = False
    data_tag: i64 = 0
    data_size: i64 = 0
    while at < size:
        negative = raw[at] == _MINUS  # no tag is, but it gets a reject and not silence
        first: i64 = at + 1 if negative else at
        at = first
        tag: i64 = 0
        while at < size and _ZERO <= raw[at] <= _ZERO + 9 and at - first < _MAX_TAG_DIGITS:
            tag = tag * 10 + raw[at] - _ZERO
            at += 1
        if not first < at < size or raw[at] != _EQUALS:
            return None
        start: i64 = at + 1
        at = start + data_size if tag == data_tag else start
        while at < size and raw[at] != 1:
            at += 1
        if at >= size:
            return None
        tag = -tag if negative else tag
        alike = bins[tag & _BINS - 1]
        if alike >= 0 and not may_repeat:
            may_repeat = alike > 3 * _FEW_FIELDS or _is_indexed(index, alike, tag)
        bins[tag & _BINS - 1] = len(index)
        index = append(append(append(index, tag), start), at)
        data_tag = _DATA_AFTER.get(tag, 0) if tag >= _FIRST_LENGTH_TAG else 0
        data_size = max(read_unsigned(raw, start, at), 0) if data_tag else 0
        at += 1
    return Message(raw, index, bins, may_repeat)


def read_unsigned(data: bytes, start: i64, end: i64) -> i64:
    """The number that is written there, or -1."""
    value: i64 = 0 if start < end else -1
    while start < end:
        digit: i64 = data[start] - _ZERO
        if digit < 0 or digit > 9 or value > 1 << 48:
            return -1
        value = value * 10 + digit
        start += 1
    return value


def _is_indexed(index: vec[i64], at: i64, tag: i64) -> bool:
    while at >= 0 and index[at] != tag:
        at -= 3
    return at >= 0
