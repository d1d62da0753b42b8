"""What the stream holds. Messages are MessagePack arrays that begin with their format."""

from enum import IntEnum
from typing import Final

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from ..errors import DataError
from ..store.journal import Position, entries_in
from ..venue.records import OpenDay

FORMAT: Final = 1


class Kind(IntEnum):
    CLAIM = 1  # a term begins
    BEAT = 2  # nothing but the lease
    OPEN = 3  # the next day's first frame
    RECORDS = 4  # frames of the journal
    MARK = 5  # every venue hashes its state here, if it keeps it in the form that the data names
    HASH = 6  # the leader's hash at the last mark
    ROSTER = 7  # all the symbols and logins that the operator has added


class Place(Struct, array_like=True, frozen=True, gc=False):
    """A position in a day's journal. Before the first day, the day is empty."""

    day: str = ""
    position: Position = Position()

    def key(self) -> tuple[str, int]:
        return self.day, self.position.offset


class Message(Struct, array_like=True, gc=False):
    """`place` is where the journal stood before it, so places never go back along the stream."""

    format: int
    kind: Kind
    term: str
    lease_s: float  # how long others must wait after hearing this; 0 gives the lead up
    place: Place
    records: int = 0
    data: bytes = b""
    piece: int = 0  # data too long for the server is cut, and counts only once it is whole
    is_last: bool = True
    roster: int = 0  # the sequence number at which the latest whole roster begins, if there is one

    def end(self) -> Place:
        if self.kind is Kind.RECORDS:
            return Place(self.place.day, self.place.position.after(self.data, self.records))
        if self.kind is Kind.OPEN:
            opening = next(entries_in(self.data, 0)).record
            assert isinstance(opening, OpenDay)
            return Place(opening.date, Position().after(self.data, 1))
        return self.place

    def pieces(self, max_bytes: int) -> list["Message"]:
        if len(self.data) <= max_bytes:
            return [self]
        cuts = [self.data[at : at + max_bytes] for at in range(0, len(self.data), max_bytes)]
        return [
            replace(self, data=data, piece=piece, is_last=piece == len(cuts) - 1)
            for piece, data in enumerate(cuts)
        ]


encode: Final = msgspec.msgpack.Encoder().encode
_decode: Final = msgspec.msgpack.Decoder(Message).decode


def decode(data: bytes) -> Message:
    try:
        message = _decode(data)
    except msgspec.DecodeError:
        message = None
    if message is None or message.format != FORMAT:
        raise DataError(
            f"the stream holds a message that is not of format {FORMAT}; "
            "run the release that wrote it, or give nats.stream another name"
        )
    return message
