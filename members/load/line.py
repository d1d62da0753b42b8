"""One connection of a load: its orders ready to go, and all that came back with when it came."""

import secrets
import socket
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate
from time import perf_counter

from ...gateway.config.addresses import Endpoint
from ...gateway.errors import UserError
from .dialects import Dialect
from .flow import LoadOrder

PATIENCE_S = 30.0
READ_BYTES = 1 << 18


def log_in(address: Endpoint, dialect: Dialect) -> tuple[socket.socket, bytes]:
    """The socket, and what has been read from it."""
    try:
        connection = socket.create_connection(address, PATIENCE_S)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.sendall(dialect.login())
        heard = b""
        while dialect.welcome not in heard:
            heard += (more := connection.recv(READ_BYTES))
            if not more:
                connection.close()
                raise UserError(f"{address} refused the login")
    except OSError as error:
        raise UserError(f"cannot log in at {address}: {error}") from None
    return connection, heard


class Line:
    def __init__(self, dialect: Dialect, orders: Iterable[LoadOrder]) -> None:
        self.dialect = dialect
        self.tokens: list[bytes] = []
        self.messages: list[bytes] = []
        run = secrets.token_hex(3).encode()  # tokens must be new to the day
        for number, order in enumerate(orders):
            self.tokens.append(b"%b%08x" % (run, number))
            self.messages.append(dialect.order(self.tokens[-1], order))
        self.data = memoryview(b"".join(self.messages))
        self.ends = list(accumulate(map(len, self.messages)))
        self.sent_bytes = 0
        self.chunks: list[bytes] = []
        self.times_s: list[float] = []

    def connect(self, address: Endpoint) -> None:
        self.socket, heard = log_in(address, self.dialect)
        self.chunks.append(heard)
        self.times_s.append(perf_counter())

    def send(self, up_to: int) -> None:
        """As much of the first `up_to` orders as the socket takes."""
        self.sent_bytes += self.socket.send(self.data[self.sent_bytes : self.ends[up_to - 1]])

    def receive(self, token: bytes) -> bool:
        """Read once. True if the order `token` has now been answered."""
        chunk = self.socket.recv(READ_BYTES)
        self.times_s.append(perf_counter())
        if not chunk:
            raise UserError(f"the venue closed the connection: {self.chunks[-1][-200:]!r}")
        self.chunks.append(chunk)
        return token in chunk or token in self.chunks[-2][1 - len(token) :] + chunk[: len(token)]

    def tally(self) -> tuple[Counter[str], list[float]]:
        """How many reports came of each kind, and when each order was answered."""
        kinds: Counter[str] = Counter()
        answered_s: dict[bytes, float] = {}
        ends = list(accumulate(map(len, self.chunks)))
        for end, kind, token in self.dialect.answers(b"".join(self.chunks)):
            kinds[kind] += 1
            if kind in ("accepted", "rejected"):
                answered_s[token] = self.times_s[bisect_left(ends, end)]
        return kinds, [answered_s[token] for token in self.tokens]
