"""A connection as the hub and the operator see it, which is without its socket or protocol."""

from typing import Protocol

from ...protocols.words.endings import Ending
from ..config.schema import Login


class Peer(Protocol):
    listener: str
    login: Login | None
    address: str
    opened_s: float
    heard_s: float

    def is_blocked(self) -> bool: ...

    def hold(self, seconds: float) -> None: ...

    def poll(self, now_s: float) -> None: ...

    def end(self, ending: Ending, detail: str = "") -> None: ...

    def abort(self, ending: Ending) -> None: ...
