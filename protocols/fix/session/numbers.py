"""A login's MsgSeqNums, which follow from the journal and so survive any restart.

Reports are kept in the login's stream without numbers. Each takes the next MsgSeqNum as it is
made, so a run of reports maps to a run of MsgSeqNums, and only what breaks a run needs a note in
the journal: an administrative message, a reset, or the operator. Notes are short ASCII lines.
"""

from bisect import bisect_right
from collections.abc import Mapping
from typing import Final

from msgspec import convert

from ....engine.events import OpenOrders
from ...entry import Day, OrderEntry, Profile
from ...errors import ProtocolError
from ...outbox import Outbox
from ...saved import SavedFixSession, SavedNumbers
from .. import tags
from ..message import Message, parse

_PROGRESS: Final = b"progress"
_RESTART: Final = b"restart"
_SET: Final = b"set"
_MIRROR: Final = b"mirror"


def progress_note(next_in: int, used: int, delivered: int) -> bytes:
    """Administrative messages took `used` numbers, and `delivered` reports have been sent."""
    return b"%b %d %d %d" % (_PROGRESS, next_in, used, delivered)


def restart_note(next_in: int, logon_number: int) -> bytes:
    """Our Logon takes `logon_number`, and the reports that were never sent follow it."""
    return b"%b %d %d" % (_RESTART, next_in, logon_number)


def mirror_note(next_in: int, next_out: int, delivered: int) -> bytes:
    """Where an acceptor with a store of its own stood, having sent `delivered` reports."""
    return b"%b %d %d %d" % (_MIRROR, next_in, next_out, delivered)


def set_numbers_note(next_in: int | None, next_out: int | None) -> bytes:
    """The operator's word on either number."""
    if any(number is not None and number < 1 for number in (next_in, next_out)):
        raise ValueError("a FIX sequence number is 1 or more")
    return b"%b %d %d" % (_SET, next_in or 0, next_out or 0)


class Numbers:
    """A report's *position* is its place in the stream, and its *number* is its MsgSeqNum."""

    def __init__(self, out: Outbox) -> None:
        self.next_in = 1
        self.delivered = 0  # the position of the last report that is known to have been sent
        self.carried = 0  # reports up to this position had other numbers once
        self.series = 0  # goes up whenever outbound numbers go back
        self.last_used = 0  # by an administrative message
        self.mirrored_out = 0  # as the latest mirror note had it
        self.operator_out = 0  # the operator's word since then
        self.operator_notes = 0
        self._out = out
        self._numbers = [1]  # the first of each run
        self._positions = [1]

    @property
    def next_out(self) -> int:
        return self._numbers[-1] + self._out.count + 1 - self._positions[-1]

    def first_number(self) -> int:
        return self._numbers[0]

    def has_unnumbered(self) -> bool:
        """Whether reports that were never sent lost their numbers to the operator."""
        return self.delivered + 1 < self._positions[0]

    def reports_from(self, number: int) -> tuple[int, int, int]:
        """The number, position and count of the next unbroken reports, from `number` on.

        If there are none, the count is 0 and the number is `next_out`.
        """
        run = max(bisect_right(self._numbers, number) - 1, 0)
        while True:
            is_last = run == len(self._numbers) - 1
            end = self._out.count + 1 if is_last else self._positions[run + 1]
            position = min(self._positions[run] + max(number - self._numbers[run], 0), end)
            if position < end or is_last:
                first = self._numbers[run] + position - self._positions[run]
                return first, position, end - position
            run += 1

    def apply(self, note: bytes) -> None:
        kind, *words = note.split()
        values = [int(word) for word in words]
        self.next_in = values[0] or self.next_in
        if kind == _PROGRESS:
            self.last_used = self.next_out + values[1] - 1
            self._skip_to(self.last_used + 1)
            self.delivered = max(self.delivered, values[2])
        elif kind == _RESTART:
            self._begin(values[1] + 1, self.delivered + 1)
            self.carried = self._out.count
        elif kind == _MIRROR:
            self.mirrored_out, self.operator_out, self.delivered = values[1], 0, values[2]
            self._begin(values[1], values[2] + 1)
        elif kind == _SET:
            self._obey(values[1])
        else:
            raise ValueError(f"unknown FIX note {note!r}")

    def _obey(self, next_out: int) -> None:
        self.operator_notes += 1
        self.operator_out = next_out or self.operator_out
        if 0 < next_out < self.next_out:
            self._begin(next_out, self._out.count + 1)
        else:
            self._skip_to(next_out)

    def _begin(self, number: int, position: int) -> None:
        self._numbers, self._positions = [number], [position]
        self.series += 1

    def _skip_to(self, number: int) -> None:
        if number <= self.next_out:
            return
        if self._positions[-1] == self._out.count + 1:
            self._numbers[-1] = number
        else:
            self._numbers.append(number)
            self._positions.append(self._out.count + 1)

    def save(self) -> SavedNumbers:
        return {
            "next_in": self.next_in,
            "delivered": self.delivered,
            "carried": self.carried,
            "mirrored_out": self.mirrored_out,
            "operator_out": self.operator_out,
            "numbers": list(self._numbers),
            "positions": list(self._positions),
        }

    def restore(self, state: SavedNumbers) -> None:
        self.next_in, self.delivered = state["next_in"], state["delivered"]
        self.carried = state["carried"]
        self.mirrored_out, self.operator_out = state["mirrored_out"], state["operator_out"]
        self._numbers, self._positions = list(state["numbers"]), list(state["positions"])


class NumberedEntry(OrderEntry):
    """What order entry and drop copy share: a version of FIX and the numbers."""

    def __init__(
        self, profile: Profile, day: Day, orders: OpenOrders, out: Outbox, version: str
    ) -> None:
        super().__init__(profile, day, orders, out)
        self.version = version
        self.numbers = Numbers(out)
        self._parsed: list[Message] = []

    def expect(self, messages: list[Message]) -> None:
        """Spare `receive` from parsing these again, if they are what it gets next."""
        self._parsed = messages[::-1]

    def take(self, raw: bytes) -> Message:
        """Parse a message that came in sequence, and count it."""
        message = self._parsed.pop() if self._parsed else None
        if message is None or message.raw != raw:
            message = parse(raw)
        if message is None:
            raise ProtocolError("the message is garbled")
        number = int(message.decimal(tags.MSG_SEQ_NUM, 0))
        if number < 1 or len(message.kind) == 0:
            raise ProtocolError(f"the message has no valid tag {34 if number < 1 else 35}")
        self.numbers.next_in = number + 1
        return message

    def note(self, data: bytes) -> None:
        self.numbers.apply(data)

    def save(self) -> Mapping[str, object]:
        return SavedFixSession(numbers=self.numbers.save())

    def restore(self, state: Mapping[str, object]) -> None:
        self.numbers.restore(convert(state, SavedFixSession)["numbers"])
