"""What a reader of the ITCH feed knows so far, kept as the messages that would tell it again."""

from collections.abc import Iterator
from typing import Final

from ..writer import Writer
from . import layouts as wire

_SHARES_AT: Final = wire.ADD.offset("shares")
_SHARES_END: Final = _SHARES_AT + 4


class Image:
    """It follows from the feed alone, so it cannot say more than the feed did."""

    def __init__(self) -> None:
        self.count = 0  # messages applied
        self._system_events: list[bytes] = []
        self._symbols: dict[tuple[bytes, int], bytes] = {}  # the latest, by letter and locate
        # A level is a locate, a side, and a price that sorts the best first.
        self._queues: dict[tuple[int, bytes, int], dict[int, bytes]] = {}
        self._levels: dict[int, tuple[int, bytes, int]] = {}  # by order reference

    def apply(self, message: bytes) -> None:
        self.count += 1
        letter = message[:1]
        if letter in (b"A", b"F"):
            self._add(message)
        elif letter == b"D":
            self._remove(wire.DELETE.unpack(message)[4])
        elif letter in (b"E", b"C", b"X"):
            ref, shares = wire.CANCEL.unpack(message)[4:]  # all three begin alike
            self._reduce(ref, shares)
        elif letter == b"U":
            self._replace(message)
        elif letter == b"S":
            self._system_events.append(message)
        elif letter in (b"R", b"H", b"Y", b"J", b"V", b"W"):
            locate = int.from_bytes(message[1:3], "big")
            self._symbols[letter, locate] = message
            if letter == b"H":
                self._symbols.pop((b"J", locate), None)  # the collar of a pause that is over

    def snapshot(self) -> Iterator[list[bytes]]:
        """The GLIMPSE messages as of this call, in groups, whatever is applied afterwards."""
        groups = [self._system_events.copy(), list(self._symbols.values())]
        groups += [list(self._queues[level].values()) for level in sorted(self._queues)]
        end = Writer().begin(wire.END_OF_SNAPSHOT).text(wire.END_OF_SNAPSHOT.letter)
        groups.append([end.text(str(self.count + 1).encode().rjust(20)).written()])
        return iter(groups)

    def _add(self, message: bytes) -> None:
        _, locate, _, _, ref, side, _, _, price = wire.ADD.unpack(message)
        level = self._levels[ref] = (locate, side, -price if side == b"B" else price)
        self._queues.setdefault(level, {})[ref] = message

    def _remove(self, ref: int) -> bytes:
        level = self._levels.pop(ref)
        queue = self._queues[level]
        if len(queue) == 1:
            del self._queues[level]
        return queue.pop(ref)

    def _reduce(self, ref: int, shares: int) -> None:
        queue = self._queues[self._levels[ref]]
        added = queue[ref]
        left = int.from_bytes(added[_SHARES_AT:_SHARES_END], "big") - shares
        if left == 0:
            self._remove(ref)
        else:
            queue[ref] = added[:_SHARES_AT] + left.to_bytes(4, "big") + added[_SHARES_END:]

    def _replace(self, message: bytes) -> None:
        _, locate, _, time, previous, ref, shares, price = wire.REPLACE.unpack(message)
        was = self._remove(previous)
        letter, _, _, _, _, side, _, stock, _ = wire.ADD.unpack(was)
        firm = was[wire.ADD.size :]
        added = Writer().begin(wire.ADD, len(firm)).text(letter).binary(locate).binary(0).text(time)
        added.binary(ref).text(side).binary(shares).text(stock).binary(price).text(firm)
        self._add(added.written())
