"""Comparing the whole state of the venues, which the digest of what members were told misses.

The leader puts a mark in the stream. There each venue forks, and the child hashes all that a
snapshot would hold. The leader's hash follows in the stream, and each follower compares its own.
"""

import mmap
from hashlib import blake2b
from time import monotonic
from typing import Any

import msgspec
import structlog

from ...engine.editions import CURRENT
from ..errors import DataError
from ..fork import Child
from ..venue import state
from ..venue.venue import Venue
from .messages import Kind, Place
from .writer import Writer

EVERY_S = 5.0
REST_RATIO = 20  # a large state is hashed less often, so that it takes little of a processor
DIGEST_BYTES = 16
PARTS = ("the books and orders", "the logins' state", "the streams", "the day's state")

# Releases hash the same state differently, so only those of one form compare. Release 1 names none.
FORM = f"edition {CURRENT}".encode()

_decode = msgspec.msgpack.Decoder(tuple[Place, bytes]).decode
log = structlog.get_logger()


def state_hash(venue: Venue) -> bytes:
    """One digest for each of PARTS."""
    saved = state.save(venue)
    parts: list[Any] = [saved.pop("engine"), saved.pop("members"), venue.streams.save(), saved]
    encoded = (msgspec.msgpack.encode(part) for part in parts)
    return b"".join(blake2b(data, digest_size=DIGEST_BYTES).digest() for data in encoded)


class Hashes:
    def __init__(self) -> None:
        self.agreed = 0  # comparisons so far
        self._memory = mmap.mmap(-1, DIGEST_BYTES * len(PARTS))  # shared with the child
        self._child: Child | None = None
        self._place = Place()  # of the latest hash begun here
        self._ours: bytes | None = None
        self._leaders: bytes | None = None
        self._due_s = 0.0

    def lead(self, venue: Venue, writer: Writer) -> None:
        if self._child is not None:
            if self._finish() and self._ours is not None:
                writer.send(Kind.HASH, msgspec.msgpack.encode((self._place, self._ours)))
        elif monotonic() >= self._due_s:
            self._due_s = monotonic() + EVERY_S
            writer.send(Kind.MARK, FORM)
            self.mark(venue, writer.place())

    def follow(self) -> None:
        """Raises DataError if this venue's state is not the leader's."""
        if self._child is not None:
            self._finish()
        ours, leaders = self._ours, self._leaders
        if ours is None or leaders is None:
            return
        self._ours = self._leaders = None
        cuts = (slice(at, at + DIGEST_BYTES) for at in range(0, len(ours), DIGEST_BYTES))
        parts = [part for part, cut in zip(PARTS, cuts, strict=True) if ours[cut] != leaders[cut]]
        if parts:
            raise DataError(
                f"this venue differs from the leader in {' and '.join(parts)}, after record "
                f"{self._place.position.records} of {self._place.day}; "
                "run the leader's release here, on an empty data folder"
            )
        self.agreed += 1

    def mark(self, venue: Venue, place: Place) -> None:
        """A follower that is still at the last hash lets this one pass."""
        if self._child is None:
            self._place, self._ours, self._leaders = place, None, None
            try:
                self._child = Child(lambda: self._hash(venue))
            except OSError as error:
                log.error("the state could not be hashed", cause=str(error))

    def hear(self, data: bytes) -> None:
        place, digest = _decode(data)
        if place == self._place:
            self._leaders = digest

    def abandon(self) -> None:
        if self._child is not None:
            self._child.kill()
        self._child = self._ours = self._leaders = None

    def _hash(self, venue: Venue) -> None:
        self._memory[:] = state_hash(venue)

    def _finish(self) -> bool:
        assert self._child is not None
        status = self._child.poll()
        if status is None:
            return False
        self._due_s = max(self._due_s, monotonic() + REST_RATIO * self._child.cpu_s)
        self._child = None
        if status == 0:
            self._ours = self._memory[:]
        else:
            log.error("the state could not be hashed", status=status)
        return True
