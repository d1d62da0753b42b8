"""The only part of findings on the answer's path: it tells a plain success from all else."""

from collections.abc import Callable
from typing import Final

from ...engine.books.market import Market
from ...engine.commands import Command, Enter, Replace
from ...engine.events import CancelRefused, Event, Rejected, Replaced
from ...protocols.entry import Unapplied
from .member import Member
from .trail import BettersQuote

_OUCH_REPLACE: Final = ord("U")


class Doubt:
    """A message that may hold a mistake, with the venue as it stands just after it."""

    def __init__(self, member: Member, market: Market, message: bytes, is_fatal: bool) -> None:
        self.member = member
        self.market = market
        self.message = message
        self.command: Command | None = None
        self.events: list[Event] = []
        self.answer = b""  # the packets that it put on the member's stream
        self.unapplied: Unapplied = []
        self.is_fatal = is_fatal  # it has no answer, and ends the connection


Examiner = Callable[[Doubt], None]


def is_plain(message: bytes, command: Command, events: list[Event], first: int) -> bool:
    """Whether a message that had an answer did what it asked. Its events begin at `first`."""
    if first < len(events) and isinstance(events[first], BettersQuote):
        first += 1
    if first == len(events):
        return False
    event = events[first]
    if isinstance(event, (Rejected, CancelRefused)):
        return False
    if isinstance(command, Replace):
        return isinstance(event, Replaced)
    return isinstance(command, Enter) or message[0] != _OUCH_REPLACE
