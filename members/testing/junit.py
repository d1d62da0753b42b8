"""Results as JUnit XML, for a CI server."""

import re
from dataclasses import dataclass
from typing import Literal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Case:
    """One that has not passed says why in `lines`."""

    group: str
    name: str
    duration_s: float
    outcome: Literal["failure", "skipped"] | None
    lines: list[str]


def junit_xml(title: str, cases: list[Case]) -> bytes:
    outcomes = [case.outcome for case in cases]
    suites = Element("testsuites")
    suite = SubElement(
        suites,
        "testsuite",
        name=title,
        tests=str(len(cases)),
        failures=str(outcomes.count("failure")),
        errors="0",
        skipped=str(outcomes.count("skipped")),
        time=f"{sum(case.duration_s for case in cases):.3f}",
    )
    for case in cases:
        names = {"classname": case.group, "name": case.name}
        element = SubElement(suite, "testcase", names, time=f"{case.duration_s:.3f}")
        if case.outcome is not None:
            SubElement(element, case.outcome, message=case.lines[0]).text = "\n".join(case.lines)
    indent(suites)
    text = _NOT_IN_XML.sub("\ufffd", tostring(suites, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'.encode()
