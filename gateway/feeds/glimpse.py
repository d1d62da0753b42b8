"""GLIMPSE: a snapshot of the displayed book for a reader that joins the feed late.

It is made from the released feed and not from the core's book, which can be ahead of the journal.
The feed is read only when someone asks, a little in each turn, so orders never pay for it.
"""

from collections.abc import Iterator
from itertools import chain, islice

from ...protocols.itch.image import Image
from ...protocols.soup import packets
from ..listeners.hub import Hub
from ..listeners.soup import FeedConnection
from ..streams import Cursor, Stream

MESSAGES_PER_TURN = 256


class Glimpse:
    """The image of the day's feed that all GLIMPSE connections share."""

    def __init__(self) -> None:
        self._current: tuple[Cursor, Image] | None = None

    def of(self, stream: Stream) -> tuple[Cursor, Image]:
        if self._current is None or self._current[0].stream is not stream:
            self._current = (Cursor(stream, 1), Image())
        return self._current


class GlimpseConnection(FeedConnection):
    def __init__(self, glimpse: Glimpse, hub: Hub, listener: str) -> None:
        super().__init__(hub, listener)
        self._glimpse = glimpse
        self._messages: Iterator[bytes] | None = None

    def start(self, stream: Stream, number: int) -> int:
        """Each login gets a snapshot of its own, so there is nothing to resume."""
        self._feed, self._image = self._glimpse.of(stream)
        self._as_of = stream.released
        return 1

    def send_block(self) -> bool:
        if self._image.count < self._as_of:
            for message in self._feed.messages(MESSAGES_PER_TURN):
                self._image.apply(message)
            return True
        if self._messages is None:
            self._messages = chain.from_iterable(self._image.snapshot())
        block = list(islice(self._messages, MESSAGES_PER_TURN))
        self.write_stream(
            b"".join([packets.frame(packets.SEQUENCED + message) for message in block])
        )
        return len(block) == MESSAGES_PER_TURN
