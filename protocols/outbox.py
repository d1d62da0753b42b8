"""The writing end of a stream of numbered messages, which it frames as Soup packets."""

from typing import Final

from librt.strings import BytesWriter, write_u16_be
from mypy_extensions import i64, u16

from .writer import Writer

MAX_MESSAGE_BYTES: Final = 0xFFFE  # a packet's length has two bytes, and counts its type

_SEQUENCED: Final = ord("S")


class Outbox(Writer):
    """A message with a layout is written with `begin`. One without, as in FIX, goes to `send`."""

    def __init__(self) -> None:
        super().__init__()
        self.count = 0  # messages so far today, which is the number of the last one

    def on_first_message(self) -> None:
        """Called when there comes to be something to take."""

    def take(self) -> bytes:
        packets = self.written()
        self.packets = BytesWriter()
        return packets

    def send(self, message: bytes) -> None:
        self.frame(len(message))
        self.packets.write(message)

    def frame(self, size: i64) -> None:
        self.check_whole()
        if size > MAX_MESSAGE_BYTES:
            raise ValueError(f"a message of {size} bytes does not fit a Soup packet")
        if len(self.packets) == 0:
            self.on_first_message()
        write_u16_be(self.packets, u16(size + 1))
        self.packets.append(_SEQUENCED)
        self.count += 1
