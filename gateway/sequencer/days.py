"""Trading days: opening one, following its schedule, snapshotting it, and rolling to the next."""

from collections.abc import Callable
from datetime import date

import structlog

from ...engine.editions import CURRENT
from ...engine.terms import Phase
from ..config.journalled import settings_of
from ..config.schema import Config
from ..config.settings import Settings
from ..errors import DataError
from ..store.disk import Disk
from ..store.folder import DataFolder
from ..store.journal import Position, encode_entry, frame
from ..store.log import FileLog, Log
from ..store.recovery import recover
from ..store.snapshots import BackgroundSnapshot, write_snapshot
from ..streams import Streams
from ..venue import records
from ..venue.tally import Tally
from ..venue.trail import Watcher
from ..venue.venue import Venue
from .changes import check_change
from .clock import Clock
from .delay import AnswerDelay, DelayedDisk
from .keeper import Keeper
from .schedule import date_of, day_bounds_ns, market_hours_ns, scheduled_phase
from .sequencer import Sequencer
from .trading_time import EARLIEST_NS, LATEST_NS, absurd_time

log = structlog.get_logger()


class Days:
    """Making one recovers the data folder, and catches up with the clock and the config."""

    def __init__(
        self, config: Config, folder: DataFolder, clock: Clock, disk: Disk, watch: Watcher
    ) -> None:
        self.config = config
        self.settings = settings_of(config)
        self.on_day_end: Callable[[], None] = lambda: None
        self._folder = folder
        self._keeper = Keeper(folder, config.journal.keep_days)
        self._clock = clock
        delay_s = config.market.answer_delay_s
        self._delay = AnswerDelay(delay_s) if delay_s else None
        self._disk = DelayedDisk(disk, self._delay) if self._delay else disk
        self._snapshot: BackgroundSnapshot | None = None
        self._snapshot_commands = 0
        self.tally = Tally()
        self._start(watch)
        if self._delay is not None:
            self.sequencer.delay_answers(self._delay)

    def poll(self) -> None:
        """Do whatever the time calls for."""
        self._keeper.check_journal(
            self.sequencer.journal.position().offset, self._clock.elapsed_s()
        )
        if self.is_over():
            self._roll()
        self._keep_schedule()
        self._snapshot_if_due()

    def is_over(self) -> bool:
        venue = self.sequencer.venue
        return venue.carried is not None or self.sequencer.now_ns() >= venue.day.end_ns

    def reconfigure(self, settings: Settings) -> None:
        """Change the settings of the running day, and of those that follow."""
        check_change(self.sequencer.venue, settings)
        self.sequencer.submit(records.Configure(settings))
        self.settings = settings

    def take_charge(self) -> None:
        """Journal this release's edition and configuration, and that no member is connected."""
        check_change(self.sequencer.venue, self.settings)
        _report_missing(self.sequencer.venue.settings, self.settings)
        if self.sequencer.venue.market.edition.number < CURRENT:
            self.sequencer.submit(records.Upgrade(CURRENT))
        if self.sequencer.venue.settings != self.settings:
            self.reconfigure(self.settings)
        market = self.sequencer.venue.market
        hours_ns = self._market_hours_ns(date.fromisoformat(self.sequencer.venue.date))
        if hours_ns != (market.opening.cross_ns, market.closing.cross_ns):
            self.sequencer.submit(records.MarketHours(*hours_ns))
        for member in self.sequencer.venue.members.values():
            for record in member.parting():
                self.sequencer.submit(record)

    def wait_out_delay(self) -> None:
        """Block until the answer delay holds nothing back."""
        if self._delay is not None:
            self._delay.wait_out()

    def close(self) -> None:
        """Leave a snapshot of the very end, so that the next start replays nothing."""
        sequencer = self.sequencer
        if sequencer.journal.closed:
            return
        self._abandon_snapshot()
        sequencer.journal.sync()
        try:
            if sequencer.venue.streams.damaged:
                self._day.snapshot.unlink(missing_ok=True)  # so that a start writes them anew
            elif sequencer.failure is None:
                write_snapshot(self._day, sequencer.venue, sequencer.journal.position())
        except OSError as error:
            log.error("the last snapshot failed; the journal is whole", cause=str(error))
        finally:
            sequencer.journal.close()

    def _start(self, watch: Watcher) -> None:
        self._day = self._folder.current() or self._folder.create_day(*self._opening(None))
        self.sequencer = Sequencer(*self._recover(watch), self._clock)
        self.sequencer.watch = watch
        if self.is_over():
            self._roll()
        self.take_charge()
        self.poll()
        self.sequencer.journal.sync()

    def _recover(self, watch: Watcher) -> tuple[Venue, Log]:
        venue, position = recover(self._day, watch)
        # The replay counts toward the next snapshot.
        self._snapshot_commands = self.tally.commands - venue.tally.commands
        venue.tally = self.tally
        log.info("recovered", day=venue.date, records=position.records)
        self._keeper.begin(self._day, venue.streams)
        return venue, self._open_journal(position)

    def _keep_schedule(self) -> None:
        sequencer, venue = self.sequencer, self.sequencer.venue
        sequencer.time.poll(venue.now_ns, venue.engine.next_deadline_ns() > 0)
        now_ns = sequencer.now_ns()
        if sequencer.time.lead_ns > 0:
            self._keeper.check_date(venue.date, date_of(max(0, now_ns - sequencer.time.lead_ns)))
        phase = self._scheduled_phase(date.fromisoformat(venue.date), now_ns)
        if phase is not None and phase is not venue.market.phase:
            sequencer.submit(records.ChangePhase(phase))
            log.info("phase changed", phase=phase.value)
        if 0 < venue.engine.next_deadline_ns() <= now_ns:
            sequencer.submit(records.TimePassed())

    def _roll(self) -> None:
        old = self.sequencer.venue
        if old.carried is None:
            self.sequencer.submit(records.EndDay())
        self.on_day_end()
        self.close()
        if self.sequencer.failure is not None:
            raise DataError(f"the day could not be ended: {self.sequencer.failure}")
        self._begin_day(*self._opening(old))

    def _begin_day(self, day: str, first_frame: bytes) -> None:
        old = self.sequencer.venue
        self._day = self._folder.create_day(day, first_frame)
        venue, position = recover(self._day)
        venue.tally, venue.tap = self.tally, old.tap
        self.sequencer.attach(venue, self._open_journal(position))
        self._keeper.begin(self._day, venue.streams)
        log.info("a new trading day began", day=venue.date, session=venue.session)

    def _opening(self, ended: Venue | None) -> tuple[str, bytes]:
        """The date and the first frame of the next day, or of the first."""
        carried: list[records.Carried] = [records.ChangePhase(Phase.MARKET)]
        now_ns = self._clock.now_ns()
        if ended is not None:
            carried, now_ns = ended.carried or [], max(self.sequencer.now_ns(), ended.day.end_ns)
        if not EARLIEST_NS <= now_ns < LATEST_NS:
            raise absurd_time(now_ns)
        day = date_of(now_ns)
        phase = self._scheduled_phase(day, now_ns)
        open_ns, close_ns = self._market_hours_ns(day)
        opening = records.OpenDay(
            day.isoformat(),
            *day_bounds_ns(day),
            self.settings,
            _carry(carried, self.settings, phase),
            close_ns,
            CURRENT,
            open_ns,
        )
        trial = Venue(opening.date, opening.start_ns, opening.end_ns, Streams(None))
        trial.apply(now_ns, opening)
        payload = encode_entry((now_ns, trial.streams.seal().digest, opening))
        return opening.date, frame(payload)

    def _open_journal(self, position: Position) -> Log:
        fsync = self.config.journal.durability == "fsync"
        return FileLog(self._day.journal, position, self._disk, fsync)

    def _scheduled_phase(self, day: date, now_ns: int) -> Phase | None:
        return scheduled_phase(self.config.market.schedule, day, now_ns, self.config.market.hours)

    def _market_hours_ns(self, day: date) -> tuple[int, int]:
        return market_hours_ns(self.config.market.schedule, day, self.config.market.hours)

    def _abandon_snapshot(self) -> None:
        self._keeper.stop_mending()  # the other process that may be writing into the day's folder
        if self._snapshot is not None:
            self._snapshot.abandon()
            self._snapshot = None

    def _snapshot_if_due(self) -> None:
        self._keeper.poll(self._clock.elapsed_s())
        if self._snapshot is not None:
            if self._snapshot.finish():
                self._snapshot = None
        elif self.tally.commands - self._snapshot_commands >= self.config.journal.snapshot_commands:
            self._snapshot_commands = self.tally.commands
            venue, position = self.sequencer.venue, self.sequencer.journal.position()
            try:
                self._snapshot = BackgroundSnapshot(self._day, venue, position)
            except OSError as error:
                log.error("snapshot failed; the next restart will be slower", cause=str(error))


def _report_missing(before: Settings | None, after: Settings) -> None:
    """A lost `roster` file looks just like an operator's edit, so each is worth a line."""
    if before is not None:
        logins = {each.name for each in before.logins} - {each.name for each in after.logins}
        symbols = {each.symbol for each in before.symbols} - {each.symbol for each in after.symbols}
        if logins or symbols:
            words = "logins or symbols of today are in neither the configuration nor the roster"
            log.warning(words, logins=sorted(logins), symbols=sorted(symbols))


def _carry(
    carried: list[records.Carried], settings: Settings, phase: Phase | None
) -> list[records.Carried]:
    """What still applies under the new day's settings. A scheduled phase overrides the old one."""
    symbols = {symbol.symbol for symbol in settings.symbols}
    traders = (login for login in settings.logins if login.protocol not in ("itch", "tape"))
    logins = {login.name.upper(): login.name for login in traders}
    kept: list[records.Carried] = []
    for record in carried:
        if isinstance(record, records.ChangePhase):
            kept.append(records.ChangePhase(phase or record.phase))
        elif isinstance(record, records.KillSwitch):
            if name := logins.get(record.login.upper()):  # however it is spelt today
                kept.append(records.KillSwitch(name, record.on))
        elif record.symbol in symbols:
            kept.append(record)
    return kept
