"""The writing end of a stream of numbered messages, which it frames as Soup packets."""

from __future__ import annotations

from typing import Final

from librt.strings import BytesWriter, write_u16_be, write_u32_be, write_u64_be
from mypy_extensions import i64, u8, u16, u32, u64

from .layout import Layout

_SEQUENCED: Final = ord("S")
_ZERO: Final = 0x30
_MAX_DIGITS: Final = 15


class Outbox:
    """`send` takes a whole message. The busiest ones are instead written in place, which makes no
    objects: `begin` names the layout, and then its fields follow in order.
    """

    def __init__(self) -> None:
        self.count = 0  # messages so far today, which is the number of the last one
        self.packets = BytesWriter()  # those not yet taken
        self._widths = b""  # of the layout in hand
        self._offset: i64 = 0  # within that

    def on_first_message(self) -> None:
        """Called when there comes to be something to take."""

    def take(self) -> bytes:
        self._check_whole()
        packets, self.packets = self.packets, BytesWriter()
        return packets.getvalue()

    def send(self, message: bytes) -> None:
        self._frame(len(message))
        self.packets.write(message)

    def begin(self, layout: Layout) -> Outbox:
        self._frame(layout.size)
        self._widths, self._offset = layout.widths, 0
        return self

    def text(self, data: bytes) -> Outbox:
        """One field or several, ready for the wire."""
        self._offset += len(data)
        self.packets.write(data)
        return self

    def binary(self, value: i64) -> Outbox:
        width = self._next_width()
        if width == 8 and value >= 0:
            write_u64_be(self.packets, u64(value))
        elif width == 4 and value >> 32 == 0:
            write_u32_be(self.packets, u32(value))
        elif width == 2 and value >> 16 == 0:
            write_u16_be(self.packets, u16(value))
        else:
            raise ValueError(f"{value} does not fit a binary field of {width} bytes")
        return self

    def digits(self, value: i64) -> Outbox:
        width, left = self._next_width(), value
        nibbles: i64 = 0  # the digits, with the first one lowest
        for _ in range(width):
            nibbles = nibbles << 4 | left % 10
            left //= 10
        if left != 0 or width > _MAX_DIGITS:
            raise ValueError(f"{value} does not fit a field of {width} digits")
        for _ in range(width):
            self.packets.append(u8(_ZERO + (nibbles & 0xF)))
            nibbles >>= 4
        return self

    def _next_width(self) -> i64:
        width: i64 = self._widths[self._offset]
        self._offset += width
        return width

    def _frame(self, size: i64) -> None:
        self._check_whole()
        if len(self.packets) == 0:
            self.on_first_message()
        write_u16_be(self.packets, u16(size + 1))
        self.packets.append(_SEQUENCED)
        self.count += 1

    def _check_whole(self) -> None:
        if self._offset != len(self._widths):
            raise ValueError(f"a message of {len(self._widths)} bytes was given {self._offset}")
