"""The venue and its data folder, kept level with the stream whether it leads or follows."""

from collections.abc import Callable
from zlib import crc32

from ..errors import DataError
from ..sequencer.days import Days
from ..sequencer.sequencer import Sequencer
from ..store.folder import DayFolder
from ..store.journal import Position, entries_in
from ..store.log import Log
from ..store.recovery import begin, reapply
from ..store.snapshots import BackgroundSnapshot, write_snapshot
from ..streams import Streams
from ..venue import records
from ..venue.trail import Watcher
from ..venue.venue import Venue
from .hashes import FORM, Hashes
from .log import ReplicatedLog
from .messages import Kind, Message, Place
from .writer import Writer


class ReplicatedDays(Days):
    """Making one recovers the folder and no more. A `Node` then has it follow and lead."""

    journal: ReplicatedLog
    on_snapshot: Callable[[DayFolder, BackgroundSnapshot], None]  # of one taken as the leader
    _writer: Writer | None = None

    def place(self) -> Place:
        """How far the folder has the journal."""
        if self.journal.closed:
            return Place()
        return Place(self.sequencer.venue.date, self.journal.confirmed)

    def poll(self) -> None:
        """Only a leader's clock counts. Followers get its timers and phases as records."""
        assert self._writer is not None
        if self._writer.lapse is not None:
            self.sequencer.stop(f"stepped down: {self._writer.lapse}")
        elif not self.is_over():
            self._keep_schedule()

    def tend(self) -> None:
        """See to hashes and snapshots, which need a state that can be trusted."""
        if self._writer is None:
            self.hashes.follow()
        elif self.sequencer.failure is None:
            self.hashes.lead(self.sequencer.venue, self._writer)
        else:
            return
        snapshot = self._snapshot
        if snapshot is None or snapshot.position.records <= self.journal.confirmed.records:
            self._snapshot_if_due()
            if snapshot and snapshot.is_published and self._writer is not None:
                self.on_snapshot(self._day, snapshot)

    def close(self) -> None:
        self._abandon_work()
        journal = self.journal
        try:
            if self.is_sound and not journal.closed:
                write_snapshot(self._day, self.sequencer.venue, journal.confirmed)
        except OSError:
            pass  # the next start replays more
        finally:
            journal.close()

    def follow(self, message: Message) -> None:
        """Apply the stream's next message, unless the folder already has it."""
        place = self.place()
        if self.journal.closed:
            if message.kind is Kind.OPEN:
                self._open(message)
        elif message.place == place:
            self._apply(message)
        elif (end := message.end()).key() > place.key():
            self._apply(self._rest_of(message, place))
        elif end.key() == place.key() and end != place:
            raise self._mismatch()

    def lead(self, writer: Writer) -> None:
        self.hashes.abandon()
        self.wait_out_delay()
        self._writer = self.journal.writer = writer
        writer.on_confirmed = self._confirm
        self.sequencer.is_following = False
        self.is_sound = False

    async def roll(self) -> None:
        """End the day, if there is one, and begin the next once JetStream has its opening."""
        sequencer, writer, ended = self.sequencer, self._writer, None
        assert writer is not None
        if not self.journal.closed:
            ended = sequencer.venue
            sequencer.resume()
            if ended.carried is None:
                sequencer.submit(records.EndDay())
            self.on_day_end()
            while sequencer.backlog():
                await writer.drain()
                self.wait_out_delay()
                self.on_day_end()  # for whoever logged in meanwhile
            if sequencer.failure is not None:
                return
        sequencer.stop("the next trading day is beginning")
        writer.send(Kind.OPEN, self._opening(ended)[1])
        await writer.drain()
        sequencer.resume()

    def step_down(self, cause: str) -> None:
        """Tell members nothing more. The state may be ahead of the stream, until `rebuild`."""
        self.sequencer.stop(cause)
        self._abandon_work()
        self._writer = self.journal.writer = None

    def rebuild(self, day: DayFolder | None = None) -> None:
        """Recover from the folder: the current day, or one that has been fetched into it."""
        self.wait_out_delay()
        self.journal.close()
        self._day, tap = day or self._day, self.sequencer.venue.tap
        self.sequencer.attach(*self._recover(self.sequencer.watch))
        self.sequencer.venue.tap, self.is_sound = tap, True

    def give_up_day(self) -> None:
        """The stream no longer has the rest of it."""
        self._abandon_work()
        self.on_day_end()
        self.journal.close()

    def _start(self, watch: Watcher) -> None:
        self.hashes = Hashes()
        self.is_sound = True  # the state is just what the folder's journal gives
        if day := self._folder.current():
            self._day = day
            self.sequencer = Sequencer(*self._recover(watch), self._clock)
        else:
            self.journal = ReplicatedLog(None, Position(), self._disk)
            self.sequencer = Sequencer(self._stand_in(), self.journal, self._clock)
        self.sequencer.watch = watch
        self.sequencer.stop("connecting to NATS")

    def _stand_in(self) -> Venue:
        """An empty venue for the admin port to show, until the stream has given a day."""
        first = next(entries_in(self._opening(None)[1], 0))
        venue = begin(self._folder.path, first, Streams(None))
        venue.apply(first.time_ns, first.record)
        venue.streams.seal()
        return venue

    def _recover(self, watch: Watcher) -> tuple[Venue, Log]:
        try:
            return super()._recover(watch)
        except DataError as error:
            fix = "the stream has the journal, so an empty data folder may also do"
            raise DataError(f"{error} ({fix})") from None

    def _open_journal(self, position: Position) -> Log:
        self.journal = ReplicatedLog(self._day.journal, position, self._disk)
        self.journal.writer = self._writer
        return self.journal

    def _confirm(self, message: Message) -> None:
        if message.kind is Kind.RECORDS:
            self.journal.keep(message.data, message.end().position)
        elif message.kind is Kind.OPEN:
            self._open(message)

    def _apply(self, message: Message) -> None:
        venue = self.sequencer.venue
        if message.kind is Kind.RECORDS:
            start = self.journal.confirmed
            self.journal.keep(message.data, message.end().position)
            for count, entry in enumerate(entries_in(message.data, start.offset), start=1):
                output = reapply(self._day.journal, venue, entry)
                if self._delay is None:
                    output.release()
                else:
                    self._delay.relay(output)
                number = start.records + count
                self.sequencer.watch(venue.date, number, entry.time_ns, venue.trail.events)
        elif message.kind is Kind.OPEN:
            self.wait_out_delay()
            self.on_day_end()
            self._open(message)
        elif message.kind is Kind.MARK and self.sequencer.is_following:
            if message.data == FORM:
                self.hashes.mark(venue, message.place)
        elif message.kind is Kind.HASH:
            self.hashes.hear(message.data)

    def _open(self, opening: Message) -> None:
        self._abandon_work()
        if not self.journal.closed:
            self.sequencer.venue.streams.spill()
            self.journal.close()
        self._begin_day(opening.end().day, opening.data)

    def _rest_of(self, message: Message, place: Place) -> Message:
        """The folder ends inside this batch, as after a crash or an import."""
        start, ours = message.place.position, place.position
        held = ours.offset - start.offset
        is_inside = message.kind is Kind.RECORDS and message.place.day == place.day and held > 0
        if not is_inside or crc32(message.data[:held], start.crc) != ours.crc:
            raise self._mismatch()
        message.place, message.data = place, message.data[held:]
        message.records -= ours.records - start.records
        return message

    def _mismatch(self) -> DataError:
        return DataError(
            f"{self._day.journal} is not the journal that the stream holds; "
            "start this venue on an empty data folder"
        )

    def _abandon_work(self) -> None:
        self.wait_out_delay()
        self._abandon_snapshot()
        self.hashes.abandon()
