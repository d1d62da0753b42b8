"""The symbols and logins that the operator added, kept the same on every venue.

The leader puts its whole roster in the stream when it changes, and every message says where the
latest one is. So a venue that starts from a snapshot, or anywhere else, still finds it.
"""

from collections.abc import Callable
from typing import Protocol

import structlog

from ...protocols.words.endings import Ending
from ..config.journalled import settings_of
from ..config.schema import Config
from ..listeners.access import Access
from ..listeners.hub import Hub
from .days import ReplicatedDays
from .stream import JournalStream
from .writer import Writer

log = structlog.get_logger()


class Roster(Protocol):
    """The admin port's. It is stored with hashes in place of passwords."""

    config: Config
    on_accepted: Callable[[bytes], None]

    def stored(self) -> bytes: ...

    def is_empty(self) -> bool: ...

    async def adopt(self, stored: bytes, access: Access) -> None: ...


class SharedRoster:
    def __init__(self, roster: Roster, hub: Hub, days: ReplicatedDays) -> None:
        self.sequence = 0  # of the stream's roster that this venue holds, if it holds one
        self._roster = roster
        self._hub = hub
        self._days = days

    def lead(self, writer: Writer) -> None:
        self._roster.on_accepted = writer.send_roster
        self.sequence = 0  # what it changes as the leader may never be confirmed

    def repeat(self, writer: Writer) -> None:
        """Put it in the stream again, so that no earlier day has to be kept for it.

        A stream that has none is not given an empty one. A leader of release 1 kept its roster to
        itself, and would lose it on coming back as a standby.
        """
        if writer.roster or not self._roster.is_empty():
            writer.send_roster(self._roster.stored())

    async def follow(self, stream: JournalStream, sequence: int) -> None:
        """Take on the roster that begins at this number. With none, this venue's own holds."""
        if sequence not in (0, self.sequence):
            stored = await stream.whole_data(sequence)
            if stored != self._roster.stored():
                await self._adopt(stored)
        self.sequence = sequence

    async def _adopt(self, stored: bytes) -> None:
        hub, before = self._hub, list(self._hub.access.logins.values())
        await self._roster.adopt(stored, hub.access)
        self._days.settings = settings_of(self._roster.config)
        gone = [login.name for login in before if hub.access.find(login.name) != login]
        for name in gone:
            for connection in list(hub.by_login.get(name, ())):
                connection.end(Ending.OPERATOR)
        log.info("took the leader's roster", logins_changed_or_removed=gone)
