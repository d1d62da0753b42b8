"""A connection that has ended, as the operator is told of it."""

from typing import NamedTuple

from ...protocols.words.endings import Ending


class Disconnect(NamedTuple):
    """`login` is None if the connection never named one that exists."""

    time_ns: int
    login: str | None
    listener: str
    address: str
    ending: Ending
    words: str
