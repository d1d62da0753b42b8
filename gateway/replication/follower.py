"""Following the stream until the lead is free, and claiming it."""

import asyncio
from collections.abc import Callable
from secrets import token_hex
from time import monotonic

import structlog

from ..config.settings import Settings
from ..errors import DataError
from ..sequencer.changes import check_change
from ..store.archive import delete_day
from ..store.folder import DataFolder
from .connection import NATS_TROUBLE, RETRY_S, words
from .days import ReplicatedDays
from .messages import FORMAT, Kind, Message, Place
from .reader import GapError, Reader
from .retention import forget_old_days
from .roster import SharedRoster
from .rules import check_same_rules
from .shelf import Shelf
from .stream import FULL, FullError, JournalStream
from .writer import BEAT_S, Writer

QUIET_S = BEAT_S * 1.5  # after which the stream is asked whether something was missed
AHEAD_PATIENCE_S = 15.0  # a server that is cut off answers from old data until it notices
FULL_RETRY_S = 1.0
NO_QUORUM = "no quorum in NATS"

log = structlog.get_logger()


class Follower:
    def __init__(self, days: ReplicatedDays, folder: DataFolder, roster: SharedRoster) -> None:
        self.on_level: Callable[[], None] = lambda: None
        self._days = days
        self._folder = folder
        self._roster = roster
        self._sequencer = days.sequencer
        self._settings = days.config.nats
        self._name = token_hex(4)  # of this process, which begins the names of its terms
        self._terms = 0
        self._led_until_s = 0.0  # by another venue
        self._ahead_s: float | None = None
        self._compared: Settings | None = None

    def hears_leader(self) -> bool:
        return monotonic() < self._led_until_s

    def is_standby(self) -> bool:
        """Whether it is level with a leader, whose rules it has found to be its own."""
        return self._sequencer.is_following and self._compared is not None

    def say(self, state: str, cause: str = "") -> None:
        """Why this venue is not ready, for the admin port and, when it changes, for the log."""
        text = f"{state} ({cause})" if cause else state
        if not (self._sequencer.failure or "").startswith(state):
            tell = {NO_QUORUM: log.warning, FULL: log.error}.get(state, log.info)
            tell("not leading", why=text)
        self._sequencer.stop(text)

    async def make_room(self, stream: JournalStream) -> None:
        try:
            await forget_old_days(stream, self._days.config.journal.keep_days, needs_room=True)
        except NATS_TROUBLE as error:
            log.warning("could not forget old days", cause=words(error))

    async def follow(self, stream: JournalStream) -> Writer:
        """Returns once this venue leads."""
        first, last = await self._locate(stream)
        end, self._ahead_s = (await stream.get(first)).place if last else Place(), None
        async with Reader(stream, first) as reader:
            while True:
                wait_s = min(QUIET_S, self._lease_left_s(reader))
                if message := await reader.read(wait_s if wait_s > 0 else RETRY_S):
                    end = message.end()
                    self._days.follow(message)
                if reader.sequence >= last:
                    await self._roster.follow(stream, reader.roster)
                if message:
                    if reader.sequence > last:
                        self._hear(message)
                    reader.heard_s = monotonic()  # it could hear nothing while it was at work
                if reader.is_level() and reader.sequence >= last:
                    if self._is_at(end) and (writer := await self._when_level(stream, reader)):
                        return writer
                elif monotonic() - reader.heard_s > self._settings.lease_s:
                    self.say(NO_QUORUM, "the stream cannot be read")
                self._days.tend()
                await asyncio.sleep(0)  # let readers in

    async def _locate(self, stream: JournalStream) -> tuple[int, int]:
        """The sequence number to read from, and the last one that there is now."""
        days, last = self._days, (await stream.bounds())[1]
        if last == 0:
            if days.place().day:
                raise DataError(
                    f"the stream {stream.name} is empty and {self._folder.path} is not; copy the "
                    "journal there with `contramid stream import`, or use an empty data folder"
                )
            return 1, 0
        if days.place().day:
            if first := await stream.find(days.place().key()):
                return first, last
            log.warning("the stream no longer has the rest of this day", day=days.place().day)
            self._sequencer.is_following = False
            days.give_up_day()
        self.say("catching up with the stream")
        today = (await stream.last())[1].place.day
        if (held := self._folder.current()) and held.path.name >= today:
            raise DataError(f"{held.journal} is not of the stream; use an empty data folder")
        await self._fetch_snapshot(stream, today)
        found = days.place().day and await stream.find(days.place().key())
        return found or await stream.find_opening(today), last

    async def _fetch_snapshot(self, stream: JournalStream, today: str) -> None:
        """The stream has the whole day, so a missing or damaged snapshot costs only time."""
        day = None
        try:
            if day := await Shelf(stream).get(today, self._folder) if today else None:
                self._days.rebuild(day)
                log.info("fetched a snapshot", records=self._days.place().position.records)
        except (*NATS_TROUBLE, DataError) as error:
            log.warning("no snapshot could be fetched; replaying the day", cause=words(error))
            if day is not None:
                delete_day(day)

    def _hear(self, message: Message) -> None:
        """A message that was stored since this venue began to follow."""
        if message.term.startswith(self._name) or message.lease_s == 0:
            return
        self._led_until_s, venue = monotonic() + message.lease_s, self._sequencer.venue
        # A new leader's own settings come in its first batch, or with the next day.
        is_settled = message.kind is not Kind.CLAIM and venue.carried is None
        if is_settled and venue.settings is not None and venue.settings is not self._compared:
            self._compared = venue.settings
            check_same_rules(self._days.settings, venue.settings)
            if venue.settings != self._days.settings:
                log.warning("symbols, logins or limits are not the leader's; ours apply if we lead")

    def _is_at(self, end: Place) -> bool:
        """Whether the folder ends where the stream does."""
        if end == self._days.place():
            self._ahead_s = None
            return True
        self._ahead_s = self._ahead_s or monotonic()
        self.say("the data folder holds records that the stream does not")
        if monotonic() - self._ahead_s > AHEAD_PATIENCE_S:
            raise DataError(
                f"{self._folder.path} holds records that the stream does not: it is another "
                "venue's, or NATS has lost data. Import it into a new stream, or use an empty one"
            )
        return False

    def _lease_left_s(self, reader: Reader) -> float:
        if reader.term.startswith(self._name):
            return 0.0  # this process has itself given that term up
        return reader.heard_s + reader.lease_s - monotonic()

    async def _when_level(self, stream: JournalStream, reader: Reader) -> Writer | None:
        days, sequencer = self._days, self._sequencer
        has_day = bool(days.place().day)
        if has_day and not sequencer.is_following:
            sequencer.is_following = True
            self.on_level()
        if self._lease_left_s(reader) > 0:
            self.say("a standby; another venue leads")
            return None
        if not self._settings.may_lead:
            self.say("no venue leads, and this one may not")
            return None
        if has_day and not days.is_over():
            check_change(sequencer.venue, days.settings)
        if self._terms == 0 and self._led_until_s == 0:
            await self.make_room(stream)  # it may have been started with a lower keep_days for that
        self._terms += 1
        term, sent_s = f"{self._name}-{self._terms}", monotonic()
        claim = Message(FORMAT, Kind.CLAIM, term, self._settings.lease_s, days.place())
        claim.roster = self._roster.sequence
        try:
            sequence = await stream.claim(claim, reader.sequence)
        except FullError as error:
            self.say(FULL, str(error))
            await self.make_room(stream)
            await asyncio.sleep(FULL_RETRY_S)
            return None
        except NATS_TROUBLE as error:
            # If it was stored after all, it will be read like any other.
            self.say(NO_QUORUM, words(error))
            return None
        if sequence is None and monotonic() - reader.heard_s > reader.lease_s + AHEAD_PATIENCE_S:
            raise GapError("the stream does not end where it did")
        return None if sequence is None else Writer(stream, claim, sequence, sent_s)
