"""What a FIX connection needs from the venue around it."""

from mypy_extensions import mypyc_attr

from ..dictionary import Dictionary
from .numbers import NumberedEntry


class Admission:
    """The login that a Logon has won. With a `dictionary`, messages are validated against it."""

    def __init__(
        self,
        entry: NumberedEntry,
        dictionary: Dictionary | None,
        reset_on_logon: bool,
        reset_at_one: bool = False,
    ) -> None:
        self.entry = entry
        self.dictionary = dictionary
        self.reset_on_logon = reset_on_logon
        self.reset_at_one = reset_at_one


@mypyc_attr(allow_interpreted_subclasses=True)
class Host:
    """`submit` and `note` take effect on the entry before they return, and are durable later."""

    def utc_ns(self) -> int:
        """The time of day for SendingTime. Heartbeats go by the steady time that is passed in."""
        raise NotImplementedError

    def choose_clock(self, stated_ns: int) -> None:
        """Hear what time the Logon says it is, before `utc_ns` is first called."""

    def explains(self, name: bytes) -> bool:
        """Whether this login, once it has shown its password, is told what ails its Logon."""
        return False

    def admit(self, name: bytes, password: bytes, version: bytes) -> Admission:
        """Seat the login on this connection, or raise ProtocolError."""
        raise NotImplementedError

    def submit(self, messages: list[bytes]) -> None:
        """Journal application messages and pass them to the entry's `receive`."""
        raise NotImplementedError

    def note(self, data: bytes) -> None:
        """Journal a note and pass it to the entry's `note`."""
        raise NotImplementedError

    def read(self, position: int, count: int) -> list[bytes]:
        """Up to `count` bodies of the login's stream from `position` on, as far as is durable."""
        raise NotImplementedError
