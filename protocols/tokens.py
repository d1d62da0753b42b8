"""The names that a login has used for its orders today."""

from typing import Final

from mypy_extensions import i64

BUCKETS: Final[i64] = 1 << 16


class UsedTokens:
    """A set of printable tokens, each with an optional printable note.

    It grows with the day, so tokens are packed into a fixed number of byte strings. Against a
    `set` that takes a fifth of the memory, never stalls to rehash, and is saved as it is. Byte 1
    comes before each token, and byte 2 before its note.

    Most tokens come from a counter, so they differ from the last only in their last character.
    All those of one *stem* share a bucket, which is looked up and searched once for the lot.
    """

    def __init__(self, saved: dict[int, bytes] | None = None) -> None:
        self._buckets: dict[int, bytes] = {} if saved is None else saved
        self._key: i64 = 0
        self._bucket = self._buckets.get(0, b"")  # that key's, which may be newer than the saved
        self._is_changed = False
        self._stem = b""
        self._endings: i64 = -1  # a clear bit is a last character that the stem has not had

    def add(self, token: bytes, note: bytes = b"") -> None:
        """Remember the token. A later note hides an earlier one."""
        end = _stem_size(token)
        if self._has_stem(token, end):
            self._endings |= _bit_of(token, end)
        self._open(token, end)
        self._bucket = b"%b\x01%b\x02%b" % (self._bucket, token, note)
        self._is_changed = True

    def note(self, token: bytes) -> bytes | None:
        """The token's latest note, or None if the token is unused."""
        end = _stem_size(token)
        has_stem = self._has_stem(token, end)
        if has_stem and self._endings & _bit_of(token, end) == 0:
            return None
        self._open(token, end)
        bucket = self._bucket
        if not has_stem and end > 0 and (stem := token[: int(end)]) not in bucket:
            self._stem, self._endings = stem, 0
            return None
        start: int = bucket.rfind(b"\x01%b\x02" % token) if token in bucket else -1
        if start < 0:
            return None
        return bucket[start + len(token) + 2 :].partition(b"\x01")[0]

    def save(self) -> dict[int, bytes]:
        self._put_back()
        return self._buckets

    def _has_stem(self, token: bytes, end: i64) -> bool:
        return end == len(self._stem) and token.startswith(self._stem)

    def _open(self, token: bytes, end: i64) -> None:
        key = _bucket_of(token, end)
        if key != self._key:
            self._put_back()
            self._key, self._bucket = key, self._buckets.get(key, b"")

    def _put_back(self) -> None:
        if self._is_changed:
            self._buckets[self._key], self._is_changed = self._bucket, False


def _stem_size(token: bytes) -> i64:
    """Of the token without its padding and its last character. -1 if it is empty."""
    end: i64 = len(token) - 1
    while end > 0 and token[end] == 0x20:
        end -= 1
    return end


def _bit_of(token: bytes, end: i64) -> i64:
    return i64(1) << (i64(token[end]) & 31)


def _bucket_of(token: bytes, end: i64) -> i64:
    """FNV-1a of the stem."""
    mixed: i64 = 2_166_136_261
    for index in range(end):
        mixed = ((mixed ^ i64(token[index])) * 16_777_619) & 0xFFFF_FFFF
    return (mixed ^ mixed >> 16) % BUCKETS


def is_printable(text: bytes) -> bool:
    for index in range(i64(len(text))):
        byte: i64 = text[index]
        if byte < 0x20 or byte > 0x7E:
            return False
    return True
