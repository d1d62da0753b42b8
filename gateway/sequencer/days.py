"""Trading days: opening one, following its schedule, snapshotting it, and rolling to the next."""

from collections.abc import Callable
from datetime import date

import structlog

from ...engine.editions import CURRENT
from ...engine.terms import Phase
from ..config.journalled import settings_of
from ..config.schema import Config
from ..config.settings import Settings
from ..errors import ConfigError, DataError
from ..store.disk import Disk
from ..store.folder import DataFolder, DayFolder
from ..store.journal import Position, encode_entry, frame
from ..store.log import FileLog, Log
from ..store.recovery import recover
from ..store.snapshots import BackgroundSnapshot, write_snapshot
from ..streams import Streams
from ..venue import records
from ..venue.tally import Tally
from ..venue.trail import Watcher
from ..venue.venue import Venue
from .clock import Clock
from .schedule import date_of, day_bounds_ns, market_close_ns, scheduled_phase
from .sequencer import Sequencer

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
        self._clock = clock
        self._disk = disk
        self._snapshot: BackgroundSnapshot | None = None
        self._snapshot_commands = 0
        self.tally = Tally()
        self._start(watch)

    def poll(self) -> None:
        """Do whatever the time calls for."""
        if self.is_over():
            self._roll()
        self._keep_schedule()
        self._snapshot_if_due()

    def is_over(self) -> bool:
        venue = self.sequencer.venue
        return venue.carried is not None or self._clock.now_ns() >= venue.day.end_ns

    def reconfigure(self, settings: Settings) -> None:
        """Change the settings of the running day, and of those that follow."""
        check_change(self.sequencer.venue, settings)
        self.sequencer.submit(records.Configure(settings))
        self.settings = settings

    def take_charge(self) -> None:
        """Journal this release's edition and configuration, and that no member is connected."""
        if self.sequencer.venue.market.edition.number < CURRENT:
            self.sequencer.submit(records.Upgrade(CURRENT))
        if self.sequencer.venue.settings != self.settings:
            self.reconfigure(self.settings)
        for name, member in self.sequencer.venue.members.items():
            if member.settings.cancel_on_disconnect and member.account.orders:
                self.sequencer.submit(records.Disconnected(name))

    def close(self) -> None:
        """Leave a snapshot of the very end, so that the next start replays nothing."""
        sequencer = self.sequencer
        if sequencer.journal.closed:
            return
        self._abandon_snapshot()
        sequencer.journal.sync()
        try:
            if sequencer.failure is None:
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
        self._folder.archive_old_days(self.config.journal.keep_days)
        self.poll()
        self.sequencer.journal.sync()

    def _recover(self, watch: Watcher) -> tuple[Venue, Log]:
        venue, position = recover(self._day, watch)
        # The replay counts toward the next snapshot.
        self._snapshot_commands = self.tally.commands - venue.tally.commands
        venue.tally = self.tally
        log.info("recovered", day=venue.date, records=position.records)
        return venue, self._open_journal(position)

    def _keep_schedule(self) -> None:
        sequencer, venue, now_ns = self.sequencer, self.sequencer.venue, self._clock.now_ns()
        phase = self._scheduled_phase(date.fromisoformat(venue.date), max(now_ns, venue.now_ns))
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
        self._folder.archive_old_days(self.config.journal.keep_days)
        old.streams.folder = DayFolder(self._folder.archive / old.date).streams  # for its readers
        log.info("a new trading day began", day=venue.date, session=venue.session)

    def _opening(self, ended: Venue | None) -> tuple[str, bytes]:
        """The date and the first frame of the next day, or of the first."""
        carried: list[records.Carried] = [records.ChangePhase(Phase.MARKET)]
        now_ns = self._clock.now_ns()
        if ended is not None:
            carried, now_ns = ended.carried or [], max(now_ns, ended.day.end_ns)
        day = date_of(now_ns)
        phase = self._scheduled_phase(day, now_ns)
        opening = records.OpenDay(
            day.isoformat(),
            *day_bounds_ns(day),
            self.settings,
            _carry(carried, self.settings, phase),
            market_close_ns(self.config.market.schedule, day),
            CURRENT,
        )
        trial = Venue(opening.date, opening.start_ns, opening.end_ns, Streams(None))
        trial.apply(now_ns, opening)
        payload = encode_entry((now_ns, trial.streams.seal().digest, opening))
        return opening.date, frame(payload)

    def _open_journal(self, position: Position) -> Log:
        fsync = self.config.journal.durability == "fsync"
        return FileLog(self._day.journal, position, self._disk, fsync)

    def _scheduled_phase(self, day: date, now_ns: int) -> Phase | None:
        return scheduled_phase(self.config.market.schedule, day, now_ns)

    def _abandon_snapshot(self) -> None:
        if self._snapshot is not None:
            self._snapshot.abandon()
            self._snapshot = None

    def _snapshot_if_due(self) -> None:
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


def _carry(
    carried: list[records.Carried], settings: Settings, phase: Phase | None
) -> list[records.Carried]:
    """What still applies under the new day's settings. A scheduled phase overrides the old one."""
    symbols = {symbol.symbol for symbol in settings.symbols}
    logins = {login.name for login in settings.logins if login.protocol not in ("itch", "tape")}
    kept: list[records.Carried] = []
    for record in carried:
        if isinstance(record, records.ChangePhase):
            kept.append(records.ChangePhase(phase or record.phase))
        elif isinstance(record, records.KillSwitch):
            if record.login in logins:
                kept.append(record)
        elif record.symbol in symbols:
            kept.append(record)
    return kept


def check_change(venue: Venue, settings: Settings) -> None:
    """Refuse the changes that would give the day's orders and streams another meaning."""
    fixed: list[tuple[str, object, object]] = []
    if venue.settings is not None:
        fixed.append(("market.rulebook", venue.settings.rulebook, settings.rulebook))
    for symbol in settings.symbols:
        if listing := venue.day.listings.get(symbol.symbol):
            key = f"market.symbols: the tick and round lot of {symbol.symbol}"
            fixed.append((key, (listing.tick, listing.round_lot), (symbol.tick, symbol.round_lot)))
    for login in settings.logins:
        if member := venue.members.get(login.name):
            was = member.settings
            fixed.append((f"login {login.name}: protocol", was.protocol, login.protocol))
            fixed.append((f"login {login.name}: drop_copy", was.drop_copy, login.drop_copy))
    for key, before, after in fixed:
        if before != after:
            raise ConfigError(
                f"{key} cannot change from {before} to {after} during the day {venue.date}; "
                "change it back until tomorrow, or use another data folder"
            )
