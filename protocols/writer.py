"""The venue's one way of writing a fixed-width message: in place, which makes no objects."""

from __future__ import annotations

from typing import Final

from librt.strings import BytesWriter, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import i64, u8, u16, u32, u64

from .layout import Layout

_ZERO: Final = 0x30
_MAX_DIGITS: Final = 15


class Writer:
    """`begin` names the layout, and then its fields follow in order. The layout gives each number
    its width, and a number that does not fit raises ValueError rather than being cut.
    """

    def __init__(self) -> None:
        self.packets = BytesWriter()  # what is not yet taken
        self._widths = b""  # of the layout in hand
        self._size: i64 = 0  # of the message in hand
        self._offset: i64 = 0  # within that

    def begin(self, layout: Layout, tail_bytes: i64 = 0) -> Writer:
        """`tail_bytes` of text follow the layout's fields, as an appendage does."""
        size: i64 = layout.size + tail_bytes
        self.frame(size)
        self._widths, self._size, self._offset = layout.widths, size, 0
        return self

    def frame(self, size: i64) -> None:
        """Write whatever goes in front of a message of `size` bytes."""
        self.check_whole()

    def text(self, data: bytes) -> Writer:
        """One field or several, ready for the wire."""
        self._offset += len(data)
        self.packets.write(data)
        return self

    def binary(self, value: i64) -> Writer:
        width = self._next_width()
        if width == 8 and value >= 0:
            write_u64_be(self.packets, u64(value))
        elif width == 4 and value >> 32 == 0:
            write_u32_be(self.packets, u32(value))
        elif width == 2 and value >> 16 == 0:
            write_u16_be(self.packets, u16(value))
        else:
            raise _misfit("{} does not fit a binary field of {} bytes", value, width)
        return self

    def digits(self, value: i64) -> Writer:
        width, left = self._next_width(), value
        nibbles: i64 = 0  # the digits, with the first one lowest
        for _ in range(width):
            nibbles = nibbles << 4 | left % 10
            left //= 10
        if left != 0 or width > _MAX_DIGITS:
            raise _misfit("{} does not fit a field of {} digits", value, width)
        for _ in range(width):
            self.packets.append(u8(_ZERO + (nibbles & 0xF)))
            nibbles >>= 4
        return self

    def counted(self, data: bytes) -> Writer:
        """A text after its length (u16), between two layouts."""
        self.check_whole()
        size: i64 = len(data)
        if size >> 16 != 0:
            raise _misfit("a text of {} bytes does not fit a length of {} bytes", size, 2)
        write_u16_be(self.packets, u16(size))
        self.packets.write(data)
        return self

    def clear(self) -> Writer:
        self.packets.truncate(0)
        self._size = self._offset = 0
        return self

    def written(self) -> bytes:
        self.check_whole()
        return self.packets.getvalue()

    def check_whole(self) -> None:
        if self._offset != self._size:
            raise _misfit("a message of {} bytes was given {}", self._size, self._offset)

    def _next_width(self) -> i64:
        offset = self._offset
        width: i64 = self._widths[offset]
        self._offset = offset + width
        return width


def _misfit(words: str, given: i64, room: i64) -> ValueError:
    """Kept apart, so that the methods above are small enough for the C compiler to inline."""
    return ValueError(words.format(given, room))
