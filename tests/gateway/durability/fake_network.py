"""A connection between a member and the venue, whose bytes move only when told to."""

import asyncio
from functools import cache

from contramid.gateway.server import CONNECTIONS


class FakeLoop(asyncio.SelectorEventLoop):
    def __init__(self, clock):
        super().__init__()
        self.time = clock.elapsed_s


@cache
def _numbered(kind):
    """The venue keeps connections in a set, whose order must follow from the seed alone."""
    return type(kind.__name__, (kind,), {"__hash__": lambda self: self.serial})


class Wire(asyncio.Transport):
    """The venue's transport. `member` is None once the member's end is gone."""

    def __init__(self, hub, member, serial, window_bytes):
        super().__init__({"peername": ("127.0.0.1", serial)})
        self.member = member
        self.unread = bytearray()  # by the member
        self.closing = self.lost = self._paused = False
        self._reading = True
        self._window_bytes = window_bytes
        self.connection = _numbered(CONNECTIONS[member.listener])(hub, member.listener)
        self.connection.serial = serial
        self.connection.connection_made(self)

    def to_venue(self, limit):
        if self.member and self.member.outgoing and self.is_reading():
            data = bytes(self.member.outgoing[:limit])
            del self.member.outgoing[:limit]
            self.connection.data_received(data)

    def to_member(self, limit):
        if self.member and self.unread:
            data = bytes(self.unread[:limit])
            del self.unread[:limit]
            self.member.receive(data)
        if self._paused and not self.unread and not self.lost:
            self._paused = False
            self.connection.resume_writing()
        if self.closing and not self.unread:
            self.member = None
            self.lose()

    def lose(self):
        """The venue learns that the connection is gone."""
        if not self.lost:
            self.closing = self.lost = True
            self.connection.connection_lost(None)

    def write(self, data):
        if not self.closing:
            self.unread += data
            if len(self.unread) > self._window_bytes and not self._paused:
                self._paused = True
                self.connection.pause_writing()

    def is_closing(self):
        return self.closing

    def is_reading(self):
        return self._reading and not self.closing

    def pause_reading(self):
        self._reading = False

    def resume_reading(self):
        self._reading = True

    def get_write_buffer_size(self):
        return len(self.unread)

    def close(self):
        self.closing = True

    def abort(self):
        self.closing = True
        self.unread.clear()
