"""Messages that arrived beyond a gap."""

from typing import Final

from ...errors import ProtocolError

MAX_HELD_BYTES: Final = 16 << 20
ANSWERED: Final = b""  # stands for a message that was acted on, and has only its number left


class Holding:
    def __init__(self, max_messages: int) -> None:
        self._max_messages = max_messages
        self._messages: dict[int, bytes] = {}
        self._size = 0

    def is_empty(self) -> bool:
        return not self._messages

    def hold(self, number: int, raw: bytes) -> None:
        if number in self._messages:
            return
        if len(self._messages) >= self._max_messages or self._size + len(raw) > MAX_HELD_BYTES:
            raise ProtocolError(
                f"the gap was not filled, and the holding queue is full at {len(self._messages)}"
            )
        self._messages[number] = raw
        self._size += len(raw)

    def take(self, number: int) -> bytes | None:
        raw = self._messages.pop(number, None)
        if raw is not None:
            self._size -= len(raw)
        return raw

    def discard(self, first: int, end: int) -> None:
        """Forget the numbers that a Sequence Reset passed over."""
        is_short = end - first < len(self._messages)
        for number in range(first, end) if is_short else [n for n in self._messages if n < end]:
            self.take(number)
