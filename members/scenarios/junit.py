"""Outcomes as JUnit XML, for a CI server."""

from typing import Literal

from ..testing import junit
from .play import Outcome, Verdict

_OUTCOMES: dict[Verdict, Literal["failure", "skipped"]] = {
    Verdict.FAILED: "failure",
    Verdict.SKIPPED: "skipped",
}


def junit_xml(outcomes: list[Outcome]) -> bytes:
    cases = [
        junit.Case(x.script.path.stem, x.protocol, x.duration_s, _OUTCOMES.get(x.verdict), x.lines)
        for x in outcomes
    ]
    return junit.junit_xml("contramid scenarios", cases)
