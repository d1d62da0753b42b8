"""Looking after the data folder while the venue runs: today's files, and the ended days."""

from datetime import date

import structlog

from ..errors import DataError
from ..store.archive import LONGEST_BREAK_DAYS, delete_day, expired_days, way_back
from ..store.folder import DataFolder, DayFolder, days_in
from ..store.mending import Mender
from ..streams import Streams

CHECK_EVERY_S = 1.0

log = structlog.get_logger()


class Keeper:
    def __init__(self, folder: DataFolder, keep_days: int | None) -> None:
        self._folder = folder
        self._keep_days = keep_days
        self._today: tuple[DayFolder, Streams] | None = None
        self._mender: Mender | None = None
        self._being_read: dict[str, Streams] = {}  # ended days, by date
        self._check_due_s = float("-inf")
        self._dates = ("", date.min)  # the day's and the clock's, as last compared

    def begin(self, day: DayFolder, streams: Streams) -> None:
        """Take up a day that was opened or recovered, and put the earlier ones away."""
        self.stop_mending()
        before, self._today, self._mender = self._today, (day, streams), Mender(day, streams)
        self._mender.abandon()  # what a crash left
        archived = self._folder.archive_old_days()
        if before is not None and (moved := archived.get(before[0].name)):
            before[1].folder = moved.streams
            self._being_read[moved.name] = before[1]
        if archived:
            self._report_leap(day)
        self._delete_expired()

    def poll(self, now_s: float) -> None:
        if self._mender is not None:
            self._mender.poll(now_s)
        if not all(streams.has_readers() for streams in self._being_read.values()):
            self._delete_expired()

    def stop_mending(self) -> None:
        if self._mender is not None:
            self._mender.abandon()

    def check_journal(self, size: int, now_s: float) -> None:
        """Writes to a file that was deleted or cut short succeed, and a restart would lose them."""
        if self._today is not None and now_s >= self._check_due_s:
            self._check_due_s, journal = now_s + CHECK_EVERY_S, self._today[0].journal
            if not journal.is_file() or journal.stat().st_size < size:
                raise DataError(f"{journal} was removed or cut short; restore it from a copy")

    def check_date(self, day: str, today: date) -> None:
        """Say, once, that the open day is one that the clock has not come to."""
        if (day, today) == self._dates:
            return
        self._dates = (day, today)
        if (date.fromisoformat(day) - today).days > 1:
            log.error(
                "the trading day is later than the clock's date; trading goes on in it",
                day=day,
                clock=today.isoformat(),
                fix="set the clock. If it is right, it was wrong when the day began: to get back, "
                "stop the venue, run the command, and start it (see ClockWrong in the runbook)",
                command=way_back(self._folder, today),
            )

    def _report_leap(self, day: DayFolder) -> None:
        earlier = [each for each in days_in(self._folder.archive) if each.date < day.date]
        if earlier and (day.date - earlier[-1].date).days > LONGEST_BREAK_DAYS:
            log.warning(
                "the date has leapt since the last trading day; no day is deleted for that",
                last=earlier[-1].name,
                day=day.name,
                fix="if the clock is wrong, set it; the log then says how to get back",
            )

    def _delete_expired(self) -> None:
        """A day waits for the last of those who are still being sent its messages."""
        self._being_read = {day: s for day, s in self._being_read.items() if s.has_readers()}
        for day in expired_days(self._folder, self._keep_days):
            if day.name not in self._being_read:
                try:
                    delete_day(day)
                except OSError as error:
                    log.error("an old day could not be deleted", day=day.name, cause=str(error))
