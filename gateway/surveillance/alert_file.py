"""The data folder's `alerts` file.

    header   "contramid alerts 1\\n"
    line     JSON: alerts that are new or changed, and the last journal record that they reflect

A line is there whole or counts for nothing, so no finding is saved without its place in the
journal, and recovery knows which to leave out.
"""

from pathlib import Path

import msgspec
import structlog

from ..errors import DataError
from ..files import OtherFormatError, check_header, header, sync_path, write_at
from .alert import Alert

FORMAT = 1
HEADER = header("alerts", FORMAT)
SLACK_BYTES = 4 << 20  # of outdated lines, before the file is written anew

Place = tuple[int, int]  # a record's time, and its number in its day's journal

log = structlog.get_logger()


class _Line(msgspec.Struct):
    through: Place
    alerts: list[Alert]


class AlertFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._size = 0
        self._limit = 0

    def read(self) -> tuple[list[Alert], Place]:
        """The alerts, oldest first. Trading does not depend on them, so damage is a warning."""
        try:
            return self._read()
        except FileNotFoundError:
            pass
        except OtherFormatError:
            raise  # a later release wrote it, and it is whole
        except (DataError, OSError) as error:
            kept = self.path.replace(self.path.with_suffix(".damaged"))
            log.warning("the alerts file cannot be read", cause=str(error), kept=str(kept))
        return [], (0, 0)

    def _read(self) -> tuple[list[Alert], Place]:
        alerts: dict[int, Alert] = {}
        through = (0, 0)
        with self.path.open("rb") as file:
            check_header(self.path, file, "alerts", FORMAT)
            for number, text in enumerate(file, start=2):
                try:
                    line = msgspec.json.decode(text, type=_Line)
                except (msgspec.DecodeError, UnicodeError, RecursionError):
                    log.warning("skipped a torn line", path=str(self.path), line=number)
                else:
                    through = line.through
                    alerts |= {alert.id: alert for alert in line.alerts}
        return [alerts[number] for number in sorted(alerts)], through

    def needs_rewrite(self) -> bool:
        """True at first too, so that nothing is ever appended to a torn line, or after a hole."""
        return self._size >= self._limit or not self._is_as_left()

    def _is_as_left(self) -> bool:
        return self.path.exists() and self.path.stat().st_size == self._size

    def rewrite(self, alerts: list[Alert], through: Place) -> None:
        data, draft = HEADER + _encode(alerts, through), self.path.with_suffix(".draft")
        draft.unlink(missing_ok=True)
        write_at(draft, 0, data)
        sync_path(draft)
        draft.replace(self.path)
        self._size, self._limit = len(data), 2 * len(data) + SLACK_BYTES

    def append(self, alerts: list[Alert], through: Place) -> None:
        data = _encode(alerts, through)
        try:
            write_at(self.path, self._size, data)
        except OSError:
            self._limit = 0
            raise
        self._size += len(data)


def _encode(alerts: list[Alert], through: Place) -> bytes:
    return msgspec.json.encode(_Line(through, alerts)) + b"\n"
