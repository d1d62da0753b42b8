"""Where a file's bytes are: on disk, in a zip, or in the copy of a pipe."""

import io
import zipfile
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from pathlib import Path

from ...gateway.text_files import open_bytes, printable, rereadable
from ...gateway.unpacking import DAMAGE, ZIP, members_of


@dataclass(frozen=True)
class Stored:
    """It can be opened any number of times, and sent to another process."""

    given: Path
    path: Path
    member: str | None = None

    def __str__(self) -> str:
        where = "standard input" if str(self.given) == "-" else printable(self.given)
        return f"{where} ({printable(self.member)})" if self.member else where

    @property
    def names(self) -> list[str]:
        """Those that may tell its symbol or date, the innermost first."""
        return [*([self.member.rpartition("/")[2]] if self.member else []), self.given.name]

    def open(self) -> AbstractContextManager[io.BufferedReader]:
        return open_bytes(self.path, self.member, str(self))


def stored_at(given: Path) -> list[Stored]:
    """One, unless it is a zip of several."""
    path = rereadable(given)
    # Whatever goes wrong here does so again on opening, where it is put into words.
    with suppress(*DAMAGE, ValueError, RuntimeError), path.open("rb") as file:
        if file.read(4) in ZIP and (members := members_of(zipfile.ZipFile(file))):
            return [Stored(given, path, member) for member in members]
    return [Stored(given, path)]
