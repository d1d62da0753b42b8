"""Findings and transcripts read from a data folder, whether or not a venue is running on it."""

from pathlib import Path

from ..errors import DataError
from ..transcripts.files import FOLDER, TranscriptFiles
from ..transcripts.lines import MessageRow, read_lines
from .findings import FindingRow, Findings


def stored_lines(data_dir: Path, login: str, limit: int, order: str | None) -> list[MessageRow]:
    try:
        payloads = TranscriptFiles(data_dir / FOLDER, _spelling(data_dir, login)).payloads()
    except OSError as error:
        raise DataError(f"cannot read the transcript: {error}") from None
    return [line.view() for line in read_lines(payloads, limit, None, order)]


def stored_findings(data_dir: Path, login: str) -> list[FindingRow]:
    """Those of the last day on which the login had any."""
    try:
        path = data_dir / FOLDER / f"{_spelling(data_dir, login)}.findings"
        found = Findings.load(path).all() if path.exists() else []
    except OSError as error:
        raise DataError(f"cannot read the findings: {error}") from None
    return [finding.view() for finding in found]


def _spelling(data_dir: Path, login: str) -> str:
    names = {path.stem.upper(): path.stem for path in (data_dir / FOLDER).glob("*.*")}
    if login.upper() not in names:
        known = f"it has those of {', '.join(sorted(names.values()))}" if names else "it has none"
        raise DataError(f"{data_dir} has no transcript of {login!r}; {known}")
    return names[login.upper()]
