"""The writing end of a transcript. It is an aid, so no trouble with it ever stops a member."""

from pathlib import Path
from typing import Final

import structlog

from ..errors import DataError
from ..sequencer.clock import Clock
from .files import TranscriptFiles
from .lines import Line, read_lines
from .passages import Form, Passage

MAX_PAGE_BYTES = 1 << 17  # what waits in memory, give or take one passage
_PASSAGE_BYTES: Final = 24  # beside its parts

log = structlog.get_logger()


class Transcript:
    """With no `folder` it keeps nothing. Whoever adds to it has already hidden any password."""

    def __init__(self, folder: Path | None, login: str, most_bytes: int, clock: Clock) -> None:
        self.protocol = ""
        self._login = login
        self._files = TranscriptFiles(folder, login) if folder and most_bytes else None
        self._most_bytes = most_bytes
        self._page_bytes = min(MAX_PAGE_BYTES, most_bytes // 8)
        self._clock = clock
        self._passages: list[Passage] = []
        self._size = 0
        self._is_failing = False

    def add(self, form: Form, parts: list[bytes], number: int = 0, time_ns: int = 0) -> None:
        self._passages.append((time_ns or self._clock.now_ns(), form, parts, number))
        self._size += _PASSAGE_BYTES
        for part in parts:
            self._size += len(part)
        if self._size >= self._page_bytes:
            self.flush()

    def flush(self) -> None:
        passages, self._passages, self._size = self._passages, [], 0
        if not passages or self._files is None:
            return
        try:
            self._files.append(self.protocol, passages, self._most_bytes)
            self._is_failing = False
        except (OSError, DataError, OverflowError) as error:  # the last from an absurd clock
            if not self._is_failing:
                log.warning("a transcript is losing messages", login=self._login, cause=str(error))
            self._is_failing = True

    def payloads(self) -> list[bytes]:
        """All that is kept, for `read_lines`, which may then run in any thread."""
        self.flush()
        try:
            return [] if self._files is None else self._files.payloads()
        except OSError as error:
            raise DataError(f"cannot read the transcript of {self._login}: {error}") from None

    def lines(self, limit: int, after: int | None = None, order: str | None = None) -> list[Line]:
        return read_lines(self.payloads(), limit, after, order)
