"""One login's findings for one trading day, counted and bounded."""

from collections import Counter
from pathlib import Path
from typing import Self, TypedDict

from msgspec import DecodeError, Struct, msgpack

from ...protocols.words.entry import printable
from ...protocols.words.one_line import in_one_line
from ..errors import DataError
from ..files import check_header, header, write_at
from ..surveillance.alert import timestamp
from .kinds import CHANGES, Kind, Mistake

FORMAT = 1
MAX_PER_CAUSE = 10  # so that one mistake made with many tokens hides no other
MAX_FINDINGS = 200  # and then one more of each kind
MAX_WORDS = 400
MAX_MESSAGE_BYTES = 1_024


class FindingRow(TypedDict):
    kind: str
    cause: str | None
    words: str
    message: str | None
    change: str
    count: int
    first_time: str
    last_time: str


class Finding(Struct):
    kind: Kind
    cause: str
    words: str
    change: str
    protocol: str
    message: bytes  # the latest that drew it, as the transcript has it
    first_ns: int
    last_ns: int
    count: int = 0

    def view(self) -> FindingRow:
        return {
            "kind": self.kind.value,
            "cause": self.cause or None,
            "words": self.words,
            "message": in_one_line(self.protocol, self.message) if self.message else None,
            "change": self.change,
            "count": self.count,
            "first_time": timestamp(self.first_ns),
            "last_time": timestamp(self.last_ns),
        }


class _Stored(Struct):
    date: str
    findings: list[tuple[str, Finding]]


class Findings:
    def __init__(self, date: str) -> None:
        self.date = date
        self.is_saved = True
        self._by_key: dict[str, Finding] = {}
        self._per_cause: Counter[tuple[Kind, str]] = Counter()

    def all(self) -> list[Finding]:
        return list(self._by_key.values())

    def add(self, mistake: Mistake, protocol: str, message: bytes, now_ns: int) -> Finding:
        """Beyond the bounds, one finding counts all the rest and has the words of the latest."""
        kind, cause, words = mistake.kind, clipped(mistake.cause), clipped(mistake.words)
        key = f"{kind} {cause}: {words}"
        if key not in self._by_key:
            is_full = len(self._by_key) >= MAX_FINDINGS
            if is_full or self._per_cause[kind, cause] >= MAX_PER_CAUSE:
                key = f"{kind} {cause}"
                key = kind if is_full and key not in self._by_key else key
                words += "; the count includes others like it"
        if key not in self._by_key:
            self._keep(key, Finding(kind, cause, words, "", protocol, b"", now_ns, now_ns))
        finding = self._by_key[key]
        finding.cause, finding.words, finding.change = cause, words, mistake.change or CHANGES[kind]
        finding.message, finding.last_ns = message[:MAX_MESSAGE_BYTES], now_ns
        finding.count += 1
        self.is_saved = False
        return finding

    def save(self, path: Path) -> None:
        self.is_saved = True
        stored, draft = _Stored(self.date, list(self._by_key.items())), Path(f"{path}-draft")
        path.parent.mkdir(0o700, exist_ok=True)
        draft.unlink(missing_ok=True)
        write_at(draft, 0, header("findings", FORMAT) + msgpack.encode(stored))
        draft.replace(path)

    @classmethod
    def load(cls, path: Path) -> Self:
        with path.open("rb") as file:
            check_header(path, file, "findings", FORMAT)
            try:
                stored = msgpack.decode(file.read(), type=_Stored)
            except (DecodeError, UnicodeError) as error:
                raise DataError(f"{path} is damaged: {error}") from None
        findings = cls(stored.date)
        for key, finding in stored.findings:
            findings._keep(key, finding)
        return findings

    def _keep(self, key: str, finding: Finding) -> None:
        self._by_key[key] = finding
        self._per_cause[finding.kind, finding.cause] += 1


def clipped(words: str) -> str:
    return printable(words[:MAX_WORDS])
