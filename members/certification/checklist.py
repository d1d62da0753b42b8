"""What is certified, the lines of a checklist, and how each one came out."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

from ...gateway.config.addresses import Endpoint
from .frames import Frame

if TYPE_CHECKING:
    from .exam import Exam

SYMBOL = "XYZ"
FEEDS = ("itch", "mold")
MAX_EVIDENCE = 400  # messages for each line; the first and the last are kept
MAX_FAULTS = 10  # for each line


@dataclass(frozen=True)
class Plan:
    protocol: str
    address: Endpoint = field(default_factory=lambda: Endpoint("127.0.0.1", 0))
    dialect: str = "nasdaq"
    login: str = "CERT"
    password: str = field(default="secret", repr=False)
    mold_to: Endpoint | None = None
    timeout_s: float = 300.0  # for each thing that the client must do

    @property
    def is_fix(self) -> bool:
        return self.protocol.startswith("fix")

    def __str__(self) -> str:
        return f"{self.protocol}, {self.dialect} dialect" if self.is_fix else self.protocol


@dataclass(frozen=True)
class Step:
    """`task` is what the client must do, and `shows` what a pass proves."""

    name: str
    task: str
    shows: str
    play: Callable[["Exam"], Awaitable[None]]
    provokes: str = (
        ""  # a kind of finding that the step brings about, through no fault of the client
    )


class Verdict(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"  # on request
    NOT_REACHED = "not reached"


@dataclass
class Line:
    step: Step
    verdict: Verdict = Verdict.NOT_REACHED
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # the login's findings
    frames: list[Frame] = field(default_factory=list)
    left_out: int = 0  # from the middle of the frames
    duration_s: float = 0.0

    def add(self, frame: Frame) -> None:
        self.frames.append(frame)
        if len(self.frames) > MAX_EVIDENCE:
            del self.frames[MAX_EVIDENCE // 2]
            self.left_out += 1

    def fault(self, words: str) -> None:
        if words not in self.faults and len(self.faults) < MAX_FAULTS:
            self.faults.append(words)


def has_passed(lines: list[Line]) -> bool:
    return all(line.verdict in (Verdict.PASSED, Verdict.SKIPPED) for line in lines)


def summary(lines: list[Line]) -> str:
    verdicts = [line.verdict for line in lines]
    counts = ", ".join(f"{verdicts.count(each)} {each}" for each in Verdict if each in verdicts)
    if not has_passed(lines):
        return f"Not certified: {counts}"
    return f"Certified{' in part' if Verdict.SKIPPED in verdicts else ''}: {counts}"
