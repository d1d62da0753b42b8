"""What the venue and the QuickFIX process say to each other.

A link opens with Hello, Welcome, Aligned, and the venue's Progress once that is durable. The store
is changed before the journal, so a crash in between can repeat a report but never skip one.
"""

from msgspec import Struct, msgpack

from ...protocols.fix.dictionary import ADMINISTRATIVE
from ...protocols.fix.wire import SOH

_LENGTH_BYTES = 4
MAX_ANSWER_BYTES = 1_024
READY = b"ready"
LINK = b"link"


class LoginPlan(Struct):
    name: str
    version: str
    strict: bool
    dialect: str
    is_told_why: bool  # its Logon was refused


class Plan(Struct):
    """All that the process is started with. It holds no secrets."""

    parent_pid: int
    port: int
    comp_id: str
    folder: str
    day: str
    logins: list[LoginPlan]
    login_timeout_s: float


class _Frame(Struct, tag=True, array_like=True):
    pass


class Hello(_Frame):
    """`objection` is what is wrong with the Logon's header, if anything is."""

    name: str
    password: str
    version: str
    address: str
    asks_reset: bool
    is_first: bool  # it is numbered 1
    objection: str


class Knock(_Frame):
    """A first message that opens no session. It is the only frame on its link."""

    name: str
    target: str
    version: str
    address: str
    is_logon: bool
    is_taken: bool  # the session that it names is connected


class Welcome(_Frame):
    """`next_out` is where the store stood when the journal last heard.

    `new_next_out` is not 0 if the number is to be set, by a reset or by the operator.
    """

    next_in: int
    next_out: int
    new_next_out: int


class Aligned(_Frame):
    """The store had `stored` reports more than the journal knew, and is now at `next_out`."""

    stored: int
    next_out: int


class Request(_Frame):
    message: bytes


class Reports(_Frame):
    bodies: list[bytes]


class Progress(_Frame):
    next_in: int
    next_out: int
    delivered: int


class Stored(_Frame):
    """QuickFIX has kept so many more bytes of its own answers, which the journal never sees."""

    size: int


class Wire(_Frame):
    """What passed on the member's socket, for its transcript: True for in, and the message."""

    messages: list[tuple[bool, bytes]]


class Goodbye(_Frame):
    """The venue's says how many `Stored` bytes it has counted, since it reads no more.

    In answer to Hello, `is_logout` says that the member is to be sent the words.
    """

    words: str
    is_logout: bool = False
    counted: int = 0


Frame = Hello | Knock | Welcome | Aligned | Request | Reports | Progress | Stored | Wire | Goodbye
_decode = msgpack.Decoder(Frame).decode


def encode(frame: Frame) -> bytes:
    payload = msgpack.encode(frame)
    return len(payload).to_bytes(_LENGTH_BYTES) + payload


def is_administrative(body: bytes) -> bool:
    """QuickFIX sends such messages of its own, so they cannot be counted as reports."""
    return body.partition(SOH)[0].removeprefix(b"35=") in ADMINISTRATIVE


class FrameReader:
    def __init__(self) -> None:
        self._buffer = bytearray()

    def feed(self, data: bytes) -> None:
        self._buffer += data

    def next(self) -> Frame | None:
        end = _LENGTH_BYTES + int.from_bytes(self._buffer[:_LENGTH_BYTES])
        if len(self._buffer) < end:
            return None
        frame: Frame = _decode(self._buffer[_LENGTH_BYTES:end])
        del self._buffer[:end]
        return frame
