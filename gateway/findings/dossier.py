"""What is kept about each login beside the journal: its findings and its transcript."""

from collections import deque
from collections.abc import Callable
from pathlib import Path

import structlog

from ...protocols.fix.dictionary import STANDARD
from ...protocols.words.endings import Ending
from ..config.schema import Login
from ..errors import DataError
from ..sequencer.sequencer import Sequencer
from ..transcripts.files import FOLDER
from ..transcripts.passages import Form
from ..transcripts.transcript import Transcript
from .findings import Findings, clipped
from .kinds import Mistake

POLLS_PER_ROUND = 10  # in which every dossier is written out once

log = structlog.get_logger()


class Dossier:
    def __init__(self, name: str, sequencer: Sequencer, folder: Path | None, most: int) -> None:
        self.name = name
        self.has_nasdaq_orders = False  # it enters them in that dialect of FIX
        self.transcript = Transcript(folder, name, most, sequencer.clock)
        self.reviews: set[Callable[[], None]] = set()  # of connections that hold messages back
        # What the last connection left, as far as this run of the venue knows it for today.
        self.last_ending: Ending | None = None
        self.next_unsent = 0  # the sequence number after the last that it was sent
        self.is_from_yesterday = False  # its link broke on an earlier day, and it may not know that
        self._sequencer = sequencer
        self._path = folder / f"{name}.findings" if folder else None
        self._findings = Findings(sequencer.venue.date)
        try:
            if self._path is not None and self._path.exists():
                self._findings = Findings.load(self._path)
        except (OSError, DataError) as error:
            log.warning("earlier findings are lost", login=name, cause=str(error))

    @property
    def findings(self) -> Findings:
        return self.turn_day()

    def turn_day(self) -> Findings:
        if self._findings.date != self._sequencer.venue.date:
            self._findings = Findings(self._sequencer.venue.date)
            self.is_from_yesterday = self.last_ending not in (None, Ending.LOGOUT)
            self.last_ending, self.next_unsent = None, 0
        return self._findings

    def find(self, mistake: Mistake, message: bytes = b"") -> None:
        """`message` is the inbound one that is at fault, as the transcript has it."""
        now_ns = self._sequencer.clock.now_ns()
        finding = self.findings.add(mistake, self.transcript.protocol, message, now_ns)
        words = clipped(mistake.words).encode()
        self.transcript.add(Form.FINDING, [mistake.kind.encode(), words, message])
        if str(finding.count).rstrip("0") == "1":  # the first, the tenth, the hundredth
            log.warning(
                "finding",
                login=self.name,
                kind=finding.kind.value,
                words=finding.words,
                change=finding.change,
                count=finding.count,
            )

    def catch_up(self) -> None:
        for review in list(self.reviews):
            review()

    def save(self) -> None:
        self.catch_up()
        self.transcript.flush()
        try:
            if self._path is not None and not self._findings.is_saved:
                self._findings.save(self._path)
        except OSError as error:
            log.warning("findings cannot be stored", login=self.name, cause=str(error))


class Dossiers:
    """With no `data_dir` there are findings in memory, and no transcripts."""

    def __init__(self, sequencer: Sequencer, data_dir: Path | None, transcript_bytes: int) -> None:
        self._sequencer = sequencer
        self._folder = data_dir / FOLDER if data_dir else None
        self._transcript_bytes = transcript_bytes
        self._by_name: dict[str, Dossier] = {}
        self._shifts: deque[list[Dossier]] = deque([] for _ in range(POLLS_PER_ROUND))

    def of(self, login: Login) -> Dossier:
        """The login's dossier, up to date."""
        dossier = self._by_name.get(login.name)
        if dossier is None:
            dossier = Dossier(login.name, self._sequencer, self._folder, self._transcript_bytes)
            self._by_name[login.name] = dossier
            min(self._shifts, key=len).append(dossier)
        dossier.has_nasdaq_orders = login.dialect != STANDARD and not login.drop_copy
        dossier.turn_day()
        dossier.catch_up()
        if dossier.transcript.protocol != login.protocol:
            dossier.transcript.flush()
            dossier.transcript.protocol = login.protocol
        return dossier

    def poll(self) -> None:
        self._shifts.rotate()
        for dossier in self._shifts[0]:
            dossier.save()

    def save(self) -> None:
        for dossier in self._by_name.values():
            dossier.save()
