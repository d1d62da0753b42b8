"""Surveillance as the server sees it: durable records in, saved alerts out.

Recovery goes through here too. It rebuilds what the checks remember and finds what a crash kept
from being found, while the records that the alerts file already reflects raise nothing again.
"""

from collections import Counter
from pathlib import Path
from time import monotonic
from typing import Final

import structlog

from ...engine.events import Event
from ...engine.terms import SECOND_NS
from ..config.thresholds import Thresholds
from .alert import KIND_WORDS, Kind
from .alert_file import AlertFile
from .alerts import Alerts
from .scanner import Scanner

# At this many, events are scanned without waiting for a poll; none is dropped. A longer backlog
# would only give the garbage collector more to walk.
MAX_BACKLOG_EVENTS: Final = 64
SAVE_EVERY_S = 1.0  # for changes to an alert; a new one is saved at once

log = structlog.get_logger()


class Surveillance:
    def __init__(self, thresholds: Thresholds, folder: Path) -> None:
        self._file = AlertFile(folder / "alerts")
        saved, self._saved_through = self._file.read()
        self.alerts = Alerts(round(thresholds.coalesce_s * SECOND_NS), saved)
        self._scanner = Scanner(thresholds, self.alerts)
        self.recent = self._scanner.recent
        self.raised: Counter[Kind] = Counter()  # since the start
        self.errors = 0
        self._backlog: list[tuple[int, int, list[Event]]] = []
        self._backlog_events = 0
        self._date = ""
        self._through = self._saved_through
        self._announced_id = self.alerts.last_id
        self._save_due_s = 0.0

    def watch(self, date: str, number: int, time_ns: int, events: list[Event]) -> None:
        if not events:
            return
        if date != self._date:
            self._scan()
            self._scanner.begin_day()
            self._date = date
        self._backlog.append((time_ns, number, events))
        self._backlog_events += len(events)
        if self._backlog_events >= MAX_BACKLOG_EVENTS:
            self.poll()

    def poll(self) -> None:
        """Catch up. Whoever shows alerts calls this first, so that all it shows are saved."""
        if self._backlog:
            self._scan()
        has_new = self.alerts.last_id > self._announced_id
        if has_new:
            self._announce()
        if has_new or (self.alerts.changed and monotonic() >= self._save_due_s):
            self._save()

    def close(self) -> None:
        self._save_due_s = 0.0
        self.poll()

    def _scan(self) -> None:
        backlog, self._backlog, self._backlog_events = self._backlog, [], 0
        for time_ns, number, events in backlog:
            place = (time_ns, number)
            self.alerts.muted = muted = place <= self._saved_through
            if not muted:
                self._through = place
            try:
                self._scanner.scan(events, time_ns)
            except Exception:
                self._complain("surveillance skipped a record; trading goes on")

    def _announce(self) -> None:
        for alert in self.alerts.changed.values():
            if alert.id > self._announced_id:
                self.raised[alert.kind] += 1
                facts = {"kind": alert.kind.value, "firm": alert.firm, "symbol": alert.symbol}
                log.warning(
                    "surveillance alert", id=alert.id, **facts, words=KIND_WORDS[alert.kind]
                )
        self._announced_id = self.alerts.last_id

    def _save(self) -> None:
        self._save_due_s = monotonic() + SAVE_EVERY_S
        try:
            if self._file.needs_rewrite():
                self._file.rewrite(self.alerts.newest_first(), self._through)
            else:
                self._file.append(list(self.alerts.changed.values()), self._through)
        except OSError:
            self._complain("alerts could not be saved; this will be tried again")
        else:
            self.alerts.changed.clear()

    def _complain(self, words: str) -> None:
        self.errors += 1
        if self.errors.bit_count() == 1:  # ever more rarely
            log.exception(words, errors=self.errors)
