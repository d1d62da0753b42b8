"""The baseline of every latency: the same orders, from the same generator, to a bare echo."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import NamedTemporaryFile

from contramid.gateway.config.addresses import Endpoint
from contramid.gateway.config.schema import Login
from contramid.members.load import flow
from contramid.members.load.dialects import TOKEN_BYTES, Answers, Dialect, dialect_of
from contramid.members.load.line import Line

from processes import baseline


class Echoed(Dialect):
    """The bytes of OUCH orders, which come back as they went."""

    def __init__(self) -> None:
        self._ouch = dialect_of(Login(name="OUCH", protocol="ouch42"), "")
        self._size = 0

    def login(self) -> bytes:
        return b""

    def order(self, token: bytes, order: flow.LoadOrder) -> bytes:
        message = self._ouch.order(token, order)
        self._size = len(message)
        return message

    def answers(self, data: bytes) -> Answers:
        for start in range(0, len(data), self._size):
            yield start + self._size, "accepted", data[start + 4 : start + 4 + TOKEN_BYTES]


@contextmanager
def echo(durability: str = "os", appends: bool = False) -> Iterator[Endpoint]:
    """If it `appends`, what it reads goes to a file first. With `fsync` it does, and syncs."""
    appends = appends or durability == "fsync"
    with (
        NamedTemporaryFile(prefix="contramid-bench-") as file,
        baseline("echo.py", *([file.name, durability] if appends else [])) as address,
    ):
        yield address


def echo_line(address: Endpoint, count: int) -> Line:
    line = Line(Echoed(), flow.orders(count, ["OUCH"], 1, 0))
    line.connect(address)
    return line
